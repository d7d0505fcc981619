"""Stress-strength reliability δ = P(stress < strength)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.errors import LifecapError
from lifecap.estimation.bayes import Hyperparameters, gamma_posterior
from lifecap.estimation.evidence import Evidence
from lifecap.estimation.maximum import Maxima
from lifecap.estimation.reliability import estimate_log_odds, log_odds_distribution
from lifecap.estimation.shortest import shortest_interval
from lifecap.estimation.weighted import Weighted
from lifecap.families.family import Family
from lifecap.inference import cautions, options, wording
from lifecap.inference.fitting import FitResult, converged_maximum, describe_fit
from lifecap.inference.result import Facts, Result
from lifecap.inference.wording import number
from lifecap.published.strength import normal_interval
from lifecap.samples.layouts import Sample

Part = TypeVar("Part")

_DESCRIPTIONS = {
    "default": "equal-tailed interval of the confidence distribution over all estimated parameters",
    "published": "as published: estimate ± z · delta-method standard error",
    "bayes": "posterior mean and highest-density credible interval under gamma priors",
}


@dataclass(frozen=True)
class StrengthResult(Result):
    """δ with a two-sided interval, and 1 − δ, which keeps its digits when δ is near 1.

    `verdict` compares the interval with `target`: "met", "not shown" or "missed".
    """

    estimate: float
    interval: tuple[float, float]
    failure_probability: float
    failure_interval: tuple[float, float]
    target: float | None
    verdict: str | None
    confidence_level: float
    method: str
    method_description: str
    mc_se: float
    seed: int
    strength: FitResult
    stress: FitResult
    warnings: tuple[str, ...]

    def headline(self, unit: str = "") -> str:
        sure = "posterior probability" if self.method == "bayes" else "confidence"
        opening = (
            f"With {wording.stated(self.confidence_level)} {sure} the strength exceeds the stress "
            f"in {wording.at_least(self.interval[0])} to {wording.at_most(self.interval[1])} "
            "of cases"
        )
        return wording.claim(opening, self.verdict, self.target, self.interval[1])

    def facts(self) -> Facts:
        facts = []
        for role, fit in (("Strength", self.strength), ("Stress", self.stress)):
            facts.append((f"{role} data", str(fit.sample)))
            facts.append(
                (f"{role} family", f"{fit.family}: {wording.parameter_text(fit.parameters)}")
            )
        error = f" (Monte Carlo error {self.mc_se:.1g})" if self.mc_se else ""
        low, high = self.failure_interval
        return [
            *facts,
            (
                "Reliability",
                f"{number(self.estimate)}, from {' to '.join(map(number, self.interval))}{error}",
            ),
            (
                "Failure probability",
                f"{self.failure_probability:.4g}, from {low:.4g} to {high:.4g}",
            ),
            ("Method", self.method_description),
        ]


@cautions.announced
def stress_strength(
    strength: Sample,
    stress: Sample,
    family: str | Family,
    *,
    stress_family: str | Family | None = None,
    target: float | None = None,
    confidence_level: float = 0.95,
    strength_fixed: options.Fixed = None,
    stress_fixed: options.Fixed = None,
    method: str = "default",
    strength_prior: Hyperparameters | None = None,
    stress_prior: Hyperparameters | None = None,
    draws: int = options.DEFAULT_DRAWS,
    rng: options.Seed = 0,
) -> StrengthResult:
    """Estimate δ from two independent samples. `family` serves both unless `stress_family` is set.

    The default interval allows for every estimated parameter and for small samples. "published"
    is the delta method. "bayes" uses the priors, a gamma (shape, rate) for each parameter named.
    """
    level, seed = checks.confidence(confidence_level), options.seed_of(rng)
    target = None if target is None else checks.fraction("The target", target)
    draws, generator = options.checked_draws(draws), np.random.default_rng(seed)
    if checks.one_of("The method", method, options.METHODS) != "bayes" and (
        strength_prior or stress_prior
    ):
        raise LifecapError('A prior needs the method "bayes".')
    samples, priors = (strength, stress), (strength_prior or {}, stress_prior or {})
    families, fixed = (family, stress_family or family), (strength_fixed, stress_fixed)
    models = for_both(lambda i: options.model_for(samples[i], families[i], fixed[i]))
    maxima = for_both(lambda i: converged_maximum(samples[i], models[i]))
    fits = for_both(lambda i: describe_fit(samples[i], maxima[i]))
    warnings = [
        f"{role}: {warning}"
        for role, fit in zip(("Strength", "Stress"), fits, strict=True)
        for warning in fit.warnings
    ]

    estimate = _Probability.of(estimate_log_odds(*maxima)[0])
    if method == "published":
        (low, high), mc_se = _normal_ends(maxima, estimate, level), 0.0
        warnings.append("In small samples the published interval holds less often than it claims.")
    else:
        posteriors = for_both(
            lambda i: (
                gamma_posterior(samples[i].observations, models[i], priors[i], draws, generator)
                if method == "bayes"
                else Evidence(
                    samples[i].observations, maxima[i], maxima[i].converged, draws, generator
                ).draws
            )
        )
        drawn = log_odds_distribution(*posteriors)
        warnings += cautions.about_draws(drawn.weight)
        estimate, low, high, mc_se = _drawn_ends(drawn, estimate, level, method == "bayes")
    if min(estimate.value, estimate.complement) < 1e-4:
        warnings.append(
            "The two samples barely overlap, so the answer rests on the families' tails, which "
            "the data cannot check."
        )
    outcome = None
    if target is not None:
        missed = wording.MISSED if high.value < target else wording.NOT_SHOWN
        outcome = wording.MET if low.value > target else missed
    return StrengthResult(
        estimate.value,
        (low.value, high.value),
        estimate.complement,
        (high.complement, low.complement),
        target,
        outcome,
        level,
        method,
        _DESCRIPTIONS[method],
        mc_se,
        seed,
        *fits,
        tuple(warnings),
    )


def for_both(step: Callable[[int], Part]) -> tuple[Part, Part]:
    """Take a step for the strength (0) and the stress (1), naming the one that fails."""
    done = []
    for place, role in enumerate(("Strength", "Stress")):
        try:
            done.append(step(place))
        except LifecapError as error:
            raise type(error)(f"{role}: {error}") from None
    return done[0], done[1]


@dataclass(frozen=True)
class _Probability:
    value: float
    complement: float

    @classmethod
    def of(cls, log_odds: float) -> "_Probability":
        return cls(float(special.expit(log_odds)), float(special.expit(-log_odds)))

    def shifted(self, step: float) -> "_Probability":
        value, complement = np.clip([self.value + step, self.complement - step], 0, 1).tolist()
        return _Probability(value, complement)


def _normal_ends(
    maxima: tuple[Maxima, Maxima], estimate: _Probability, level: float
) -> tuple[_Probability, _Probability]:
    reach = float(
        special.ndtri((1 + level) / 2) * normal_interval(*maxima, level).standard_error[0]
    )
    return estimate.shifted(-reach), estimate.shifted(reach)


def _drawn_ends(
    log_odds: Weighted, estimate: _Probability, level: float, is_bayes: bool
) -> tuple[_Probability, _Probability, _Probability, float]:
    """The estimate, the interval's ends and their Monte Carlo error."""
    tails = ((1 - level) / 2, (1 + level) / 2)
    ends = (
        shortest_interval(log_odds, level, smooth=False)
        if is_bayes
        else map(log_odds.quantile, tails)
    )
    low, high = (_Probability.of(end[0]) for end in ends)
    # Work with the smaller of δ and 1 − δ, which has the digits.
    side = -1 if estimate.value > 0.5 else 1
    rare = Weighted.sort(special.expit(side * log_odds.values), log_odds.weight)
    if is_bayes:
        estimate = _Probability.of(side * special.logit(min(rare.power_mean(1)[0], 1)))
    return estimate, low, high, max(float(rare.quantile_error(tail)[0]) for tail in tails)
