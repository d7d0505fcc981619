"""The checks of the papers' examples against their complete data, and the jute's early stop."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifecap
from oracles import ROOT
from scripts.papers.complete_data import against_fit, counted_reliability, counted_yield
from scripts.strength.fits import forward_difference_peak


def complete(name):
    return np.loadtxt(ROOT / f"resources/data/{name}.csv", skiprows=1)


@pytest.mark.parametrize("limit", [0.0005, 0.05, 0.0381, 2])
def test_the_counted_yield_has_scipys_exact_bounds(limit):
    times = complete("appliances")
    found = counted_yield(times, limit, 0.95)
    expected = stats.binomtest(int((times >= limit).sum()), 36).proportion_ci(0.9)
    assert (found["complete_lower"], found["complete_upper"]) == pytest.approx(expected)


def test_the_largest_gap_is_the_kolmogorov_distance():
    life = lifecap.get_family("exponential").distribution({"rate": 0.01})
    times = complete("guinea_pigs")
    expected = stats.ks_1samp(times, life.cdf).statistic
    assert against_fit(times, life)["largest_gap"] == pytest.approx(expected)


def test_the_counted_reliability_is_mann_and_whitneys_and_its_interval_covers():
    strength, stress = complete("jute_10mm"), complete("jute_20mm")
    expected = stats.mannwhitneyu(strength, stress).statistic / 900
    assert counted_reliability(strength, stress, 0.95)["complete_delta"] == pytest.approx(expected)
    rng = np.random.default_rng(0)
    found = [
        counted_reliability(rng.exponential(2, 40), rng.exponential(1, 20), 0.9)
        for _ in range(1000)
    ]
    covers = np.mean([one["complete_lower"] < 2 / 3 < one["complete_upper"] for one in found])
    assert covers == pytest.approx(0.9, abs=0.03)


@pytest.mark.parametrize("name", ["jute_10mm", "jute_20mm"])
def test_the_early_stop_is_where_literal_forward_differences_vanish(name):
    times = complete(name)
    peak = lifecap.fit(lifecap.CompleteSample(times), "inverse_weibull").parameters

    def loglik(point):
        return stats.invweibull(point[0], scale=point[1] ** (1 / point[0])).logpdf(times).sum()

    def slopes(point):
        return [(loglik(point * (1 + 1e-6 * axis)) - loglik(point)) / 1e-6 for axis in np.eye(2)]

    expected = optimize.root(slopes, list(peak.values()), options={"eps": 1e-8}).x
    assert list(forward_difference_peak(times, peak).values()) == pytest.approx(expected, rel=1e-6)
    assert expected[1] != pytest.approx(peak["lambda"], rel=2e-5)
