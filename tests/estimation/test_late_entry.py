import numpy as np
import pytest

import lifecap
from lifecap.estimation.confidence import OPTIMISTIC, ConfidenceDistribution
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.likelihood import log_likelihood
from lifecap.estimation.maximum import maximise
from lifecap.estimation.nonparametric import survival_estimate
from lifecap.models.goodness import goodness_of_fit
from lifecap.samples.observations import Observations
from oracles import FAMILIES, is_within_noise, scipy_life, typical_life


def fleet(family, units=80, seed=0):
    """Entry, exit and status of units that were each watched for a while."""
    rng, life = np.random.default_rng(seed), scipy_life(family)
    share = rng.uniform(0, 0.5, units)
    entry, times = life.ppf(share), life.ppf(rng.uniform(share, 1))
    stops = life.ppf(share + 0.45)
    return entry, np.minimum(times, stops), times <= stops


def observe(entry, times, failed):
    with np.errstate(divide="ignore"):
        return lifecap.RightCensoredSample(times, failed).observations.with_entry(np.log(entry))


@pytest.mark.parametrize("family", FAMILIES)
def test_the_fit_maximises_scipys_conditional_likelihood(family):
    entry, times, failed = fleet(family)
    model = FamilyModel(lifecap.get_family(family))

    def conditional(values):
        life = scipy_life(family, values)
        return (np.where(failed, life.logpdf(times), life.logsf(times)) - life.logsf(entry)).sum()

    maxima = maximise(observe(entry, times, failed), model)
    best = model.family.values(maxima.distribution[0])
    assert maxima.loglik[0] == pytest.approx(conditional(best), rel=1e-8)
    for name in best:
        for factor in (0.999, 1.001):
            assert conditional(best | {name: best[name] * factor}) < conditional(best)


def test_entry_at_zero_is_no_entry():
    _, times, failed = fleet("weibull")
    assert not observe(np.zeros(len(times)), times, failed).has_entry


def test_the_exponential_forgets_the_age_at_entry():
    entry, times, failed = fleet("exponential")
    model = FamilyModel(lifecap.get_family("exponential"))
    late, fresh = (
        ConfidenceDistribution.gather(data, model, 256, np.random.default_rng(0))
        .hazard(0.0)
        .quantile(0.95)
        for data in (observe(entry, times, failed), observe(0 * entry, times - entry, failed))
    )
    assert late == pytest.approx(fresh)


def test_pooling_many_entries_keeps_the_likelihood():
    data = observe(*fleet("weibull", 20_000))
    pooled, life = data.with_pooled_survivors(), typical_life("weibull").flattened((1,))[:, None]
    assert pooled.entered.shape[1] < 600
    assert log_likelihood(pooled, life) == pytest.approx(log_likelihood(data, life), abs=1e-4)


def watched_until_a_date(life, size, rng):
    """40 units that enter at random ages, of which about 10 fail."""
    end = float(life.quantile(0.3))
    entry = rng.uniform(0, 0.6 * end, (size, 40))
    log_time = life.log_time_at(life.cumhaz(entry) + rng.exponential(size=entry.shape))
    failed = log_time < np.log(end)
    points = (np.minimum(log_time, np.log(end)), failed, ~failed)
    return Observations.build(points).with_entry(np.log(entry))


@pytest.mark.parametrize("family", ["weibull", "loglogistic", "gompertz"])
def test_both_bounds_hold_from_ten_failures(family):
    life, rng = typical_life(family), np.random.default_rng(0)
    data = watched_until_a_date(life, 2000, rng)
    confidence = ConfidenceDistribution.gather(
        data, FamilyModel(lifecap.get_family(family)), 256, rng
    )
    log_limit = float(life.log_time_at(0.1))
    assert confidence.answered.mean() > 0.99
    assert 0.935 < (confidence.hazard(log_limit).quantile(0.95) > 0.1).mean() < 0.99
    assert 0.935 < (confidence.hazard(log_limit, OPTIMISTIC).quantile(0.05) < 0.1).mean() < 0.99


def test_kaplan_meier_counts_a_unit_only_once_it_has_entered():
    entry, times = np.array([0, 0, 0, 2.5, 3]), np.array([1, 2, 3, 4, 5])
    estimate = survival_estimate(observe(entry, times, [1, 0, 1, 1, 0]))
    # Three are at risk at 1, two at 3, where the last has not quite entered, and two at 4.
    assert estimate.survival == pytest.approx([2 / 3, 2 / 3, 1 / 3, 1 / 6, 1 / 6])


def test_the_estimates_from_times_and_from_narrow_intervals_follow_the_truth():
    entry, times, failed = fleet("weibull", 1500)
    kept, life = entry > 1, typical_life("weibull")
    entry, times, failed = entry[kept], times[kept], failed[kept]
    exact = survival_estimate(observe(entry, times, failed), life)
    intervals = lifecap.IntervalSample(times, np.where(failed, times * (1 + 1e-9), np.inf))
    counted = survival_estimate(intervals.observations.with_entry(np.log(entry)), life)
    assert exact.since > 1
    assert exact.survival == pytest.approx(life.sf(exact.times), abs=0.06)
    at = np.searchsorted(counted.times, exact.times * (1 + 2e-9)) - 1
    assert counted.survival[at[at >= 0]] == pytest.approx(exact.survival[at >= 0], abs=0.005)


def test_the_fit_test_holds_its_size_and_rejects_a_wrong_family():
    rng, model = np.random.default_rng(0), FamilyModel(lifecap.get_family("weibull"))
    data = watched_until_a_date(typical_life("weibull"), 100, rng)
    tests = [goodness_of_fit(data[row : row + 1], model, 39, rng) for row in range(100)]
    assert is_within_noise(np.mean([t.p_value <= 0.25 for t in tests]), 0.25, 100, errors=3)
    large = observe(*fleet("weibull", 3000))
    assert (
        goodness_of_fit(large, FamilyModel(lifecap.get_family("exponential")), 99, rng).p_value
        <= 0.02
    )
    assert goodness_of_fit(large, model, 99, rng).p_value > 0.05
