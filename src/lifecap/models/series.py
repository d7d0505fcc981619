"""Products that fail with their first component, or by their first cause: the H add up."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, quiet
from lifecap.estimation.confidence import MAX_CUMHAZ, Bounds
from lifecap.estimation.total import Quantiles, TotalHazard
from lifecap.models.beta_product import BetaProduct, Counted
from lifecap.models.counting import MODEL_FREE, Counting, counted_member
from lifecap.models.envelope import Envelope, Member, share_by_search
from lifecap.models.fitted_life import FittedLife

SUM = "sum"
# A search for a time sums the causes' draws many times over, and these are enough for that.
_MOST_DRAWS = 8192


def total_upper_hazard(
    parts: Sequence[FittedLife],
    log_limits: Sequence[Values],
    draws: int,
    rng: np.random.Generator,
    *,
    is_floored: bool = False,
) -> Envelope:
    """The distribution that gives upper bounds on ΣH, each part at its own limit."""
    each = [part.upper_hazard(log_limit) for part, log_limit in zip(parts, log_limits, strict=True)]
    if len(each) == 1:
        return each[0]
    rows = np.all([~np.isnan(worst.quantile(0.5)) for worst in each], axis=0)
    everywhere = np.ones(len(rows), dtype=bool)
    total: Quantiles
    if counted := total_counted(parts, log_limits):
        total = counted.with_next_failure
        if all(part.is_joined for part in parts):
            total = _CountedTotal(counted.with_next_failure, each)
    else:
        total = TotalHazard.combine(each, draws, rng)
    members = [Member(MODEL_FREE if counted else SUM, total, everywhere, rows)]
    if not all(part.is_one_family for part in parts) or is_floored:
        # The correction for curvature must not make a product better than its weakest part.
        members += [Member(f"part {n}", w, everywhere, rows) for n, w in enumerate(each, 1)]
    return Envelope(members)


def total_counted(parts: Sequence[FittedLife], log_limits: Sequence[Values]) -> Counted | None:
    """The product of the parts' counts, if all are counted."""
    pairs = zip(parts, log_limits, strict=True)
    counts = [part.table.counted(y) for part, y in pairs if part.table]
    return Counted.in_series(counts) if len(counts) == len(parts) else None


@dataclass(frozen=True)
class _CountedTotal:
    """The beta product, or the sum of bounds on the parts that all hold at once, if that is less.

    The sum is less only where a limit lies well before its part's first failure.
    """

    product: BetaProduct
    parts: Sequence[Envelope]

    def quantile(self, probability: float) -> Array:
        return self.quantiles(np.array([[probability]]))[:, 0]

    def quantiles(self, probabilities: Array) -> Array:
        each = probabilities ** (1 / len(self.parts))
        summed = sum(part.quantiles(each) for part in self.parts)
        return np.minimum(self.product.quantiles(probabilities), summed)

    def share_from(self, threshold: Values) -> Array:
        stepped = self.product.share_from(threshold)
        return np.minimum(stepped, share_by_search(self.quantiles, threshold, len(stepped)))

    def quantile_error(self, probability: float) -> Array:
        errors = [part.quantile_error(probability ** (1 / len(self.parts))) for part in self.parts]
        is_summed = self.quantile(probability) < self.product.quantile(probability)
        return np.linalg.norm(errors, axis=0) * is_summed


def total_lower_hazard(
    parts: Sequence[FittedLife], log_limits: Sequence[Values], level: float
) -> Array:
    """A lower bound on ΣH, from bounds on the parts that all hold at once."""
    if counted := total_counted(parts, log_limits):
        return counted.certain.quantile(1 - level)
    each_level = level ** (1 / len(parts))
    return np.sum(
        [p.lower_hazard(y, each_level) for p, y in zip(parts, log_limits, strict=True)], axis=0
    )


def total_estimate(parts: Sequence[FittedLife], log_limits: Sequence[Values]) -> Array:
    each = [part.estimate(y) for part, y in zip(parts, log_limits, strict=True)]
    return np.minimum(np.sum(each, axis=0), MAX_CUMHAZ)


