"""The lifetime performance index C_L = 1 − H(limit). Each limit is a case."""

from collections.abc import Sequence
from functools import cached_property, partial

from lifecap.arrays import Array
from lifecap.families.distribution import Distribution
from lifecap.methods.papers.plug_in import PlugIn
from lifecap.models.fitted_life import FittedLife
from lifecap.simulation.answers import Answers, Batch, Bounds
from lifecap.simulation.limits import AtLimits, index_bounds, total_index


class Index(AtLimits):
    label = "Index"

    @cached_property
    def log_limits(self) -> dict[str, float]:
        return {self.case(each): self.log_limit(self.tests[0].life, each) for each in self.given}

    def values(self, lives: Sequence[Distribution]) -> dict[str, Array]:
        return {case: total_index(lives, [limit]) for case, limit in self.log_limits.items()}

    def read(self, assessed: Sequence[FittedLife], batch: Batch) -> dict[str, Bounds]:
        (own,) = assessed
        return {
            case: index_bounds(
                own.estimate(limit), own.upper_hazard(limit), partial(own.lower_hazard, limit)
            )
            for case, limit in self.log_limits.items()
        }

    def published(self, batch: Batch) -> Answers:
        plug_in = PlugIn.choose(batch.samples[0], self.tests[0].model)
        cases = {
            case: index_bounds(plug_in.estimate(limit), plug_in.hazard(limit))
            for case, limit in self.log_limits.items()
            if plug_in.answered.any()
        }
        return Answers(plug_in.answered, cases)


QUESTION = Index
