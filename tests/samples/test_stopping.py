"""The stopping rules against life tests that are played out group by group."""

import numpy as np
import pytest
from scipy import stats

from lifecap import LifecapError
from lifecap.samples.designs import ProgressiveDesign
from lifecap.samples.stopping import HybridDesign, as_recorded, endings
from oracles import scipy_life, typical_life

REMOVED, GROUP = (2, 0, 1, 0, 3), 2
LIFE, PLAN = typical_life("weibull"), ProgressiveDesign(REMOVED, GROUP)
END = float(LIFE.quantile(0.27))
RULES = [("earlier", 0), ("earlier", 3), ("later", 0), ("adaptive", 0)]


def play(lifetimes, stop, fewest, rng):
    """(failures, duration, total time on test, units that the clock stopped, last failure)."""
    running, failures, exposure, now = list(lifetimes.min(axis=1)), 0, 0.0, 0.0
    while running:
        coming, is_complete = min(running), failures >= len(REMOVED)
        if stop == "earlier":
            clock_stops = coming > END and failures >= fewest
        else:
            clock_stops = stop == "later" and coming > END and is_complete
        if clock_stops and now <= END:
            return failures, END, exposure + len(running) * END, len(running) * GROUP, now
        if clock_stops or (is_complete and stop != "later"):
            break
        running.remove(now := coming)
        failures, exposure = failures + 1, exposure + now
        if failures < len(REMOVED) and not (stop == "adaptive" and now > END):
            for _ in range(REMOVED[failures - 1]):
                running.pop(rng.integers(len(running)))
                exposure += now
        if failures == len(REMOVED) and stop != "later":
            break
    duration = max(now, END) if stop == "later" else now
    return failures, duration, exposure + len(running) * now, 0, now


@pytest.mark.parametrize(("stop", "fewest"), RULES)
def test_a_rule_matches_a_literal_life_test(stop, fewest):
    rng, design = np.random.default_rng(5), HybridDesign(PLAN, stop, END, fewest)
    lifetimes = scipy_life("weibull").ppf(rng.random((4000, PLAN.groups, GROUP)))
    literal = np.array([play(each, stop, fewest, rng) for each in lifetimes])
    data = design.simulate(LIFE, 20_000, rng)
    time = np.exp(data.log_time)
    fast = np.c_[
        data.failures,
        time[:, -1],
        np.vecdot(time, data.leaving) / GROUP,
        data.survived[:, -1],
        (time * data.failed).max(axis=1),
    ]
    assert (data.units == GROUP * PLAN.groups).all()
    assert stats.ks_2samp(fast.round(9), literal.round(9)).pvalue.min() > 0.001
    error = max(stats.sem(data.failures), 1e-12)
    assert abs(data.failures.mean() - design.expected_failures(LIFE)) < 4 * error


def test_a_plain_hybrid_test_sees_a_capped_binomial_count():
    design = HybridDesign(ProgressiveDesign((0,) * 9 + (10,)), "earlier", END)
    capped = stats.binom(20, 0.27).expect(lambda count: np.minimum(count, 10))
    assert design.expected_failures(LIFE) == pytest.approx(capped)


def test_only_a_test_that_ended_at_a_failure_is_recorded_as_failure_censored():
    data = HybridDesign(PLAN, "earlier", END, 3).simulate(LIFE, 500, np.random.default_rng(0))
    assert set(endings(data)) == {0, 3, 5}
    for ending in (0, 3, 5):
        recorded = as_recorded(data[endings(data) == ending], ending)
        assert recorded.failure_censored == bool(ending)
        assert (recorded.units == GROUP * PLAN.groups).all()
        assert np.isclose(recorded.log_time[:, -1], np.log(END)).all() == (not ending)


@pytest.mark.parametrize(
    ("rule", "cause"),
    [(("soon", 1), "one of"), (("later", 1, 2), "goes with"), (("earlier", 1, 6), "0 to 5")],
)
def test_a_bad_rule_is_refused(rule, cause):
    with pytest.raises(LifecapError, match=cause):
        HybridDesign(PLAN, *rule)
