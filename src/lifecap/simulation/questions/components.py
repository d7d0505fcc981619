"""The overall index C_T = 1 − ΣH of independent components, each with a test of its own."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.families.distribution import Distribution
from lifecap.methods.papers.inspection import component_level
from lifecap.methods.papers.plug_in import PlugIn, total_standard_error
from lifecap.models import series
from lifecap.models.fitted_life import FittedLife
from lifecap.simulation.answers import Answers, Batch, Bounds
from lifecap.simulation.estimators import normal_bounds
from lifecap.simulation.limits import AtLimits, index_bounds, total_index

# The size of the test that every component reaches its share, with the weakest on its boundary.
EVERY = "every_component_size"


class Components(AtLimits):
    label = "Overall index"
    lives = None

    @cached_property
    def own_limits(self) -> list[float]:
        if len(self.given) not in (1, len(self.tests)):
            raise LifecapError("Give one yield or limit for all components, or one for each.")
        pairs = zip(self.tests, self.given * (len(self.tests) // len(self.given)), strict=True)
        return [self.log_limit(test.life, given) for test, given in pairs]

    def values(self, lives: Sequence[Distribution]) -> dict[str, Array]:
        return {self.case(*self.given): total_index(lives, self.own_limits)}

    def read(self, assessed: Sequence[FittedLife], batch: Batch) -> dict[str, Bounds]:
        parts = assessed, self.own_limits
        worst = series.total_upper_hazard(*parts, batch.draws, batch.rng("sum"))
        p_value = self._every_p_value(
            [each.upper_hazard(y) for each, y in zip(*parts, strict=True)]
        )
        bounds = index_bounds(
            series.total_estimate(*parts), worst, partial(series.total_lower_hazard, *parts)
        )
        events = {EVERY: lambda level: p_value < 1 - level}
        return {self.case(*self.given): replace(bounds, events=events)}

    @quiet
    def published(self, batch: Batch) -> Answers:
        pairs = [(data, test.model) for data, test in zip(batch.samples, self.tests, strict=True)]
        answered = np.all([PlugIn.choose(*pair).answered for pair in pairs], axis=0)
        if not answered.any():
            return Answers(answered)
        plug_ins = [PlugIn.choose(data[answered], model) for data, model in pairs]
        hazards = [each.hazard(y) for each, y in zip(plug_ins, self.own_limits, strict=True)]
        estimate = total_index([each.life for each in plug_ins], self.own_limits)
        p_value, count = self._every_p_value(hazards), len(hazards)
        bounds = replace(
            normal_bounds(estimate, total_standard_error(hazards)),
            upper=None,
            events={EVERY: lambda level: p_value < component_level(1 - level, count)},
        )
        return Answers(answered, {self.case(*self.given): bounds})

    def _every_p_value(self, hazards: Sequence[Any]) -> Array:
        pairs = zip(self.tests, self.own_limits, strict=True)
        weakest = max(float(test.life.cumhaz_at_log(limit)) for test, limit in pairs)
        return np.max([hazard.share_from(weakest) for hazard in hazards], axis=0)


QUESTION = Components
