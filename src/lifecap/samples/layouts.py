"""Samples as engineers record them. Each validates once and says what it holds."""

import sys
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from lifecap import checks
from lifecap.arrays import Array, quiet
from lifecap.errors import DataError, LifecapError
from lifecap.samples import valid
from lifecap.samples.designs import inspection_observations
from lifecap.samples.observations import Observations
from lifecap.samples.sample import Sample, Spans
from lifecap.samples.sample import SampleSummary as SampleSummary  # Its home in version 0.1.


class RightCensoredSample(Sample):
    """Times at which units failed, or were last seen running.

    Parameters
    ----------
    times
        Above 0.
    status
        1 for a failure, and 0 for a unit that was still running.
    counts
        The number of units in each row. By default 1.
    entry
        The age at which each row's units were first seen, if those that failed earlier would
        have gone unrecorded.

    Examples
    --------
    >>> import lifecap
    >>> lifecap.RightCensoredSample([120, 340, 500], [1, 1, 0], [1, 1, 8]).summary.units
    10
    """

    layout = "right-censored"

    def __init__(
        self,
        times: ArrayLike,
        status: ArrayLike,
        counts: ArrayLike | None = None,
        *,
        entry: ArrayLike | None = None,
    ) -> None:
        self.times = valid.times("time", times)
        self.status = valid.vector("status", status, len(self.times))
        valid.require(np.isin(self.status, (0, 1)), "status must be 1 or 0", self.status)
        self.counts = valid.unit_counts(counts, len(self.times))
        self.entry = valid.entry_ages(entry, len(self.times))
        self.observations = _entered(_right_censored(self.times, self.status, self.counts), self)

    @property
    def spans(self) -> Spans:
        end = np.where(self.status, self.times, np.inf)
        return Spans(self.times, end, self.counts, np.arange(len(end)), self.entry)

    def take(self, rows: Array) -> Sample:
        return RightCensoredSample(
            self.times[rows], self.status[rows], self.counts[rows], entry=self.entry[rows]
        )


class CompleteSample(RightCensoredSample):
    """The failure time of every unit.

    Parameters
    ----------
    times
        Above 0.
    counts
        The number of units in each row. By default 1.
    entry
        The age at which each row's units were first seen, if those that failed earlier would
        have gone unrecorded.

    Examples
    --------
    >>> import lifecap
    >>> lifecap.CompleteSample([120, 340, 500]).summary.failures
    3
    """

    layout = "complete"

    def __init__(
        self, times: ArrayLike, counts: ArrayLike | None = None, *, entry: ArrayLike | None = None
    ) -> None:
        super().__init__(times, np.ones(len(valid.vector("time", times))), counts, entry=entry)

    def take(self, rows: Array) -> Sample:
        return CompleteSample(self.times[rows], self.counts[rows], entry=self.entry[rows])


