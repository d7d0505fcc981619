"""The space of inspection designs: their signal and cost."""

from dataclasses import replace
from itertools import product

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.planning.power import PowerGoal, hazard_variance
from lifecap.planning.search import Candidate, Costs, cheapest_of
from lifecap.samples.designs import InspectionDesign, expected_inspections, inspection_observations

REMOVALS = (0.0, 0.05, 0.1, 0.2, 0.3, 0.5)
# The bounds are checked from this many expected failures up, unless the shape is known.
_FEWEST_FAILURES = 5


class ScheduleSpace:
    """Schedules on a grid, all components sharing one. The units follow from the signal.

    Inspections are evenly spaced in time, or in the chance of failure of the weakest component.
    """

    @quiet
    def __init__(
        self,
        goal: PowerGoal,
        costs: Costs,
        removal: float | None = None,
        *,
        max_units: int,
        max_inspections: int,
        max_duration: float,
    ) -> None:
        self.goal, self.costs, self.max_units = goal, costs, max_units
        lives = [values.life for values in goal.components]
        weakest = min(lives, key=lambda life: float(life.quantile(0.5)))
        ends = np.concatenate(
            [life.quantile(-np.expm1(-np.geomspace(1e-3, 4, 48))) for life in lives]
        )
        ends = _rounded(np.r_[ends, [values.limit or 0 for values in goal.components]])
        ends = np.unique(np.minimum(ends[np.isfinite(ends) & (ends > 0)], max_duration))
        removals = (removal,) if removal is not None else REMOVALS if costs.running else (0.0,)

        self.designs: list[InspectionDesign] = []
        rated = [np.empty((4, 0))]
        for count in range(
            max(values.model.size for values in goal.components), max_inspections + 1
        ):
            steps = np.arange(1, count + 1) / count
            times = np.vstack(
                [ends[:, None] * steps, weakest.quantile(weakest.cdf(ends)[:, None] * steps)]
            )
            times = _rounded(times)
            times[:, -1] = np.tile(ends, 2)
            times = np.unique(times[(np.diff(times, axis=1, prepend=0) > 0).all(axis=1)], axis=0)
            self.designs += [
                InspectionDesign(tuple(t), 1, (r,) * count)
                for r, t in product(removals, times.tolist())
            ]
            rated += [self._rate(times, np.full(count, rate)) for rate in removals]
        self.unit_signal, self.fewest_units, self.unit_cost, self.duration = np.hstack(rated)
        inspections = np.array([len(design.times) for design in self.designs])
        self.fixed_cost = costs.time * self.duration + costs.inspection * inspections

    def _rate(self, times: Array, removal: Array) -> Array:
        """For one unit of each component: the signal, the fewest units, the cost, the duration."""
        variance, fewest, cost = np.zeros((3, len(times)))
        for values in self.goal.components:
            failures, removed = expected_inspections(times, removal, values.life)
            variance += hazard_variance(inspection_observations(times, failures, removed), values)
            if not values.model.has_known_shape:
                fewest = np.maximum(fewest, _FEWEST_FAILURES / failures.sum(axis=1))
            if values.model.size >= 2:
                # There is no fit if all failures come in the first interval, or all in the last.
                elsewhere = failures.sum(axis=1) - np.maximum(failures[:, 0], failures[:, -1])
                fewest = np.maximum(fewest, -np.log((1 - self.goal.power) / 4) / elsewhere)
            # A failed unit keeps its place until an inspection finds it.
            running = np.vecdot(failures + removed, times)
            cost += self.costs.unit + self.costs.position + self.costs.running * running
        return np.array(
            [self.goal.signal(variance), np.ceil(np.maximum(fewest, 2)), cost, times[:, -1]]
        )

    @quiet
    def _units(self, signal: float) -> Array:
        return np.maximum(np.ceil((signal / self.unit_signal) ** 2 - 1e-9), self.fewest_units)

    def _candidate(self, row: int, units: int) -> Candidate[InspectionDesign]:
        return Candidate(
            replace(self.designs[row], units=units),
            float(self.unit_signal[row] * np.sqrt(units)),
            float(self.fixed_cost[row] + units * self.unit_cost[row]),
            float(self.duration[row]),
        )

    def cheapest(self, signal: float) -> Candidate[InspectionDesign] | None:
        units = self._units(signal)
        row = cheapest_of(
            self.fixed_cost + units * self.unit_cost, self.duration, units <= self.max_units
        )
        return None if row is None else self._candidate(row, int(units[row]))

    def strongest(self) -> Candidate[InspectionDesign] | None:
        signal = np.where(self.fewest_units <= self.max_units, self.unit_signal, 0)
        return self._candidate(int(signal.argmax()), self.max_units) if signal.any() else None

    def feasible(self, signal: float) -> list[Candidate[InspectionDesign]]:
        units = self._units(signal)
        return [
            self._candidate(r, int(units[r]))
            for r in np.flatnonzero(units <= self.max_units).tolist()
        ]


def _rounded(times: Array) -> Array:
    """Three significant digits, since people have to keep these times."""
    return np.array([float(f"{time:.3g}") for time in times.ravel()]).reshape(times.shape)
