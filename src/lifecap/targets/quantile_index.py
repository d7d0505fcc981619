"""Alkhuffash and Kuş's index, (median − limit)/interquartile range."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model
from lifecap.targets.estimate import Estimate
from lifecap.targets.index import AtLimit


class QuantileIndex(AtLimit):
    label = "Quantile index"
    has_own_question = False

    @quiet
    def value(self, lives: Sequence[Any]) -> Array:
        first, median, third = (lives[0].log_time_at(-np.log1p(-p)) for p in (0.25, 0.5, 0.75))
        spread = np.exp(third - median) - np.exp(first - median)
        return -np.expm1(self.log_limit - median) / spread

    def confidence(self, lives: Sequence[FittedLife], model: Model, level: float) -> Estimate:
        """There is no upper bound: from few failures it would hold too seldom."""
        return replace(super().confidence(lives, model, level), upper=None)


TARGET = QuantileIndex
