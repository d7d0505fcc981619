"""Products that fail with their first component, or by their first cause: the H add up."""

from collections.abc import Sequence

import numpy as np

from lifecap.arrays import Array, Values
from lifecap.choice.assessment import Assessment
from lifecap.choice.counting import counted_member
from lifecap.choice.envelope import Envelope, Member
from lifecap.choice.model_free import Counted
from lifecap.choice.unnamed import Unnamed
from lifecap.estimation.evidence import MAX_CUMHAZ
from lifecap.estimation.total import TotalHazard

SUM = "sum"


def total_worst(
    parts: Sequence[Assessment], log_limits: Sequence[Values], draws: int, rng: np.random.Generator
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
    if unnamed:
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
        self.causes, self._draws, self._seed = causes, draws, int(rng.integers(2**63))
        self.answered = np.all([cause.answered for cause in causes], axis=0)
        self.centre = np.fmin.reduce([cause.centre for cause in causes])

    def estimate(self, log_limit: Values) -> Array:
        return total_estimate(self.causes, [log_limit] * len(self.causes))

    def worst(self, log_limit: Values) -> Envelope:
        rng = np.random.default_rng(self._seed)
        return total_worst(self.causes, [log_limit] * len(self.causes), self._draws, rng)

    def least(self, log_limit: Values, level: float) -> Array:
        return total_least(self.causes, [log_limit] * len(self.causes), level)
