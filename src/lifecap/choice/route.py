"""The default method on a batch. The command, studies and the calibration all come through here."""

import numpy as np

from lifecap.arrays import Array, Values
from lifecap.choice.assessment import Assessment
from lifecap.choice.counting import Counting, counted_member
from lifecap.choice.envelope import Envelope
from lifecap.choice.fitted import Fitted
from lifecap.choice.unnamed import Unnamed
from lifecap.estimation.evidence import Evidence
from lifecap.estimation.model import Model
from lifecap.samples.observations import Observations


def assess(
    data: Observations, model: Model | None, draws: int, rng: np.random.Generator
) -> Fitted | Unnamed:
    """Without a model, the bounds allow for the choice of family."""
    if model is None:
        return Unnamed(data, draws, rng)
    return Fitted(Evidence.gather(data, model, draws, rng))


def assess_cause(
    data: Observations, model: Model | None, draws: int, rng: np.random.Generator
) -> Assessment:
    """One cause of failure among several. If the model cannot be fitted to it, it is counted."""
    fitted = assess(data, model, draws, rng)
    if fitted.answered.all():
        return fitted
    return _FittedOrCounted(fitted, Counting(data)) if fitted.answered.any() else Counting(data)


class _FittedOrCounted(Assessment):
    def __init__(self, fitted: Assessment, counting: Counting) -> None:
        self.fitted, self.counting = fitted, counting
        self.answered, self.centre = counting.answered, counting.centre

    def estimate(self, log_limit: Values) -> Array:
        return self._either(self.fitted.estimate(log_limit), self.counting.estimate(log_limit))

    def worst(self, log_limit: Values) -> Envelope:
        counted = counted_member(self.counting.counted(log_limit), ~self.fitted.answered)
        return Envelope([*self.fitted.worst(log_limit).members, counted])

    def least(self, log_limit: Values, level: float) -> Array:
        return self._either(
            *(route.least(log_limit, level) for route in (self.fitted, self.counting))
        )

    def _either(self, fitted: Array, counted: Array) -> Array:
        return np.where(self.fitted.answered, fitted, counted)
