"""The family's own parameters. Each one that is not fixed is a case."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from lifecap.arrays import Array
from lifecap.families.distribution import Distribution
from lifecap.simulation.answers import POSITIVE, REAL, Batch, Bounds, Quantity
from lifecap.simulation.question import TEXTBOOK, Question


class Parameters(Question):
    label = "Parameters"
    aliases = ("fit",)
    methods = (*TEXTBOOK, "default")
    sides = 2
    has_target = False
    takes_another_family = False

    def values(self, lives: Sequence[Distribution]) -> dict[str, Array]:
        model = self.tests[0].model
        values = model.family.values(lives[0])
        return {p.name: np.broadcast_to(values[p.name], lives[0].shape) for p in model.free}

    def quantities(self) -> dict[str, Quantity]:
        truths, free = self.values([self.tests[0].life]), self.tests[0].model.free
        return {
            p.name: Quantity(float(truths[p.name]), POSITIVE if p.positive else REAL) for p in free
        }

    def read(self, assessed: Sequence[Any], batch: Batch) -> dict[str, Bounds]:
        names = (parameter.name for parameter in self.tests[0].model.free)
        return {name: Bounds.at_levels(partial(assessed[0].parameter, name)) for name in names}


QUESTION = Parameters