class ProgressiveSample(Sample):
    """A test in which units are withdrawn at each failure.

    Parameters
    ----------
    times
        The failure times, in order.
    removed
        The groups withdrawn at each failure, besides the one that failed.
    group_size
        Above 1, each time is the first failure in a group of that many units.
    end, removed_at_end
        If the clock ended the test: that time, and the groups still running then.

    Examples
    --------
    >>> import lifecap
    >>> lifecap.ProgressiveSample([1, 3], removed=[1, 0], group_size=2).summary.units
    6
    """

    layout = "progressive"

    def __init__(
        self,
        times: ArrayLike,
        removed: ArrayLike,
        group_size: int = 1,
        *,
        end: float | None = None,
        removed_at_end: int | None = None,
    ) -> None:
        if (end is None) != (removed_at_end is None):
            raise DataError("a test that the clock ended needs both end and removed_at_end")
        if end is not None and np.size(times) == np.size(removed) == 0:
            self.times = self.removed = np.empty(0)
        else:
            self.times = valid.times("time", times)
            self.removed = valid.counts("removed", removed, len(self.times))
        self.group_size = checks.whole("The group size", group_size)
        self.end, self.removed_at_end = end, removed_at_end
        valid.require(
            valid.steps(self.times) >= 0,
            "the failure times of a progressive test must not decrease",
            self.times,
        )
        self._times, self._failed = self.times, np.ones(len(self.times))
        groups = self.removed + 1
        if end is not None:
            self._times = valid.times("end", np.r_[self.times, checks.finite("The end", end)])
            ordered = valid.steps(self._times) >= 0
            valid.require(ordered, "the test must not end before its last failure", self._times)
            last = checks.whole("removed_at_end", removed_at_end, most=int(valid.MAX_COUNT))
            self._failed, groups = np.r_[self._failed, 0], np.r_[groups, last]
        self._survived = self.group_size * groups - self._failed
        self.observations = Observations.build(
            (np.log(self._times), self._failed, self._survived),
            failure_censored=end is None,
        )

    @property
    def spans(self) -> Spans:
        return _with_survivors(self._times, self._times, self._failed, self._survived)

    def take(self, rows: Array) -> Sample:
        if self.end is not None:
            return super().take(rows)
        return ProgressiveSample(self.times[rows], self.removed[rows], self.group_size)


class InspectionSample(Sample):
    """A test whose failures are only found at inspections.

    Parameters
    ----------
    times
        Those of the inspections, in order.
    failures
        The failures found at each.
    removed
        The survivors withdrawn at each. The last entry holds all units still running.

    Examples
    --------
    >>> import lifecap
    >>> lifecap.InspectionSample([100, 200], failures=[2, 5], removed=[0, 13]).summary.units
    20
    """

    layout = "inspections"

    def __init__(self, times: ArrayLike, failures: ArrayLike, removed: ArrayLike) -> None:
        self.times = valid.times("inspection time", times)
        self.failures = valid.counts("failures", failures, len(self.times))
        self.removed = valid.counts("removed", removed, len(self.times))
        valid.require(valid.steps(self.times) > 0, "inspection times must increase", self.times)
        if not (self.failures + self.removed).any():
            raise DataError("the sample holds no units: every count is 0")
        self.observations = inspection_observations(self.times, self.failures, self.removed)

    @property
    def spans(self) -> Spans:
        return _with_survivors(np.r_[0, self.times[:-1]], self.times, self.failures, self.removed)


class IntervalSample(Sample):
    """Units that each failed within an interval. Equal ends mean an exact failure.

    Parameters
    ----------
    start
        The last time at which the unit was seen running. 0 or NaN is the start of the test, or
        its entry.
    end
        The time by which it had failed. Infinity or NaN means that it was still running.
    counts
        The number of units in each row. By default 1.
    entry
        The age at which each row's units were first seen, if those that failed earlier would
        have gone unrecorded.

    Examples
    --------
    >>> import lifecap
    >>> lifecap.IntervalSample([0, 100, 250], [100, 250, float("inf")]).summary.failures
    2
    """

    layout = "intervals"

    @quiet
    def __init__(
        self,
        start: ArrayLike,
        end: ArrayLike,
        counts: ArrayLike | None = None,
        *,
        entry: ArrayLike | None = None,
    ) -> None:
        start = valid.vector("start", start)
        end = valid.vector("end", end, len(start))
        self.entry = valid.entry_ages(entry, len(start))
        self.start = np.where(np.isnan(start) | (start == 0), self.entry, start)
        self.end = np.where(np.isnan(end), np.inf, end)
        self.counts = valid.unit_counts(counts, len(start))
        running = self.end == np.inf
        valid.require(
            (self.entry < self.end) | (self.entry == 0), "entry must lie before the end", self.entry
        )
        valid.require(self.start >= 0, "start must be 0 or more", self.start)
        valid.times("start", np.where(self.start == 0, 1, self.start))
        valid.times("end", np.where(running, 1, self.end))
        valid.require(self.end >= self.start, "end must not lie before start", self.end)
        valid.require(~running | (self.start > 0), "an interval needs a start or an end")

        point = running | (self.start == self.end)
        points = _right_censored(self.start[point], ~running[point], self.counts[point])
        spans = ~point & (self.counts > 0)
        if not spans.any():
            self.observations = _entered(points, self)
            return
        # A complex number sorts and compares as a pair, which is quicker than unique(axis=0).
        pairs, place = np.unique(self.start[spans] + 1j * self.end[spans], return_inverse=True)
        observations = Observations.build(
            (points.log_time, points.failed, points.survived),
            (np.log(pairs.real), np.log(pairs.imag), np.bincount(place, self.counts[spans])),
        )
        self.observations = _entered(observations, self)

    @property
    def spans(self) -> Spans:
        return Spans(self.start, self.end, self.counts, np.arange(len(self.end)), self.entry)

    def take(self, rows: Array) -> Sample:
        return IntervalSample(
            self.start[rows], self.end[rows], self.counts[rows], entry=self.entry[rows]
        )


