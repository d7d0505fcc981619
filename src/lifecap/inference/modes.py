"""Several causes of failure: each is fitted with the others as survivors, and their H add up."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifecap import checks
from lifecap.choice.assessment import Assessment
from lifecap.choice.fitted import Fitted
from lifecap.choice.route import assess_cause
from lifecap.choice.series import Series
from lifecap.choice.unnamed import Unnamed
from lifecap.estimation.model import Model
from lifecap.inference import wording
from lifecap.inference.basis import (
    Basis,
    counted_basis,
    counted_for_lack_of_fit,
    named_basis,
    unnamed_basis,
)
from lifecap.inference.result import Listing
from lifecap.samples.groups import FailureModeSample
from lifecap.samples.sample import Sample

MAX_CAUSES = 20
# An estimate with its lower and upper bound, in the terms of the question.
Summary = Callable[[Assessment], tuple[float, float, float | None]]


@dataclass(frozen=True)
class ModeAnswer:
    """The answer if this cause acted alone, and the product's if it were removed.

    `share` is the cause's part of the product's cumulative hazard at the time in question.
    """

    cause: str
    failures: int
    share: float | None
    family: str | None
    parameters: dict[str, float]
    estimate: float
    lower_bound: float
    upper_bound: float | None
    estimate_without: float | None
    lower_bound_without: float | None


def modes_basis(
    sample: FailureModeSample,
    model: Model | None,
    is_counted: bool,
    draws: int,
    seed: int,
    rng: np.random.Generator,
) -> Basis:
    checks.whole("The number of causes", len(sample.modes), most=MAX_CAUSES)
    causes = {
        cause: counted_basis(own, seed)
        if is_counted
        else _cause_basis(own, model, draws, seed, rng)
        for cause, own in sample.modes.items()
    }
    if is_counted:
        return replace(counted_basis(sample, seed), causes=causes)
    if len(causes) == 1:
        return replace(*causes.values(), causes=causes)
    return Basis(
        sample,
        Series([basis.assessment for basis in causes.values()], draws, rng),
        "the causes' confidence distributions, taken as independent and summed",
        seed,
        is_named=model is not None,
        model=model,
        warnings=tuple(f"Cause {c}: {text}" for c, b in causes.items() for text in b.warnings),
        causes=causes,
    )


def _cause_basis(
    sample: Sample, model: Model | None, draws: int, seed: int, rng: np.random.Generator
) -> Basis:
    assessment = assess_cause(sample.observations, model, draws, rng)
    if isinstance(assessment, Unnamed):
        return unnamed_basis(sample, assessment, seed)
    if isinstance(assessment, Fitted):
        return named_basis(sample, assessment, seed, may_refuse=False)
    return counted_for_lack_of_fit(sample, seed)


def mode_fields(basis: Basis, summary: Summary, log_time: float, draws: int) -> dict:
    """The fields `modes` and `main_mode` of a result about the time `log_time`."""
    if not basis.causes:
        return {}
    log_time = log_time if np.isfinite(log_time) else float(basis.assessment.centre[0])
    hazards = [float(own.assessment.estimate(log_time)[0]) for own in basis.causes.values()]
    modes = []
    for (cause, own), hazard in zip(basis.causes.items(), hazards, strict=True):
        others = [other.assessment for other in basis.causes.values() if other is not own]
        without: Sequence[float | None] = (None, None)
        if others:
            rest = Series(others, draws, np.random.default_rng(basis.seed))
            without = summary(rest if others[1:] else others[0])[:2]
        share = hazard / sum(hazards) if sum(hazards) else None
        failures, alone = own.sample.summary.failures, summary(own.assessment)
        modes.append(
            ModeAnswer(cause, failures, share, own.family, own.parameters, *alone, *without)
        )
    modes.sort(key=lambda mode: (-(mode.share or 0), -mode.failures))
    return {"modes": tuple(modes), "main_mode": modes[0].cause if modes[0].share else None}


def mode_listing(modes: Sequence[ModeAnswer], quantity: str) -> list[Listing]:
    def bounded(estimate: float | None, lower: float | None) -> str:
        if estimate is None:
            return "–"
        return f"{wording.number(estimate)} (at least {wording.number(lower)})"

    rows = [
        [
            mode.cause,
            f"{mode.failures:,}",
            "–" if mode.share is None else f"{mode.share:.0%}",
            bounded(mode.estimate, mode.lower_bound),
            bounded(mode.estimate_without, mode.lower_bound_without),
            f"{mode.family}: {wording.parameter_text(mode.parameters)}"
            if mode.family
            else "counted",
        ]
        for mode in modes
    ]
    header = ["Cause", "Failures", "Share of risk", f"{quantity} alone", "Without it", "Fit"]
    return [("Causes of failure", header, rows)] if rows else []
