"""The default with no family named: its formula by hand, its invariants, and its coverage."""

from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap.models.counting import CountedCurve, Counting
from lifecap.models.family_set import FamilySet
from lifecap.models.fitted_life import EXACT
from lifecap.models.model import Model, Part
from lifecap.simulation.cells import build_scenario
from lifecap.simulation.study import Study
from oracles import LAYOUTS, example, make_sample

NORMAL = {"normal": {"mean": 100, "sd": 25}, "analysed_as": "weibull"}
THRESHOLD = {"family": "weibull", "parameters": {"shape": 1.2, "scale": 60}, "onset": 50}
DEFECTIVE = {
    "family": "weibull",
    "parameters": {"shape": 2, "scale": 1000},
    "weak": {"share": 0.1, "factor": 0.002},
}


def curve(sample):
    return CountedCurve(sample.observations, 1024, np.random.default_rng(0))


def most(model, limit, level=0.95):
    return model.upper_hazard(np.log(limit)).quantile(level)[0]


def order_bound(rank, units):
    """The 95% bound on H at a failure of a complete sample."""
    return -np.log(stats.beta.ppf(0.05, units - rank + 1, rank))


def test_between_failures_the_bound_is_a_straight_line_on_weibull_paper():
    model = curve(lifecap.RightCensoredSample([100, 110, 121, 130], [1, 1, 1, 0], [1, 1, 1, 17]))
    second, third, fourth = (order_bound(rank, 20) for rank in (2, 3, 4))
    assert most(model, 110) == pytest.approx(second)
    assert most(model, (110 * 121) ** 0.5) == pytest.approx((second * third) ** 0.5)
    assert most(model, (121 * 130) ** 0.5) == pytest.approx((third * fourth) ** 0.5)
    assert most(model, 130) == pytest.approx(fourth)
    assert np.exp(-most(model, 130.001)) == 0


def test_across_a_long_gap_the_bound_rises_at_a_constant_rate_to_the_next_step():
    model = curve(lifecap.RightCensoredSample([1, 1000], [1, 0], [1, 19]))
    assert most(model, 1.2) == pytest.approx(1.2 * order_bound(1, 20))
    assert most(model, 5) == pytest.approx(order_bound(2, 20))


def test_before_the_first_failure_the_bound_is_the_constant_rates_or_the_weibulls():
    steep, flat = (lifecap.CompleteSample(100 * np.arange(1, 21) ** k) for k in (0.2, 3))
    assert most(curve(steep), 10) == pytest.approx(order_bound(1, 20) / 10)
    named = lifecap.performance_index(flat, "weibull", 0.1, draws=1024)
    assert most(curve(flat), 0.1) == pytest.approx(1 - named.lower_bound)
    two = lifecap.RightCensoredSample([100, 101, 102], [1, 1, 0], [1, 1, 18])
    assert most(curve(two), 10) == pytest.approx(order_bound(1, 20))