class CensoredData(Protocol):
    """`scipy.stats.CensoredData`, which is slow to import."""

    def num_censored(self) -> int: ...


SampleLike = Sample | CensoredData


def as_sample(data: Any) -> Sample:
    """A sample as it is, or the sample that a `scipy.stats.CensoredData` holds."""
    if isinstance(data, Sample):
        return data
    # Whoever has a CensoredData has imported scipy.stats, which is slow to import for the rest.
    if isinstance(data, getattr(sys.modules.get("scipy.stats"), "CensoredData", ())):
        return _from_scipy(data)
    raise LifecapError(
        f"A sample is needed, not {type(data).__name__}. Build one with read_sample(path), "
        "read_sample(data_frame), CompleteSample(times) or another of the sample classes."
    )


def _from_scipy(data: Any) -> Sample:
    # SciPy has no public way to the values.
    exact, left, right, spans = data._uncensored, data._left, data._right, data._interval
    if len(left) or len(spans):
        return IntervalSample(
            np.r_[exact, np.zeros(len(left)), right, spans[:, 0]],
            np.r_[exact, left, np.full(len(right), np.inf), spans[:, 1]],
        )
    if len(right):
        status = np.repeat([1, 0], [len(exact), len(right)])
        return RightCensoredSample(np.r_[exact, right], status)
    return CompleteSample(exact)


def _with_survivors(start: Array, end: Array, failed: Array, survived: Array) -> Spans:
    return Spans(
        np.r_[start, end],
        np.r_[end, np.full(len(end), np.inf)],
        np.r_[failed, survived],
        np.tile(np.arange(len(end)), 2),
        np.zeros(2 * len(end)),
    )


@quiet
def _entered(
    observations: Observations, sample: "RightCensoredSample | IntervalSample"
) -> Observations:
    if not sample.entry.any():
        return observations
    start, end, counts, _, entry = sample.spans
    valid.require((entry <= start) & (entry < end), "entry must lie before the unit's exit", entry)
    if not counts[(entry < start) | np.isfinite(end)].any():
        raise DataError("no unit was watched for any time: each left at its entry")
    return observations.with_entry(np.log(entry), counts)


def _right_censored(times: Array, status: Array, counts: Array) -> Observations:
    used = counts > 0
    distinct, place = np.unique(times[used], return_inverse=True)
    failed = np.bincount(place, (counts * status)[used])
    survived = np.bincount(place, counts[used]) - failed
    # Several failures at the stopping time suggest a test that was stopped by the clock.
    stopped_at_failure = failed.all() and not (survived[-1:].any() and failed[-1] > 1)
    return Observations.build(
        (np.log(distinct), failed, survived), failure_censored=bool(stopped_at_failure)
    )
