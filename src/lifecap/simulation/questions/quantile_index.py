"""The index (median − limit)/interquartile range. Each limit is a case."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from lifecap.arrays import Array
from lifecap.families.distribution import Distribution
from lifecap.models.fitted_life import FittedLife, quantile_index
from lifecap.simulation.answers import REAL, Batch, Bounds
from lifecap.simulation.question import ROUTES, TEXTBOOK
from lifecap.simulation.questions.index import Index


class QuantileIndex(Index):
    label = "Quantile index"
    methods = (*TEXTBOOK, *ROUTES)
    can_count = False
    scale = REAL

    def values(self, lives: Sequence[Distribution]) -> dict[str, Array]:
        return {case: quantile_index(lives[0], np.exp(y)) for case, y in self.log_limits.items()}

    def read(self, assessed: Sequence[FittedLife], batch: Batch) -> dict[str, Bounds]:
        """Users get no upper bound: from few failures it would hold too seldom."""
        ask = assessed[0].quantile_index
        return {
            case: replace(Bounds.at_levels(partial(ask, np.exp(log_limit))), upper=None)
            for case, log_limit in self.log_limits.items()
        }


QUESTION = QuantileIndex
