"""What an answer about one population rests on: its sample, and the models that have a say."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lifecap.errors import FitError
from lifecap.estimation.confidence import PESSIMISTIC
from lifecap.estimation.existence import edge_warning, explain
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.importance import is_large
from lifecap.estimation.maximum import maximise
from lifecap.families.distribution import Distribution
from lifecap.inference import cautions
from lifecap.inference.fit_result import parameter_values
from lifecap.inference.groups.acceleration import Acceleration
from lifecap.inference.ranking import RankedFit, rank, tested_fit
from lifecap.inference.wording import FAR_BEYOND, either, p_text, parameter_text
from lifecap.models.beta_product import Counted, RiskTable
from lifecap.models.counting import MODEL_FREE, CountedCurve, Counting
from lifecap.models.family import FamilyFit
from lifecap.models.family_set import FamilySet
from lifecap.models.fitted_life import FittedLife
from lifecap.models.route import assess
from lifecap.samples.sample import Sample

COUNTING = "counted failures, with no family: exact binomial, or the beta product after withdrawals"
CURVE = "counted failures: the beta product, joined between exact failure times"
MOST_CAUTIOUS = "the most cautious confidence bounds among the families that have a say"
EARLY = "the failure rate does not fall before the first failure, or the life is Weibull"


@dataclass(frozen=True)
class Basis:
    """`model` is the named one, or the one that fits best. `life` is its fit, a batch of one."""

    sample: Sample
    assessment: FittedLife
    description: str
    seed: int
    families: FamilySet | None = None
    model: FamilyModel | None = None
    life: Distribution | None = None
    warnings: tuple[str, ...] = ()
    # The fit is that of the family's neighbour beyond the exponential.
    is_at_edge: bool = False
    causes: dict[str, "Basis"] = field(default_factory=dict)
    acceleration: Acceleration | None = None

    @property
    def is_named(self) -> bool:
        return self.families is not None and self.families.is_named

    @property
    def is_counted(self) -> bool:
        return isinstance(self.assessment, Counting)

    @property
    def labels(self) -> list[str]:
        """Those of the families that have a say."""
        if len(self.causes) > 1:
            return [label for own in self.causes.values() for label in own.labels]
        models = [fit.model for fit, _ in self.assessment.best_fits()]
        models = models if len(models) > 1 else [self.model] * (self.model is not None)
        return [
            model.family.label + f" with {parameter_text(model.fixed)}" * bool(model.fixed)
            for model in models
        ]

    def assumes(self, is_early: bool = False, subject: str = "the life") -> str | None:
        """What a bound rests on. `is_early` if it was carried back from the first failure."""
        parts = []
        if is_early:
            parts.append(EARLY)
        elif self.labels and not self.is_counted:
            several = len(self.causes) > 1
            subject = "the causes act independently and each one's life" if several else subject
            parts.append(f"{subject} is {either(self.labels)}")
        if self.acceleration:
            parts.append(f"the {self.acceleration.laws} law holds")
        return ", and ".join(parts) or None

    @property
    def end(self) -> float:
        """The last time at which anything was seen."""
        if isinstance(self.assessment, Counting):
            return float(f"{np.exp(self.assessment.table.log_end[0]):.13g}")
        return float(f"{self.sample.time_range[1]:.13g}")

    @property
    def far(self) -> float | None:
        """Later times are absurd, unless the shape is known."""
        is_known = self.families and all(model.size < 2 for model in self.families.models)
        return None if is_known else FAR_BEYOND * self.sample.time_range[1]

    @property
    def family(self) -> str | None:
        return self.model.family.name if self.model else None

    @property
    def parameters(self) -> dict[str, float]:
        if self.model is None or self.life is None or self.is_at_edge:
            return {}
        return parameter_values(self.model, self.life)

    @cached_property
    def fit(self) -> RankedFit | None:
        """The fit behind the estimates, with its test. A bound can exist without one."""
        if self.model and self.parameters and self.sample.summary.failures:
            with contextlib.suppress(FitError):
                return self._tested(self.model)
        return None

    @cached_property
    def fits(self) -> tuple[RankedFit, ...]:
        """All that were tried, best first. Their tests are slow, and only JSON shows them."""
        if (best := self.fit) is None:
            return ()

        def fit_of(model: FamilyModel) -> RankedFit:
            return best if model.family.name == best.family else self._tested(model)

        return rank(self._tried(), fit_of, self.sample.summary, self.seed).fits

    def _tried(self) -> Sequence[FamilyModel]:
        return self.families.models if self.families else ()

    def _tested(self, model: FamilyModel) -> RankedFit:
        maxima = maximise(self.sample.observations, FamilyModel(model.family, model.fixed))
        return tested_fit(self.sample, maxima, self.seed)

    @property
    def rejections(self) -> list[str]:
        """Why the data speak against the family that fits best, or against the named one."""
        causes = self.causes.items() if len(self.causes) > 1 else ()
        reasons = [f"for {cause} {why}" for cause, own in causes for why in own.rejections]
        if self.fit and self.fit.is_rejected:
            reasons.append(f"its fit is rejected (p = {p_text(self.fit.goodness_of_fit.p_value)})")
        return reasons

    def counted(self, log_limit: float) -> Counted | None:
        """The failures before a limit, if the sample is of the population that is asked about."""
        return self._table.counted(log_limit)

    @cached_property
    def _table(self) -> RiskTable:
        if isinstance(self.assessment, Counting):
            return self.assessment.table
        return RiskTable(self.sample.observations)

    def models(self) -> list[FittedLife]:
        """The families that have a say, if there are several, with the best fit first."""
        models = [model for model in self.assessment.models() if model.answered[0]]
        return sorted(models, key=lambda model: model.name != self.family)

    def about_time(self, time: float, name: str = "limit") -> list[str]:
        return [] if self.is_counted else cautions.about_limit(self.sample, time, name)


def counted_basis(sample: Sample, seed: int) -> Basis:
    return Basis(sample, Counting(sample.observations), COUNTING, seed)


def counted_for_lack_of_fit(sample: Sample, seed: int) -> Basis:
    """For one cause or one lot, which should not keep the others from their answer."""
    note = "The family has no finite estimate for it, so its failures are only counted."
    return replace(counted_basis(sample, seed), warnings=(note,))


def curve_basis(sample: Sample, draws: int, seed: int) -> Basis:
    """The default with no family named."""
    curve = CountedCurve(sample.observations, draws, np.random.default_rng(seed))
    return Basis(sample, curve, CURVE, seed)


def fitted_basis(
    sample: Sample, families: FamilySet, draws: int, seed: int, rng: np.random.Generator
) -> Basis:
    """The default method under one family or several."""
    assessment, data = assess(sample.observations, families, draws, rng), sample.observations
    if not assessment.answered[0]:
        models = families.models
        model = next((m for m in models if not maximise(data, m).converged[0]), models[0])
        if not families.is_named:
            raise FitError(f"No family can be fitted. {explain(data, model)}")
        raise FitError(
            f"{explain(data, model)} With no family named, the answer would be {MODEL_FREE}."
        )
    return basis_of(sample, assessment, families, seed)


def basis_of(
    sample: Sample, assessment: FittedLife, families: FamilySet, seed: int, may_refuse: bool = True
) -> Basis:
    best = next(fit for fit, rows in assessment.best_fits() if rows[0])
    basis = _named_basis(sample, best, seed, may_refuse and bool(families.single))
    description = basis.description if families.single else MOST_CAUTIOUS
    return replace(basis, assessment=assessment, families=families, description=description)


def _named_basis(sample: Sample, fitted: FamilyFit, seed: int, may_refuse: bool) -> Basis:
    confidence, model, data = fitted.confidence, fitted.model, sample.observations
    life = confidence.maxima.distribution if data.failures[0] or not model.size else None
    warnings = []
    if confidence.is_closed_form:
        degrees = "2m" if data.failure_censored else "2m + 2"
        description = f"chi-squared bound with {degrees} degrees of freedom (known shape)"
    else:
        description = "confidence distribution over all estimated parameters"
        if is_large(data):
            description = f"large-sample {description}"
        elif not data.failure_censored:
            description += ", allowing for one more failure"
        warnings += cautions.about_draws(confidence.weight(PESSIMISTIC), may_refuse=may_refuse)
    if is_at_edge := bool(confidence.maxima.at_edge[0]):
        warnings.append(edge_warning(model))
    basis = Basis(sample, fitted, description, seed, None, model, life, is_at_edge=is_at_edge)
    return replace(
        basis, warnings=(*cautions.about_model(sample, model, basis.parameters), *warnings)
    )
