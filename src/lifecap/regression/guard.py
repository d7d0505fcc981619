"""The life under one condition with no family named, guarded against a wrong early tail.

It is the route of one sample, on the units' times as they would have been under that condition.
Those times rest on estimated slopes, so they cannot be counted, and the guard's draws are blurred
by the slopes' uncertainty.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.choice.envelope import Envelope, spread
from lifecap.choice.fitted import Fitted
from lifecap.choice.plausible import Plausible
from lifecap.choice.unnamed import EARLY_WEIBULL, Unnamed
from lifecap.estimation.evidence import Evidence
from lifecap.estimation.importance import Draws
from lifecap.regression.evidence import EvidenceAt
from lifecap.regression.levels import scaled
from lifecap.regression.maximum import Regression


class Guarded(Unnamed):
    """`fits` begin with the Weibull's, and `weibull` is its regression for the whole batch."""

    @quiet
    def __init__(
        self, fits: Sequence[Fitted], gaps: Array, weibull: Regression, place: Array, seed: int
    ) -> None:
        slopes = np.where(weibull.converged[:, None], weibull.slopes, 0)
        self.data = weibull.levels.pooled(slopes @ (weibull.covariates - place).T)
        self.maxima = {"weibull": weibull.maxima_at(place)}
        self.weibull, self.plausible = fits[0], Plausible(fits, gaps)
        self.answered, self.centre = self.plausible.answered, self.plausible.centre
        self._draws, self._seed, self._early_fits = fits[0].evidence.size, seed, {}

    def estimate(self, log_limit: Values) -> Array:
        return self.plausible.estimate(log_limit)

    def worst(self, log_limit: Values) -> Envelope:
        return Envelope([fit.member(log_limit) for fit in self.models(log_limit)])

    def least(self, log_limit: Values, level: float) -> Array:
        return np.fmin.reduce([fit.least(log_limit, level) for fit in self.models(log_limit)])

    def _early(self, log_cut: Array) -> Fitted:
        fit = super()._early(log_cut)
        if fit.name == EARLY_WEIBULL and not isinstance(own := fit.evidence, _Blurred):
            blur = self._blur[fit.rows]
            fit.evidence = _Blurred(
                own.data, own.maxima, own.answered, own.size, own.rng, own, blur
            )
        return fit

    @cached_property
    def _blur(self) -> Array:
        evidence = self.weibull.evidence
        assert isinstance(evidence, EvidenceAt)
        rng = np.random.default_rng(self._seed + 1)
        return spread(evidence.errors_of_the_move(rng), self.weibull.rows)


@dataclass(frozen=True)
class _Blurred(Evidence):
    sharp: Evidence = field(repr=False)
    log_scale: Array

    @cached_property
    def draws(self) -> Draws:
        return replace(self.sharp.draws, life=scaled(self.sharp.draws.life, self.log_scale))

    def weight(self, extra_failures: float) -> Array:
        return self.sharp.weight(extra_failures)
