"""The lifetime performance index C_L = 1 − H(limit) = 1 + ln(yield)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from lifecap import checks
from lifecap.arrays import Array
from lifecap.errors import LifecapError
from lifecap.estimation.confidence import MAX_CUMHAZ
from lifecap.families.remaining import remaining
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model
from lifecap.targets.estimate import Estimate
from lifecap.targets.target import INDEX, Scale, Target, listed


@dataclass(frozen=True)
class AtLimit(Target):
    """A target of the life at `place`, and of a limit."""

    log_limit: float
    place: int = 0

    takes_any_truth = True

    @classmethod
    def cases(cls, tests: Sequence[Any], limit: Any = None, yields: Any = None) -> dict[str, Self]:
        limits = Limits(limit, yields)
        return {limits.name(n): cls(limits.log_limit(tests[0].life, n)) for n in limits.numbers}

    def lives_in(self, lives: Sequence[Any]) -> Sequence[Any]:
        return [lives[self.place]]


@dataclass(frozen=True)
class Index(AtLimit):
    """With an `age`, for the units that have reached it. The limit then counts from there."""

    age: float = 0.0

    label = "Index"

    @classmethod
    def cases(
        cls, tests: Sequence[Any], limit: Any = None, yields: Any = None, age: Any = 0
    ) -> dict[str, Self]:
        limits, reached = Limits(limit, yields), checks.not_negative("age", age)
        life = remaining(tests[0].life, reached)
        return {limits.name(n): cls(limits.log_limit(life, n), 0, reached) for n in limits.numbers}

    @property
    def scale(self) -> Scale:
        return INDEX

    @property
    def can_count(self) -> bool:
        return True

    def value(self, lives: Sequence[Any]) -> Array:
        life = remaining(lives[self.place], self.age)
        return 1 - np.minimum(life.cumhaz_at_log(self.log_limit), MAX_CUMHAZ)

    def confidence(self, lives: Sequence[FittedLife], model: Model, level: float) -> Estimate:
        life, limit = lives[self.place].at_age(self.age), self.log_limit
        return from_hazard(
            life.estimate(limit), life.upper_hazard(limit), lambda p: life.lower_hazard(limit, p)
        )

    def rivals(self, lives: Sequence[FittedLife], level: float) -> list[Sequence[FittedLife]]:
        before, after = lives[: self.place], lives[self.place + 1 :]
        return [(*before, own, *after) for own in lives[self.place].candidates()]


def from_hazard(
    estimate: Array, upper: Any, lower: Callable[[float], Array] | None = None
) -> Estimate:
    """1 − H, from the estimate of H, the distribution behind its upper bounds, and its lower."""
    return Estimate(
        1 - estimate,
        lambda level: 1 - upper.quantile(level),
        lower and (lambda level: 1 - lower(level)),
        lambda level: (upper.quantile_error(level), np.zeros(len(estimate))),
        p_value=lambda goal: upper.share_from(1 - goal),
    )


class Limits:
    """A simulation gives its limits as such, or as the true `yields` that outlive them."""

    def __init__(self, limit: Any, yields: Any) -> None:
        if (limit is None) == (yields is None):
            raise LifecapError("Give a limit. A simulation takes either limit or yields.")
        self.are_yields = limit is None
        self.numbers = (
            listed("A yield", yields, checks.fraction)
            if self.are_yields
            else listed("A limit", limit, checks.positive)
        )

    def name(self, *numbers: float) -> str:
        kind = "yield" if self.are_yields else "limit"
        return f"{kind} {', '.join(f'{each:.10g}' for each in numbers)}"

    def log_limit(self, life: Any, number: float) -> float:
        return float(life.log_time_at(-np.log(number)) if self.are_yields else np.log(number))


TARGET = Index
