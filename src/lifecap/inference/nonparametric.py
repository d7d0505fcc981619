"""The survival function of a single sample, without a family."""

from dataclasses import dataclass

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.samples.observations import Observations

_MAX_ITERATIONS = 5000
# Turnbull's iteration is slow, and a plot cannot show more than this many failures.
_MAX_INTERVALS = 5000


@dataclass(frozen=True)
class SurvivalEstimate:
    """The share alive just after each time. `is_step` if it is also known in between."""

    name: str
    times: Array
    survival: Array
    is_step: bool


def survival_estimate(data: Observations) -> SurvivalEstimate:
    if not data.has_intervals:
        survival = product_limit(data.failed[0], data.leaving[0])
        return SurvivalEstimate("Kaplan-Meier", np.exp(data.log_time[0]), survival, True)
    if inspections := data.as_inspections():
        times, failures, removed = inspections
        survival = product_limit(failures, failures + removed)
        return SurvivalEstimate("Life table", times, survival, False)
    if data.count.shape[1] > _MAX_INTERVALS:
        data = data.thinned(_MAX_INTERVALS, np.random.default_rng(0))
    return _turnbull(data.with_pooled_survivors())


@quiet
def product_limit(events: Array, leaving: Array) -> Array:
    at_risk = np.cumsum(leaving[::-1])[::-1]
    return np.cumprod(1 - np.fmax(events / at_risk, 0))


def _turnbull(data: Observations) -> SurvivalEstimate:
    """Share each unit among the cells it may have failed in, until the shares settle."""
    log_time = data.log_time[0]
    starts = np.r_[np.nextafter(log_time, -np.inf), log_time, data.log_start[0]]
    ends = np.r_[log_time, np.full(len(log_time), np.inf), data.log_end[0]]
    weight = np.r_[data.failed[0], data.survived[0], data.count[0]]
    starts, ends, weight = starts[weight > 0], ends[weight > 0], weight[weight > 0]
    # Mass can always be moved to the right end of an interval, so those are the cells.
    cells = np.unique(ends)
    first, stop = np.searchsorted(cells, starts, "right"), np.searchsorted(cells, ends, "right")
    mass = np.full(len(cells), 1 / len(cells))
    for _ in range(_MAX_ITERATIONS):
        cumulative = np.r_[0, np.cumsum(mass)]
        claim = weight / np.maximum(cumulative[stop] - cumulative[first], 1e-16) / weight.sum()
        change = np.bincount(first, claim, len(cells) + 1) - np.bincount(
            stop, claim, len(cells) + 1
        )
        previous, mass = mass, mass * np.cumsum(change)[:-1]
        if np.abs(mass - previous).max() < 1e-9 * data.failures[0] / data.units[0]:
            break
    finite = np.isfinite(cells)
    survival = np.clip(1 - np.cumsum(mass), 0, 1)
    return SurvivalEstimate("Turnbull", np.exp(cells[finite]), survival[finite], False)
