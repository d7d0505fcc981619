"""The overall index C_T = 1 − ΣHᵢ(Lᵢ) of a product that needs all of its independent components."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np

from lifecap.arrays import Array
from lifecap.errors import LifecapError
from lifecap.estimation.confidence import MAX_CUMHAZ
from lifecap.models import series
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model
from lifecap.notices import notice
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.index import Index, Limits, from_hazard
from lifecap.targets.target import INDEX, Scale, Target


@dataclass(frozen=True)
class OverallIndex(Target):
    log_limits: tuple[float, ...]

    label = "Overall index"
    lives = None
    takes_any_truth = True

    @classmethod
    def cases(cls, tests: Sequence[Any], limit: Any = None, yields: Any = None) -> dict[str, Self]:
        limits = Limits(limit, yields)
        if len(limits.numbers) not in (1, len(tests)):
            raise LifecapError("Give one yield or limit for all components, or one for each.")
        pairs = zip(tests, limits.numbers * (len(tests) // len(limits.numbers)), strict=True)
        log_limits = tuple(limits.log_limit(test.life, number) for test, number in pairs)
        return {limits.name(*limits.numbers): cls(log_limits)}

    @property
    def scale(self) -> Scale:
        return INDEX

    @property
    def can_count(self) -> bool:
        return True

    @property
    def components(self) -> list[Index]:
        return [Index(limit, place) for place, limit in enumerate(self.log_limits)]

    def value(self, lives: Sequence[Any]) -> Array:
        pairs = zip(lives, self.log_limits, strict=True)
        return 1 - np.minimum(sum(life.cumhaz_at_log(limit) for life, limit in pairs), MAX_CUMHAZ)

    def confidence(self, lives: Sequence[FittedLife], model: Model, level: float) -> Estimate:
        if len(lives) == 1:
            return self.components[0].confidence(lives, model, level)
        parts = lives, self.log_limits
        found = from_hazard(
            series.total_estimate(*parts),
            series.total_upper_hazard(*parts, model.draws, model.rng("sum")),
            partial(series.total_lower_hazard, *parts),
        )
        how = "counted_components" if all(life.is_counted for life in lives) else "components"
        return replace(found, remarks=lambda level, goal: Remarks(notice(how)))

    def rivals(self, lives: Sequence[FittedLife], level: float) -> list[Sequence[FittedLife]]:
        """Each component's best family, and its most cautious. All combinations are too many."""
        best = tuple(life.candidates()[0] for life in lives)
        cautious = tuple(
            max(life.candidates(), key=lambda own: own.upper_hazard(limit).quantile(level)[0])
            for life, limit in zip(lives, self.log_limits, strict=True)
        )
        return list(dict.fromkeys([best, cautious]))


TARGET = OverallIndex
