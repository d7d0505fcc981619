"""The default bounds against exact results, and their coverage in small simulations."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifecap
from lifecap.estimation.confidence import ConfidenceDistribution
from lifecap.estimation.family_model import FamilyModel
from lifecap.samples.designs import InspectionDesign, ProgressiveDesign, TimeCensoredDesign
from oracles import example, is_within_noise, make_sample, typical_life


def test_a_complete_lognormal_sample_gets_the_noncentral_t_bound():
    sample, limit = make_sample("lognormal", "complete", units=8)[0], 1.2
    logs = np.log(sample.times)
    statistic = np.sqrt(8) * (logs.mean() - np.log(limit)) / logs.std(ddof=1)
    shift = optimize.brentq(lambda nc: stats.nct.cdf(statistic, 7, nc) - 0.95, -5, 15)
    bound = lifecap.performance_index(sample, "lognormal", limit).yield_lower_bound
    assert bound == pytest.approx(stats.norm.cdf(shift / np.sqrt(8)), abs=1e-3)


@pytest.mark.parametrize(("status", "degrees"), [([1, 1, 1, 1], 8), ([1, 1, 1, 0], 8)])
def test_the_exponential_gets_the_chi_squared_bound(status, degrees):
    """2m degrees of freedom if a failure ends the test, 2m + 2 if the clock does."""
    sample = lifecap.RightCensoredSample([1, 2, 4, 8], status)
    bound = lifecap.performance_index(sample, "exponential", 0.5).lower_bound
    assert bound == pytest.approx(1 - 0.5 * stats.chi2.ppf(0.95, degrees) / 30)


def test_no_failures_give_the_success_run_bound():
    sample = lifecap.RightCensoredSample([100], [0], [29])
    result = lifecap.performance_index(sample, "weibull", 100, fixed={"shape": 3}, target_yield=0.9)
    assert result.yield_lower_bound == pytest.approx(0.05 ** (1 / 29))
    assert (result.verdict, result.yield_estimate) == ("met", 1)


@pytest.mark.parametrize(
    ("name", "size", "limit", "expected"),
    [("guinea_pigs", 2, 20, 0.934), ("carbon_fibres", 3, 2.8, 0.524)],
)
def test_the_examples_agree_with_the_pivot_of_normalised_spacings(name, size, limit, expected):
    """The expected values come from generalized pivots, an independent route to a bound."""
    result = lifecap.performance_index(example(name, group_size=size), "gied", limit)
    assert result.lower_bound == pytest.approx(expected, abs=0.004)


def coverage(family, design, runs=3000):
    life, rng = typical_life(family), np.random.default_rng(5)
    model = FamilyModel(lifecap.get_family(family))
    confidence = ConfidenceDistribution.gather(design.simulate(life, runs, rng), model, 256, rng)
    assert confidence.answered.mean() > 0.95
    return (confidence.hazard(float(life.log_time_at(0.02))).quantile(0.95) >= 0.02).mean()


@pytest.mark.parametrize("family", ["weibull", "loglogistic", "gied", "burr12"])
def test_progressive_bounds_cover_as_often_as_they_claim(family):
    assert is_within_noise(coverage(family, ProgressiveDesign((3, 0, 0, 0, 0, 6), 2)), 0.95, 3000)


@pytest.mark.parametrize("family", ["weibull", "gied"])
def test_bounds_from_tests_stopped_by_the_clock_cover_at_least_as_often(family):
    end = float(typical_life(family).quantile(0.4))
    for design in (TimeCensoredDesign((end,), (25,)), InspectionDesign.evenly_spaced(end, 6, 40)):
        assert 0.935 <= coverage(family, design) < 0.995


def test_the_large_sample_shortcut_joins_the_full_method(monkeypatch):
    sample = make_sample("weibull", "complete", units=2500)[0]
    quick = lifecap.performance_index(sample, "weibull", 1)
    monkeypatch.setattr("lifecap.estimation.importance.LARGE_SAMPLE", 10**6)
    full = lifecap.performance_index(sample, "weibull", 1)
    assert "large-sample" in quick.method_description
    assert "large-sample" not in full.method_description
    margins = [result.estimate - result.lower_bound for result in (quick, full)]
    assert margins[0] == pytest.approx(margins[1], rel=0.05)


@pytest.mark.parametrize("family", ["gamma", "chen", "gompertz", "lomax"])
def test_later_families_cover_from_five_failures(family):
    assert is_within_noise(coverage(family, ProgressiveDesign((0, 0, 0, 0, 15)), 1500), 0.95, 1500)


@pytest.mark.parametrize(
    ("times", "inside", "outside"),
    [([1, 2, 3, 4, 5], "gompertz", "lomax"), ([1, 2, 9, 40, 500], "lomax", "gompertz")],
)
def test_a_sample_beyond_the_exponential_has_no_fit_but_has_a_bound(times, inside, outside):
    sample = lifecap.CompleteSample(times)
    with pytest.raises(lifecap.FitError, match="exponential family is that edge"):
        lifecap.fit(sample, outside)
    for family in (inside, outside):
        model = FamilyModel(lifecap.get_family(family))
        confidence = ConfidenceDistribution.gather(
            sample.observations, model, 1024, np.random.default_rng(0)
        )
        assert confidence.maxima.at_edge[0] == (family == outside)
        assert confidence.maxima.loglik[0] == pytest.approx(lifecap.fit(sample, inside).loglik)
        assert confidence.estimate(0.0) < confidence.hazard(0.0).quantile(0.95) < 2
