"""One sample with the fit of its life: what an answer rests on, and what its plots show."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lifecap import tuning
from lifecap.errors import FitError
from lifecap.estimation.confidence import DEFAULT_DRAWS, PESSIMISTIC, ConfidenceDistribution
from lifecap.estimation.existence import explain
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.gompertz_lomax import joined_at_edge
from lifecap.estimation.importance import is_large
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.families.distribution import Distribution
from lifecap.models import cautions
from lifecap.models.beta_product import Counted, RiskTable
from lifecap.models.counting import too_few_failed, too_many_failed
from lifecap.models.family import FamilyFit
from lifecap.models.family_set import FamilySet
from lifecap.models.fitted_life import FittedLife
from lifecap.models.goodness import DEFAULT_REPLICATIONS, GoodnessOfFit, goodness_of_fit
from lifecap.notices import Notice, notice
from lifecap.progress import report_progress
from lifecap.samples.sample import Sample

# Where a shape is estimated, a time beyond so many times the end of the data is put in words.
FAR_BEYOND = 100


@dataclass(frozen=True)
class Population:
    """`model` is the named family, or the one that fits best, and `life` its fit, a batch of one.

    Under `stresses`, `sample` holds the times that the units would have had in use. A counted
    population has the fit of the plausible families `beside` it.
    """

    sample: Sample
    fitted: FittedLife
    seed: int
    families: FamilySet | None = None
    model: FamilyModel | None = None
    maxima: Maxima | None = None
    life: Distribution | None = None
    description: Notice | None = None
    warnings: tuple[Notice, ...] = ()
    causes: dict[str, "Population"] = field(default_factory=dict)
    stresses: Any = None
    beside: "Population | None" = None
    replications: int = DEFAULT_REPLICATIONS
    age: float = 0.0

    @classmethod
    def by_confidence(
        cls,
        sample: Sample,
        fitted: FittedLife,
        families: FamilySet | None,
        seed: int,
        *,
        may_refuse: bool = True,
    ) -> "Population":
        """For the default method. Raises FitError, with the reason, if `fitted` has no answer."""
        if fitted.is_counted:
            description = notice("joined_counts" if fitted.is_joined else "counts")
            warnings = (notice("counted_for_lack_of_fit"),) * bool(families)
            return cls(sample, fitted, seed, description=description, warnings=warnings)
        assert families
        if not fitted.answered[0]:
            raise _no_fit(sample, families)
        best = next(fit for fit, is_best in fitted.fits() if is_best[0])
        confidence, model, data = best.confidence, best.model, sample.observations
        life = confidence.maxima.distribution if data.failures[0] or not model.size else None
        found = cls(sample, fitted, seed, families, model, confidence.maxima, life)
        notices = cautions.about_family(sample, model, found.parameters)
        if confidence.is_closed_form:
            description = notice("chi_squared", is_by_clock=not data.failure_censored)
        else:
            description = notice(
                "confidence", is_large=is_large(data), is_by_clock=not data.failure_censored
            )
            refuses = may_refuse and bool(families.single)
            notices += cautions.about_draws(confidence.weight(PESSIMISTIC), may_refuse=refuses)
        if found.is_at_edge:
            rises = not np.isfinite(model.kernel.tail_rate)
            notices.append(notice("beyond_edge", family=model.family.label, rises=rises))
        description = description if families.single else notice("most_cautious")
        return replace(found, description=description, warnings=tuple(notices))

    @classmethod
    def by_likelihood(
        cls, sample: Sample, maxima: Maxima, seed: int, fitted: FittedLife | None = None
    ) -> "Population":
        """For a fit, and for the other methods. Draws wait until a plot or interval needs them."""
        data, model, rng = sample.observations, maxima.model, np.random.default_rng(seed)
        if fitted is None and joined_at_edge(model) is model and maxima.converged[0]:
            fitted = FamilyFit(
                ConfidenceDistribution(data, maxima, maxima.converged, DEFAULT_DRAWS, rng)
            )
        fitted = fitted or FamilyFit(ConfidenceDistribution.gather(data, model, DEFAULT_DRAWS, rng))
        life = maxima.distribution if maxima.converged[0] else None
        return cls(sample, fitted, seed, FamilySet.of(model), model, maxima).showing(life)

    def showing(self, life: Distribution | None) -> "Population":
        """With a method's own estimate of the life."""
        assert self.model
        values = self.model.values(life) if life else {}
        warnings = cautions.about_family(self.sample, self.model, values)
        return replace(self, life=life, warnings=tuple(warnings))

    def at_age(self, age: float) -> "Population":
        """Its fit, its counts and its times then are those of the remaining life."""
        if not age:
            return self
        later = replace(self, fitted=self.fitted.at_age(age), age=age)
        vars(later)["goodness"] = self.goodness
        return later

    @property
    def is_counted(self) -> bool:
        return self.fitted.is_counted

    @property
    def parametric(self) -> "Population":
        """The population whose fit is shown."""
        return self.beside or self

    @property
    def is_at_edge(self) -> bool:
        """Whether the fit is that of the family's neighbour beyond the exponential."""
        return bool(self.life and self.maxima and self.maxima.at_edge[0])

    @property
    def family(self) -> str | None:
        return self.model.family.name if self.model else None

    @property
    def fixed(self) -> tuple[str, ...]:
        return tuple(self.model.fixed) if self.model else ()

    @property
    def parameters(self) -> dict[str, float]:
        if self.model is None or self.life is None or self.is_at_edge:
            return {}
        return self.model.values(self.life)

    @property
    def assumed(self) -> list[Notice]:
        """The families that have a say."""
        if len(self.causes) > 1:
            return [family for own in self.causes.values() for family in own.assumed]
        models = [fit.model for fit, _ in self.fitted.fits()]
        models = models if len(models) > 1 else [self.model] * (self.model is not None)
        return [notice("family", label=m.family.label, fixed=m.fixed) for m in models]

    @property
    def end(self) -> float:
        """The last time at which anything was seen; for counting, at which a unit was alive."""
        last = (
            np.exp(self._counts.log_end[0])
            if self.is_counted
            else max(self.sample.time_range[1] - self.age, 0)
        )
        # It has been through a logarithm.
        return float(f"{last:.13g}")

    @property
    def far(self) -> float | None:
        """Later times are absurd, unless the shape is known."""
        is_known = self.families and all(model.size < 2 for model in self.families.models)
        return None if is_known else FAR_BEYOND * self.sample.time_range[1]

    @property
    def longest_given(self) -> float:
        """Longer times are left out of a result. A named family keeps its numbers."""
        return math.inf if self.families and self.families.single else self.far or math.inf

    @property
    def loglik(self) -> float:
        assert self.maxima
        return float(self.maxima.loglik[0]) + (self.stresses.loglik_offset if self.stresses else 0)

    @property
    def size(self) -> int:
        """The number of estimated parameters."""
        assert self.model
        return self.model.size + (self.stresses.free_slopes if self.stresses else 0)

    @property
    def aic(self) -> float:
        return 2 * self.size - 2 * self.loglik

    @property
    def bic(self) -> float:
        """With the units as the sample size, as for `aicc`."""
        return self.size * math.log(self.sample.summary.units) - 2 * self.loglik

    @property
    def aicc(self) -> float | None:
        """None if the units are too few."""
        spare = (units := self.sample.summary.units) - self.size - 1
        return 2 * self.size * units / spare - 2 * self.loglik if spare > 0 else None

    @cached_property
    def goodness(self) -> GoodnessOfFit | None:
        """The test of the fit behind the estimates. A bound can exist without such a fit."""
        if not (self.model and self.parameters and self.sample.summary.failures):
            return None
        report_progress(f"Testing the fit of the {self.model.family.label} family")
        model, rng = (
            FamilyModel(self.model.family, self.model.fixed),
            np.random.default_rng(self.seed),
        )
        return goodness_of_fit(self.sample.observations, model, self.replications, rng)

    def counted(self, log_limit: float) -> Counted | None:
        """The failures before a limit, if the sample is of the population that is asked about."""
        is_moved = self.stresses and self.stresses.free_slopes
        return None if is_moved else self._counts.counted(log_limit)

    def about_time(self, time: float, name: str) -> list[Notice]:
        """Far outside the data means by a factor of 2, or less if the data span less than that."""
        first, last = self.sample.time_range
        margin = min(2.0, max(last / first, 1.05))
        if self.is_counted or first / margin <= time + self.age <= last * margin:
            return []
        is_moved = bool(self.stresses)
        return [notice("outside_data", name=name, first=first, last=last, is_moved=is_moved)]

    def doubts(self, *bounds: tuple[float, float, float | None], whose: str = "") -> list[Notice]:
        """Why the data speak against the families.

        Each of `bounds` is a time, with the upper and the lower bound on H there.
        """
        if self.is_counted or self.families is None:
            return []
        reasons = self._rejections()
        for time, most, least in bounds:
            counted = self.counted(math.log(time)) if 0 < time < math.inf else None
            if counted and (
                too_many_failed(counted, np.array([most]))[0]
                or (least and too_few_failed(counted, np.array([least]))[0])
            ):
                failed, units = int(counted.failures[0]), self.sample.summary.units
                reasons.append(
                    notice("counts_contradict", failed=failed, units=units, time=time + self.age)
                )
                break
        family, is_best = self.model and self.model.family.label, not self.families.single
        doubt = notice("family_in_doubt", family=family, is_best=is_best, whose=whose, why=reasons)
        return [doubt] * bool(reasons)

    def _rejections(self) -> list[Notice]:
        if len(self.causes) > 1:
            each = ((cause, own._rejections()) for cause, own in self.causes.items())
            return [notice("for_cause", cause=c, why=why) for c, found in each for why in found]
        test = self.goodness
        return [notice("fit_rejected", p=test.p_value)] if test and test.rejects else []

    @cached_property
    def _counts(self) -> RiskTable:
        data = self.sample.observations
        return self.fitted.table or RiskTable(data.beyond(self.age) if self.age else data)


