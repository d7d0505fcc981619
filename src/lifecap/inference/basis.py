"""What an answer about one population rests on: its sample, and the models that have a say."""

import contextlib
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lifecap.choice.assessment import Assessment
from lifecap.choice.counting import MODEL_FREE, Counting
from lifecap.choice.fitted import Fitted
from lifecap.choice.model_free import Counted, count_failures
from lifecap.choice.route import assess
from lifecap.choice.unnamed import Unnamed
from lifecap.errors import FitError
from lifecap.estimation.evidence import PESSIMISTIC
from lifecap.estimation.existence import edge_warning, explain
from lifecap.estimation.importance import is_large
from lifecap.estimation.maximum import Maxima
from lifecap.estimation.model import Model
from lifecap.families.distribution import Distribution
from lifecap.inference import cautions
from lifecap.inference.fit_result import parameter_values
from lifecap.inference.groups.acceleration import Acceleration
from lifecap.inference.ranking import RankedFit, rank, tested_fit
from lifecap.inference.wording import p_text
from lifecap.samples.sample import Sample

COUNTING = "counted failures, with no family: exact binomial, or the beta product after withdrawals"
MOST_CAUTIOUS = "the most cautious confidence bounds among the models that the data allow"


@dataclass(frozen=True)
class Basis:
    """`model` is the named one, or the one that fits best. `life` is its fit, a batch of one."""

    sample: Sample
    assessment: Assessment
    description: str
    seed: int
    is_named: bool = False
    model: Model | None = None
    life: Distribution | None = None
    warnings: tuple[str, ...] = ()
    # The fit is that of the family's neighbour beyond the exponential.
    is_at_edge: bool = False
    causes: dict[str, "Basis"] = field(default_factory=dict)
    acceleration: Acceleration | None = None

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

        def fit_of(model: Model) -> RankedFit:
            return best if model.family.name == best.family else self._tested(model)

        return rank(self._tried(), fit_of, self.sample.summary, self.seed).fits

    def _tried(self) -> list[Model]:
        return [maxima.model for maxima in self._maxima().values()]

    def _tested(self, model: Model) -> RankedFit:
        return tested_fit(self.sample, self._maxima()[model.family.name], self.seed)

    def _maxima(self) -> dict[str, Maxima]:
        if isinstance(self.assessment, Unnamed):
            return self.assessment.maxima
        assert isinstance(self.assessment, Fitted)
        return {self.assessment.model.family.name: self.assessment.evidence.maxima}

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
        return count_failures(self.sample.observations, log_limit)

    def models(self, log_limit: float | None) -> list[Assessment]:
        """The models that have a say at a limit, or on the mean, with the best fit first."""
        models = [model for model in self.assessment.models(log_limit) if model.answered[0]]
        return sorted(models, key=lambda model: model.name != self.family)

    def about_time(self, time: float, name: str = "limit") -> list[str]:
        is_counted = isinstance(self.assessment, Counting) or not (self.model or self.causes)
        return [] if is_counted else cautions.about_limit(self.sample, time, name)


def counted_basis(sample: Sample, seed: int) -> Basis:
    return Basis(sample, Counting(sample.observations), COUNTING, seed)


def counted_for_lack_of_fit(sample: Sample, seed: int) -> Basis:
    """For one cause or one lot, which should not keep the others from their answer."""
    note = "The family has no finite estimate for it, so its failures are only counted."
    return replace(counted_basis(sample, seed), warnings=(note,))


def fitted_basis(
    sample: Sample, model: Model | None, draws: int, seed: int, rng: np.random.Generator
) -> Basis:
    """The default method, with a named model or with none."""
    assessment = assess(sample.observations, model, draws, rng)
    if isinstance(assessment, Unnamed):
        return unnamed_basis(sample, assessment, seed)
    if not assessment.answered[0]:
        raise FitError(
            f"{explain(sample.observations, assessment.model)} With no family named, the answer "
            f"would be {MODEL_FREE}."
        )
    return named_basis(sample, assessment, seed)


def named_basis(sample: Sample, fitted: Fitted, seed: int, *, may_refuse: bool = True) -> Basis:
    evidence, model, data = fitted.evidence, fitted.model, sample.observations
    life = evidence.maxima.distribution if data.failures[0] or not model.size else None
    warnings = []
    if evidence.is_closed_form:
        degrees = "2m" if data.failure_censored else "2m + 2"
        description = f"chi-squared bound with {degrees} degrees of freedom (known shape)"
    else:
        description = "confidence distribution over all estimated parameters"
        if is_large(data):
            description = f"large-sample {description}"
        elif not data.failure_censored:
            description += ", allowing for one more failure"
        warnings += cautions.about_draws(evidence.weight(PESSIMISTIC), may_refuse=may_refuse)
    if is_at_edge := bool(evidence.maxima.at_edge[0]):
        warnings.append(edge_warning(model))
    basis = Basis(sample, fitted, description, seed, True, model, life, is_at_edge=is_at_edge)
    return replace(
        basis, warnings=(*cautions.about_model(sample, model, basis.parameters), *warnings)
    )


def unnamed_basis(sample: Sample, unnamed: Unnamed, seed: int) -> Basis:
    if not unnamed.plausible.answered[0]:
        note = "No family can be fitted to these data, so the answer comes from counting alone."
        return Basis(sample, unnamed, COUNTING, seed, warnings=(note,))
    best = named_basis(sample, unnamed.plausible.best[0], seed, may_refuse=False)
    return Basis(sample, unnamed, MOST_CAUTIOUS, seed, False, best.model, best.life, best.warnings)
