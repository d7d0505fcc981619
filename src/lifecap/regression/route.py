"""The default method for a batch of regressions, with a family named or without one."""

from collections.abc import Callable
from copy import copy
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, scatter
from lifecap.choice.assessment import Bounds
from lifecap.choice.fitted import Fitted
from lifecap.choice.plausible import CANDIDATES, MAX_AICC_GAP, Plausible, aicc_gaps
from lifecap.estimation.continued import continued
from lifecap.estimation.model import Model
from lifecap.families.registry import get_family
from lifecap.regression.evidence import Posterior
from lifecap.regression.guard import GuardedAt
from lifecap.regression.levels import Levels
from lifecap.regression.maximum import Regression, regress


def candidates(model: Model | None) -> list[Model]:
    return [continued(model)] if model else [Model(get_family(name)) for name in CANDIDATES]


class Regressed:
    """Without a model, each bound is the most cautious of the families that the data allow."""

    def __init__(
        self,
        levels: Levels,
        covariates: Array,
        model: Model | None,
        draws: int,
        rng: np.random.Generator,
    ) -> None:
        self.fits = [regress(levels, covariates, each) for each in candidates(model)]
        self.gaps = aicc_gaps([np.where(fit.converged, fit.loglik, np.nan) for fit in self.fits])
        self.counts = self.gaps <= MAX_AICC_GAP
        self.answered: Array = np.asarray(self.counts.any(axis=0))
        self._draws, self._seed = draws, int(rng.integers(2**62))

    def with_draws(self, draws: int) -> "Regressed":
        """The same fits, with another number of draws."""
        other = copy(self)
        other._draws = draws
        vars(other).pop("_posteriors", None)
        return other

    def best(self, row: int = 0) -> Regression:
        return self.fits[int(np.nanargmin(self.gaps[:, row]))]

    def at(self, place: Array) -> Fitted | Plausible | GuardedAt:
        """The life under one row of covariates. Some test must be `answered`."""
        drawn = self._posteriors
        fits = [Fitted(posterior.at(place), rows) for rows, posterior in drawn.values()]
        if len(self.fits) == 1:
            return fits[0]
        if 0 not in drawn:
            return Plausible(fits, self.gaps[list(drawn)])
        return GuardedAt(fits, self.gaps[list(drawn)], self.fits[0], place, self._seed)

    def contrast(self, change: Array, level: float) -> Bounds:
        """One-sided bounds on change @ slopes: the logarithm of a ratio of lives."""
        return self.widest(lambda posterior: posterior.contrast(change, level))

    def widest(self, bounds_of: Callable[[Posterior], Bounds]) -> Bounds:
        each = np.full((5, *self.gaps.shape), np.nan)
        for n, (rows, posterior) in self._posteriors.items():
            if self.counts[n].any():
                found = [scatter(part, rows) for part in vars(bounds_of(posterior)).values()]
                each[:, n] = np.where(self.counts[n], found, np.nan)
        best, low, high = (
            np.fmin(part, np.inf).argmin(0) for part in (self.gaps, each[1], -each[2])
        )
        rows = np.arange(len(best))
        return Bounds(
            *(p[n, rows] for p, n in zip(each, (best, low, high, low, high), strict=True))
        )

    @cached_property
    def _posteriors(self) -> dict[int, tuple[Array, Posterior]]:
        """By the place in `fits`. The Weibull is a guard even where it does not count."""
        wanted = [self.fits[0].converged, *self.counts[1:]]
        return {
            n: (rows, Posterior(fit[rows], self._draws, np.random.default_rng(self._seed)))
            for n, (fit, rows) in enumerate(zip(self.fits, wanted, strict=True))
            if rows.any()
        }
