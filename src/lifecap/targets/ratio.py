"""The median of the life at `place` over that of the first: of two lots, or under two stresses."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model
from lifecap.targets.estimate import Estimate
from lifecap.targets.target import POSITIVE, Scale, Target


@dataclass(frozen=True)
class LogRatio(Target):
    """The logarithm of the ratio. Over one unit of a stress law's term, that is the law's slope."""

    place: int = 1

    label = "Slope"
    lives = None

    def value(self, lives: Sequence[Any]) -> Array:
        return self.real(lives)

    def real(self, lives: Sequence[Any]) -> Array:
        return lives[self.place].log_time_at(np.log(2)) - lives[0].log_time_at(np.log(2))

    def confidence(self, lives: Sequence[FittedLife], model: Model, level: float) -> Estimate:
        return Estimate.of_bounds(partial(model.log_ratio, self.place), level)


class Ratio(LogRatio):
    label = "Ratio of lives"

    @property
    def scale(self) -> Scale:
        return POSITIVE

    @quiet
    def value(self, lives: Sequence[Any]) -> Array:
        return np.exp(self.real(lives))

    def confidence(self, lives: Sequence[FittedLife], model: Model, level: float) -> Estimate:
        return Estimate.of_bounds(lambda own: model.log_ratio(self.place, own).exp(), level)
