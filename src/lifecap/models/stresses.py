"""The default method for a batch of regressions, under one family or several."""

from collections.abc import Callable
from copy import copy
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, scatter
from lifecap.estimation.confidence import Bounds
from lifecap.estimation.gompertz_lomax import joined_at_edge
from lifecap.models.family import FamilyFit
from lifecap.models.family_set import FamilySet, MostCautious
from lifecap.regression.confidence import RegressionConfidence
from lifecap.regression.levels import Levels
from lifecap.regression.maximum import Regression, regress


class CautiousRegression:
    """Each bound is the most cautious of the families that have a say."""

    def __init__(
        self,
        levels: Levels,
        covariates: Array,
        families: FamilySet,
        draws: int,
        rng: np.random.Generator,
    ) -> None:
        self.fits = [
            regress(levels, covariates, joined_at_edge(model)) for model in families.models
        ]
        self.selection = families.select(
            [np.where(fit.converged, fit.loglik, np.nan) for fit in self.fits],
            [fit.at_edge for fit in self.fits],
            levels.units.sum(axis=1),
        )
        self.answered = self.selection.answered
        self._draws, self._seed = draws, int(rng.integers(2**62))

    def with_draws(self, draws: int) -> "CautiousRegression":
        """The same fits, with another number of draws."""
        other = copy(self)
        other._draws = draws
        vars(other).pop("_posteriors", None)
        return other

    def best(self, row: int = 0) -> Regression:
        return self.fits[self.selection.best[row]]

    def at(self, place: Array) -> FamilyFit | MostCautious:
        """The life under one row of covariates. Some test must be `answered`."""
        allowed = self.selection.allowed
        fits = {n: FamilyFit(own.at(place), allowed[n]) for n, own in self._posteriors.items()}
        return fits[0] if len(self.fits) == 1 else MostCautious(fits, self.selection)

    def contrast(self, change: Array, level: float) -> Bounds:
        """One-sided bounds on change @ slopes: the logarithm of a ratio of lives."""
        return self.widest(lambda posterior: posterior.contrast(change, level))

    def widest(self, bounds_of: Callable[[RegressionConfidence], Bounds]) -> Bounds:
        def laid_out(place: int) -> Bounds:
            parts = vars(bounds_of(self._posteriors[place])).values()
            return Bounds(*(scatter(part, self.selection.allowed[place]) for part in parts))

        return self.selection.widest(laid_out)

    @cached_property
    def _posteriors(self) -> dict[int, RegressionConfidence]:
        """By the place in `fits`."""
        return {
            n: RegressionConfidence(fit[rows], self._draws, np.random.default_rng(self._seed))
            for n, (fit, rows) in enumerate(zip(self.fits, self.selection.allowed, strict=True))
            if rows.any()
        }
