"""Answers from counting failures: in steps, or joined into a curve. See docs/methods.md."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.estimation.confidence import Bounds, ConfidenceDistribution
from lifecap.estimation.family_model import FamilyModel
from lifecap.families.weibull import FAMILY as WEIBULL
from lifecap.models.beta_product import BetaProduct, Counted, RiskTable
from lifecap.models.envelope import Envelope, Member, share_by_search
from lifecap.models.family import FamilyFit
from lifecap.models.fitted_life import EXACT, FittedLife
from lifecap.samples.observations import Observations

MODEL_FREE = "model-free"
# The counts contradict a bound when they would do so at this level.
CONTRADICTION_LEVEL = 0.95
# A Weibull has two parameters, so its shape is open until a third unit has failed.
_FEWEST_FOR_A_WEIBULL = 3


class Counting(FittedLife):
    """The beta product. It has no lower bound on the yield at a limit that no unit reached."""

    name = MODEL_FREE
    is_counted = True
    table: RiskTable
    # Its bounds on a time are times in the data, which should keep their digits.
    time_tolerance = EXACT

    def __init__(self, data: Observations) -> None:
        self.data, self.answered = data, np.ones(len(data), dtype=bool)
        self.table = RiskTable(data)
        log_time, _, leaving = data.as_points
        self.centre = np.vecdot(leaving, log_time) / np.maximum(data.units, 1)

    def _remaining(self, age: float) -> "Counting":
        return Counting(self.data.beyond(age))

    def estimate(self, log_limit: Values) -> Array:
        return self.table.counted(log_limit).estimate

    def upper_hazard(self, log_limit: Values) -> Envelope:
        return Envelope([counted_member(self.table.counted(log_limit), self.answered)])

    def lower_hazard(self, log_limit: Values, level: float) -> Array:
        return self.table.counted(log_limit).certain.quantile(1 - level)

    def percentile(self, share: float, level: float) -> Bounds:
        """A bound that lies at the end of the data is exactly that time."""
        bounds, end = super().percentile(share, level), np.exp(self.table.log_end)
        is_at_end = np.abs(bounds.lower - end) <= 2 * EXACT * end
        return replace(bounds, lower=np.where(is_at_end, end, bounds.lower))

    def _passing(
        self, cumhaz: Callable[[Array], Array], share: float, start: Array, tolerance: float = 0.0
    ) -> Array:
        """Both curves step only at times in the data, so those are bisected."""
        steps, rows = self.table.steps, np.arange(len(self.data))
        low, high = np.zeros(len(rows), dtype=int), (steps < np.inf).sum(axis=1)
        while (low < high).any():
            middle = (low + high) // 2
            has_passed = cumhaz(steps[rows, middle].clip(-700)) > -np.log1p(-share)
            is_open = low < high
            low, high = (
                np.where(is_open & ~has_passed, middle + 1, low),
                np.where(has_passed, middle, high),
            )
        return steps[rows, low]


class CountedCurve(Counting):
    """The default with no family named. Its bound on H is never above that of `Counting`.

    Between two exact failures, the bounds at them are joined by a straight line on Weibull paper,
    but never more slowly than at a constant failure rate. Before the first failure, the bound
    assumes a rate that does not fall, or else a Weibull life. Beyond the last unit seen, the
    yield's lower bound is 0.
    """

    is_joined = True

    def __init__(self, data: Observations, draws: int, rng: np.random.Generator) -> None:
        super().__init__(data)
        self._draws, self._rng = draws, rng

    def _remaining(self, age: float) -> "CountedCurve":
        return CountedCurve(self.data.beyond(age), self._draws, self._rng)

    @quiet
    def upper_hazard(self, log_limit: Values) -> Envelope:
        table, limit = self.table, np.broadcast_to(log_limit, len(self.data))
        stepped = table.counted(limit).with_next_failure
        last, following = table.failures_around(limit)
        is_early = np.isinf(last) & (self.data.failures >= _FEWEST_FOR_A_WEIBULL)
        weibull = None
        if is_early.any():
            is_early &= self._weibull.answered
            weibull = self._weibull.upper_hazard(limit) if is_early.any() else None
        # The last survivor's time counts as one more failure. Inspections are not joined: with
        # many units, the bias of a straight line between them would outweigh the noise.
        following = np.where(np.isinf(following), table.log_end, following)
        is_joined = np.isfinite(last) & (limit < following) & (not self.data.has_intervals)
        hazard = _JoinedHazard(
            stepped,
            table.at_failure(last, is_last_of_ties=True),
            table.at_failure(following),
            np.where(is_joined, np.maximum(limit - last, 0), np.nan),
            following - last,
            np.where(is_early, following - limit, np.nan),
            weibull,
        )
        return Envelope([Member(MODEL_FREE, hazard, self.answered, self.answered)])

    def _earliest(self, share: float, level: float) -> Values:
        """The first failure, if it can: before that, the search would need a Weibull's draws."""
        first = self.table.failures_around(-np.inf)[1]
        there = self.table.at_failure(first, is_last_of_ties=True).quantile(level)
        is_later = (there < -np.log1p(-share) * (1 - 1e-6)) & (not self.data.has_intervals)
        return np.where(is_later & np.isfinite(first), first, -np.inf)

    def extrapolates(self, log_limit: Values, level: float) -> Array:
        stepped = self.table.counted(log_limit).with_next_failure.quantile(level)
        is_early = np.isinf(self.table.failures_around(log_limit)[0])
        return is_early & (self.upper_hazard(log_limit).quantile(level) < stepped)

    @cached_property
    def _weibull(self) -> FamilyFit:
        return FamilyFit(
            ConfidenceDistribution.gather(self.data, FamilyModel(WEIBULL), self._draws, self._rng)
        )


