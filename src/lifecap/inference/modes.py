"""Several causes of failure: each is fitted with the others as survivors, and their H add up."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.inference import wording
from lifecap.inference.basis import Basis, basis_of, counted_for_lack_of_fit
from lifecap.inference.result import Listing
from lifecap.models.counting import CountedCurve, Counting
from lifecap.models.family_set import FamilySet
from lifecap.models.fitted_life import FittedLife
from lifecap.models.route import assess_cause
from lifecap.models.series import Series
from lifecap.samples.groups import FailureModeSample
from lifecap.samples.sample import Sample

MAX_CAUSES = 20
# An estimate with its lower and upper bound, in the terms of the question.
Summary = Callable[[FittedLife], tuple[float, float, float]]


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


def counted_modes_basis(sample: Any, count: Callable[[Sample], Basis]) -> Basis:
    """The product is counted with all causes pooled."""
    checks.whole("The number of causes", len(sample.modes), most=MAX_CAUSES)
    return replace(count(sample), causes={c: count(own) for c, own in sample.modes.items()})


def modes_basis(
    sample: Any, families: FamilySet, draws: int, seed: int, rng: np.random.Generator
) -> Basis:
    checks.whole("The number of causes", len(sample.modes), most=MAX_CAUSES)
    causes = {c: _cause_basis(own, families, draws, seed, rng) for c, own in sample.modes.items()}
    if len(causes) == 1:
        return replace(*causes.values(), causes=causes)
    return Basis(
        sample,
        Series([basis.assessment for basis in causes.values()], draws, rng),
        "the causes' confidence distributions, taken as independent and summed",
        seed,
        families,
        families.single,
        warnings=tuple(f"Cause {c}: {text}" for c, b in causes.items() for text in b.warnings),
        causes=causes,
    )


def _cause_basis(
    sample: Sample, families: FamilySet, draws: int, seed: int, rng: np.random.Generator
) -> Basis:
    assessment = assess_cause(sample.observations, families, draws, rng)
    if isinstance(assessment, Counting):
        return counted_for_lack_of_fit(sample, seed)
    return basis_of(sample, assessment, families, seed, may_refuse=False)


def _without(basis: Basis, cause: str, draws: int) -> FittedLife | None:
    others, rng = [c for c in basis.causes if c != cause], np.random.default_rng(basis.seed)
    if len(others) < 2:
        return basis.causes[others[0]].assessment if others else None
    if not basis.is_counted:
        return Series([basis.causes[other].assessment for other in others], draws, rng)
    assert isinstance(basis.sample, FailureModeSample)
    rest = basis.sample.only(others).observations
    return (
        CountedCurve(rest, draws, rng)
        if isinstance(basis.assessment, CountedCurve)
        else Counting(rest)
    )


def mode_fields(basis: Basis, summary: Summary, log_time: float, draws: int, floor: float) -> dict:
    """The fields `modes` and `main_mode` of a result about the time `log_time`.

    `floor` is the product's own lower bound. Fewer causes leave a life at least as long, so it
    holds for them too.
    """
    if not basis.causes:
        return {}
    log_time = log_time if np.isfinite(log_time) else float(basis.assessment.centre[0])
    hazards = [float(own.assessment.estimate(log_time)[0]) for own in basis.causes.values()]
    without: dict[str, tuple[float | None, float | None]] = {}
    for cause in basis.causes:
        rest = _without(basis, cause, draws)
        without[cause] = _at_least(summary(rest), floor)[:2] if rest else (None, None)
    modes = []
    for (cause, own), hazard in zip(basis.causes.items(), hazards, strict=True):
        lowers = [lower for other, (_, lower) in without.items() if other != cause and lower]
        alone = _at_least(summary(own.assessment), max([floor, *lowers]))
        share, failures = (
            hazard / sum(hazards) if sum(hazards) else None,
            own.sample.summary.failures,
        )
        modes.append(
            ModeAnswer(cause, failures, share, own.family, own.parameters, *alone, *without[cause])
        )
    modes.sort(key=lambda mode: (-(mode.share or 0), -mode.failures))
    return {"modes": tuple(modes), "main_mode": modes[0].cause if modes[0].share else None}


def _at_least(found: tuple[float, float, float], floor: float) -> tuple[float, float, float]:
    estimate, lower, upper = found
    lower = max(lower, floor)
    return max(estimate, lower), lower, max(upper, lower)


def mode_listing(
    modes: Sequence[ModeAnswer], quantity: str, text: Callable[..., str]
) -> list[Listing]:
    def bounded(estimate: float | None, lower: float | None) -> str:
        if estimate is None:
            return "–"
        return f"{text(estimate)} (at least {text(lower, math.floor)})"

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
