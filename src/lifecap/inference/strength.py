"""Stress-strength reliability δ = P(stress < strength)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.errors import LifecapError
from lifecap.estimation.bayes import Hyperparameters
from lifecap.estimation.existence import edge_warning
from lifecap.estimation.maximum import Maxima
from lifecap.inference import cautions, delta, options, wording
from lifecap.inference.basis import Basis, fitted_basis
from lifecap.inference.delta import ROLES, Chain, for_both
from lifecap.inference.fit_result import FitResult, converged_maximum, describe_fit
from lifecap.inference.grounds import Grounded, doubts_about, in_two_statements
from lifecap.inference.result import Facts, Listing, plain
from lifecap.inference.wording import number
from lifecap.methods.papers.entropy_loss import checked_q
from lifecap.models.family_set import Families, FamilySet
from lifecap.samples.layouts import as_sample
from lifecap.samples.sample import Sample

METHODS = ("default", "published", "bayes")
SAMPLERS = ("importance", "gibbs")
_MODELS_LISTED = 6
# In the calibration, one end of the interval falls short with up to so many failures.
_UNEVEN_UP_TO = 30


@dataclass(frozen=True)
class StrengthResult(Grounded):
    """δ with a two-sided interval, and 1 − δ, which keeps its digits when δ is near 1.

    δ is the chance that at least `needed` out of `of` strengths exceed one shared stress. `verdict`
    compares the interval with `target`: "met", "not shown" or "missed". `chains` holds the Gibbs
    sampler's diagnostics.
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
    needed: int = field(default=1, kw_only=True)
    of: int = field(default=1, kw_only=True)
    loss_q: float | None = field(default=None, kw_only=True)
    estimate_mc_se: float = field(default=0.0, kw_only=True)
    chains: tuple[Chain, ...] = field(default=(), kw_only=True)

    title = "Stress-strength reliability"
    explanation = (
        "The reliability is the probability that a random strength exceeds an independent random "
        "stress. A target is met when the whole interval lies above it."
    )

    def claim(self, unit: str) -> str:
        sure = "posterior probability" if self.method == "bayes" else "confidence"
        event = "the strength exceeds"
        if self.of > 1:
            event = f"at least {self.needed} of {self.of} strengths exceed"
        opening = (
            f"With {wording.stated(self.confidence_level)} {sure} {event} the stress in "
            f"{wording.at_least(self.interval[0])} to {wording.at_most(self.interval[1])} of cases"
        )
        return wording.claim(opening, self.verdict, self.target, self.interval[1])

    def facts(self) -> Facts:
        facts = []
        for role, fit in zip(ROLES, (self.strength, self.stress), strict=True):
            fitted = (
                f"{fit.family}: {wording.parameter_text(fit.parameters) or 'no finite estimate'}"
            )
            facts += [(f"{role} data", str(fit.sample)), (f"{role} family", fitted)]
        estimate = number(self.estimate) + wording.error_text(self.estimate_mc_se)
        ends = " to ".join(map(number, self.interval)) + wording.error_text(self.mc_se)
        low, high = self.failure_interval
        return [
            *facts,
            ("Reliability", f"{estimate}, from {ends}"),
            (
                "Failure probability",
                f"{self.failure_probability:.4g}, from {low:.4g} to {high:.4g}",
            ),
            *self.choice_facts(),
            ("Method", self.method_description),
        ]

    def listings(self) -> list[Listing]:
        listings = [
            (
                "The best pair of models and the most cautious, each as if it were known",
                h,
                rows[:_MODELS_LISTED],
            )
            for _, h, rows in super().listings()
        ]
        rows = [
            [c.quantity, f"{c.r_hat:.3f}", f"{c.effective_size:,.0f}", f"{c.acceptance:.0%}"]
            for c in self.chains
        ]
        header = ["Quantity", "R-hat", "Effective size", "Moves"]
        return listings + [("The Gibbs chains", header, rows)] * bool(rows)

    def records(self) -> list[dict[str, Any]]:
        return plain(self.chains) or super().records()


