import numpy as np
import pandas as pd
import pytest

import lifecap
from lifecap.samples.schemes import format_scheme, parse_scheme


def test_a_first_failure_sample_counts_its_units_as_worked_by_hand():
    summary = lifecap.ProgressiveSample([1, 2, 3], [2, 0, 1], group_size=3).summary
    assert (summary.units, summary.failures, summary.withdrawn) == (18, 3, 15)


def test_the_same_units_fit_alike_in_every_layout_that_can_hold_them():
    samples = [
        lifecap.ProgressiveSample([1, 2, 5], [1, 0, 2]),
        lifecap.RightCensoredSample([5, 1, 1, 2, 5], [0, 1, 0, 1, 1], [2, 1, 1, 1, 1]),
        lifecap.IntervalSample([1, 1, 2, 5, 5], [1, np.inf, 2, 5, np.nan], [1, 1, 1, 1, 2]),
    ]
    first, *others = (lifecap.performance_index(s, "weibull", 1).lower_bound for s in samples)
    assert others == pytest.approx([first, first], rel=1e-9)


def test_a_sample_keeps_its_own_copy():
    times = np.array([1.0, 2.0])
    sample = lifecap.CompleteSample(times)
    times[0] = 9
    assert sample.times.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("kind", "arguments", "message"),
    [
        ("CompleteSample", ([1, -2],), "entry 2: time must be above 0"),
        ("CompleteSample", ([1, np.nan],), "entry 2: time must be a finite"),
        ("CompleteSample", ([],), "at least one number"),
        ("CompleteSample", (["a"],), "must hold numbers"),
        ("CompleteSample", ([1, 2], [0, 0]), "no units"),
        ("RightCensoredSample", ([1, 2], [1, 2]), "entry 2: status must be 1 or 0"),
        ("RightCensoredSample", ([1, 2], [1]), "1 entries, but there are 2"),
        ("ProgressiveSample", ([2, 1], [0, 0]), "entry 2: .* must not decrease"),
        ("ProgressiveSample", ([1, 2], [0.5, 0]), "entry 1: removed must be a whole"),
        ("ProgressiveSample", ([1, 2], [0, 0], 0), "group size"),
        ("InspectionSample", ([1, 1], [1, 1], [0, 0]), "entry 2: inspection times must increase"),
        ("IntervalSample", ([3], [2]), "end must not lie before start"),
        ("IntervalSample", ([0], [np.inf]), "needs a start or an end"),
    ],
)
def test_bad_samples_are_refused_with_cause_and_place(kind, arguments, message):
    with pytest.raises(lifecap.LifecapError, match=message):
        getattr(lifecap, kind)(*arguments)


def test_schemes_read_as_in_the_papers():
    assert parse_scheme("3, 0*2, (1,0)*2") == (3, 0, 0, 1, 0, 1, 0)
    for removed in np.random.default_rng(0).integers(0, 3, (50, 9)).tolist():
        assert list(parse_scheme(format_scheme(removed))) == removed


@pytest.mark.parametrize("text", ["", "1,", "1*0", "-1", "(1,2", "1;2"])
def test_a_bad_scheme_is_refused(text):
    with pytest.raises(lifecap.LifecapError, match="cannot be read from character"):
        parse_scheme(text)


@pytest.mark.parametrize(
    "times",
    [
        np.array([3, 9], "timedelta64[D]").astype("timedelta64[ns]"),
        np.array(["2024-01-03", "2024-02-01"], "datetime64[D]"),
        np.array([np.timedelta64(3, "ns"), 2.5], dtype=object),
        pd.Series(pd.to_timedelta([3, 9], "D")),
        pd.Series(pd.date_range("2024-01-01", periods=2, tz="UTC")),
    ],
)
def test_dates_and_timedeltas_are_not_taken_for_their_ticks(times):
    with pytest.raises(lifecap.DataError, match="divide by the unit"):
        lifecap.CompleteSample(times)
