"""The time by which `percent` of the units fail, or the `mean` life. Each is a case."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.families.distribution import Distribution
from lifecap.models.fitted_life import FittedLife
from lifecap.simulation.answers import POSITIVE, Batch, Bounds
from lifecap.simulation.question import Question, listed


@dataclass(frozen=True)
class Life(Question):
    percent: Any = None
    mean: bool = False

    label = "Life"
    scale = POSITIVE
    takes_any_truth = True

    def __post_init__(self) -> None:
        if self.mean and not all(isinstance(test.life, Distribution) for test in self.tests):
            raise LifecapError("The mean needs a life that belongs to a family.")
        if not isinstance(self.mean, bool):
            raise LifecapError(f"mean must be true or false, not {self.mean!r}.")

    @cached_property
    def shares(self) -> dict[str, float]:
        """B10, if nothing else is asked for."""
        if self.percent is None:
            return {} if self.mean else {"B10": 0.1}
        percents = listed("percent", self.percent, checks.positive)
        if max(percents) >= 100:
            raise LifecapError(f"percent must be below 100, not {max(percents):g}.")
        return {f"B{percent:.10g}": percent / 100 for percent in percents}

    @quiet
    def values(self, lives: Sequence[Distribution]) -> dict[str, Array]:
        percentiles = {case: lives[0].quantile(share) for case, share in self.shares.items()}
        return percentiles | ({"mean": np.exp(lives[0].log_mean())} if self.mean else {})

    def read(self, assessed: Sequence[FittedLife], batch: Batch) -> dict[str, Bounds]:
        asked = {
            case: partial(assessed[0].percentile, share) for case, share in self.shares.items()
        }
        means = {"mean": assessed[0].mean} if self.mean else {}
        return {case: Bounds.at_levels(ask) for case, ask in (asked | means).items()}


QUESTION = Life