def random_sample(seed):
    """Any layout, with ties, heavy withdrawals or late entry."""
    rng = np.random.default_rng(seed)
    if seed % 2:
        return make_sample("weibull", LAYOUTS[seed // 2 % len(LAYOUTS)], seed, 30)[0]
    times = np.ceil(40 * rng.weibull(rng.uniform(0.6, 3), 25)) / 10
    entry = times * rng.random(25) * (rng.random(25) < 0.4) * (seed % 4 == 0)
    counts = rng.choice([1, 1, 1, 30], 25)
    return lifecap.RightCensoredSample(
        times, (counts == 1) & (rng.random(25) < 0.8), counts, entry=entry
    )


@pytest.mark.parametrize("seed", range(30))
def test_bounds_are_monotone_and_never_beyond_the_stepped_ones(seed):
    sample = random_sample(seed)
    model, steps = curve(sample), Counting(sample.observations)
    seen = np.exp(sample.observations.log_time[0])
    limits = np.sort(np.r_[np.geomspace(0.01, 20, 40), seen, seen * 0.9999])
    upper = np.array([[most(model, t, level) for level in (0.6, 0.9, 0.99)] for t in limits])
    lower = np.array(
        [[model.lower_hazard(np.log(t), p)[0] for p in (0.6, 0.9, 0.99)] for t in limits]
    )
    assert (np.diff(upper, axis=0) >= -1e-9).all()
    assert (np.diff(lower, axis=0) >= -1e-9).all()
    assert (np.diff(np.c_[lower[:, ::-1], upper]) >= -1e-9).all()
    assert not (upper[:, 1] > [most(steps, t, 0.9) for t in limits]).any()
    lives = [model.percentile(share, 0.9) for share in (0.01, 0.1, 0.3, 0.6)]
    for ends in ([life.lower[0] for life in lives], [life.upper[0] for life in lives]):
        # Bounds at the same failure time differ by the tolerance of their searches.
        assert all(a <= b * (1 + 2 * EXACT) for a, b in pairwise(ends))


@pytest.mark.parametrize("seed", range(12))
def test_life_and_index_agree_and_the_estimate_lies_between_the_bounds(seed):
    sample, how = random_sample(seed), {"draws": 1024, "confidence_level": (0.55, 0.95)[seed // 6]}
    for percent in (2, 30):
        life = lifecap.life_percentile(sample, percent=percent, **how)
        if life.estimate is not None:
            assert life.lower_bound <= life.estimate <= (life.upper_bound or np.inf)
        for factor in (0.999, 1.001) if life.lower_bound else ():
            index = lifecap.performance_index(
                sample, limit=life.lower_bound * factor, target_yield=1 - percent / 100, **how
            )
            assert (index.verdict == "met") == (factor < 1)
            assert index.lower_bound <= index.estimate <= index.upper_bound


@pytest.mark.parametrize("seed", range(20))
def test_without_early_withdrawals_a_longer_life_never_lowers_a_counted_bound(seed):
    rng = np.random.default_rng(seed)
    lives, end = np.ceil(30 * rng.weibull(1.5, 15)), rng.choice([25, 1e3])
    longer = lives + (np.arange(15) == rng.integers(15)) * rng.choice([1, 5, 40])
    before, after = (
        curve(lifecap.RightCensoredSample(np.minimum(t, end), t <= end)) for t in (lives, longer)
    )
    for limit in np.arange(lives.min(), 70, 0.5):
        assert most(after, limit) <= most(before, limit) * (1 + 1e-9)


@pytest.mark.parametrize(
    ("life", "design", "limit"),
    [
        (NORMAL, {"units": 2000, "failing": 0.1, "cohorts": 24}, 60),
        (THRESHOLD, {"units": 2000, "failing": 0.1, "cohorts": 24}, 53),
        (THRESHOLD, {"units": 4000, "end": 100, "inspections": 4}, 62),
        (NORMAL, {"units": 200, "end": 100, "entry": 0.7, "from_new": 0.3}, 80),
        (DEFECTIVE, {"units": 35, "end": 100}, 5),
    ],
)
def test_both_bounds_hold_for_lives_of_no_family(life, design, limit):
    question = build_scenario("index", [[life, design]], {"limit": limit})
    found = Study(question, ["unnamed"], draws=128)(1500, np.random.default_rng(0))
    assert found["0/unnamed/lower_coverage"].mean() >= 0.935
    assert found["0/unnamed/upper_coverage"].mean() >= 0.935
    # A bound of nothing would hold too.
    truth = next(iter(question.truths.values()))
    assert np.median(1 - found["0/unnamed/lower_bound"]) < 3 * (1 - truth)


@pytest.mark.parametrize("family", ["plausible", "weibull", ["weibull", "lognormal"]])
@pytest.mark.parametrize("name", ["pumps", "devices"])
def test_bounds_on_a_percentile_are_where_the_bounds_on_h_reach_it(family, name):
    rng = np.random.default_rng(0)
    part = Part(example(name).observations, FamilySet.read(family))
    (life,) = Model([part], 8192, lambda purpose: rng).fitted
    bounds, cumhaz = life.percentile(0.1, 0.95), -np.log(0.9)
    assert life.upper_hazard(np.log(bounds.lower)).quantile(0.95) == pytest.approx(cumhaz, rel=2e-3)
    assert life.lower_hazard(np.log(bounds.upper), 0.95) == pytest.approx(cumhaz, rel=2e-3)