@cautions.announced
def stress_strength(
    strength: Any,
    stress: Any,
    family: Families = None,
    *,
    strength_family: Families = None,
    stress_family: Families = None,
    target: float | None = None,
    confidence_level: float = 0.95,
    strength_fixed: options.Fixed = None,
    stress_fixed: options.Fixed = None,
    needed: int | None = None,
    of: int | None = None,
    method: str = "default",
    strength_prior: Hyperparameters | None = None,
    stress_prior: Hyperparameters | None = None,
    loss_q: float | None = None,
    sampler: str = "importance",
    draws: int = options.DEFAULT_DRAWS,
    rng: options.Seed = 0,
) -> StrengthResult:
    """Estimate δ from two independent samples. `family` serves each that has none of its own.

    The default interval allows for every estimated parameter and, with no family, for its choice.
    "published" is the delta method. "bayes" uses the priors, a gamma (shape, rate) for each
    parameter named; its estimate is the posterior mean, or with `loss_q` the GELF estimate
    E[δ^−q]^(−1/q). With `needed` and `of`, δ is for S out of K strengths under one stress.
    """
    how = delta.Request(
        checks.one_of("The method", method, METHODS),
        checks.confidence(confidence_level),
        None if target is None else checks.fraction("The target", target),
        *checks.out_of(needed, of),
        (strength_prior or {}, stress_prior or {}),
        None if loss_q is None else checked_q(loss_q),
        checks.one_of("The sampler", sampler, SAMPLERS),
        checks.draws(draws),
        options.seed_of(rng),
    )
    if method != "bayes":
        for name, given in (
            ("A prior", any(how.priors)),
            ("A loss", loss_q),
            ("The Gibbs sampler", sampler == "gibbs"),
        ):
            if given:
                raise LifecapError(f'{name} needs the method "bayes".')
    samples = for_both(lambda i: as_sample((strength, stress)[i]))
    named = tuple(family if own is None else own for own in (strength_family, stress_family))
    asked = None if all(each is None for each in named) else named

    def ask(own: Any) -> StrengthResult:
        if own is asked:
            return _answer(samples, named, (strength_fixed, stress_fixed), how)
        plainly = replace(how, method="default", priors=({}, {}), loss_q=None)
        return _answer(samples, (None, None), (None, None), plainly)

    return in_two_statements(ask, asked)


def _answer(
    samples: tuple[Sample, Sample], families: tuple, fixed: tuple, how: delta.Request
) -> StrengthResult:
    rng = np.random.default_rng(how.seed)

    def basis_of(place: int) -> Basis:
        sample = samples[place]
        own = FamilySet.read(families[place], fixed[place])
        own = own or FamilySet.usual(needs_estimate=how.method != "default")
        if how.priors[place] and not own.single:
            raise LifecapError("Name the family whose parameters have a prior.")
        if own.single and how.method != "default":
            return delta.plain_basis(sample, converged_maximum(sample, own.single), how)
        basis = fitted_basis(sample, own, how.draws, how.seed, rng)
        if basis.life is None:
            # δ needs an estimate of the whole curve, and this raises the reason why there is none.
            converged_maximum(sample, own.models[0])
        return basis

    bases = for_both(basis_of)
    found = delta.estimate(bases, how, rng)
    fits = [_fit_of(b.sample, maxima) for b, maxima in zip(bases, found.maxima, strict=True)]
    doubts, warnings = [], []
    for role, basis, fit in zip(ROLES, bases, fits, strict=True):
        doubts += doubts_about(basis, whose=f"the {role.lower()}")
        warnings += [f"{role}: {text}" for text in fit.warnings]
    warnings += found.warnings
    if min(found.estimate.value, found.estimate.complement) < 1e-4:
        warnings.append(
            "The two samples barely overlap, so the answer rests on the families' tails, which "
            "the data cannot check."
        )
    if how.method == "default" and min(b.sample.summary.failures for b in bases) <= _UNEVEN_UP_TO:
        warnings.append(
            "The interval holds as a whole, but with so few failures it misses more often on one "
            "side. Each end alone, read as a one-sided 95% bound, can hold in as few as 89% of "
            "tests."
        )
    low, high = found.low, found.high
    return StrengthResult(
        found.estimate.value,
        (low.value, high.value),
        found.estimate.complement,
        (high.complement, low.complement),
        how.target,
        wording.verdict_of_bounds(low.value, high.value, how.target),
        how.level,
        how.method,
        found.description,
        found.mc_se,
        how.seed,
        fits[0],
        fits[1],
        (*doubts, *warnings),
        assumes=_assumes(bases, found.maxima, how),
        needed=how.needed,
        of=how.of,
        loss_q=how.loss_q,
        family_in_doubt=bool(doubts),
        doubts=tuple(doubts),
        **found.more,
    ).resting_on(*bases)


def _assumes(bases: Sequence[Basis], maxima: Sequence[Maxima], how: delta.Request) -> str:
    strength, stress = (
        wording.either(
            b.labels if how.method == "default" or b.is_named else [m.model.family.label]
        )
        for b, m in zip(bases, maxima, strict=True)
    )
    if strength == stress:
        return f"the strength and the stress are each {strength}"
    return f"the strength is {strength}, and the stress is {stress}"


def _fit_of(sample: Sample, maxima: Maxima) -> FitResult:
    fit = describe_fit(sample, maxima)
    if not maxima.at_edge[0]:
        return fit
    warnings = (*cautions.about_model(sample, maxima.model, {}), edge_warning(maxima.model))
    return replace(fit, parameters={}, standard_errors={}, warnings=warnings).resting_on(*fit.bases)
