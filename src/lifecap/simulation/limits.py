"""What the questions about an index share: their limits, and bounds on 1 − H from those on H."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from lifecap import checks
from lifecap.arrays import Array
from lifecap.errors import LifecapError
from lifecap.estimation.confidence import MAX_CUMHAZ
from lifecap.families.distribution import Distribution
from lifecap.simulation.answers import INDEX, Bounds, HasQuantiles
from lifecap.simulation.question import ROUTES, TEXTBOOK, Question, listed


@dataclass(frozen=True)
class AtLimits(Question):
    """`limit` gives the limits, or `yields` the true shares that outlive them."""

    limit: Any = None
    yields: Any = None

    methods: ClassVar[tuple[str, ...]] = (
        *TEXTBOOK,
        "published",
        *ROUTES,
        "model-free",
    )
    scale = INDEX
    takes_any_truth = True

    def __post_init__(self) -> None:
        if (self.limit is None) == (self.yields is None):
            raise LifecapError("Give either limit or yields.")

    @cached_property
    def given(self) -> list[float]:
        if self.yields is None:
            return listed("A limit", self.limit, checks.positive)
        return listed("A yield", self.yields, checks.fraction)

    def case(self, *given: float) -> str:
        kind = "limit" if self.yields is None else "yield"
        return f"{kind} {', '.join(f'{each:.10g}' for each in given)}"

    def log_limit(self, life: Any, given: float) -> float:
        return float(np.log(given) if self.yields is None else life.log_time_at(-np.log(given)))


def total_index(lives: Sequence[Distribution], log_limits: Sequence[float]) -> Array:
    pairs = zip(lives, log_limits, strict=True)
    return 1 - np.minimum(sum(life.cumhaz_at_log(limit) for life, limit in pairs), MAX_CUMHAZ)


def index_bounds(
    estimate: Array, worst: HasQuantiles, least: Callable[[float], Array] | None = None
) -> Bounds:
    """From the estimate of H, the distribution behind its upper bounds, and its lower bounds."""
    upper = least and (lambda level: 1 - least(level))
    return Bounds(1 - estimate, lambda level: 1 - worst.quantile(level), upper)
