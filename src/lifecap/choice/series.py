"""Products that fail with their first component, or by their first cause: the H add up."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, quiet
from lifecap.choice.assessment import Assessment, Bounds
from lifecap.choice.counting import counted_member
from lifecap.choice.envelope import Envelope, Member
from lifecap.choice.fitted import Fitted
from lifecap.choice.model_free import Counted
from lifecap.choice.unnamed import Unnamed
from lifecap.estimation.evidence import MAX_CUMHAZ
from lifecap.estimation.total import TotalHazard

SUM = "sum"
# A search for a time sums the causes' draws many times over, and these are enough for that.
_MOST_DRAWS = 8192


def total_worst(
    parts: Sequence[Assessment],
    log_limits: Sequence[Values],
    draws: int,
    rng: np.random.Generator,
    *,
    is_floored: bool = False,
) -> Envelope:
    """The distribution that gives upper bounds on ΣH, each part at its own limit."""
    each = [part.worst(log_limit) for part, log_limit in zip(parts, log_limits, strict=True)]
    if len(each) == 1:
        return each[0]
    rows = np.all([~np.isnan(worst.quantile(0.5)) for worst in each], axis=0)
    everywhere, members = np.ones(len(rows), dtype=bool), []
    total = TotalHazard.combine(each, draws, rng)
    unnamed = [part for part in parts if isinstance(part, Unnamed)]
    if len(unnamed) == len(parts):
        # With nothing but counts, their product is exact where the sum is approximate.
        counts_only = ~np.any([part.plausible.answered for part in unnamed], axis=0)
        if counts_only.any():
            counts = [p.counting.counted(y) for p, y in zip(unnamed, log_limits, strict=True)]
            members.append(counted_member(Counted.in_series(counts), counts_only))
            rows = rows & ~counts_only
    members.append(Member(SUM, total, everywhere, rows))
    if not all(isinstance(part, Fitted) for part in parts) or is_floored:
        # The correction for curvature must not make a product better than its weakest part.
        members += [Member(f"part {n}", w, everywhere, rows) for n, w in enumerate(each, 1)]
    return Envelope(members)


def total_least(parts: Sequence[Assessment], log_limits: Sequence[Values], level: float) -> Array:
    """A lower bound on ΣH, from bounds on the parts that all hold at once."""
    each_level = level ** (1 / len(parts))
    return np.sum([p.least(y, each_level) for p, y in zip(parts, log_limits, strict=True)], axis=0)


def total_estimate(parts: Sequence[Assessment], log_limits: Sequence[Values]) -> Array:
    each = [part.estimate(y) for part, y in zip(parts, log_limits, strict=True)]
    return np.minimum(np.sum(each, axis=0), MAX_CUMHAZ)


class Series(Assessment):
    """A product from its causes of failure, each assessed with the others as survivors."""

    def __init__(self, causes: Sequence[Assessment], draws: int, rng: np.random.Generator) -> None:
        self.causes, self._draws, self._seed = (
            causes,
            min(draws, _MOST_DRAWS),
            int(rng.integers(2**63)),
        )
        self.answered = np.all([cause.answered for cause in causes], axis=0)
        self.centre = np.fmin.reduce([cause.centre for cause in causes])

    def estimate(self, log_limit: Values) -> Array:
        return total_estimate(self.causes, [log_limit] * len(self.causes))

    def worst(self, log_limit: Values) -> Envelope:
        rng = np.random.default_rng(self._seed)
        return total_worst(
            self.causes, [log_limit] * len(self.causes), self._draws, rng, is_floored=True
        )

    def least(self, log_limit: Values, level: float) -> Array:
        return total_least(self.causes, [log_limit] * len(self.causes), level)

    def mean(self, level: float) -> Bounds:
        """The areas under the survival curve and under its bounds, which errs on the safe side."""
        ends = [self.log_time_at(self.estimate, share, self.centre)[1] for share in (0.1, 0.9)]
        middle, width = (ends[0] + ends[1]) / 2, (ends[1] - ends[0]) / 3
        # A cause that is only counted can leave the curve flat, with no end to find.
        found = np.isfinite(middle) & (width > 0)
        middle, width = np.where(found, middle, self.centre), np.where(found, width, 1)
        estimate, is_finite = _area(self.estimate, middle, width, 321)
        lower, _ = _area(lambda y: self.worst(y).quantile(level), middle, width, 41)
        upper, is_bounded = _area(lambda y: self.least(y, level), middle, width, 41)
        estimate, upper = np.where(is_finite, estimate, np.inf), np.where(is_bounded, upper, np.inf)
        known = (np.where(self.answered, each, np.nan) for each in (estimate, lower, upper))
        return Bounds(*known, *np.zeros((2, len(lower))))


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
