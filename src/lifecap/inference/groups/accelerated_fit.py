"""Fits at the use condition of an accelerated test: of one family, or of all with a scale."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import Array
from lifecap.errors import FitError
from lifecap.estimation.existence import explain
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.inference import options
from lifecap.inference.fit_result import FitBasis, aicc
from lifecap.inference.groups.acceleration import Acceleration
from lifecap.inference.groups.stressed import Stressed
from lifecap.inference.ranking import RankedFit, Ranking, tested_fit
from lifecap.inference.result import Facts, Listing, values_of
from lifecap.inference.wording import parameter_text
from lifecap.models.family import FamilyFit
from lifecap.models.family_set import FamilySet
from lifecap.models.stresses import CautiousRegression
from lifecap.regression.existence import no_maximum
from lifecap.regression.maximum import regress


@dataclass(frozen=True, kw_only=True)
class AcceleratedFit(RankedFit):
    """`parameters` and the callable life are those in use. Their errors include the slopes'.

    Within a ranking, only the best fit has `acceleration`.
    """

    slopes: dict[str, float]
    acceleration: Acceleration | None = None

    title = Acceleration.title

    def headline(self, unit: str = "") -> str:
        claim = f"At the use condition the {self.family} fit has {parameter_text(self.parameters)}."
        return _with_stresses(claim, self.acceleration)

    def facts(self) -> Facts:
        return [*super().facts(), *(self.acceleration.facts() if self.acceleration else [])]

    def listings(self) -> list[Listing]:
        return self.acceleration.listings() if self.acceleration else []

    def records(self) -> list[dict[str, Any]]:
        own = super().records()
        return own + [
            dict(
                zip(
                    own[0],
                    (e.parameter, e.estimate, e.standard_error, *e.interval, e.mc_se),
                    strict=True,
                )
            )
            for e in (self.acceleration.effects if self.acceleration else ())
        ]


@dataclass(frozen=True)
class AcceleratedRanking(Ranking):
    """`acceleration` is that of the family that fits best."""

    acceleration: Acceleration

    title = Acceleration.title

    def headline(self, unit: str = "") -> str:
        claim = super().headline(unit)
        return _with_stresses(f"At the use condition t{claim[1:]}", self.acceleration)

    def listings(self) -> list[Listing]:
        return [*self.acceleration.listings(), *super().listings()]


def _with_stresses(claim: str, acceleration: Acceleration | None) -> str:
    if acceleration is None:
        return claim
    return " ".join([*acceleration.doubts, claim, acceleration.headline()])


@dataclass(frozen=True)
class _BasisInUse(FitBasis):
    test: Stressed

    @cached_property
    def assessment(self) -> FamilyFit:
        levels, covariates = self.test.levels, self.test.covariates
        rng = np.random.default_rng(self.seed)
        route = CautiousRegression(
            levels, covariates, FamilySet.of(self.model), options.DEFAULT_DRAWS, rng
        )
        in_use = route.at(np.zeros(covariates.shape[1]))
        assert isinstance(in_use, FamilyFit)
        return in_use


def fit_in_use(test: Stressed, model: FamilyModel, level: float, seed: int) -> RankedFit:
    """The fit is tested on the times that its own slopes give in use."""
    maxima, slopes = _maxima_in_use(test, model)
    moved, free = test.in_use(slopes), test.covariates.shape[1]
    plain = tested_fit(moved, maxima, seed, level)
    loglik = plain.loglik + test.loglik_offset
    values = values_of(plain)
    values |= {"loglik": loglik, "aicc": aicc(loglik, model.size + free, plain.sample.units)}
    fit = AcceleratedFit(**values, slopes=dict(zip(test.names, slopes.tolist(), strict=True)))
    return fit.resting_on(_BasisInUse(moved, maxima, seed, test) if free else plain.bases[0])


def _maxima_in_use(test: Stressed, model: FamilyModel) -> tuple[Maxima, Array]:
    if not (free := test.covariates.shape[1]):
        data = test.in_use(test.known).observations
        if not (maxima := maximise(data, model)).converged[0]:
            raise FitError(explain(data, model))
        return maxima, test.known
    fit = regress(test.levels, test.covariates, model)
    if not fit.converged[0]:
        raise FitError(no_maximum(test.levels, model, free))
    return fit.maxima_at(np.zeros(free)), test.all_slopes(fit.slopes[0])


def with_acceleration(ranking: Ranking, basis: Any, *, is_named: bool) -> RankedFit | Ranking:
    """`basis` is the accelerated one of the best family."""
    found, best = basis.acceleration, ranking.fits[0]
    warnings = (*found.warnings, *ranking.warnings)
    changes: dict[str, Any] = {"acceleration": found, "warnings": warnings}
    best = replace(best, **changes).resting_on(*best.bases)
    if is_named:
        return best
    values = values_of(replace(ranking, fits=(best, *ranking.fits[1:]))) | changes
    return AcceleratedRanking(**values).resting_on(*best.bases)
