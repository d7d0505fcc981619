"""Forecasts, each scored against the failures that its own survivors go on to have."""

from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import Array
from lifecap.models.model import Model
from lifecap.samples.observations import Observations
from lifecap.simulation.scenario import Scenario
from lifecap.targets.forecast import FutureFailures

# The truth that tables show is the expected count, averaged over so many outcomes of the design.
_OUTCOMES = 200


class Forecast(Scenario):
    """Every unit that has not failed stays in service, at the age at which it was last seen."""

    target = FutureFailures

    @cached_property
    def truths(self) -> dict[str, float]:
        (data,) = self.draw(_OUTCOMES, np.random.default_rng(0))
        each = {case: self._at_risk(case, data) for case in self.targets}
        return {case: float(np.vecdot(*own).mean()) for case, own in each.items()}

    def truth_in(self, case: str, model: Model) -> Array:
        units, chances = self._at_risk(case, model.parts[0].data)
        return model.rng("future").binomial(units.round().astype(np.int64), chances).sum(axis=1)

    def _at_risk(self, case: str, data: Observations) -> tuple[Array, Array]:
        """Each cohort's units, and their true chance of failing within the horizon."""
        target: Any = self.targets[case]
        cohorts, horizon = target.cohorts(data), np.array(target.ends[-1:])
        places = range(cohorts.ages.shape[1])
        chances = [cohorts.chances(self.tests[0].life, n, horizon)[0] for n in places]
        return cohorts.units, np.hstack(chances)
