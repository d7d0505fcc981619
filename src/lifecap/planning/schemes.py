"""The space of progressive designs: their signal, expected duration and cost."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from lifecap.arrays import Array, blocks, quiet
from lifecap.families.distribution import Distribution
from lifecap.planning.power import PowerGoal, hazard_variance
from lifecap.planning.search import Candidate, Costs, cheapest_of
from lifecap.samples.designs import ProgressiveDesign
from lifecap.samples.observations import Observations

FEWEST_FAILURES = 3


def at_risk(removed: Array, group_size: Array) -> Array:
    return group_size[:, None] * np.cumsum(removed[:, ::-1] + 1.0, axis=1)[:, ::-1]


def expected_sample(removed: Array, group_size: Array, life: Distribution) -> Observations:
    """For each design, the sample whose cumulative hazards equal their means."""
    log_time = life.log_time_at(np.cumsum(1 / at_risk(removed, group_size), axis=1))
    survived = group_size[:, None] * (removed + 1.0) - 1
    return Observations.build((log_time, 1.0, survived), failure_censored=True)


@quiet
def expected_duration(removed: Array, group_size: Array, life: Distribution) -> Array:
    """The mean time of the last failure, or infinity if the tail is too heavy for one.

    H at that time is a sum of exponentials, taken as a shifted gamma with the same three moments.
    """
    gaps = 1 / at_risk(removed, group_size)
    mean, second, third = ((gaps**power).sum(axis=1, keepdims=True) for power in (1, 2, 3))
    scale = third / second
    shape = second / scale**2
    log_ratio = np.linspace(-14, 7, 57) / np.sqrt(shape)
    log_weight = shape * (log_ratio - np.expm1(log_ratio))
    log_time = life.log_time_at(np.maximum(mean + shape * scale * np.expm1(log_ratio), 1e-300))
    duration = np.exp(log_time + log_weight).sum(axis=1) / np.exp(log_weight).sum(axis=1)
    exists = life.tail_index > gaps[:, -1]
    return np.where(exists & np.isfinite(duration), duration, np.inf)


@dataclass(frozen=True)
class Rated:
    """Designs with the same number of failures, and what each gives and costs."""

    removed: Array
    group_size: Array
    signal: Array
    cost: Array
    duration: Array

    def candidate(self, row: int) -> Candidate[ProgressiveDesign]:
        design = ProgressiveDesign(tuple(self.removed[row].tolist()), int(self.group_size[row]))
        return Candidate(design, *(float(a[row]) for a in (self.signal, self.cost, self.duration)))

    def cheapest(self, signal: float) -> Candidate[ProgressiveDesign] | None:
        row = cheapest_of(self.cost, self.duration, self.signal >= signal)
        return None if row is None else self.candidate(row)


class SchemeSpace:
    """A coarse grid over all sizes, a fine one about the best, then moves of single removals.

    With `failures` given, the shape is known and only that many are needed. Withdrawing at the end
    is then quickest, so every remaining design is rated.
    """

    def __init__(
        self,
        goal: PowerGoal,
        costs: Costs,
        failures: int | None = None,
        *,
        max_failures: int,
        max_groups: int,
        max_group_size: int,
        max_units: int,
        max_duration: float,
    ) -> None:
        self.goal, self.costs, self.values = goal, costs, goal.components[0]
        self.life = self.values.life
        self.max_groups, self.max_units, self.max_duration = max_groups, max_units, max_duration
        self.most_failures = min(max_failures, max_groups, max_units)
        self.max_group_size, self.is_exact = max_group_size, failures is not None
        if failures is None:
            self.sizes = _spread(FEWEST_FAILURES, self.most_failures, 24).tolist()
        else:
            self.sizes = [min(failures, self.most_failures)]
        self.rated = {m: self._grid(m, max_groups if self.is_exact else 16) for m in self.sizes}
        self._refined = set(self.sizes) if self.is_exact else set()

    def cheapest(self, signal: float) -> Candidate[ProgressiveDesign] | None:
        best = self._cheapest_rated(signal)
        while best and not self.is_exact:
            failures = best.design.failures
            below = max((m for m in self.sizes if m < failures), default=failures)
            near = {*_spread(below, failures, 7).tolist(), *range(failures - 2, failures + 3)}
            near = {m for m in near - self._refined if FEWEST_FAILURES <= m <= self.most_failures}
            if not near:
                return self._polished(best, signal)
            self.rated |= {m: self._grid(m, 40) for m in sorted(near)}
            self._refined |= near
            best = self._cheapest_rated(signal)
        return best

    def strongest(self) -> Candidate[ProgressiveDesign] | None:
        tops = (r.candidate(int(r.signal.argmax())) for r in self.rated.values() if len(r.signal))
        return max((c for c in tops if c.signal > 0), key=lambda c: c.signal, default=None)

    def feasible(self, signal: float) -> list[Candidate[ProgressiveDesign]]:
        """For each number of failures, the designs that no quicker one beats on cost."""
        found = []
        for rated in self.rated.values():
            rows = np.flatnonzero((rated.signal >= signal) & np.isfinite(rated.duration))
            rows = rows[np.argsort(rated.duration[rows])]
            hardware = rated.cost[rows] - self.costs.time * rated.duration[rows]
            found += [rated.candidate(r) for r in rows[hardware <= np.minimum.accumulate(hardware)]]
        return found

    @quiet
    def rate(self, removed: Array, group_size: Array) -> Rated:
        """Designs outside the constraints get a signal of 0."""
        failures = removed.shape[1]
        groups = failures + removed.sum(axis=1)
        signal, duration = np.empty((2, len(removed)))
        for rows in blocks(len(removed), failures + 57):
            design = (removed[rows], group_size[rows], self.life)
            duration[rows] = expected_duration(*design)
            if not self.is_exact:
                signal[rows] = self.goal.signal(
                    hazard_variance(expected_sample(*design), self.values)
                )
        if self.is_exact:
            signal[:] = self.goal.signal_of(self.goal.exact(failures))
        cost = groups * (self.costs.position + self.costs.unit * group_size)
        cost = cost + (self.costs.time * duration if self.costs.time else 0)
        allowed = (groups <= self.max_groups) & (groups * group_size <= self.max_units)
        allowed &= (duration <= self.max_duration) & np.isfinite(duration)
        return Rated(removed, group_size, np.where(allowed, signal, 0), cost, duration)

    def _grid(self, failures: int, steps: int) -> Rated:
        """The spare groups leave at the end, the start or the middle, or evenly."""
        pairs = [
            (size, groups - failures)
            for size in _spread(
                1, self.max_group_size, self.max_group_size if self.is_exact else 12
            )
            for groups in _spread(failures, min(self.max_groups, self.max_units // size), steps)
        ]
        group_size, spare = np.array(pairs, dtype=np.int32).reshape(-1, 2).T
        position = np.arange(failures)
        places = (failures - 1,) if self.is_exact else (failures - 1, 0, failures // 2)
        schemes = [spare[:, None] * (position == place) for place in places]
        if not self.is_exact:
            schemes.append((spare[:, None] + position) // failures)
        return self.rate(np.vstack(schemes).astype(np.int32), np.tile(group_size, len(schemes)))

    def _cheapest_rated(self, signal: float) -> Candidate[ProgressiveDesign] | None:
        found = filter(None, (rated.cheapest(signal) for rated in self.rated.values()))
        return min(found, key=_rank, default=None)

    def _polished(
        self, best: Candidate[ProgressiveDesign], signal: float
    ) -> Candidate[ProgressiveDesign]:
        """Add, drop or move withdrawals, or change the group size, for as long as that pays."""
        while True:
            removed, size = np.array(best.design.removed), best.design.group_size
            places = sorted({*(_spread(1, len(removed), 10) - 1), *np.flatnonzero(removed)[-12:]})
            # The extra last place is outside the test: moving from or to it adds or drops groups.
            unit = np.eye(len(removed) + 1, len(removed), dtype=int)[[*places, -1]]
            moves = np.array([n * (a - b) for a, b in product(unit, unit) for n in (1, 2, 5)])
            schemes = np.vstack([removed + moves, removed + moves - unit[-2]])
            schemes = schemes[(schemes >= 0).all(axis=1)]
            sizes = [s for s in (size - 1, size, size + 1) if 1 <= s <= self.max_group_size]
            rated = self.rate(np.tile(schemes, (len(sizes), 1)), np.repeat(sizes, len(schemes)))
            better = rated.cheapest(signal)
            if better is None or _rank(better) >= _rank(best):
                return best
            best = better


def _rank(candidate: Candidate[ProgressiveDesign]) -> tuple[float, float]:
    return float(f"{candidate.cost:.10g}"), float(f"{candidate.duration:.10g}")


def _spread(low: int, high: int, most: int) -> Array:
    """Whole numbers from low to high: all of them, or `most` in geometric steps."""
    if high - low < most:
        return np.arange(low, high + 1)
    return np.unique(np.geomspace(low, high, most).round().astype(int))
