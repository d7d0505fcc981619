"""The fast generators against life tests that are played out unit by unit."""

import numpy as np
import pytest
from scipy import stats

from lifecap.samples.designs import (
    InspectionDesign,
    LateEntryDesign,
    ProgressiveDesign,
    TimeCensoredDesign,
)
from oracles import scipy_life, typical_life

RUNS = 3000


def play_progressive(lifetimes, removed, rng):
    running, seen = list(lifetimes.min(axis=1)), []
    for count in removed:
        seen.append(running.pop(int(np.argmin(running))))
        for _ in range(count):
            running.pop(rng.integers(len(running)))
    assert not running
    return seen


@pytest.mark.parametrize(
    ("family", "removed", "size"),
    [("gied", (3, 0, 0, 0, 2), 3), ("inverse_weibull", (0, 0, 9), 5), ("weibull", (1,) * 70, 1)],
)
def test_progressive_samples_match_a_literal_life_test(family, removed, size):
    rng, design = np.random.default_rng(1), ProgressiveDesign(removed, size)
    runs = RUNS if design.failures < 10 else 500
    lifetimes = scipy_life(family).ppf(rng.random((runs, design.groups, size)))
    literal = np.array([play_progressive(each, removed, rng) for each in lifetimes])
    fast = np.exp(design.simulate(typical_life(family), 20_000, rng).log_time)
    # The gaps check the dependence between the failures as well.
    for ours, theirs in ((fast, literal), (np.diff(fast), np.diff(literal))):
        assert stats.ks_2samp(ours, theirs).pvalue.min() > 0.001 / design.failures


def test_inspection_counts_match_a_literal_life_test():
    rng, design = np.random.default_rng(2), InspectionDesign.evenly_spaced(6, 3, 30, 0.2)
    lifetimes = scipy_life("weibull").ppf(rng.random((RUNS, 30)))
    running, literal = np.ones(lifetimes.shape, dtype=bool), []
    for time in design.times:
        failed = running & (lifetimes <= time)
        leaving = running & ~failed & ((rng.random(running.shape) < 0.2) | (time == 6))
        running &= ~failed & ~leaving
        literal += [failed.sum(axis=1), leaving.sum(axis=1)]
    fast = design.simulate(typical_life("weibull"), RUNS, rng)
    counts = np.stack([fast.count, fast.survived], axis=2).reshape(RUNS, -1)
    assert (fast.units == 30).all()
    assert stats.ttest_ind(counts, np.transpose(literal)).pvalue.min() > 0.001
    expected = design.expected_failures(typical_life("weibull"))
    assert stats.ttest_1samp(sum(literal[::2]), expected).pvalue > 0.001


def test_time_censored_samples_match_a_literal_life_test():
    rng, stops = np.random.default_rng(3), np.repeat([2.0, 5.0], [6, 4])
    lifetimes = scipy_life("weibull").ppf(rng.random((RUNS, 10)))
    fast = TimeCensoredDesign((2.0, 5.0), (6, 4)).simulate(typical_life("weibull"), RUNS, rng)
    assert (fast.units == 10).all()
    assert stats.ttest_ind(fast.failures, (lifetimes <= stops).sum(axis=1)).pvalue > 0.001
    failures = np.exp(fast.log_time[fast.failed > 0])
    assert stats.ks_2samp(failures, lifetimes[lifetimes <= stops]).pvalue > 0.001


def test_late_entry_matches_units_that_are_found_alive():
    rng, life, design = np.random.default_rng(4), typical_life("weibull"), LateEntryDesign(8, 3, 5)
    entry, lifetimes = rng.uniform(0, 3, (RUNS, 8)), np.zeros((RUNS, 8))
    while (gone := lifetimes <= entry).any():
        lifetimes[gone] = scipy_life("weibull").ppf(rng.random(gone.sum()))
    fast, counts = design.simulate(life, RUNS, rng), (lifetimes <= 5).sum(axis=1)
    assert (fast.units == 8).all()
    assert stats.ttest_ind(fast.failures, counts).pvalue > 0.001
    assert stats.ttest_1samp(counts, design.expected_failures(life)).pvalue > 0.001
    failures = np.exp(fast.log_time[fast.failed > 0])
    assert stats.ks_2samp(failures, lifetimes[lifetimes <= 5]).pvalue > 0.001
