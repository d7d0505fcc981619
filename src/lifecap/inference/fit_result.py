"""The maximum likelihood fit of one family to one sample."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.errors import FitError
from lifecap.estimation.confidence import ConfidenceDistribution
from lifecap.estimation.existence import explain
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.families.distribution import Distribution
from lifecap.inference import cautions, options
from lifecap.inference.callable_life import CallableLife
from lifecap.inference.result import Facts, Result, plain
from lifecap.inference.wording import number, parameter_text, stated, with_error
from lifecap.models.family import FamilyFit
from lifecap.samples.sample import Sample, SampleSummary


@dataclass(frozen=True)
class FitBasis:
    """A sample and its fit. The draws behind intervals and bands are made when first needed."""

    sample: Sample
    maxima: Maxima
    seed: int

    @property
    def model(self) -> FamilyModel:
        return self.maxima.model

    @property
    def life(self) -> Distribution:
        return self.maxima.distribution

    @cached_property
    def assessment(self) -> FamilyFit:
        data, rng = self.sample.observations, np.random.default_rng(self.seed)
        return FamilyFit(
            ConfidenceDistribution.gather(data, self.model, options.DEFAULT_DRAWS, rng)
        )


@dataclass(frozen=True)
class FitResult(Result, CallableLife):
    """A converged fit. Fixed parameters have a standard error of 0.

    `loglik` leaves out the censoring scheme's constant. `aicc` counts units, and is None when
    there are too few for it to exist.
    """

    family: str
    parameters: dict[str, float]
    standard_errors: dict[str, float]
    fixed: tuple[str, ...]
    loglik: float
    aicc: float | None
    sample: SampleSummary
    warnings: tuple[str, ...]
    confidence_level: float = field(default=0.95, kw_only=True)

    title = "Lifetime distribution"

    @property
    def life(self) -> Distribution:
        return self.bases[0].life[0]

    @property
    def intervals(self) -> dict[str, tuple[float, float]]:
        """An equal-tailed interval for each parameter, from the confidence distribution."""
        return {name: (low, high) for name, (low, high, _) in self._ends.items()}

    @cached_property
    def _ends(self) -> dict[str, tuple[float, float, float]]:
        ends = {name: (value, value, 0.0) for name, value in self.parameters.items()}
        for name in set(self.parameters) - set(self.fixed):
            bounds = self.bases[0].assessment.parameter(name, (1 + self.confidence_level) / 2)
            error = np.nan_to_num(np.fmax(bounds.lower_error, bounds.upper_error), posinf=0)
            ends[name] = float(bounds.lower[0]), float(bounds.upper[0]), float(error[0])
        return ends

    def headline(self, unit: str = "") -> str:
        return f"The {self.family} fit has {parameter_text(self.parameters)}."

    def interval_text(self, name: str) -> str:
        if name in self.fixed:
            return f"{number(self.parameters[name])} (fixed)"
        error, level = self.standard_errors[name], stated(self.confidence_level)
        low, high = (with_error(end, error)[0] for end in self.intervals[name])
        value, shown = with_error(self.parameters[name], error)
        return f"{value} (standard error {shown}), {level} interval {low} to {high}"

    def facts(self) -> Facts:
        return [
            ("Data", str(self.sample)),
            *((name, self.interval_text(name)) for name in self.parameters),
            ("Log-likelihood", f"{self.loglik:.4f}"),
            ("AICc", "too few units" if self.aicc is None else f"{self.aicc:.2f}"),
        ]

    def records(self) -> list[dict[str, Any]]:
        names = ("parameter", "estimate", "standard_error", "lower", "upper", "mc_se")
        return [
            dict(
                zip(
                    names, (name, value, self.standard_errors[name], *self._ends[name]), strict=True
                )
            )
            for name, value in self.parameters.items()
        ]

    def interval_fields(self) -> dict[str, Any]:
        """For JSON. `mc_se` is the largest Monte Carlo error of an interval's end."""
        error = max((error for _, _, error in self._ends.values()), default=0.0)
        return {"intervals": plain(self.intervals), "mc_se": error}

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | self.interval_fields()


def converged_maximum(sample: Sample, model: FamilyModel) -> Maxima:
    maxima = maximise(sample.observations, model)
    if not maxima.converged[0]:
        raise FitError(explain(sample.observations, model))
    return maxima


def describe_fit(sample: Sample, maxima: Maxima, level: float = 0.95, seed: int = 0) -> FitResult:
    model, summary, loglik = maxima.model, sample.summary, float(maxima.loglik[0])
    parameters = parameter_values(model, maxima.distribution)
    errors = maxima.standard_errors()
    return FitResult(
        family=model.family.name,
        parameters=parameters,
        standard_errors={n: float(errors[n][0]) if n in errors else 0.0 for n in parameters},
        fixed=tuple(model.fixed),
        loglik=loglik,
        aicc=aicc(loglik, model.size, summary.units),
        sample=summary,
        warnings=tuple(cautions.about_model(sample, model, parameters)),
        confidence_level=level,
    ).resting_on(FitBasis(sample, maxima, seed))


def aicc(loglik: float, size: int, units: int) -> float | None:
    spare = units - size - 1
    return 2 * size * units / spare - 2 * loglik if spare > 0 else None


def parameter_values(model: FamilyModel, life: Distribution) -> dict[str, float]:
    """The parameters of a batch of one, with the fixed ones exactly as given."""
    values = model.family.values(life[0])
    return {name: model.fixed.get(name, float(value)) for name, value in values.items()}
