"""The life under one condition with no family named, guarded against a wrong early tail.

It is the route of one sample, on the units' times as they would have been under that condition.
Those times rest on estimated slopes, so they cannot be counted, and the guard's draws are blurred
by the slopes' uncertainty.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, quiet, scatter
from lifecap.choice.fitted import Fitted
from lifecap.choice.unnamed import Guarded
from lifecap.estimation.evidence import Evidence
from lifecap.estimation.importance import Draws
from lifecap.regression.evidence import EvidenceAt
from lifecap.regression.levels import scaled
from lifecap.regression.maximum import Regression
from lifecap.samples.observations import Observations


class GuardedAt(Guarded):
    """`fits` begin with the Weibull's, and `weibull` is its regression for the whole batch."""

    @quiet
    def __init__(
        self, fits: list[Fitted], gaps: Array, weibull: Regression, place: Array, seed: int
    ) -> None:
        slopes = np.where(weibull.converged[:, None], weibull.slopes, 0)
        data = weibull.levels.pooled(slopes @ (weibull.covariates - place).T)
        super().__init__(data, fits, gaps, weibull.maxima_at(place), seed)

    def _early_evidence(self, data: Observations, rows: Array) -> Evidence:
        sharp = super()._early_evidence(data, rows)
        blur = self._blur[rows][sharp.answered]
        return _Blurred(
            sharp.data, sharp.maxima, sharp.answered, sharp.size, sharp.rng, sharp, blur
        )

    @cached_property
    def _blur(self) -> Array:
        evidence = self.weibull.evidence
        assert isinstance(evidence, EvidenceAt)
        rng = np.random.default_rng(self._seed + 1)
        return scatter(evidence.errors_of_the_move(rng), self.weibull.rows)


@dataclass(frozen=True)
class _Blurred(Evidence):
    sharp: Evidence = field(repr=False)
    log_scale: Array

    @cached_property
    def draws(self) -> Draws:
        return replace(self.sharp.draws, life=scaled(self.sharp.draws.life, self.log_scale))

    def weight(self, extra_failures: float) -> Array:
        return self.sharp.weight(extra_failures)
