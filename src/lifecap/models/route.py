"""The default method on a batch. The command, studies and the calibration all come through here."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, Values
from lifecap.estimation.confidence import Bounds, ConfidenceDistribution
from lifecap.models.counting import CountedCurve, Counting, counted_member
from lifecap.models.envelope import Envelope
from lifecap.models.family import FamilyFit
from lifecap.models.family_set import FamilySet, MostCautious
from lifecap.models.fitted_life import FittedLife, Quantity
from lifecap.samples.observations import Observations


def assess(
    data: Observations, families: FamilySet, draws: int, rng: np.random.Generator
) -> FamilyFit | MostCautious:
    if model := families.single:
        return FamilyFit(ConfidenceDistribution.gather(data, model, draws, rng))
    return MostCautious.fit(data, families, draws, rng)


def assess_cause(
    data: Observations, families: FamilySet, draws: int, rng: np.random.Generator
) -> FittedLife:
    """One cause of failure among several. If no family can be fitted to it, it is counted."""
    fitted = assess(data, families, draws, rng)
    if fitted.answered.all():
        return fitted
    return _FittedOrCounted(fitted, Counting(data)) if fitted.answered.any() else Counting(data)


class Unnamed(CountedCurve):
    """With no family named: count. What cannot be counted rests on the plausible families."""

    def __init__(
        self,
        data: Observations,
        draws: int,
        rng: np.random.Generator,
        plausible: Callable[[], FittedLife],
    ) -> None:
        super().__init__(data, draws, rng)
        self._plausible = plausible

    @cached_property
    def plausible(self) -> FittedLife:
        return self._plausible()

    def quantity(self, of: Quantity, level: float) -> Bounds:
        return self.plausible.quantity(of, level)

    def mean(self, level: float) -> Bounds:
        return self.plausible.mean(level)


class _FittedOrCounted(FittedLife):
    def __init__(self, fitted: FittedLife, counting: Counting) -> None:
        self.fitted, self.counting = fitted, counting
        self.answered, self.centre = counting.answered, counting.centre

    def estimate(self, log_limit: Values) -> Array:
        return self._either(self.fitted.estimate(log_limit), self.counting.estimate(log_limit))

    def upper_hazard(self, log_limit: Values) -> Envelope:
        counted = counted_member(self.counting.table.counted(log_limit), ~self.fitted.answered)
        return Envelope([*self.fitted.upper_hazard(log_limit).members, counted])

    def lower_hazard(self, log_limit: Values, level: float) -> Array:
        return self._either(
            *(route.lower_hazard(log_limit, level) for route in (self.fitted, self.counting))
        )

    def _either(self, fitted: Array, counted: Array) -> Array:
        return np.where(self.fitted.answered, fitted, counted)
