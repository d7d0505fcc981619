"""The lifetime performance index C_L = 1 − H(limit)."""

from collections.abc import Sequence

from lifecap.arrays import Array
from lifecap.estimation.evidence import OPTIMISTIC
from lifecap.families.distribution import Distribution
from lifecap.published.plug_in import PlugIn
from lifecap.simulation.answers import Answers, Batch
from lifecap.simulation.limits import AtLimits, index_bounds, total_index
from lifecap.simulation.question import TEXTBOOK
from lifecap.simulation.trials import joint_evidence


class Index(AtLimits):
    label = "Index"
    methods = (*TEXTBOOK, "published", "default")

    def values(self, lives: Sequence[Distribution]) -> dict[str, Array]:
        return {case: total_index(lives, [limit]) for case, limit in self.log_limits.items()}

    def default(self, batch: Batch, *, named: bool) -> Answers:
        rng = batch.rng("default")
        (evidence,), answered = joint_evidence(self.tests, batch.samples, batch.draws, rng)
        cases = {
            case: index_bounds(
                evidence.estimate(limit), evidence.hazard(limit), evidence.hazard(limit, OPTIMISTIC)
            )
            for case, limit in self.log_limits.items()
            if answered.any()
        }
        return Answers(answered, cases)

    def published(self, batch: Batch) -> Answers:
        plug_in = PlugIn.choose(batch.samples[0], self.tests[0].model)
        cases = {
            case: index_bounds(plug_in.estimate(limit), plug_in.hazard(limit))
            for case, limit in self.log_limits.items()
            if plug_in.answered.any()
        }
        return Answers(plug_in.answered, cases)


QUESTION = Index
