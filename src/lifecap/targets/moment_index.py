"""The index on the original scale of time: (mean − limit)/standard deviation."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.targets.index import AtLimit


class MomentIndex(AtLimit):
    label = "Moment index"
    takes_any_truth = takes_causes = has_own_question = claims_each_side = False

    @quiet
    def value(self, lives: Sequence[Any]) -> Array:
        """NaN for a life without a variance."""
        log_mean = lives[0].log_mean()
        variation = np.sqrt(np.expm1(log_mean_square(lives[0]) - 2 * log_mean))
        index = -np.expm1(self.log_limit - log_mean) / variation
        return np.where(np.isfinite(variation), index, np.nan)

    def real_of_draws(self, lives: Sequence[Any]) -> Array:
        """The index tends to 0 as the variance grows without end."""
        return np.nan_to_num(self.value(lives))


def log_mean_square(life: Any) -> Array:
    """The square of a life is of the same kind, with half the slope."""
    return replace(life, slope=life.slope / 2, location=2 * life.location).log_mean()


TARGET = MomentIndex