def _no_fit(sample: Sample, families: FamilySet) -> FitError:
    data, models = sample.observations, families.models
    model = next((m for m in models if not maximise(data, m).converged[0]), models[0])
    if not families.is_named:
        return FitError(f"No family can be fitted. {explain(data, model)}")
    return FitError(f"{explain(data, model)} With no family named, the answer would be model-free.")


def fit_family(sample: Sample, model: FamilyModel, seed: int = 0) -> Population:
    """The maximum likelihood fit. Raises FitError, with the reason, if there is none."""
    maxima = maximise(sample.observations, model)
    if not maxima.converged[0]:
        raise FitError(explain(sample.observations, model))
    return Population.by_likelihood(sample, maxima, seed)


class Ranked(NamedTuple):
    """A family's fit among others. It is plausible if its AICc is close, and it is not rejected."""

    population: Population
    delta_aicc: float | None
    plausible: bool


def rank(
    models: Iterable[FamilyModel], fit: Callable[[FamilyModel], Population]
) -> tuple[list[Ranked], dict[str, str]]:
    """The fits from best to worst, and for each family without one the reason that `fit` raised."""
    fits, not_fitted = [], {}
    for model in models:
        report_progress(f"Fitting the {model.family.label} family")
        try:
            fits.append(fit(model))
        except FitError as error:
            not_fitted[model.family.name] = str(error)
    if not fits:
        reason = not_fitted.get("weibull", next(iter(not_fitted.values())))
        raise FitError(reason if len(not_fitted) == 1 else f"No family can be fitted. {reason}")
    # Without an AICc, the simpler family goes first.
    fits.sort(key=lambda f: (f.aicc is None, f.aicc or len(f.parameters), -f.loglik))
    ranked, best = [], fits[0].aicc
    for own in fits:
        gap = None if own.aicc is None or best is None else own.aicc - best
        is_rejected = bool(own.goodness and own.goodness.rejects)
        ranked.append(Ranked(own, gap, (gap or 0) <= tuning.MAX_AICC_GAP and not is_rejected))
    return ranked, not_fitted
