"""Life-test designs, each able to simulate a batch of its own outcomes.

The life that they simulate is one distribution, or a column of them with one for each test.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.families.distribution import Distribution
from lifecap.samples.observations import Observations

# For short rows a matrix product is several times faster than np.cumsum.
_MOST_FAILURES_BY_PRODUCT = 64


@dataclass(frozen=True)
class ProgressiveDesign:
    """At the i-th failure, its group and `removed[i]` other groups leave the test."""

    removed: tuple[int, ...]
    group_size: int = 1

    @property
    def failures(self) -> int:
        return len(self.removed)

    @property
    def groups(self) -> int:
        return self.failures + sum(self.removed)

    @cached_property
    def leaving(self) -> Array:
        return self.group_size * (np.array(self.removed, dtype=float) + 1)

    @cached_property
    def at_risk(self) -> Array:
        return np.cumsum(self.leaving[::-1])[::-1]

    def observe(self, log_time: Array) -> Observations:
        return Observations.build((log_time, 1.0, self.leaving - 1), failure_censored=True)

    def simulate(self, life: Distribution, size: int, rng: np.random.Generator) -> Observations:
        # H(X) is exponential, so the gaps between failures are too, at the rate of the units at
        # risk. This is Balakrishnan and Sandhu's algorithm on the log scale.
        gaps = rng.standard_exponential((size, self.failures))
        if self.failures > _MOST_FAILURES_BY_PRODUCT:
            return self.observe(life.log_time_at(np.cumsum(gaps / self.at_risk, axis=1)))
        return self.observe(life.log_time_at(gaps @ self._scale_and_sum))

    @cached_property
    def _scale_and_sum(self) -> Array:
        return np.triu(np.ones((self.failures, self.failures))) / self.at_risk[:, None]

    def expected_failures(self, life: Distribution) -> float:
        return self.failures


@dataclass(frozen=True)
class TimeCensoredDesign:
    """`units[j]` units run until they fail or reach `stop_times[j]`."""

    stop_times: tuple[float, ...]
    units: tuple[int, ...]

    @classmethod
    def staggered(cls, oldest: float, cohorts: int, units: int) -> "TimeCensoredDesign":
        """Units in the field, shipped at a steady rate in so many batches."""
        sizes = np.diff(np.arange(cohorts + 1) * units // cohorts)
        ages = oldest * np.arange(1, cohorts + 1) / cohorts
        return cls(tuple(ages[sizes > 0].tolist()), tuple(sizes[sizes > 0].tolist()))

    def simulate(self, life: Distribution, size: int, rng: np.random.Generator) -> Observations:
        stops = np.array(self.stop_times)
        chance = life.cdf(stops)
        failed = rng.binomial(self.units, chance, (size, len(stops)))
        # Only the failures are drawn one by one, so survivors cost nothing.
        totals = failed.sum(axis=1)
        present = np.arange(totals.max()) < totals[:, None]
        group = np.repeat(np.tile(np.arange(len(stops)), size), failed.ravel())
        # A stop time of infinity has no survivors; any finite time can stand in for it.
        log_stops = np.where(np.isfinite(stops), np.log(stops), life.log_time_at(1.0))
        own_chance = np.broadcast_to(chance, failed.shape)[np.nonzero(present)[0], group]
        cumhaz = np.ones(present.shape)
        cumhaz[present] = -np.log1p(-own_chance * rng.random(len(group)))
        log_time = np.where(present, life.log_time_at(cumhaz), log_stops.min())
        return Observations.build(
            (
                np.hstack([log_time, np.broadcast_to(log_stops, failed.shape)]),
                np.hstack([present, np.zeros(failed.shape)]),
                np.hstack([np.zeros(present.shape), self.units - failed]),
            )
        )

    def expected_failures(self, life: Distribution) -> float:
        return float(life.cdf(np.array(self.stop_times)) @ self.units)


@dataclass(frozen=True)
class InspectionDesign:
    """Failures are counted at `times`; then each survivor is withdrawn with chance `removal[j]`.

    All survivors leave at the last inspection, whatever its entry in `removal`.
    """

    times: tuple[float, ...]
    units: int
    removal: tuple[float, ...]

    @classmethod
    def evenly_spaced(
        cls, end: float, inspections: int, units: int, removal: float = 0.0
    ) -> "InspectionDesign":
        times = end * np.arange(1, inspections + 1) / inspections
        return cls(tuple(times.tolist()), units, (removal,) * inspections)

    def observe(self, failures: Array, removed: Array) -> Observations:
        return inspection_observations(np.array(self.times), failures, removed)

    def simulate(self, life: Distribution, size: int, rng: np.random.Generator) -> Observations:
        failures, removed = np.zeros((2, size, len(self.times)), dtype=np.int64)
        running = np.full(size, self.units)
        for j, chance in enumerate(failure_chances(np.array(self.times), life).T):
            failures[:, j] = rng.binomial(running, chance)
            removed[:, j] = rng.binomial(running - failures[:, j], self.removal[j])
            running = running - failures[:, j] - removed[:, j]
        removed[:, -1] += running
        return self.observe(failures, removed)

    def expected_failures(self, life: Distribution) -> float:
        failures, _ = expected_inspections(np.array(self.times), np.array(self.removal), life)
        return self.units * float(failures.sum())


@dataclass(frozen=True)
class LateEntryDesign:
    """Units are first seen alive at ages uniform up to `latest_entry`, and run to the age `end`.

    Of the `units`, `from_new` are watched from age 0 instead.
    """

    units: int
    latest_entry: float
    end: float
    from_new: int = 0

    @quiet
    def simulate(self, life: Distribution, size: int, rng: np.random.Generator) -> Observations:
        entry = self.latest_entry * (1 - rng.random((size, self.units)))
        entry[:, : self.from_new] = 0
        log_time = life.log_time_at(life.cumhaz(entry) + rng.standard_exponential(entry.shape))
        failed = log_time <= (log_end := np.log(self.end))
        # The survivors share a column, so the failures come first and the rest is cut off.
        count = failed.sum(axis=1, keepdims=True)
        log_time = np.minimum(np.sort(log_time, axis=1)[:, : count.max()], log_end)
        column = np.arange(count.max() + 1)
        points = (
            np.c_[log_time, np.full(size, log_end)],
            column < count,
            (column == count.max()) * (self.units - count),
        )
        return Observations.build(points).with_entry(np.log(entry))

    def expected_failures(self, life: Distribution) -> float:
        entry = self.latest_entry * (np.arange(1000) + 0.5) / 1000
        late = float(-np.expm1(life.cumhaz(entry) - life.cumhaz(self.end)).mean())
        return (self.units - self.from_new) * late + self.from_new * float(life.cdf(self.end))


Design = ProgressiveDesign | TimeCensoredDesign | InspectionDesign


def inspection_observations(times: Array, failures: Array, removed: Array) -> Observations:
    log_end = np.atleast_2d(np.log(times))
    log_start = np.hstack([np.full((len(log_end), 1), -np.inf), log_end[:, :-1]])
    return Observations.build((log_end, 0.0, removed), (log_start, log_end, failures))


@quiet
def observed_removal(failures: Array, removed: Array) -> Array:
    """The share of the survivors that was withdrawn at each inspection."""
    at_risk = np.cumsum((failures + removed)[..., ::-1], axis=-1)[..., ::-1]
    return np.fmax(removed / (at_risk - failures), 0)


@quiet
def failure_chances(times: Array, life: Distribution) -> Array:
    """The chance that a unit on test at the start of each interval fails within it."""
    return np.nan_to_num(-np.expm1(-np.diff(life.cumhaz(times), prepend=0)), nan=1.0)


def expected_inspections(times: Array, removal: Array, life: Distribution) -> tuple[Array, Array]:
    """The shares of the units that fail, and that are withdrawn, at each inspection."""
    chance, removal = failure_chances(times, life), np.r_[removal[:-1], 1.0]
    stay = (1 - chance) * (1 - removal)
    stay[..., -1] = 1
    running = np.cumprod(np.roll(stay, 1, axis=-1), axis=-1)
    return running * chance, running * (1 - chance) * removal
