"""The lifetime performance index C_L = 1 − H(L) = 1 + ln(yield)."""

import math
from dataclasses import dataclass

import numpy as np

from lifecap import checks
from lifecap.errors import LifecapError
from lifecap.estimation.bayes import Hyperparameters
from lifecap.estimation.model import Model
from lifecap.estimation.weighted import Weighted
from lifecap.families.family import Family
from lifecap.inference import cautions, hazard, options, wording
from lifecap.inference.fitting import parameter_values
from lifecap.inference.result import Facts, Result
from lifecap.inference.wording import number
from lifecap.published.plug_in import NormalHazard
from lifecap.samples.layouts import Sample, SampleSummary


@dataclass(frozen=True)
class IndexBounds(Result):
    """An index and its yield, each with one-sided bounds at `confidence_level`.

    `p_value` tests "the index is at most `target`", and is below 1 − `confidence_level` exactly
    when `lower_bound` exceeds the target. Only the published test for inspection data breaks that
    rule: it loses its power far below the bound. `verdict` is "met", "not shown" or "missed".
    """

    estimate: float
    lower_bound: float
    upper_bound: float | None
    yield_estimate: float
    yield_lower_bound: float
    yield_upper_bound: float | None
    target: float | None
    target_yield: float | None
    p_value: float | None
    verdict: str | None
    confidence_level: float
    method: str
    method_description: str
    mc_se: float
    seed: int
    warnings: tuple[str, ...]

    def claim(self, outcome: str) -> str:
        """The headline, for a yield that `outcome` describes."""
        sure = "posterior probability" if "credible" in self.method_description else "confidence"
        opening = (
            f"With {wording.stated(self.confidence_level)} {sure} at least "
            f"{wording.at_least(self.yield_lower_bound)} of {outcome}"
        )
        if self.upper_bound is None and self.verdict == wording.NOT_SHOWN and self.target_yield:
            goal = wording.stated(self.target_yield)
            return f"{opening}; the published test does not show that the target of {goal} is met."
        return wording.claim(opening, self.verdict, self.target_yield, self.yield_upper_bound)

    def bound_facts(self, symbol: str) -> Facts:
        error = f" (Monte Carlo error {self.mc_se:.1g})" if self.mc_se > 1e-12 else ""
        share, least = (
            wording.percent(self.yield_estimate),
            wording.at_least(self.yield_lower_bound),
        )
        facts = [
            (
                f"Index {symbol}",
                f"{number(self.estimate)}, lower bound {number(self.lower_bound)}{error}",
            ),
            ("Yield", f"{share}, lower bound {least}"),
        ]
        if self.target is not None:
            facts.append(
                ("Target", f"{number(self.target)}, p-value {wording.p_text(self.p_value)}")
            )
        return facts


def bound_fields(
    estimate: float,
    most: float,
    least: float | None,
    target: float | None,
    p_value: float | None,
    level: float,
) -> dict:
    """The numerical fields of IndexBounds, from an estimate of H and bounds on it."""
    upper_bound = None if least is None else 1 - least
    outcome = None
    if target is not None and p_value is not None:
        outcome = wording.verdict(p_value, level, upper_bound, target)
    return {
        "estimate": 1 - estimate,
        "lower_bound": 1 - most,
        "upper_bound": upper_bound,
        "yield_estimate": math.exp(-estimate),
        "yield_lower_bound": math.exp(-most),
        "yield_upper_bound": None if least is None else math.exp(-least),
        "target": target,
        "target_yield": None if target is None else math.exp(target - 1),
        "p_value": p_value,
        "verdict": outcome,
        "confidence_level": level,
    }


