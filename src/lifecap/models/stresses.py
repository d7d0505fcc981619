"""Lives whose scale moves with stresses, under one family or several."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import Array, Rows, scatter
from lifecap.errors import FitError
from lifecap.estimation.confidence import Bounds
from lifecap.estimation.gompertz_lomax import joined_at_edge
from lifecap.estimation.joint import JointMaximum
from lifecap.models.family import FamilyFit
from lifecap.models.family_set import FamilySet, MostCautious
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model, Need
from lifecap.regression.confidence import RegressionConfidence
from lifecap.regression.existence import no_maximum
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


@dataclass(frozen=True, kw_only=True)
class Accelerated(Model):
    """The parts are the levels of a test, and `covariates` holds a row of terms for each.

    The first life is that in use, where all terms are 0. Each further one has one term at 1.
    """

    covariates: Array = field(repr=False)

    structure = "stresses"

    def offers(self, need: Need) -> bool:
        return need in ("confidence", "maximum")

    @cached_property
    def levels(self) -> Levels:
        return Levels([part.data for part in self.parts])

    @cached_property
    def regression(self) -> CautiousRegression:
        families = self.parts[0].families or FamilySet.usual()
        rng = self.rng("default" if families.is_named else "plausible")
        found = CautiousRegression(self.levels, self.covariates, families, self.draws, rng)
        if not found.answered.any():
            raise self._no_fit(next((f for f in found.fits if not f.converged[0]), found.fits[0]))
        return found

    @cached_property
    def fitted(self) -> list[FittedLife]:
        return [self.regression.at(np.zeros(self.covariates.shape[1]))]

    def log_ratio(self, place: int, level: float) -> Bounds:
        return self.regression.contrast(np.eye(self.covariates.shape[1])[place - 1], level)

    @cached_property
    def maximum(self) -> JointMaximum:
        fits = regress(self.levels, self.covariates, self.parts[0].family)
        if not fits.converged.any():
            raise self._no_fit(fits)
        fit, terms = fits[fits.converged], self.covariates.shape[1]

        def lives_at(points: Array, rows: Rows) -> list[Any]:
            return [fit.life_at(place, points) for place in np.eye(terms + 1, terms, -1)]

        return JointMaximum(fits.converged, fit.peaks.point, fit.peaks.covariance, lives_at)

    def _no_fit(self, fit: Regression) -> FitError:
        return FitError(no_maximum(self.levels[:1], fit.model, self.covariates.shape[1]))
