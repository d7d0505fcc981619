"""One of a family's own parameters."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np

from lifecap.arrays import Array
from lifecap.families.family import Family, Parameter
from lifecap.models.model import Model
from lifecap.targets.estimate import Estimate
from lifecap.targets.target import POSITIVE, REAL, Scale, Target


@dataclass(frozen=True)
class FamilyParameter(Target):
    family: Family
    parameter: Parameter
    place: int = 0

    label = "Parameters"
    aliases = ("fit",)
    sides = 2
    has_goal = takes_causes = False
    takes_another_family = False

    @classmethod
    def cases(cls, tests: Sequence[Any]) -> dict[str, Self]:
        return {each.name: cls(tests[0].model.family, each) for each in tests[0].model.free}

    @property
    def scale(self) -> Scale:
        return POSITIVE if self.parameter.positive else REAL

    def lives_in(self, lives: Sequence[Any]) -> Sequence[Any]:
        return [lives[self.place]]

    def value(self, lives: Sequence[Any]) -> Array:
        life = lives[self.place]
        return np.broadcast_to(self.family.values(life)[self.parameter.name], life.shape)

    def confidence(self, lives: Sequence[Any], model: Model, level: float) -> Estimate:
        return Estimate.of_bounds(partial(lives[self.place].parameter, self.parameter.name), level)


TARGET = FamilyParameter
