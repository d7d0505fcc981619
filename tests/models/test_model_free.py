import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap.models.beta_product import Counted, RiskTable
from lifecap.models.counting import Counting
from lifecap.samples.designs import InspectionDesign, ProgressiveDesign

LIFE = lifecap.get_family("weibull").distribution({"shape": 2, "scale": 1})


def count_failures(data, log_limit):
    return RiskTable(data).counted(log_limit)


def yields(sample, limit):
    counted = count_failures(sample.observations, np.log(limit))
    return np.exp(-np.r_[counted.with_next_failure.quantile(0.95), counted.certain.quantile(0.05)])


@pytest.mark.parametrize(("failed", "units"), [(0, 59), (6, 36), (9, 10), (5, 5), (3, 10**9)])
def test_without_withdrawals_the_bounds_are_clopper_and_pearsons(failed, units):
    times = [*range(1, failed + 1), 1000]
    sample = lifecap.RightCensoredSample(times, [1] * failed + [0], [1] * failed + [units - failed])
    exact = stats.binomtest(failed, units).proportion_ci(0.9)
    assert 1 - yields(sample, 1000) == pytest.approx([exact.high, exact.low], rel=1e-4, abs=1e-15)


def test_with_withdrawals_the_bounds_are_those_of_the_product_of_betas():
    sample = lifecap.RightCensoredSample([1, 2, 3, 4, 9], [1, 0, 1, 0, 0], [1, 9, 2, 3, 5])
    rng = np.random.default_rng(0)
    seen = rng.beta(20, 1, 10**5) * rng.beta(9, 2, 10**5)
    expected = np.quantile(seen * rng.beta(5, 1, 10**5), 0.05), np.quantile(seen, 0.95)
    assert yields(sample, 5) == pytest.approx(expected, abs=0.005)


def test_a_failure_in_the_interval_around_the_limit_counts_against_each_bound():
    sample = lifecap.InspectionSample([10, 20], [1, 4], [0, 15])
    assert yields(sample, 15) == pytest.approx([yields(sample, 20)[0], yields(sample, 10)[1]])


def test_there_is_no_lower_bound_beyond_the_end_of_the_test():
    data = lifecap.RightCensoredSample([5, 9], [1, 0], [1, 20]).observations
    assert [count_failures(data, np.log(limit)).exists[0] for limit in (9, 9.001)] == [True, False]


def test_the_bound_on_a_percentile_is_an_order_statistic():
    bounds = Counting(lifecap.CompleteSample(np.arange(1, 101)).observations).percentile(0.1, 0.95)
    ranks = stats.quantile_test(np.arange(1, 101), p=0.1).confidence_interval(0.9)
    assert (bounds.lower[0], bounds.upper[0]) == pytest.approx(tuple(ranks))


@pytest.mark.parametrize(
    "design",
    [ProgressiveDesign((20, 10, 0, 0, 0, 0, 10)), InspectionDesign((0.2, 0.4), 80, (0.6, 0))],
)
def test_the_bounds_hold_under_heavy_withdrawals_alone_and_in_series(design):
    rng, limit = np.random.default_rng(1), np.log(0.35)
    parts = [count_failures(design.simulate(LIFE, 3000, rng), limit) for _ in range(3)]
    for count in (1, 3):
        counted, truth = Counted.in_series(parts[:count]), count * 0.35**2
        assert np.mean(counted.with_next_failure.quantile(0.95) >= truth) >= 0.95
        assert np.mean(counted.certain.quantile(0.05) <= truth) >= 0.95


def test_units_that_enter_late_are_at_risk_only_from_then():
    data = lifecap.RightCensoredSample([2, 6, 9], [1, 1, 0], [1, 1, 18]).observations
    counted = count_failures(data.with_entry(np.log(4), 10), np.log(8))
    assert np.exp(-counted.estimate) == pytest.approx(9 / 10 * 18 / 19)
    assert counted.reached == 9
    assert not count_failures(data.with_entry(0.0, 20), np.log(8)).exists[0]
