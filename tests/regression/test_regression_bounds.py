"""Bounds and tests between groups, against exact theory and by simulation."""

import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap.families.registry import get_family
from lifecap.models.family_set import FamilySet
from lifecap.models.lots import Comparison, LifeRatio
from lifecap.models.stresses import CautiousRegression
from lifecap.regression.deviance import Groups
from lifecap.regression.levels import Levels
from lifecap.regression.maximum import regress
from lifecap.samples.designs import ProgressiveDesign, TimeCensoredDesign
from lifecap.simulation.lives import WithWeakUnits
from oracles import is_within_noise, typical_life
from stressed import ONE_STRESS, many_tests, model_of


def families(name):
    return FamilySet.read(name or "plausible")


DRAWS = 2**15


def stopped(units, share):
    return lambda life: TimeCensoredDesign((float(life.quantile(share)),), (units,))


def progressive(*removed):
    return lambda life: ProgressiveDesign(removed)


def complete(*groups):
    return Levels([lifecap.CompleteSample(times).observations for times in groups])


def rng():
    return np.random.default_rng(0)


def test_complete_lognormal_bounds_are_those_of_students_t():
    x = ONE_STRESS.repeat(4)
    y = 2 + x + 0.5 * rng().normal(size=12)
    levels = complete(*np.exp(y).reshape(3, 4))
    route = CautiousRegression(levels, ONE_STRESS, families("lognormal"), DRAWS, rng())
    line, t = stats.linregress(x, y), stats.t.ppf(0.95, 10) * np.array([-1, 1])
    slope, median = route.contrast(np.ones(1), 0.95), route.at(np.zeros(1)).percentile(0.5, 0.95)
    assert np.r_[slope.lower, slope.upper] == pytest.approx(line.slope + t * line.stderr, abs=3e-3)
    exact = line.intercept + t * line.intercept_stderr
    assert np.log(np.r_[median.lower, median.upper]) == pytest.approx(exact, abs=5e-3)


@pytest.mark.parametrize("counts", [(3, 7), (5, 0), (0, 4)])
def test_the_ratio_of_exponential_lives_is_clopper_and_pearsons(counts):
    """With so many survivors, the counts are Poisson, and binomial given their sum."""
    first, other = (
        lifecap.RightCensoredSample([5, 10], [1, 0], [count, 10**6]).observations
        for count in counts
    )
    found = LifeRatio(first, other, families("exponential"), DRAWS, rng()).bounds(0.95).exp()
    shares = np.array(stats.binomtest(counts[0], sum(counts)).proportion_ci(0.9))
    with np.errstate(divide="ignore"):
        assert np.r_[found.lower, found.upper] == pytest.approx(shares / (1 - shares), rel=0.01)


@pytest.mark.parametrize("family", ["weibull", None])
@pytest.mark.parametrize(
    "designs",
    [[progressive(0, 0, 7)] * 3, [stopped(20, 0.1), stopped(10, 0.35), stopped(8, 0.7)]],
)
def test_each_bound_on_b10_in_use_holds_with_ten_failures(designs, family):
    levels = many_tests("weibull", designs, ONE_STRESS, 600)
    route = CautiousRegression(levels, ONE_STRESS, families(family), 256, rng())
    bounds, truth = (
        route.at(np.zeros(1)).percentile(0.1, 0.95),
        typical_life("weibull").quantile(0.1),
    )
    assert route.answered.mean() > 0.98
    for held in (bounds.lower <= truth, bounds.upper >= truth):
        share = held[route.answered].mean()
        is_exact = family and levels.failure_censored
        assert is_within_noise(share, 0.95, 600, 3) if is_exact else 0.935 < share < 1


def test_for_complete_lognormal_lots_the_tests_are_bartletts_and_fishers():
    logs = rng().normal([[0], [0.5], [1]], [[1], [0.5], [1.5]], (3, 12))
    found = Comparison(complete(*np.exp(logs)), families("lognormal"))
    assert found.shape.p_value[0] == pytest.approx(stats.bartlett(*logs).pvalue, rel=0.15)
    # The correction is that of a censored test, which is a little more cautious.
    assert 1 <= found.scale.p_value[0] / stats.f_oneway(*logs).pvalue < 1.3
    apart = 36 * np.log(logs.var()) - 12 * np.log(logs.var(axis=1)).sum()
    assert (found.life.each[0].statistic[0], found.life.each[0].freedom[0]) == pytest.approx(
        (apart, 4)
    )


@pytest.mark.parametrize("family", ["weibull", None])
@pytest.mark.parametrize("designs", [[progressive(0, 0, 7)] * 3, [stopped(30, 0.1)] * 2])
def test_equal_lots_with_three_failures_each_seldom_differ(designs, family):
    levels = many_tests("weibull", designs, np.zeros((len(designs), 1)), 1500)
    found = Comparison(levels, families(family))
    assert np.isnan(found.life.p_value).mean() < 0.01
    for test in (found.life, found.shape, found.scale):
        assert 0.01 < (test.p_value < 0.05).sum() / np.isfinite(test.p_value).sum() < 0.065


def test_a_lot_without_failures_counts_by_its_time_on_test():
    failing = lifecap.RightCensoredSample([2, 4, 5, 7, 8, 9, 10], [1] * 6 + [0], [1] * 6 + [4])

    def p_value(time):
        unfailed = lifecap.RightCensoredSample([time], [0], [20])
        return Comparison(
            Levels([failing.observations, unfailed.observations]), families(None)
        ).life.p_value

    assert p_value(10) < 0.001
    assert p_value(1) > 0.5


@pytest.mark.parametrize(("middle", "least", "most"), [(-1.5, 0.02, 0.065), (-0.5, 0.9, 1)])
def test_the_test_of_the_law_finds_a_level_off_the_line(middle, least, most):
    truth = np.array([[-1.0], [middle], [-2.5]])
    levels, model = many_tests("weibull", [stopped(30, 0.6)] * 3, truth, 1000), model_of("weibull")
    p_value = Groups(levels, model).on_the_law(regress(levels, ONE_STRESS, model)).p_value
    assert least <= (p_value < 0.05).mean() <= most


def test_equal_lots_with_a_few_weak_units_seldom_differ_with_no_family_named():
    life, generator = (
        WithWeakUnits(get_family("weibull").distribution({"shape": 3, "scale": 1}), 0.06, 0.1),
        rng(),
    )
    lots = [ProgressiveDesign((0,) * 20).simulate(life, 1000, generator) for _ in range(2)]
    assert (Comparison(Levels(lots), families(None)).life.p_value < 0.05).mean() < 0.065
    assert (Comparison(Levels(lots), families("weibull")).life.p_value < 0.05).mean() > 0.065
