"""All families on one sample, ranked by AICc, each with a test of its fit."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.errors import FitError
from lifecap.estimation.existence import explain
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.families.distribution import Distribution
from lifecap.families.registry import all_families
from lifecap.inference import cautions
from lifecap.inference.callable_life import CallableLife
from lifecap.inference.fit_result import FitResult, describe_fit
from lifecap.inference.options import Fixed, Seed, seed_of
from lifecap.inference.result import Facts, Listing, Result, values_of
from lifecap.inference.wording import p_text, parameter_text
from lifecap.models.family_set import MAX_AICC_GAP, Families, FamilySet
from lifecap.models.goodness import DEFAULT_REPLICATIONS, GoodnessOfFit, goodness_of_fit
from lifecap.progress import report_progress
from lifecap.samples.layouts import as_sample
from lifecap.samples.sample import Sample, SampleSummary

REJECTION_LEVEL = 0.05


@dataclass(frozen=True)
class RankedFit(FitResult):
    goodness_of_fit: GoodnessOfFit
    delta_aicc: float | None = None
    plausible: bool = True

    @property
    def is_rejected(self) -> bool:
        p_value = self.goodness_of_fit.p_value
        return p_value is not None and p_value <= REJECTION_LEVEL

    @property
    def fit_text(self) -> str:
        test = self.goodness_of_fit
        if test.p_value is None:
            return test.note
        outcome = "the data speak against it" if self.is_rejected else "no sign of a poor fit"
        failed = f", {test.failed_replications} without a fit" * bool(test.failed_replications)
        return (
            f"{outcome}: p = {p_text(test.p_value)} ± {test.mc_se:.3f} ({test.statistic}, "
            f"{test.replications} simulated tests{failed}{'; ' * bool(test.note)}{test.note})"
        )

    def facts(self) -> Facts:
        return [*super().facts(), ("Fit", self.fit_text)]


@dataclass(frozen=True)
class Ranking(Result, CallableLife):
    """`fits` from best to worst, and the reason for each family in `not_fitted`."""

    best: str
    fits: tuple[RankedFit, ...]
    not_fitted: dict[str, str]
    sample: SampleSummary
    seed: int
    warnings: tuple[str, ...]

    title = FitResult.title

    @property
    def life(self) -> Distribution:
        return self.fits[0].life

    def records(self) -> list[dict[str, Any]]:
        keys = ("family", "loglik", "aicc", "delta_aicc", "plausible", "parameters")
        return [
            {key: getattr(fit, key) for key in keys} | {"p_value": fit.goodness_of_fit.p_value}
            for fit in self.fits
        ]

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | self.fits[0].interval_fields()

    def headline(self, unit: str = "") -> str:
        others = [fit.family for fit in self.fits[1:] if fit.plausible]
        rivals = f" Also plausible: {', '.join(others)}." if others else ""
        parameters = parameter_text(self.fits[0].parameters)
        return f"The {self.best} family fits best, with {parameters}.{rivals}"

    def facts(self) -> Facts:
        return self.fits[0].facts()

    def listings(self) -> list[Listing]:
        rows = [
            [
                fit.family,
                "–" if fit.delta_aicc is None else f"{fit.delta_aicc:.1f}",
                _p_with_error(fit.goodness_of_fit),
                "yes" if fit.plausible else "no",
                parameter_text(fit.parameters),
            ]
            for fit in self.fits
        ]
        header = ["Family", "AICc gap", "Fit p-value", "Plausible", "Parameters"]
        listings = [("Families, best first", header, rows)]
        if self.not_fitted:
            reasons = [list(entry) for entry in self.not_fitted.items()]
            listings.append(("Not fitted", ["Family", "Reason"], reasons))
        return listings


def _p_with_error(test: GoodnessOfFit) -> str:
    return "–" if test.p_value is None else f"{test.p_value:.3f} ± {test.mc_se:.3f}"


@cautions.announced
def rank_families(
    sample: Sample,
    families: Families = None,
    *,
    fixed: Fixed = None,
    confidence_level: float = 0.95,
    replications: int = DEFAULT_REPLICATIONS,
    rng: Seed = 0,
) -> Ranking:
    """Fit several families, all by default. One that cannot be fitted does not stop the others.

    `fixed` needs a single family, since a name means something else in each.
    """
    given: Any = families or all_families()
    is_listed = isinstance(given, Iterable) and not isinstance(given, str)
    named = FamilySet.read(list(given) if is_listed else given, fixed)
    assert named is not None
    replications = checks.whole("The number of replications", replications, 19, 100_000)
    sample, seed, level = as_sample(sample), seed_of(rng), checks.confidence(confidence_level)

    def fit_of(model: FamilyModel) -> RankedFit:
        report_progress(f"Fitting the {model.family.label} family")
        return tested_fit(sample, maximise(sample.observations, model), seed, level, replications)

    return rank(named.models, fit_of, sample.summary, seed)


def tested_fit(
    sample: Sample,
    maxima: Maxima,
    seed: int,
    level: float = 0.95,
    replications: int = DEFAULT_REPLICATIONS,
) -> RankedFit:
    data, model = sample.observations, maxima.model
    if not maxima.converged.any():
        raise FitError(explain(data, model))
    report_progress(f"Testing the fit of the {model.family.label} family")
    test = goodness_of_fit(data, model, replications, np.random.default_rng(seed))
    fitted = describe_fit(sample, maxima, level, seed)
    return RankedFit(**values_of(fitted), goodness_of_fit=test).resting_on(*fitted.bases)


def rank(
    models: Iterable[FamilyModel],
    fit_of: Callable[[FamilyModel], RankedFit],
    sample: SampleSummary,
    seed: int,
) -> Ranking:
    """`fit_of` raises FitError for a model without a fit."""
    fits, not_fitted = [], {}
    for model in models:
        try:
            fits.append(fit_of(model))
        except FitError as error:
            not_fitted[model.family.name] = str(error)
    if not fits:
        reason = not_fitted.get("weibull", next(iter(not_fitted.values())))
        raise FitError(reason if len(not_fitted) == 1 else f"No family can be fitted. {reason}")

    # Without an AICc, the simpler family goes first.
    fits.sort(key=lambda f: (f.aicc is None, f.aicc or len(f.parameters), -f.loglik))
    best = fits[0]
    for place, fit in enumerate(fits):
        gap = None if fit.aicc is None or best.aicc is None else fit.aicc - best.aicc
        close = gap is None or gap <= MAX_AICC_GAP
        ranked = replace(fit, delta_aicc=gap, plausible=close and not fit.is_rejected)
        fits[place] = ranked.resting_on(*fit.bases)
    warnings = []
    if best.is_rejected:
        warnings.append(
            f"The data speak against the {best.family} family "
            f"(p = {p_text(best.goodness_of_fit.p_value)}), and its bounds hold only if it is "
            "right. Look at the probability plot in the report. Coarsely rounded times can cause "
            "this too."
        )
    ranking = Ranking(
        best.family, tuple(fits), not_fitted, sample, seed, (*warnings, *best.warnings)
    )
    return ranking.resting_on(*best.bases)