class Series(FittedLife):
    """A product from its causes of failure, each assessed with the others as survivors."""

    def __init__(self, causes: Sequence[FittedLife], draws: int, rng: np.random.Generator) -> None:
        self.causes, self._draws, self._rng = causes, min(draws, _MOST_DRAWS), rng
        self.answered = np.all([cause.answered for cause in causes], axis=0)
        self.centre = np.fmin.reduce([cause.centre for cause in causes])

    def _remaining(self, age: float) -> "Series":
        return Series([cause.at_age(age) for cause in self.causes], self._draws, self._rng)

    @cached_property
    def _seed(self) -> int:
        """Every sum takes the same random numbers, so that bounds are smooth in the time."""
        return int(self._rng.integers(2**63))

    def estimate(self, log_limit: Values) -> Array:
        return total_estimate(self.causes, [log_limit] * len(self.causes))

    def upper_hazard(self, log_limit: Values) -> Envelope:
        rng = np.random.default_rng(self._seed)
        return total_upper_hazard(
            self.causes, [log_limit] * len(self.causes), self._draws, rng, is_floored=True
        )

    def lower_hazard(self, log_limit: Values, level: float) -> Array:
        return total_lower_hazard(self.causes, [log_limit] * len(self.causes), level)

    def mean(self, level: float) -> Bounds:
        """The areas under the survival curve and under its bounds, which errs on the safe side."""
        ends = [self.log_time_at(self.estimate, share, self.centre)[1] for share in (0.1, 0.9)]
        middle, width = (ends[0] + ends[1]) / 2, (ends[1] - ends[0]) / 3
        # A cause that is only counted can leave the curve flat, with no end to find.
        found = np.isfinite(middle) & (width > 0)
        middle, width = np.where(found, middle, self.centre), np.where(found, width, 1)
        estimate, is_finite = _area(self.estimate, middle, width, 321)
        lower, _ = _area(lambda y: self.upper_hazard(y).quantile(level), middle, width, 41)
        upper, is_bounded = _area(lambda y: self.lower_hazard(y, level), middle, width, 41)
        estimate, upper = np.where(is_finite, estimate, np.inf), np.where(is_bounded, upper, np.inf)
        known = (np.where(self.answered, each, np.nan) for each in (estimate, lower, upper))
        return Bounds(*known, *np.zeros((2, len(lower))))


class FittedOrCounted(FittedLife):
    """One cause of failure among several. In a sample in which it has no fit, it is counted."""

    def __init__(self, fitted: FittedLife, counting: Counting) -> None:
        self.fitted, self.counting = fitted, counting
        self.answered, self.centre = counting.answered, counting.centre

    def estimate(self, log_limit: Values) -> Array:
        return self._either(self.fitted.estimate(log_limit), self.counting.estimate(log_limit))

    def upper_hazard(self, log_limit: Values) -> Envelope:
        counted = counted_member(self.counting.table.counted(log_limit), ~self.fitted.answered)
        return Envelope([*self.fitted.upper_hazard(log_limit).members, counted])

    def lower_hazard(self, log_limit: Values, level: float) -> Array:
        return self._either(
            *(own.lower_hazard(log_limit, level) for own in (self.fitted, self.counting))
        )

    def _remaining(self, age: float) -> "FittedOrCounted":
        return FittedOrCounted(self.fitted.at_age(age), Counting(self.counting.data.beyond(age)))

    def _either(self, fitted: Array, counted: Array) -> Array:
        return np.where(self.fitted.answered, fitted, counted)


@quiet
def _area(
    cumhaz: Callable[[Array], Array], middle: Array, width: Array, nodes: int
) -> tuple[Array, Array]:
    """∫ exp(−H) dt, and whether the integrand had died away by the last node.

    A Weibull curve of known area is taken off first, so that the integrand vanishes at both ends.
    """
    places, step = np.linspace(-3.5, 4.5, nodes, retstep=True)
    total = np.exp(special.gammaln(1 + width))
    for place in places:
        offset = width * np.sinh(place)
        log_alive = np.fmax(-cumhaz(np.clip(middle + offset, -700, 700)), -np.inf)
        gap = np.exp(offset + log_alive) - np.exp(offset - np.exp(np.sinh(place)))
        total = total + (last := gap * width * np.cosh(place) * step)
    return np.exp(middle) * np.maximum(total, 0), last < 1e-3 * total