@dataclass(frozen=True)
class IndexResult(IndexBounds):
    """The index of one sample.

    `moment_index` is (mean − limit)/standard deviation on the original scale, or None where those
    do not exist. `parameters` is empty when the data have no maximum likelihood estimate.
    """

    limit: float
    moment_index: float | None
    family: str
    parameters: dict[str, float]
    fixed: tuple[str, ...]
    sample: SampleSummary

    def headline(self, unit: str = "") -> str:
        return self.claim(f"units outlive {wording.time_text(self.limit, unit)}")

    def facts(self) -> Facts:
        fitted = wording.parameter_text(self.parameters) or "no finite estimate"
        held = f" (fixed: {', '.join(self.fixed)})" if self.fixed else ""
        moments = "does not exist" if self.moment_index is None else number(self.moment_index)
        return [
            ("Data", str(self.sample)),
            ("Family", f"{self.family}: {fitted}{held}"),
            *self.bound_facts("C_L"),
            ("(mean − limit)/sd", moments),
            ("Method", self.method_description),
        ]


@cautions.announced
def performance_index(
    sample: Sample,
    family: str | Family,
    limit: float,
    *,
    target: float | None = None,
    target_yield: float | None = None,
    confidence_level: float = 0.95,
    fixed: options.Fixed = None,
    method: str = "default",
    prior: Hyperparameters | None = None,
    draws: int = options.DEFAULT_DRAWS,
    rng: options.Seed = 0,
) -> IndexResult:
    """Estimate and bound the index at `limit`, and test it against a target index or yield.

    The default method allows for every estimated parameter. "published" follows the papers, which
    do not. "bayes" uses `prior`, a gamma (shape, rate) for each parameter it names.
    """
    model = options.model_for(sample, family, fixed)
    limit, level = checks.positive("The limit", limit), checks.confidence(confidence_level)
    target = checks.index_below_one("target", target, target_yield)
    seed = options.seed_of(rng)
    answer = answer_hazard(sample, model, limit, method, prior, draws, np.random.default_rng(seed))
    return describe_index(sample, model, limit, answer, target, level, method, seed)


def answer_hazard(
    sample: Sample,
    model: Model,
    limit: float,
    method: str,
    prior: Hyperparameters | None,
    draws: int,
    rng: np.random.Generator,
) -> hazard.HazardAnswer:
    draws = options.checked_draws(draws)
    if checks.one_of("The method", method, options.METHODS) == "bayes":
        return hazard.by_posterior(sample, model, math.log(limit), prior or {}, draws, rng)
    if method == "published":
        return hazard.by_paper(sample, model, math.log(limit), prior or None, draws, rng)
    if prior:
        raise LifecapError('A prior needs the method "bayes".')
    return hazard.by_confidence(sample, model, math.log(limit), draws, rng)


def describe_index(
    sample: Sample,
    model: Model,
    limit: float,
    answer: hazard.HazardAnswer,
    target: float | None,
    level: float,
    method: str,
    seed: int,
) -> IndexResult:
    worst = answer.worst
    parameters = {} if answer.fitted is None else parameter_values(model, answer.fitted)
    moments = None if answer.fitted is None else answer.fitted[0].mean_and_sd()
    warnings = [
        *cautions.about_model(sample, model, parameters),
        *cautions.about_limit(sample, limit),
        *answer.warnings,
    ]
    p_value = None
    if target is not None:
        p_value = float(worst.share_from(1 - target)[0])
        if isinstance(worst, Weighted):
            # Draws cannot tell a tiny probability from 0.
            p_value = max(p_value, min(1 / worst.values.size, (1 - level) / 2))
        if isinstance(worst, NormalHazard) and not worst.can_reject(1 - target, 1 - level)[0]:
            warnings.append(
                "The published test cannot pass this target, however good the data: at the target "
                "these inspections would carry too little information. The default method can."
            )
    most = float(worst.quantile(level)[0])
    least = None if answer.best is None else float(answer.best.quantile(1 - level)[0])
    return IndexResult(
        **bound_fields(answer.estimate, most, least, target, p_value, level),
        method=method,
        method_description=answer.description,
        mc_se=float(worst.quantile_error(level)[0]) if isinstance(worst, Weighted) else 0.0,
        seed=seed,
        warnings=tuple(warnings),
        limit=limit,
        moment_index=None if moments is None else (moments[0] - limit) / moments[1],
        family=model.family.name,
        parameters=parameters,
        fixed=tuple(model.fixed),
        sample=sample.summary,
    )
