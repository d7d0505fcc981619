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
from lifecap.estimation.evidence import MAX_CUMHAZ
from lifecap.samples.observations import Observations

# A time and a limit that were typed alike may differ by this much once they are logarithms.
SAME_TIME = 1e-13


@dataclass(frozen=True)
class BetaProduct:
    """A distribution of H = −ln S for each sample.

    `moments` holds the first three differences of ln E[S^k] in k, the last with its sign changed.
    They add up over the factors, and keep their digits for a billion units.
    """

    moments: Array

    @classmethod
    @quiet
    def of(cls, failed: Array, at_risk: Array) -> "BetaProduct":
        """The product along each row of Beta(at_risk − failed + 1, failed)."""
        alive = at_risk - failed + 1
        spread = failed / (alive * (at_risk + 2))
        skew = spread * (2 * alive + failed + 2) / ((alive + 2) * (at_risk + 2))
        terms = (-failed / (at_risk + 1), spread, skew)
        return cls(np.array([np.log1p(term).sum(axis=1) for term in terms]))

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
        return np.where(self.moments[0, :, None] == 0, 0, np.fmin(cumhaz, MAX_CUMHAZ))

    @quiet
    def share_from(self, threshold: Values) -> Array:
        """The probability of a value at or above `threshold`."""
        failed, alive, shift = self._matched
        share = special.betaincc(failed, alive, np.maximum(-np.expm1(shift - threshold), 0))
        return np.where(self.moments[0] == 0, 0, np.fmin(share, 1))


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
    def worst(self) -> BetaProduct:
        return self.possible * BetaProduct.of(
            np.ones((len(self.reached), 1)), self.reached[:, None]
        )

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


@quiet
def count_failures(data: Observations, log_limit: Values) -> Counted:
    """`log_limit` is one for all samples, or one for each."""
    limit = np.reshape(log_limit, (-1, 1))
    before, by = limit - SAME_TIME * (1 + abs(limit)), limit + SAME_TIME * (1 + abs(limit))
    failed, left = data.failed * (data.log_time <= by), data.survived * (data.log_time < before)
    possible, certain = data.count * (data.log_start < before), data.count * (data.log_end <= by)
    # The later a failure within its interval, the fewer were at risk and the more it weighs.
    late = _risk_sets(data, before, failed, left, np.minimum(data.log_end, limit), possible)
    early = late
    if data.has_intervals:
        starts = np.nextafter(data.log_start, np.inf)
        early = _risk_sets(data, before, failed, left, starts, certain)
    estimates = [-np.log1p(-f / np.maximum(at_risk, 1)).sum(axis=1) for f, at_risk in (late, early)]
    reached = data.units - (failed + left).sum(axis=1) - possible.sum(axis=1)
    if data.has_entry:
        reached -= (data.entered * (data.log_entry >= before)).sum(axis=1)
        # Where units also join, no place within an interval is sure to be the cautious one.
        reached = np.minimum(reached, late[1].min(axis=1, initial=np.inf)) * ~possible.any(axis=1)
    return Counted(
        BetaProduct.of(*late),
        BetaProduct.of(*early),
        reached,
        np.minimum(-np.log((np.exp(-estimates[0]) + np.exp(-estimates[1])) / 2), MAX_CUMHAZ) + 0.0,
        early[0].sum(axis=1),
        (reached > 0) | (~left.any(axis=1) & (not data.has_entry)),
    )


def _risk_sets(
    data: Observations, before: Array, failed: Array, left: Array, placed: Array, counted: Array
) -> tuple[Array, Array]:
    """The failures in order of time, and the units at risk of each. At a tie, failures go first."""
    log_time, failed = np.hstack([placed, data.log_time]), np.hstack([counted, failed])
    log_time, at_start = np.hstack([log_time, data.log_time]), data.units
    if data.has_entry:
        log_time, at_start = np.hstack([log_time, data.log_entry]), at_start - data.entered.sum(1)
        left = np.hstack([left, -data.entered * (data.log_entry < before)])
    failed, leaving = np.hstack([failed, np.zeros(left.shape)]), np.hstack([failed, left])
    used = leaving.any(axis=0)
    order = np.argsort(log_time[:, used], axis=1, kind="stable")
    failed, leaving = (np.take_along_axis(part[:, used], order, 1) for part in (failed, leaving))
    return failed, at_start[:, None] - np.cumsum(leaving, axis=1) + leaving
