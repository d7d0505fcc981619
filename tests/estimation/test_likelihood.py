import numpy as np
import pytest
from scipy import optimize

import lifecap
from lifecap.estimation.kernel_table import log_likelihood_of_draws
from lifecap.estimation.likelihood import expand, log_likelihood
from lifecap.families.distribution import Distribution
from lifecap.models.family_set import FamilySet
from lifecap.models.model import Model, Part
from oracles import (
    FAMILIES,
    LAYOUTS,
    make_sample,
    numerical_hessian,
    scipy_life,
    scipy_loglik,
    typical_life,
)


def at_point(kernel, point, centre, shape):
    slope, z, log_power = (np.full(shape, value) for value in point)
    return Distribution(kernel, slope, centre - z / slope, log_power)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("family", FAMILIES)
def test_value_matches_scipy_and_derivatives_match_differences(family, layout):
    sample, censored = make_sample(family, layout)
    data, life, centre = sample.observations, typical_life(family), 0.4
    point = np.array([life.slope, life.standardise(centre), life.log_power])

    def value(point):
        return log_likelihood(data, at_point(life.kernel, point, centre, (1, 1)))[0, 0]

    expected = scipy_loglik(censored, scipy_life(family))
    assert value(point) == pytest.approx(expected, rel=1e-10)
    if not life.kernel.is_analytic:
        return
    expansion = expand(data, at_point(life.kernel, point, centre, 1), np.array([centre]))
    assert expansion.value[0] == pytest.approx(expected, rel=1e-10)
    gradient = optimize.approx_fprime(point, value, 1e-7)
    assert expansion.gradient[0] == pytest.approx(gradient, abs=1e-4)
    hessian = numerical_hessian(value, point, np.full(3, 1e-4))
    assert expansion.hessian[0] == pytest.approx(hessian, rel=1e-5, abs=1e-4)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_table_lookup_matches_the_full_likelihood(family):
    data, life = make_sample(family, "progressive")[0].observations, typical_life(family)
    noise = 0.3 * np.random.default_rng(0).standard_normal((3, 1, 2000))
    # A few draws leave the table.
    noise[1, 0, :5] = 40
    drawn = Distribution(
        life.kernel,
        life.slope * np.exp(noise[0]),
        life.location + noise[1],
        life.log_power + noise[2],
    )
    exact, quick = log_likelihood(data, drawn), log_likelihood_of_draws(data, drawn)
    matters = exact > exact.max() - 10
    assert np.abs(quick - exact)[matters].max() < 0.01
    assert quick[0, :5] == pytest.approx(exact[0, :5])


def test_pooling_many_survivors_keeps_the_likelihood():
    rng = np.random.default_rng(0)
    sample = lifecap.RightCensoredSample(rng.uniform(0.1, 5, 20_000), rng.random(20_000) < 0.002)
    pooled, life = sample.observations.with_pooled_survivors(), typical_life("weibull")
    life = Distribution(life.kernel, np.array([[1.2, 2.5]]), np.array([[5.0, 3.5]]))
    assert pooled.width < 600
    expected = log_likelihood(sample.observations, life)
    assert log_likelihood(pooled, life) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("family", ["weibull", "lognormal", "gompertz", "gied"])
@pytest.mark.parametrize("shape", [0.6, 3, 25])
def test_a_large_sample_pooled_for_draws_gives_the_same_bounds(family, shape, monkeypatch):
    rng = np.random.default_rng(0)
    lives, ages = rng.weibull(shape, 1500), np.r_[1e-4, rng.uniform(0, 1.2, 1499)]
    entry = np.minimum(lives, ages) * rng.random(1500) * (rng.random(1500) < 0.3)
    sample = lifecap.RightCensoredSample(np.minimum(lives, ages), lives < ages, entry=entry)
    data = sample.observations
    assert data.for_draws().width < data.width / 5

    def bounds():
        model = Model(
            [Part(data, FamilySet.read(family))], 1000, lambda _: np.random.default_rng(0)
        )
        return model.fitted[0].percentile(0.1, 0.95)

    pooled = bounds()
    monkeypatch.setattr(type(data), "for_draws", lambda self: self)
    exact = bounds()
    # Neighbouring draws lie about a hundredth of the interval apart.
    assert pooled.lower == pytest.approx(exact.lower, abs=0.01 * (exact.upper - exact.lower)[0])
