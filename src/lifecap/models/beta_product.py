"""Bounds on the share alive that assume no family: the beta product.

Fay, Brittain and Proschan (2013) multiply one beta variable for each failure time, and for the
lower bound one more for a failure that might have come next. The product is taken as the scaled
beta distribution with the same first three moments. If no unit left before the limit it is exactly
a beta distribution, and the bounds are Clopper and Pearson's.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, quiet
from lifecap.estimation.confidence import MAX_CUMHAZ
from lifecap.samples.observations import Observations

# A time and a limit that were typed alike may differ by this much once they are logarithms.
_SAME_TIME = 1e-13


@dataclass(frozen=True)
class BetaProduct:
    """A distribution of H = −ln S for each sample.

    `moments` holds the first three differences of ln E[S^k] in k, the last with its sign changed.
    They add up over the factors, and keep their digits for a billion units.
    """

    moments: Array

    @classmethod
    @quiet
    def factor(cls, failed: Values, at_risk: Array) -> "BetaProduct":
        """Beta(at_risk − failed + 1, failed), which is 1 where none failed."""
        alive = np.maximum(at_risk - failed + 1, 0)
        spread = np.where(failed, failed / (alive * (at_risk + 2)), 0)
        skew = spread * (2 * alive + failed + 2) / ((alive + 2) * (at_risk + 2))
        return cls(np.log1p([-failed / (at_risk + 1), spread, skew]))

    def __mul__(self, other: "BetaProduct") -> "BetaProduct":
        return BetaProduct(self.moments + other.moments)

    def __getitem__(self, rows: Array) -> "BetaProduct":
        return BetaProduct(self.moments[:, rows])

    @cached_property
    @quiet
    def _matched(self) -> tuple[Array, Array, Array]:
        """S = exp(−shift) · Beta(alive, failed), as (failed, alive, shift)."""
        log_mean, spread, skew = self.moments
        first, second = np.expm1(spread), np.expm1(spread - skew)
        total = 2 * (1 + first) * second / ((1 + second) * np.expm1(skew) - first * second)
        odds = first * (total + 1)
        return total * odds / (1 + odds), total / (1 + odds), -log_mean - np.log1p(odds)

    def quantile(self, probability: float) -> Array:
        return self.quantiles(np.array([[probability]]))[:, 0]

    @quiet
    def quantiles(self, probabilities: Array) -> Array:
        failed, alive, shift = (part[:, None] for part in self._matched)
        cumhaz = shift - np.log1p(-special.betaincinv(failed, alive, probabilities))
        return np.where(self.moments[0, :, None] == 0, 0, np.fmin(cumhaz, MAX_CUMHAZ).clip(0))

    @quiet
    def share_from(self, threshold: Values) -> Array:
        """The probability of a value at or above `threshold`."""
        failed, alive, shift = self._matched
        share = special.betaincc(failed, alive, np.maximum(-np.expm1(shift - threshold), 0))
        return np.where(self.moments[0] == 0, 0, np.fmin(share, 1))

    def quantile_error(self, probability: float) -> Array:
        """Nothing here is simulated."""
        return np.zeros(self.moments.shape[1])


@dataclass(frozen=True)
class Counted:
    """What counting alone says about H at a limit.

    Where a unit's interval spans the limit, `possible` counts it as failed and `certain` as alive.
    `reached` units were seen alive at the limit; with late entry, at every age up to it.
    """

    possible: BetaProduct
    certain: BetaProduct
    reached: Array
    estimate: Array
    failures: Array
    # Whether there is a lower bound on the yield. It is 0 if every unit failed.
    exists: Array

    @property
    def with_next_failure(self) -> BetaProduct:
        return self.possible * BetaProduct.factor(1.0, self.reached)

    @classmethod
    def in_series(cls, parts: Sequence["Counted"]) -> "Counted":
        """The failure that might have come next is put where it would weigh most."""
        first, *others = parts
        possible, certain = first.possible, first.certain
        for part in others:
            possible, certain = possible * part.possible, certain * part.certain
        return cls(
            possible,
            certain,
            np.min([part.reached for part in parts], axis=0),
            np.minimum(np.sum([part.estimate for part in parts], axis=0), MAX_CUMHAZ),
            np.sum([part.failures for part in parts], axis=0),
            np.all([part.exists for part in parts], axis=0),
        )


class _Events:
    """Weighted log-times, sorted within each sample. Queries have the shape (samples, any)."""

    def __init__(self, log_time: Array, weight: Array, samples: int) -> None:
        self.columns = np.flatnonzero(weight.any(axis=0))
        log_time, weight = (
            np.broadcast_to(part[:, self.columns], (samples, len(self.columns)))
            for part in (log_time, weight)
        )
        # Padding sorts to the end, where no query reaches it.
        log_time = np.where(weight > 0, log_time, np.inf)
        self._order = np.argsort(log_time, axis=1, kind="stable")
        self.log_time = np.take_along_axis(log_time, self._order, 1)
        self.weight = np.take_along_axis(weight, self._order, 1)
        self._totals = _running_sum(self.weight)

    def in_order(self, values: Array) -> Array:
        """Further columns of the events, sorted with them."""
        return np.take_along_axis(values[:, self.columns], self._order, 1)

    def place(self, log_time: Array) -> Array:
        """How many columns lie strictly before each time."""
        if len(log_time) > 1 and log_time.shape[1] == 1:
            return np.count_nonzero(self.log_time < log_time, axis=1, keepdims=True)
        return np.array(list(map(np.searchsorted, self.log_time, log_time)))

    def before(self, log_time: Array) -> Array:
        """The weight that lies strictly before each time."""
        if not len(self.columns):
            return np.zeros(log_time.shape)
        return np.take_along_axis(self._totals, self.place(log_time), 1)


class RiskTable:
    """The failures of each sample in order of time, with the units at risk of each.

    A failure within an interval is entered at its end. For upper bounds on H it meets the fewest
    units that were at risk during the interval, and for lower bounds the most. At a tie, failures
    come before withdrawals, and those before entries. Log-times are one for all samples, or one
    for each.
    """

    @quiet
    def __init__(self, data: Observations) -> None:
        self.data, size = data, len(data)
        counts, ends = (
            np.hstack([data.failed, data.count]),
            np.hstack([data.log_time, data.log_end]),
        )
        self._failed = failed = _Events(ends, counts, size)
        self._left = _Events(data.log_time, data.survived, size)
        self._entered = entered = _Events(data.log_entry, data.entered, size)
        self._from_new = (data.units - data.entered.sum(axis=1))[:, None]

        # The first moment at which each failure can have happened.
        soonest = np.hstack([data.log_time, np.nextafter(data.log_start, np.inf)])
        self._opened = _Events(soonest[:, data.log_time.shape[1] :], data.count, size)
        self._closed = _Events(data.log_end, data.count, size)
        soonest = np.where(failed.weight > 0, failed.in_order(soonest), np.inf)
        # Among the failures from each column on, and for none.
        later = np.c_[soonest, np.full(size, np.inf)]
        self._soonest_to_come = np.minimum.accumulate(later[:, ::-1], axis=1)[:, ::-1]

        running = self._from_new - _running_sum(failed.weight)[:, :-1]
        fewest = running + entered.before(soonest) - self._left.before(failed.log_time)
        self._possible = self._certain = _running_product(failed.weight, fewest)
        if data.has_intervals:
            most = running + entered.before(failed.log_time) - self._left.before(soonest)
            self._certain = _running_product(failed.weight, most)

        # The number at risk is lowest just before an entry.
        ages = entered.log_time
        dips = self._from_new + entered.before(ages) - self._left.before(ages)
        dips -= failed.before(ages) + self._opened.before(ages) - self._closed.before(ages)
        self._lowest_dip = np.minimum.accumulate(np.c_[np.full(size, np.inf), dips], axis=1)

    @cached_property
    def log_end(self) -> Array:
        """The last log-time at which a unit was seen alive."""
        data = self.data
        seen = np.hstack([data.log_time, data.log_start])
        return seen.max(axis=1, where=np.hstack([data.leaving, data.count]) > 0, initial=-np.inf)

    @cached_property
    def steps(self) -> Array:
        """The log-times at which an estimate or a lower bound on H can rise, and infinity."""
        times = [self._failed.log_time, np.full((len(self.data), 1), np.inf)]
        if self.data.has_intervals:
            # Failures within an open interval weigh more as soon as it opens, or as others leave.
            opening = np.hstack([self._opened.log_time, self._left.log_time])
            just_after = opening + 3 * _SAME_TIME * (1 + abs(opening).clip(max=1e3))
            times.append(np.where(opening < -1e3, -np.inf, just_after))
        return np.sort(np.hstack(times), axis=1)

    def failures_around(self, log_time: Values) -> tuple[Array, Array]:
        """The last log-time with a failure up to this one, and the next. Infinite without one."""
        edge = np.full((len(self.data), 1), np.inf)
        place = self._failed.place(self._margins(log_time)[1])
        if not self._failed.log_time.size:
            return -edge[:, 0], edge[:, 0]
        times, width = self._failed.log_time, self._failed.log_time.shape[1]
        last = np.where(place > 0, np.take_along_axis(times, place - 1, 1), -edge)
        following = np.where(place < width, np.take_along_axis(times, place % width, 1), edge)
        return last[:, 0], following[:, 0]

    @quiet
    def counted(self, log_limit: Values) -> Counted:
        """The failures up to the limit, and the units that outlived it."""
        before, by = self._margins(log_limit)
        place = self._failed.place(by)
        possible, certain = (_at(table, place) for table in (self._possible, self._certain))
        unsure, at_risk, reached = self._standing(before, by, place)
        possible += _terms(unsure, at_risk)
        alive = (np.exp(-possible[3]) + np.exp(-certain[3])) / 2
        none_left = self._left.before(before)[:, 0] == 0
        return Counted(
            BetaProduct(possible[:3]),
            BetaProduct(certain[:3]),
            reached,
            np.minimum(-np.log(alive), MAX_CUMHAZ) + 0.0,
            self._failed.before(by)[:, 0],
            (reached > 0) | (none_left & (not self.data.has_entry)),
        )

    @quiet
    def at_failure(self, log_time: Array, *, is_last_of_ties: bool = False) -> BetaProduct:
        """The distribution of H at the first failure at this time, or at the last one.

        Where none failed then, it is that at a failure which might have come.
        """
        before, by = self._margins(log_time)
        place = self._failed.place(before)
        unsure, at_risk, reached = self._standing(before, before, place)
        if is_last_of_ties:
            tied = (self._failed.before(by) - self._failed.before(before))[:, 0]
            unsure = np.maximum(tied - 1, 0)
            reached = np.minimum(reached, at_risk - unsure)
        earlier = _at(self._possible, place) + _terms(unsure, at_risk)
        return BetaProduct(earlier[:3]) * BetaProduct.factor(1.0, reached)

    def _standing(self, before: Array, by: Array, place: Array) -> tuple[Array, Array, Array]:
        """The units in open intervals, those at risk, and the fewest that reached a limit."""
        unsure = np.maximum(self._opened.before(before) - self._closed.before(by), 0)
        # Units that entered during an open interval may have come too late to be at risk.
        since = np.minimum(before, np.take_along_axis(self._soonest_to_come, place, 1))
        at_risk = self._from_new + self._entered.before(since)
        at_risk = at_risk - self._failed.before(by) - self._left.before(before)
        dip = np.take_along_axis(self._lowest_dip, self._entered.place(before), 1)
        return unsure[:, 0], at_risk[:, 0], np.minimum(at_risk - unsure, dip)[:, 0].clip(0)

    def _margins(self, log_time: Values) -> tuple[Array, Array]:
        """Columns of times just before and just after."""
        time = np.broadcast_to(np.reshape(log_time, (-1, 1)), (len(self.data), 1))
        time = time.clip(-1e300, 1e300)
        return time - _SAME_TIME * (1 + abs(time)), time + _SAME_TIME * (1 + abs(time))


def _terms(failed: Array, at_risk: Array) -> Array:
    """What failures add to the moments of the beta product and, in a fourth row, to −ln of KM."""
    at_risk = np.maximum(at_risk, failed)
    estimate = -np.log1p(-failed / np.maximum(at_risk, 1))
    return np.concatenate([BetaProduct.factor(failed, at_risk).moments, estimate[None]])


def _running_product(failed: Array, at_risk: Array) -> Array:
    return _running_sum(_terms(failed, at_risk))


def _running_sum(values: Array) -> Array:
    """The sums of the first 0, 1, 2, … columns."""
    return np.concatenate([np.zeros((*values.shape[:-1], 1)), values.cumsum(axis=-1)], axis=-1)


def _at(table: Array, place: Array) -> Array:
    return table[:, np.arange(len(place)), place[:, 0]]
