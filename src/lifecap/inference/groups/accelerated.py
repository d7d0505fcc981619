"""The basis of an answer at the use condition of an accelerated test."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.confidence import Bounds
from lifecap.estimation.family_model import FamilyModel
from lifecap.inference.basis import Basis, basis_of, counted_basis, curve_basis, fitted_basis
from lifecap.inference.groups.accelerated_fit import fit_in_use
from lifecap.inference.groups.acceleration import Acceleration, StressEffect, StressLevel
from lifecap.inference.groups.stress_checks import model_tests, stress_warnings
from lifecap.inference.groups.stressed import Stressed
from lifecap.inference.ranking import RankedFit
from lifecap.inference.result import values_of
from lifecap.models.beta_product import Counted
from lifecap.models.counting import MODEL_FREE
from lifecap.models.family_set import FamilySet
from lifecap.models.fitted_life import FittedLife
from lifecap.models.route import assess
from lifecap.models.stresses import CautiousRegression
from lifecap.regression.existence import no_maximum, require_free_scale

_MOST_LISTED = 30
_DRAWS_FOR_A_PLOT = 4096


@dataclass(frozen=True, kw_only=True)
class AcceleratedBasis(Basis):
    """`sample` holds the units' times as they would have been in use, by the estimated slopes.

    `route` is None if every slope is fixed. Then `sample` is all that there is to know.
    """

    test: Stressed
    route: CautiousRegression | None
    slopes: Array
    level: float

    def _tested(self, model: FamilyModel) -> RankedFit:
        return fit_in_use(self.test, FamilyModel(model.family, model.fixed), self.level, self.seed)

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
        there: FittedLife = self._rough.at(terms[test.is_free]) if self._rough else self.assessment
        factor = np.exp(terms @ test.known)
        return Bounds(*(part * factor for part in vars(there.percentile(share, level)).values()))

    @cached_property
    def _rough(self) -> CautiousRegression | None:
        return self.route and self.route.with_draws(_DRAWS_FOR_A_PLOT)


def accelerated_basis(
    test: Stressed,
    families: FamilySet | None,
    method: str,
    level: float,
    draws: int,
    seed: int,
    rng: np.random.Generator,
    *,
    is_chosen: bool = False,
) -> AcceleratedBasis:
    """`is_chosen` says that the model won a ranking, so no one has vouched for its shape."""
    for model in families.models if families else ():
        require_free_scale(model, "an accelerated test")
    route = None
    if test.is_free.any():
        if method == MODEL_FREE:
            raise LifecapError(
                "The model-free method cannot estimate a slope. Use the default method, or "
                f"supply {' and '.join(test.names)} with --fix."
            )
        test.require_slopes()
        families = families or FamilySet.usual()
        route = CautiousRegression(test.levels, test.covariates, families, draws, rng)
        if not route.answered[0]:
            failed = next((fit for fit in route.fits if not fit.converged[0]), route.fits[0])
            raise FitError(no_maximum(test.levels, failed.model, test.covariates.shape[1]))
        slopes = test.all_slopes(route.best().slopes[0])
        basis = basis_of(
            test.in_use(slopes), route.at(np.zeros(test.is_free.sum())), families, seed
        )
        fits = [
            fit
            for fit, counts in zip(route.fits, route.selection.allowed, strict=True)
            if counts[0]
        ]
        tests = model_tests(test, [fit.model for fit in fits], fits)
    else:
        slopes, moved = test.known, test.in_use(test.known)
        if method == MODEL_FREE:
            basis = counted_basis(moved, seed)
        elif families is None:
            basis = curve_basis(moved, draws, seed)
        else:
            basis = fitted_basis(moved, families, draws, seed, rng)
        # The law is tested under the plausible families even where the failures are counted.
        fitted = basis.assessment
        if basis.is_counted and method != MODEL_FREE:
            fitted = assess(moved.observations, FamilySet.usual(), draws, rng)
        models = [fit.model for fit, _ in fitted.best_fits() if moved.summary.failures]
        tests = model_tests(test, models)
    if is_chosen and families and families.models[0].size == 1:
        tests = model_tests(test, FamilySet.usual().models[:1])[0], tests[1]
    found = Acceleration(
        _effects(test, route, slopes, level), _levels(test, route, slopes, level), *tests, level, ()
    )
    found = replace(found, warnings=tuple(stress_warnings(test, found, -test.terms @ slopes)))
    values = values_of(replace(basis, acceleration=found, warnings=found.warnings + basis.warnings))
    accelerated = AcceleratedBasis(**values, test=test, route=route, slopes=slopes, level=level)
    found.resting_on(accelerated)
    return accelerated


def _interval(
    test: Stressed, route: CautiousRegression | None, change: Array, level: float
) -> tuple[float, float, float]:
    """The ends of an interval for change @ slopes, and their larger Monte Carlo error."""
    known = float(change @ test.known)
    if route is None or not change[test.is_free].any():
        return known, known, 0.0
    found = route.contrast(change[test.is_free], (1 + level) / 2)
    error = float(max(found.lower_error[0], found.upper_error[0]))
    return known + float(found.lower[0]), known + float(found.upper[0]), error


def _effects(
    test: Stressed, route: CautiousRegression | None, slopes: Array, level: float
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
    test: Stressed, route: CautiousRegression | None, slopes: Array, level: float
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
