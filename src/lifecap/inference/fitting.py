"""The maximum likelihood fit of one family to one sample."""

from dataclasses import dataclass

from lifecap.errors import FitError
from lifecap.estimation.existence import explain
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.estimation.model import Model
from lifecap.families.distribution import Distribution
from lifecap.families.family import Family
from lifecap.inference import cautions
from lifecap.inference.options import Fixed, model_for
from lifecap.inference.result import Facts, Result
from lifecap.inference.wording import number, parameter_text
from lifecap.samples.layouts import Sample, SampleSummary


@dataclass(frozen=True)
class FitResult(Result):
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

    def headline(self, unit: str = "") -> str:
        return f"The {self.family} fit has {parameter_text(self.parameters)}."

    def facts(self) -> Facts:
        def error(name: str) -> str:
            if name in self.fixed:
                return "fixed"
            return f"standard error {number(self.standard_errors[name])}"

        return [
            ("Data", str(self.sample)),
            *(
                (name, f"{number(value)} ({error(name)})")
                for name, value in self.parameters.items()
            ),
            ("Log-likelihood", f"{self.loglik:.4f}"),
            ("AICc", "too few units" if self.aicc is None else f"{self.aicc:.2f}"),
        ]


@cautions.announced
def fit(sample: Sample, family: str | Family, *, fixed: Fixed = None) -> FitResult:
    """Fit a family by maximum likelihood, holding the parameters in `fixed` at their values.

    Raises FitError, with the reason, when the data have no finite estimate.
    """
    return describe_fit(sample, converged_maximum(sample, model_for(sample, family, fixed)))


def converged_maximum(sample: Sample, model: Model) -> Maxima:
    maxima = maximise(sample.observations, model)
    if not maxima.converged[0]:
        raise FitError(explain(sample.observations, model))
    return maxima


def describe_fit(sample: Sample, maxima: Maxima) -> FitResult:
    model, summary, loglik = maxima.model, sample.summary, float(maxima.loglik[0])
    parameters = parameter_values(model, maxima.distribution)
    errors = maxima.standard_errors()
    spare = summary.units - model.size - 1
    return FitResult(
        family=model.family.name,
        parameters=parameters,
        standard_errors={n: float(errors[n][0]) if n in errors else 0.0 for n in parameters},
        fixed=tuple(model.fixed),
        loglik=loglik,
        aicc=2 * model.size * summary.units / spare - 2 * loglik if spare > 0 else None,
        sample=summary,
        warnings=tuple(cautions.about_model(sample, model, parameters)),
    )


def parameter_values(model: Model, life: Distribution) -> dict[str, float]:
    """The parameters of a batch of one, with the fixed ones exactly as given."""
    values = model.family.values(life[0])
    return {name: model.fixed.get(name, float(value)) for name, value in values.items()}
