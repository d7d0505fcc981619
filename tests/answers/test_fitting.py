import numpy as np
import pytest
from scipy import stats

import lifecap
from oracles import (
    FAMILIES,
    LAYOUTS,
    make_sample,
    numerical_hessian,
    scipy_life,
    scipy_loglik,
    scipy_maximum,
)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("family", FAMILIES)
def test_fits_and_standard_errors_match_a_general_optimiser(family, layout):
    sample, data = make_sample(family, layout)
    fitted = lifecap.fit(sample, family)
    parameters, loglik = scipy_maximum(data, family, FAMILIES[family][0])
    assert fitted.parameters == pytest.approx(parameters, rel=1e-5)
    assert fitted.loglik == pytest.approx(loglik, abs=1e-8)

    def value(point):
        return scipy_loglik(data, scipy_life(family, dict(zip(parameters, point, strict=True))))

    peak = np.array(list(parameters.values()))
    errors = np.sqrt(np.diag(np.linalg.inv(-numerical_hessian(value, peak, 3e-4 * peak))))
    assert list(fitted.standard_errors.values()) == pytest.approx(errors, rel=1e-4)


@pytest.mark.parametrize("layout", ["right-censored", "progressive", "intervals"])
@pytest.mark.parametrize(
    ("family", "theirs"),
    [("weibull", stats.weibull_min), ("lognormal", stats.lognorm), ("loglogistic", stats.fisk)],
)
def test_fits_match_scipys_censored_fit(family, theirs, layout):
    sample, data = make_sample(family, layout, seed=1)
    expected, ours = theirs(*theirs.fit(data, floc=0)), lifecap.fit(sample, family)
    shares = [0.1, 0.5, 0.9]
    quantiles = scipy_life(family, ours.parameters).ppf(shares)
    assert quantiles == pytest.approx(expected.ppf(shares), rel=1e-4)
    assert ours.loglik >= scipy_loglik(data, expected) - 1e-10


@pytest.mark.parametrize(
    ("family", "name"),
    [
        (family, name)
        for family, (values, _) in FAMILIES.items()
        for name in values
        if len(values) > 1
    ],
)
def test_any_parameter_can_be_fixed(family, name):
    (sample, data), truth = make_sample(family, "right-censored"), FAMILIES[family][0]
    fitted = lifecap.fit(sample, family, fixed={name: truth[name]})
    assert fitted.parameters == pytest.approx(
        scipy_maximum(data, family, truth, [name])[0], rel=1e-5
    )
    assert (fitted.fixed, fitted.standard_errors[name]) == ((name,), 0)
    limit = scipy_life(family).ppf(0.1)
    index = lifecap.performance_index(sample, family, limit, fixed={name: truth[name]})
    assert index.lower_bound < index.estimate < index.upper_bound


def test_the_exponential_as_worked_by_hand():
    fitted = lifecap.fit(lifecap.ProgressiveSample([1, 3], [1, 0], group_size=2), "exponential")
    # Two failures in a total time of 4·1 + 2·3, among six units.
    assert fitted.parameters["rate"] == pytest.approx(0.2)
    assert fitted.standard_errors["rate"] == pytest.approx(0.2 / np.sqrt(2))
    assert fitted.loglik == pytest.approx(2 * np.log(0.2) - 2)
    assert fitted.aicc == pytest.approx(2 - 2 * fitted.loglik + 4 / (6 - 2))


def test_with_every_parameter_fixed_the_answer_is_the_distributions_own():
    (sample, data), truth = make_sample("weibull", "complete"), FAMILIES["weibull"][0]
    loglik = lifecap.fit(sample, "weibull", fixed=truth).loglik
    assert loglik == pytest.approx(scipy_loglik(data, scipy_life("weibull")))
    result = lifecap.performance_index(sample, "weibull", 1, fixed=truth)
    assert result.yield_lower_bound == pytest.approx(scipy_life("weibull").sf(1))


def test_a_billion_survivors_are_one_row():
    sample = lifecap.RightCensoredSample([10, 20, 30, 40], [1, 1, 1, 0], [1, 1, 1, 10**9])
    assert lifecap.fit(sample, "exponential").parameters["rate"] == pytest.approx(3 / (4e10 + 60))
    # With so few failures the shape solves 3/shape = Σ ln(40/x).
    shape = lifecap.fit(sample, "weibull").parameters["shape"]
    assert shape == pytest.approx(3 / np.log(40**3 / 6000))


def test_a_list_is_refused_with_advice():
    with pytest.raises(lifecap.LifecapError, match="CompleteSample"):
        lifecap.fit([1, 2, 3], "weibull")
