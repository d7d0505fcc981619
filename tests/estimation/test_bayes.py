import numpy as np
import pytest
from scipy import stats

import lifecap
from oracles import example, make_sample


def test_the_exponential_matches_its_conjugate_posterior():
    sample = lifecap.RightCensoredSample([1, 2, 4, 8], [1, 1, 1, 0])
    result = lifecap.performance_index(
        sample, "exponential", 0.5, method="bayes", prior={"rate": (2, 10)}
    )
    hazard = stats.gamma(2 + 3, scale=0.5 / (10 + 15))
    assert result.estimate == pytest.approx(1 - hazard.mean(), abs=1e-4)
    assert result.lower_bound == pytest.approx(1 - hazard.ppf(0.95), abs=1e-4)


@pytest.mark.parametrize("prior", [((2, 1), (3, 0.5)), ((400, 100), (900, 100)), ((0, 0), (0, 0))])
def test_two_unknown_parameters_match_a_grid_over_scipys_densities(prior):
    sample = make_sample("weibull", "right-censored", units=15)[0]
    shape, scale = np.meshgrid(np.geomspace(0.2, 9, 500), np.geomspace(1, 80, 500))
    life = stats.weibull_min(shape[..., None], scale=scale[..., None])
    log_weight = np.where(sample.status, life.logpdf(sample.times), life.logsf(sample.times)).sum(2)
    for value, (a, b) in zip((shape, scale), prior, strict=True):
        log_weight += a * np.log(value) - b * value
    weight, hazard = np.exp(log_weight - log_weight.max()), (1.5 / scale) ** shape
    priors = dict(zip(("shape", "scale"), prior, strict=True))
    result = lifecap.performance_index(sample, "weibull", 1.5, method="bayes", prior=priors)
    assert 1 - result.estimate == pytest.approx(np.average(hazard, weights=weight), rel=0.003)
    below = np.average(hazard <= 1 - result.lower_bound, weights=weight)
    assert below == pytest.approx(0.95, abs=0.002)


def test_proper_priors_answer_where_the_likelihood_has_no_maximum():
    sample, priors = lifecap.CompleteSample([4.0]), {"shape": (20, 10), "scale": (20, 5)}
    with pytest.raises(lifecap.FitError, match="Proper priors"):
        lifecap.performance_index(sample, "weibull", 1, method="bayes")
    result = lifecap.performance_index(sample, "weibull", 1, method="bayes", prior=priors)
    assert result.lower_bound < result.estimate
    assert result.estimate == pytest.approx(1 - 1 / 16, abs=0.03)


def test_the_jute_posterior_matches_independent_quadrature():
    pair = (example(name, group_size=3) for name in ("jute_10mm", "jute_20mm"))
    result = lifecap.stress_strength(*pair, "inverse_weibull", method="bayes")
    assert result.estimate == pytest.approx(0.571, abs=0.001)
    assert result.interval == pytest.approx((0.338, 0.799), abs=0.005)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"prior": {"shape": (1, 1)}}, "needs the method"),
        ({"prior": {"size": (1, 1)}, "method": "bayes"}, "shape, scale"),
        ({"prior": {"shape": (-1, 1)}, "method": "bayes"}, "0 or more"),
        ({"prior": {"shape": 1}, "method": "bayes"}, "pair"),
    ],
)
def test_bad_priors_are_refused(options, message):
    with pytest.raises(lifecap.LifecapError, match=message):
        lifecap.performance_index(example("pumps"), "weibull", 500, **options)


def test_a_plateau_at_the_exponential_needs_one_proper_prior():
    sample = lifecap.CompleteSample([1, 2, 9, 40, 500])
    with pytest.raises(lifecap.FitError, match="improper"):
        lifecap.performance_index(sample, "lomax", 1, method="bayes")
    result = lifecap.performance_index(sample, "lomax", 1, method="bayes", prior={"alpha": (2, 2)})
    assert result.lower_bound < result.estimate


def test_the_posterior_of_a_family_with_a_shape_matches_a_grid():
    times, prior = np.array([1.0, 2.5, 3, 4, 7, 9]), {"shape": (2, 1), "rate": (1, 2)}
    shape, rate = np.geomspace(0.02, 30, 400)[:, None], np.geomspace(1e-3, 10, 400)
    weight = shape**2 * np.exp(-shape) * rate * np.exp(-2 * rate)
    weight = weight * np.prod([stats.gamma.pdf(x, shape, scale=1 / rate) for x in times], axis=0)
    expected = 1 + np.average(stats.gamma.logsf(1, shape, scale=1 / rate), weights=weight)
    sample = lifecap.CompleteSample(times)
    result = lifecap.performance_index(sample, "gamma", 1, method="bayes", prior=prior)
    assert result.estimate == pytest.approx(expected, abs=5e-4)