@dataclass(frozen=True)
class _JoinedHazard:
    """The confidence distribution of H at a limit between the failures `last` and `following`.

    In log-time, the limit lies `beyond` the last failure, and the two are `apart`. Before the
    first failure it lies `ahead` of that. Each is NaN where it does not apply.
    """

    stepped: BetaProduct
    last: BetaProduct
    following: BetaProduct
    beyond: Array
    apart: Array
    ahead: Array
    weibull: Envelope | None

    def quantile(self, probability: float) -> Array:
        return self.quantiles(np.array([[probability]]))[:, 0]

    @quiet
    def quantiles(self, probabilities: Array) -> Array:
        last, following = (end.quantiles(probabilities) for end in (self.last, self.following))
        # A long gap may be a plateau that began at once, as when weak units have died out.
        slope = np.maximum(np.log(following / last) / self.apart[:, None], 1)
        joined = last * np.exp(slope * self.beyond[:, None])
        if self.weibull:
            constant_rate = following * np.exp(-self.ahead[:, None])
            early = np.maximum(constant_rate, self.weibull.quantiles(probabilities))
            joined = np.fmin(joined, early)
        return np.fmin(self.stepped.quantiles(probabilities), joined)

    def share_from(self, threshold: Values) -> Array:
        searched = share_by_search(self.quantiles, threshold, len(self.beyond))
        return np.minimum(self.stepped.share_from(threshold), searched)

    def quantile_error(self, probability: float) -> Array:
        if not self.weibull:
            return np.zeros(len(self.beyond))
        is_weibulls = self.quantile(probability) == self.weibull.quantile(probability)
        return np.where(is_weibulls, self.weibull.quantile_error(probability), 0)


def counted_member(counted: Counted, rows: Array) -> Member:
    rows = rows & counted.exists
    return Member(MODEL_FREE, counted.with_next_failure[rows], rows, rows)


def too_many_failed(counted: Counted, most: Array) -> Array:
    """Whether the counts contradict an upper bound on H."""
    return counted.certain.share_from(most) > CONTRADICTION_LEVEL


def too_few_failed(counted: Counted, least: Array) -> Array:
    return counted.exists & (counted.with_next_failure.share_from(least) < 1 - CONTRADICTION_LEVEL)
