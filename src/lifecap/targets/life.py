"""The time by which `percent` of the units fail or, without a percent, the mean life."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.families.remaining import remaining
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model
from lifecap.targets.estimate import Estimate
from lifecap.targets.target import POSITIVE, Scale, Target, listed


@dataclass(frozen=True)
class Life(Target):
    """With an `age`, the remaining life of the units that have reached it."""

    percent: float | None
    age: float = 0.0

    label = "Life"
    takes_any_truth = True

    @classmethod
    def cases(
        cls, tests: Sequence[Any], percent: Any = None, mean: Any = False, age: Any = 0
    ) -> dict[str, Self]:
        """B10, if nothing else is asked for."""
        if mean and not all(hasattr(test.life, "log_mean") for test in tests):
            raise LifecapError("The mean needs a life that belongs to a family.")
        if not isinstance(mean, bool):
            raise LifecapError(f"mean must be true or false, not {mean!r}.")
        percents = [10.0] * (not mean)
        if percent is not None:
            percents = listed("percent", percent, checks.percentage)
        reached = checks.not_negative("age", age)
        means = {"mean": cls(None, reached)} if mean else {}
        return {f"B{p:.10g}": cls(p, reached) for p in percents} | means

    @property
    def scale(self) -> Scale:
        return POSITIVE

    @property
    def can_count(self) -> bool:
        return self.percent is not None

    @quiet
    def value(self, lives: Sequence[Any]) -> Array:
        return np.exp(self.real(lives))

    def real(self, lives: Sequence[Any]) -> Array:
        life = remaining(lives[0], self.age)
        if self.percent is None:
            return life.log_mean()
        return life.log_time_at(-np.log1p(-self.percent / 100))

    def confidence(self, lives: Sequence[FittedLife], model: Model, level: float) -> Estimate:
        life = lives[0].at_age(self.age)
        if self.percent is None:
            return Estimate.of_bounds(life.mean, level)
        return Estimate.of_bounds(partial(life.percentile, self.percent / 100), level)


TARGET = Life
