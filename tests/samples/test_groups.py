import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap.samples.groups import FailureModeSample, GroupedSample
from lifecap.samples.layouts import as_sample

SAMPLE = lifecap.RightCensoredSample([1, 2, 3, 4, 5], [1, 1, 0, 1, 0], [1, 2, 1, 1, 4])


def tally(sample):
    return sample.summary.units, sample.summary.failures


def rate(sample):
    return lifecap.fit(sample, "exponential").parameters["rate"]


def test_a_split_keeps_every_unit_and_allows_a_group_without_failures():
    split = GroupedSample.split(SAMPLE, {"volts": [5, 5.0, 7, 5, 7], "lot": list("aabbb")})
    tallies = {label: tally(sample) for label, sample in split.groups.items()}
    assert tallies == {("5", "a"): (3, 3), ("7", "b"): (5, 0), ("5", "b"): (1, 1)}
    assert split.numbers("volts").tolist() == [5, 7, 5]
    assert rate(split.pooled) == pytest.approx(4 / 32)
    with pytest.raises(lifecap.DataError, match="lot holds 'a', which is not a number"):
        split.numbers("lot")


@pytest.mark.parametrize(("times", "layout"), [([1, 2], "inspections"), ([1, 3], "intervals")])
def test_the_pooled_likelihood_is_the_sum_of_the_groups(times, layout):
    lots = {
        "a": lifecap.InspectionSample([1, 2], [3, 1], [0, 5]),
        "b": lifecap.InspectionSample(times, [1, 2], [1, 2]),
    }
    pooled = GroupedSample(lots, by="lot").pooled
    fitted = lifecap.fit(pooled, "exponential")
    life = stats.expon(scale=1 / fitted.parameters["rate"])
    expected = sum(
        lot.failures @ np.log(np.diff(life.cdf(lot.times), prepend=0))
        + lot.removed @ life.logsf(lot.times)
        for lot in lots.values()
    )
    assert (pooled.layout, fitted.loglik) == (layout, pytest.approx(expected))


def test_each_cause_has_the_others_as_survivors():
    sample = FailureModeSample(SAMPLE, ["seal", "shaft", None, "seal", "seal"])
    rates = {cause: rate(own) for cause, own in sample.modes.items()}
    assert rates == pytest.approx({"seal": 2 / 32, "shaft": 2 / 32})
    assert FailureModeSample(SAMPLE, ["seal"] * 5).modes == {"seal": SAMPLE}
    first_failures = lifecap.ProgressiveSample([1, 3], [1, 0], group_size=2)
    assert rate(FailureModeSample(first_failures, ["a", "b"]).modes["b"]) == pytest.approx(1 / 10)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: FailureModeSample(SAMPLE, ["a", "", "", "a", ""]), "entry 2: .* no cause"),
        (lambda: FailureModeSample(lifecap.IntervalSample([1], [2]), ["a"]), "exact failure"),
        (lambda: GroupedSample.split(SAMPLE, {"lot": [1, 2]}), "2 entries, but .* 5 rows"),
        (lambda: GroupedSample.split(SAMPLE, {"lot": [1, np.nan, 1, 1, 1]}), "entry 2: lot is"),
        (lambda: GroupedSample({"a": [1, 2]}), "A sample is needed, not list"),
        (lambda: lifecap.ProgressiveSample([2], [0], end=1, removed_at_end=1), "not end before"),
        (lambda: lifecap.ProgressiveSample([2], [0], end=3), "needs both"),
    ],
)
def test_bad_labels_and_ends_are_refused(build, message):
    with pytest.raises(lifecap.LifecapError, match=message):
        build()


def test_the_clock_can_end_a_progressive_test():
    sample = lifecap.ProgressiveSample([1, 3], [1, 0], 2, end=5, removed_at_end=3)
    assert tally(sample) == (12, 2)
    assert rate(sample) == pytest.approx(2 / (4 * 1 + 2 * 3 + 6 * 5))
    assert not sample.observations.failure_censored
    assert tally(lifecap.ProgressiveSample([], [], end=5, removed_at_end=3)) == (3, 0)


@pytest.mark.parametrize("rest", [{}, {"right": [9, 4]}, {"left": [2], "interval": [[1, 6]]}])
def test_censored_data_fit_as_in_scipy(rest):
    data = stats.CensoredData(uncensored=[1, 3, 7], **rest)
    assert 1 / rate(as_sample(data)) == pytest.approx(stats.expon.fit(data, floc=0)[1], rel=1e-4)


def test_late_entry_takes_its_time_off_the_exposure_through_every_view():
    sample = lifecap.RightCensoredSample([4, 6, 9], [1, 1, 0], [1, 1, 2], entry=[0, 5, 3])
    assert rate(sample) == pytest.approx(2 / 17)
    assert rate(FailureModeSample(sample, ["a", "b", ""]).modes["a"]) == pytest.approx(1 / 17)
    assert rate(GroupedSample.split(sample, {"lot": [1, 2, 2]}).pooled) == pytest.approx(2 / 17)
    # The exponential has no memory, so only the time since the entry counts.
    late = lifecap.IntervalSample([0, 7, 9], [7, 8, np.inf], entry=[5, 5, 5])
    assert rate(late) == pytest.approx(rate(lifecap.IntervalSample([0, 2, 4], [2, 3, np.inf])))


@pytest.mark.parametrize(
    ("status", "entry", "message"),
    [
        ([1, 0], [0, 7], "entry 2: entry must lie before the unit's exit"),
        ([1, 0], [4, 0], "entry 1: entry must lie before"),
        ([1, 0], [-1, 0], "entry 1: entry must be 0 or more"),
        ([0, 0], [4, 6], "no unit was watched"),
    ],
)
def test_a_bad_entry_is_refused(status, entry, message):
    with pytest.raises(lifecap.DataError, match=message):
        lifecap.RightCensoredSample([4, 6], status, entry=entry)


def test_labels_that_differ_only_in_unicode_form_are_one():
    lives, labels = lifecap.CompleteSample([1, 2, 3]), ["fe\u0302lure", "f\u00ealure", "leak"]
    assert list(lifecap.FailureModeSample(lives, labels).modes) == ["f\u00ealure", "leak"]
    assert len(lifecap.GroupedSample.split(lives, {"lot": ["A 1", "A\u00a01", "B"]}).groups) == 2
