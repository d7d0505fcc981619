"""The time by which `percent` of the units fail or, without a percent, the mean life."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model
from lifecap.targets.estimate import Estimate
from lifecap.targets.target import POSITIVE, Scale, Target, listed


@dataclass(frozen=True)
class Life(Target):
    percent: float | None

    label = "Life"
    takes_any_truth = True

    @classmethod
    def cases(cls, tests: Sequence[Any], percent: Any = None, mean: Any = False) -> dict[str, Self]:
        """B10, if nothing else is asked for."""
        if mean and not all(hasattr(test.life, "log_mean") for test in tests):
            raise LifecapError("The mean needs a life that belongs to a family.")
        if not isinstance(mean, bool):
            raise LifecapError(f"mean must be true or false, not {mean!r}.")
        percents = [10.0] * (not mean)
        if percent is not None:
            percents = listed("percent", percent, checks.percentage)
        return {f"B{p:.10g}": cls(p) for p in percents} | ({"mean": cls(None)} if mean else {})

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
        if self.percent is None:
            return lives[0].log_mean()
        return lives[0].log_time_at(-np.log1p(-self.percent / 100))

    def confidence(self, lives: Sequence[FittedLife], model: Model, level: float) -> Estimate:
        if self.percent is None:
            return Estimate.of_bounds(lives[0].mean, level)
        return Estimate.of_bounds(partial(lives[0].percentile, self.percent / 100), level)


TARGET = Life
