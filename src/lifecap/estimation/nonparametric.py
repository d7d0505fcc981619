"""The survival function of a single sample, without a family."""

from dataclasses import dataclass, replace

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.families.distribution import Distribution
from lifecap.samples.observations import Observations

_MAX_ITERATIONS = 5000
# Turnbull's iteration is slow, and a plot cannot show more than this many failures.
_MAX_INTERVALS = 5000
# With late entry, a failure among fewer units than this would drag down the whole curve.
_FEWEST_AT_RISK = 5


@dataclass(frozen=True)
class SurvivalEstimate:
    """The share alive just after each time. `is_step` if it is also known in between.

    With late entry, the data give shares only of the units that lived to the age `since`.
    """

    name: str
    times: Array
    survival: Array
    is_step: bool
    since: float = 0.0


def survival_estimate(data: Observations, life: Distribution | None = None) -> SurvivalEstimate:
    """With `life`, an estimate from late entrants starts on that curve, to be drawn beside it."""
    if data.has_entry:
        estimate = _from_late_entrants(data)
        if life is None:
            return estimate
        return replace(estimate, survival=estimate.survival * life.survival(estimate.since))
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


def risk_table(data: Observations) -> tuple[Array, Array, Array]:
    """A single sample's log-times in order, the failures at each, and the units at risk until it.

    Counted failures are put in the middle of their intervals.
    """
    log_time, failed, leaving = data.net_of_entry.as_points
    log_time, place = np.unique(log_time[0], return_inverse=True)
    at_risk = np.cumsum(np.bincount(place, leaving[0])[::-1])[::-1]
    return log_time, np.bincount(place, failed[0]), at_risk


@quiet
def _from_late_entrants(data: Observations) -> SurvivalEstimate:
    log_time, failed, at_risk = risk_table(data)
    # The curve starts where, on the way up to the most at risk, there are enough for good.
    few = np.flatnonzero(at_risk[: at_risk.argmax()] < min(_FEWEST_AT_RISK, at_risk.max() / 2))
    log_since = log_time[few[-1]] if len(few) else -np.inf
    if data.has_intervals:
        estimate = _turnbull(data.with_pooled_survivors(), log_since)
    else:
        shown = (log_time > log_since) & np.isin(log_time, data.log_time)
        survival = np.cumprod(1 - np.fmax(failed / at_risk, 0)[shown])
        estimate = SurvivalEstimate("Kaplan-Meier", np.exp(log_time[shown]), survival, True)
    since = float(np.exp(log_since))
    return replace(
        estimate, name=estimate.name + f" from age {since:.3g}" * (since > 0), since=since
    )


def _turnbull(data: Observations, log_since: float = -np.inf) -> SurvivalEstimate:
    """Share each unit among the cells it may have failed in, until the shares settle.

    Each late entrant stands for others that failed unseen before its entry.
    """
    log_time = data.log_time[0]
    starts = np.r_[np.nextafter(log_time, -np.inf), log_time, data.log_start[0]]
    ends = np.r_[log_time, np.full(len(log_time), np.inf), data.log_end[0]]
    weight = np.r_[data.failed[0], data.survived[0], data.count[0]]
    used = (weight > 0) & (ends > log_since) & ((starts >= log_since) | (ends < np.inf))
    starts, ends, weight = starts[used], ends[used], weight[used]
    late = data.log_entry[0] > log_since
    log_entry, entered = data.log_entry[0, late], data.entered[0, late]
    # Mass can always be moved to the right end of an interval, so those are the cells.
    # An entry ends a cell too: mass just before it costs its entrant nothing.
    cells = np.unique(np.r_[ends, log_entry])
    unseen = np.searchsorted(cells, log_entry, "right")
    first, stop = np.searchsorted(cells, starts, "right"), np.searchsorted(cells, ends, "right")
    mass = np.full(len(cells), 1 / len(cells))
    for _ in range(_MAX_ITERATIONS):
        cumulative = np.r_[0, np.cumsum(mass)]
        claim = weight / np.maximum(cumulative[stop] - cumulative[first], 1e-16) / weight.sum()
        change = np.bincount(first, claim, len(cells) + 1) - np.bincount(
            stop, claim, len(cells) + 1
        )
        gain = np.cumsum(change)[:-1]
        if len(entered):
            ghosts = entered / np.maximum(1 - cumulative[unseen], 1e-16) / weight.sum()
            gain += np.cumsum(np.bincount(unseen, ghosts, len(cells) + 1)[::-1])[-2::-1]
            gain /= gain @ mass
        previous, mass = mass, mass * gain
        if np.abs(mass - previous).max() < 1e-9 * data.failures[0] / data.units[0]:
            break
    finite = np.isfinite(cells)
    survival = np.clip(1 - np.cumsum(mass), 0, 1)
    return SurvivalEstimate("Turnbull", np.exp(cells[finite]), survival[finite], False)
