"""A batch of censored samples in the one form that every estimator takes."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import EVERY_ROW, Array, Rows, quiet, spread

_NO_COLUMNS = np.empty((1, 0))

_BINS_FOR_DRAWS = 48


@dataclass(frozen=True)
class Observations:
    """Weighted exact failures, weighted survivors and counted intervals.

    Every array has one row for each sample. At `log_time`, `failed` units failed and `survived`
    units left the test alive. `count` units failed between `log_start` (−∞ for the start of the
    test) and `log_end`. Of all these units, `entered` were first seen alive at `log_entry`, and the
    rest at age 0. Samples of unequal length are padded with zero weights.
    """

    log_time: Array
    failed: Array
    survived: Array
    log_start: Array
    log_end: Array
    count: Array
    # Units left only at failures, so that the number of failures was fixed by the design.
    failure_censored: bool = False
    # Set these through `with_entry`.
    log_entry: Array = field(default_factory=lambda: _NO_COLUMNS)
    entered: Array = field(default_factory=lambda: _NO_COLUMNS)

    @classmethod
    def build(
        cls,
        points: tuple[Any, Any, Any] = ((), (), ()),
        intervals: tuple[Any, Any, Any] = ((), (), ()),
        *,
        failure_censored: bool = False,
    ) -> "Observations":
        """Broadcast (log_time, failed, survived) and (log_start, log_end, count) to a batch."""
        arrays = [np.array(part, float, copy=None, ndmin=2) for part in (*points, *intervals)]
        size = max(map(len, arrays))
        widths = [arrays[0].shape[1]] * 3 + [arrays[4].shape[1]] * 3
        log_time, failed, survived, log_start, log_end, count = (
            # One row is quicker to fill than to broadcast.
            np.full((1, width), array) if size == array.size == 1 else spread(array, (size, width))
            for array, width in zip(arrays, widths, strict=True)
        )
        return cls(log_time, failed, survived, log_start, log_end, count, failure_censored)

    def with_entry(self, log_entry: Any, entered: Any = 1.0) -> "Observations":
        """The same units, of which `entered` were first seen at `log_entry` (−∞ for age 0).

        Both broadcast to (samples, any). Which unit entered when does not matter to the
        likelihood, but each must have entered before it left, or by the start of its interval.
        """
        log_entry, entered = np.broadcast_arrays(np.atleast_2d(log_entry), entered)
        late = (log_entry > -np.inf) & (entered != 0)
        if not late.any():
            return replace(self, log_entry=_NO_COLUMNS, entered=_NO_COLUMNS)
        if len(late) == 1:
            ages, place = np.unique(log_entry[late], return_inverse=True)
            log_entry, entered = ages[None], np.bincount(place, entered[late])[None]
        else:
            # Padding needs a finite age, and none later than a real one.
            earliest = log_entry.min(axis=1, where=late, initial=log_entry[late].max())
            log_entry, entered = np.where(late, log_entry, earliest[:, None]), entered * late
        shape = len(self), log_entry.shape[1]
        return replace(
            self,
            log_entry=np.broadcast_to(log_entry, shape),
            entered=np.broadcast_to(entered.astype(float), shape),
        )

    def __len__(self) -> int:
        return len(self.log_time)

    def __getitem__(self, rows: Rows) -> "Observations":
        if rows is EVERY_ROW:
            return self
        return Observations(
            self.log_time[rows],
            self.failed[rows],
            self.survived[rows],
            self.log_start[rows],
            self.log_end[rows],
            self.count[rows],
            self.failure_censored,
            *((self.log_entry[rows], self.entered[rows]) if self.has_entry else ()),
        )

    @property
    def width(self) -> int:
        """The number of likelihood terms in each sample."""
        return self.log_time.shape[1] + 2 * self.count.shape[1] + self.entered.shape[1]

    @property
    def has_intervals(self) -> bool:
        return self.count.shape[1] > 0

    @property
    def has_entry(self) -> bool:
        return self.entered.shape[1] > 0

    @property
    def is_all_late(self) -> Array:
        """In which samples no unit was watched from new."""
        return self.entered.sum(axis=1) > self.units - 0.5

    @property
    def net_of_entry(self) -> "Observations":
        """The same likelihood without entries: to enter at an age is minus to survive to it."""
        return self._net_of_entry if self.has_entry else self

    @cached_property
    def _net_of_entry(self) -> "Observations":
        return Observations(
            np.hstack([self.log_time, self.log_entry]),
            np.hstack([self.failed, np.zeros(self.entered.shape)]),
            np.hstack([self.survived, -self.entered]),
            self.log_start,
            self.log_end,
            self.count,
        )

    @cached_property
    def is_on_one_grid(self) -> bool:
        """Whether the intervals run from 0 through the times, as between inspections."""
        return (
            np.array_equal(self.log_time, self.log_end)
            and np.array_equal(self.log_start[:, 1:], self.log_end[:, :-1])
            and bool(np.isneginf(self.log_start[:, :1]).all())
        )

    @cached_property
    def leaving(self) -> Array:
        """The units that leave the test at each time, failed or not."""
        if len(self) > 1 and self.failed.strides[0] == self.survived.strides[0] == 0:
            # All samples share one design, so one row serves.
            return np.broadcast_to(self.failed[:1] + self.survived[:1], self.failed.shape)
        return self.failed + self.survived

    @cached_property
    def exact_failures(self) -> Array:
        return self.failed.sum(axis=1)

    @cached_property
    def failures(self) -> Array:
        exact = self.exact_failures
        return exact + self.count.sum(axis=1) if self.has_intervals else exact

    @cached_property
    def units(self) -> Array:
        return self.failures + self.survived.sum(axis=1)

    @cached_property
    def bracketed_failures(self) -> Array:
        """The failures known to lie after some time above 0. They carry the shape."""
        return self.exact_failures + np.vecdot(self.count, np.isfinite(self.log_start))

    @cached_property
    def as_points(self) -> tuple[Array, Array, Array]:
        """(log_time, failed, leaving) with each interval at its middle, for first guesses."""
        if not self.has_intervals:
            return self.log_time, self.failed, self.leaving
        middle = np.logaddexp(self.log_start, self.log_end) - np.log(2)
        return (
            np.hstack([self.log_time, middle]),
            np.hstack([self.failed, self.count]),
            np.hstack([self.leaving, self.count]),
        )

    def one_failure_per_time(self) -> "Observations":
        """A failure-censored batch with tied failures in columns of their own."""
        ties = self.failed[0].astype(np.intp)
        if (ties == 1).all():
            return self
        survived = np.zeros((len(self), ties.sum()))
        survived[:, np.cumsum(ties) - 1] = self.survived
        points = (np.repeat(self.log_time, ties, axis=1), 1.0, survived)
        return Observations.build(points, failure_censored=True)

    def thinned(self, failures: int, rng: np.random.Generator) -> "Observations":
        """A random share of a single sample without entries, with about so many failures."""
        if self.failures[0] <= failures:
            return self
        failed, survived, count = (
            rng.binomial(part[0].astype(np.int64), failures / self.failures[0])
            for part in (self.failed, self.survived, self.count)
        )
        kept, counted = failed + survived > 0, count > 0
        return Observations.build(
            (self.log_time[0, kept], failed[kept], survived[kept]),
            (self.log_start[0, counted], self.log_end[0, counted], count[counted]),
        )

    def as_inspections(self) -> tuple[Array, Array, Array] | None:
        """(times, failures, removed), if a single sample is counts between common inspections."""
        if not self.has_intervals or self.exact_failures[0] or self.has_entry:
            return None
        starts = self.log_start[np.isfinite(self.log_start)]
        grid = np.unique(np.r_[self.log_time[0], starts, self.log_end[0]])
        cell = np.searchsorted(grid, self.log_end[0])
        if (np.r_[-np.inf, grid][cell] != self.log_start[0]).any():
            return None
        removed = np.bincount(np.searchsorted(grid, self.log_time[0]), self.survived[0], len(grid))
        return np.exp(grid), np.bincount(cell, self.count[0], len(grid)), removed

    @quiet
    def beyond(self, age: float) -> "Observations":
        """The units that reached an age, with their times counted from it.

        A unit that failed in an interval around the age is taken to have reached it, which is safe
        for a lower bound on the remaining life.
        """

        def later(log_time: Array) -> tuple[Array, Array]:
            rest = np.exp(log_time) - age
            is_later = rest > 1e-12 * age
            # Columns without units need some finite time.
            return np.log(np.where(is_later, rest, age)), is_later

        (log_time, seen), (log_start, opens) = later(self.log_time), later(self.log_start)
        (log_end, closes), (log_entry, is_late) = later(self.log_end), later(self.log_entry)
        return replace(
            self,
            log_time=log_time,
            failed=self.failed * seen,
            survived=self.survived * seen,
            log_start=np.where(opens, log_start, -np.inf),
            log_end=log_end,
            count=self.count * closes,
            log_entry=log_entry,
            entered=self.entered * is_late,
            failure_censored=False,
        )

    def with_failure_before(self, log_end: Array) -> "Observations":
        """Each sample with one more unit, which failed some time before `log_end`."""
        column = np.ones((len(self), 1))
        return replace(
            self,
            log_start=np.hstack([self.log_start, -np.inf * column]),
            log_end=np.hstack([self.log_end, log_end[:, None]]),
            count=np.hstack([self.count, column]),
        )

    def with_pooled_survivors(self, bins: int = 256) -> "Observations":
        """A single sample whose survivors and entries, if at very many times, are pooled."""
        if len(self) > 1:
            return self
        data = self
        if self.entered.shape[1] > 4 * bins:
            data = data.with_entry(*_pooled(self.log_entry[0], self.entered[0], bins))
        if np.count_nonzero(self.survived) <= 4 * bins or self.failure_censored:
            return data
        alive, dead = self.survived[0] > 0, self.failed[0] > 0
        log_stop, survived = _pooled(self.log_time[0, alive], self.survived[0, alive], bins)
        return data._with_points(self.log_time[0, dead], self.failed[0, dead], log_stop, survived)

    def coarsened(self, bins: int = 256) -> "Observations":
        """A single sample with its exact failures pooled too. Its fit is near this one's."""
        data = self.with_pooled_survivors(bins)
        dead, alive = data.failed[0] > 0, data.survived[0] > 0
        if dead.sum() <= 4 * bins:
            return data
        log_time, failed = _pooled(data.log_time[0, dead], data.failed[0, dead], bins)
        return data._with_points(log_time, failed, data.log_time[0, alive], data.survived[0, alive])

    def for_draws(self) -> "Observations":
        """A single large sample as about 200 weighted points, to be weighed at many draws.

        Its log-likelihood then differs from this one's by almost the same amount at every draw.
        """
        if len(self) > 1 or self.log_time.shape[1] + self.entered.shape[1] <= 8 * _BINS_FOR_DRAWS:
            return self

        points, failed, _ = self.as_points
        failures = np.sort(points[failed > 0])

        def few(log_time: Array, weight: Array) -> tuple[Array, Array]:
            log_time, weight = log_time[0, weight[0] > 0], weight[0, weight[0] > 0]
            if len(weight) <= 2 * _BINS_FOR_DRAWS or not np.ptp(log_time):
                return log_time, weight
            return _pooled(log_time, weight, _BINS_FOR_DRAWS, failures)

        data = self.with_entry(*few(self.log_entry, self.entered)) if self.has_entry else self
        if self.is_on_one_grid:
            return data
        return data._with_points(
            *few(self.log_time, self.failed), *few(self.log_time, self.survived)
        )

    def _with_points(
        self, log_failure: Array, failed: Array, log_stop: Array, survived: Array
    ) -> "Observations":
        return replace(
            self,
            log_time=np.r_[log_stop, log_failure][None],
            failed=np.r_[np.zeros(len(survived)), failed][None],
            survived=np.r_[survived, np.zeros(len(failed))][None],
        )


def _pooled(
    log_time: Array, weight: Array, bins: int, failures: Array | None = None
) -> tuple[Array, Array]:
    """Two weighted points for each narrow bin.

    They keep its count and the mean, variance and skewness of its log-times, so sums of smooth
    functions barely change. Bins are narrower where the sorted log-times of `failures` lie thick.
    """
    place = (log_time - log_time.min()) / np.ptp(log_time)
    if failures is not None and len(failures):
        # By the root of the rank, which leaves room for the early failures.
        place = (place + 3 * np.sqrt(np.searchsorted(failures, log_time) / len(failures))) / 4
    place = (place * bins).astype(int)
    _, place = np.unique(place, return_inverse=True)
    total = np.bincount(place, weight)
    mean = np.bincount(place, weight * log_time) / total
    deviation = log_time - mean[place]
    variance = np.bincount(place, weight * deviation**2) / total + 1e-30
    shift = np.bincount(place, weight * deviation**2 * deviation) / total / variance / 2
    reach = np.sqrt(variance + shift**2)
    upper_share = (reach - shift) / (2 * reach)
    return (
        np.r_[mean + shift - reach, mean + shift + reach],
        np.r_[total * (1 - upper_share), total * upper_share],
    )
