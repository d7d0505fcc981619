"""The basis of an answer at the use condition of an accelerated test."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.choice.assessment import Assessment, Bounds
from lifecap.choice.counting import MODEL_FREE
from lifecap.choice.fitted import Fitted
from lifecap.choice.model_free import Counted
from lifecap.choice.unnamed import Guarded, Unnamed
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.model import Model
from lifecap.inference.basis import MOST_CAUTIOUS, Basis, counted_basis, fitted_basis, named_basis
from lifecap.inference.groups.accelerated_fit import fit_in_use
from lifecap.inference.groups.acceleration import Acceleration, StressEffect, StressLevel
from lifecap.inference.groups.stress_checks import model_tests, stress_warnings
from lifecap.inference.groups.stressed import Stressed
from lifecap.inference.ranking import RankedFit
from lifecap.inference.result import values_of
from lifecap.regression.existence import no_maximum, require_free_scale
from lifecap.regression.route import Regressed, candidates
from lifecap.samples.sample import Sample

_MOST_LISTED = 30
_DRAWS_FOR_A_PLOT = 4096


@dataclass(frozen=True, kw_only=True)
class AcceleratedBasis(Basis):
    """`sample` holds the units' times as they would have been in use, by the estimated slopes.

    `route` is None if every slope is fixed. Then `sample` is all that there is to know.
    """

    test: Stressed
    route: Regressed | None
    slopes: Array
    level: float

    def _tried(self) -> list[Model]:
        return [self.model] if self.model and self.is_named else candidates(None)

    def _tested(self, model: Model) -> RankedFit:
        return fit_in_use(self.test, Model(model.family, model.fixed), self.level, self.seed)

    def counted(self, log_limit: float) -> Counted | None:
        return None if self.route else super().counted(log_limit)

    def about_time(self, time: float, name: str = "limit") -> list[str]:
        found = super().about_time(time, name)
        return [
            text.replace("the data (", "the data, moved to the use condition (") for text in found
        ]

    def percentile_at(self, values: Array, share: float, level: float) -> Bounds:
        """Under any stresses, precisely enough for a plot."""
        test = self.test
        terms = np.array([s.from_use(v) for s, v in zip(test.stresses, values, strict=True)])
        there: Assessment = self._rough.at(terms[test.is_free]) if self._rough else self.assessment
        factor = np.exp(terms @ test.known)
        return Bounds(*(part * factor for part in vars(there.percentile(share, level)).values()))

    @cached_property
    def _rough(self) -> Regressed | None:
        return self.route and self.route.with_draws(_DRAWS_FOR_A_PLOT)


def accelerated_basis(
    test: Stressed,
    model: Model | None,
    method: str,
    level: float,
    draws: int,
    seed: int,
    rng: np.random.Generator,
    *,
    is_chosen: bool = False,
) -> AcceleratedBasis:
    """`is_chosen` says that the model won a ranking, so no one has vouched for its shape."""
    if model:
        require_free_scale(model, "an accelerated test")
    route = None
    if test.is_free.any():
        if method == MODEL_FREE:
            raise LifecapError(
                "The model-free method cannot estimate a slope. Use the default method, or "
                f"supply {' and '.join(test.names)} with --fix."
            )
        test.require_slopes()
        route = Regressed(test.levels, test.covariates, model, draws, rng)
        if not route.answered[0]:
            raise FitError(no_maximum(test.levels, route.fits[0].model, test.covariates.shape[1]))
        slopes = test.all_slopes(route.best().slopes[0])
        basis = _regressed_basis(test.in_use(slopes), route, seed)
        fits = [fit for fit, counts in zip(route.fits, route.counts, strict=True) if counts[0]]
        tests = model_tests(test, [fit.model for fit in fits], fits)
    else:
        slopes, moved = test.known, test.in_use(test.known)
        is_counted = method == MODEL_FREE
        basis = (
            counted_basis(moved, seed)
            if is_counted
            else fitted_basis(moved, model, draws, seed, rng)
        )
        tests = model_tests(test, _models(basis))
    if is_chosen and model and model.size == 1:
        tests = model_tests(test, candidates(None)[:1])[0], tests[1]
    found = Acceleration(
        _effects(test, route, slopes, level), _levels(test, route, slopes, level), *tests, level, ()
    )
    found = replace(found, warnings=tuple(stress_warnings(test, found, -test.terms @ slopes)))
    values = values_of(replace(basis, acceleration=found, warnings=found.warnings + basis.warnings))
    accelerated = AcceleratedBasis(**values, test=test, route=route, slopes=slopes, level=level)
    found.resting_on(accelerated)
    return accelerated


def _regressed_basis(moved: Sample, route: Regressed, seed: int) -> Basis:
    in_use = route.at(np.zeros(route.best().covariates.shape[1]))
    if isinstance(in_use, Fitted):
        return named_basis(moved, in_use, seed)
    plausible = in_use.plausible if isinstance(in_use, Guarded) else in_use
    basis = named_basis(moved, plausible.best[0], seed, may_refuse=False)
    return replace(basis, assessment=in_use, description=MOST_CAUTIOUS, is_named=False)


def _models(basis: Basis) -> list[Model]:
    """Those that have a say in the answer from one sample."""
    if basis.life is None:
        return []
    route = basis.assessment
    fits: Sequence[Any] = route.plausible.fits if isinstance(route, Unnamed) else [route]
    return [fit.model for fit in fits]


def _interval(
    test: Stressed, route: Regressed | None, change: Array, level: float
) -> tuple[float, float, float]:
    """The ends of an interval for change @ slopes, and their larger Monte Carlo error."""
    known = float(change @ test.known)
    if route is None or not change[test.is_free].any():
        return known, known, 0.0
    found = route.contrast(change[test.is_free], (1 + level) / 2)
    error = float(max(found.lower_error[0], found.upper_error[0]))
    return known + float(found.lower[0]), known + float(found.upper[0]), error


def _effects(
    test: Stressed, route: Regressed | None, slopes: Array, level: float
) -> tuple[StressEffect, ...]:
    errors, effects = np.zeros(len(slopes)), []
    if route:
        errors[test.is_free] = np.sqrt(np.diag(route.best().slope_covariance[0]))
    for n, (stress, name) in enumerate(zip(test.stresses, test.names, strict=True)):
        low, high, mc_se = _interval(test, route, np.eye(len(slopes))[n], level)
        numbers = float(slopes[n]), float(errors[n]), (low, high), mc_se
        effects.append(
            StressEffect(stress.column, stress.law, stress.use, name, *numbers, not test.is_free[n])
        )
    return tuple(effects)


@quiet
def _levels(
    test: Stressed, route: Regressed | None, slopes: Array, level: float
) -> tuple[StressLevel, ...]:
    log_factors = -test.terms @ slopes
    order, levels = np.argsort(log_factors, kind="stable"), []
    for n in order if len(order) <= _MOST_LISTED else order[[0, -1]]:
        low, high = np.exp(_interval(test, route, -test.terms[n], level)[:2]).tolist()
        stresses = dict(zip(test.columns, test.values[n].tolist(), strict=True))
        own = test.samples[n].summary
        factor = float(np.exp(log_factors[n]))
        levels.append(StressLevel(stresses, own.units, own.failures, factor, (low, high)))
    return tuple(levels)
