"""The lifetime performance index C_L = 1 − H(L) = 1 + ln(yield)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.errors import LifecapError
from lifecap.estimation.bayes import Hyperparameters
from lifecap.estimation.weighted import Weighted
from lifecap.inference import cautions, options, wording
from lifecap.inference.grounds import OnePopulation, doubts_about, in_two_statements
from lifecap.inference.hazard import HazardAnswer, answer_hazard, why_not_counted
from lifecap.inference.index_bounds import (
    IndexBounds,
    bound_fields,
    index_alternative,
    model_free_fields,
)
from lifecap.inference.modes import mode_fields, mode_listing
from lifecap.inference.result import Facts, Listing, plain
from lifecap.inference.wording import number
from lifecap.methods.papers.decision import decide, needed_support
from lifecap.methods.papers.plug_in import NormalHazard
from lifecap.models.counting import MODEL_FREE
from lifecap.models.envelope import Envelope
from lifecap.models.family_set import Families
from lifecap.models.fitted_life import FittedLife, quantile_index
from lifecap.samples.layouts import as_sample
from lifecap.samples.sample import SampleSummary


@dataclass(frozen=True)
class BayesTest:
    """Yi and Wijekularathna's test: the target is met if `support` exceeds `needed`."""

    losses: tuple[float, float]
    support: float
    needed: float
    mc_se: float


@dataclass(frozen=True)
class IndexResult(IndexBounds, OnePopulation):
    """The index of one sample.

    On the original scale, `moment_index` is (mean − limit)/standard deviation and `quantile_index`
    is (median − limit)/interquartile range; each is None where it does not exist. `family` gives
    the estimates. `parameters` is empty when the data have no maximum likelihood estimate.
    """

    limit: float
    moment_index: float | None
    family: str | None
    parameters: dict[str, float]
    fixed: tuple[str, ...]
    sample: SampleSummary
    quantile_index: float | None = field(default=None, kw_only=True)
    quantile_index_lower_bound: float | None = field(default=None, kw_only=True)
    bayes_test: BayesTest | None = field(default=None, kw_only=True)

    title = "Lifetime performance"

    def blind_spot(self, unit: str) -> str:
        if self.data_end is None or self.limit <= self.data_end:
            return self.model_free_note
        return f"they end at {wording.time_text(self.data_end, unit)}"

    def beside(self, other: Any, **fields: Any) -> Any:
        kept = (
            "family",
            "parameters",
            "moment_index",
            "quantile_index",
            "quantile_index_lower_bound",
        )
        if self.is_out_of_sight and self.upper_bound is not None:
            # Counting has no estimate here, so the best fit's stands in.
            estimate = min(other.estimate, self.upper_bound)
            fields |= {"estimate": estimate, "yield_estimate": math.exp(estimate - 1)}
        return super().beside(other, **{key: getattr(other, key) for key in kept}, **fields)

    def claim(self, unit: str) -> str:
        outcome = f"units outlive {wording.time_text(self.limit, unit)}"
        if self.acceleration:
            outcome += " at the use condition"
        if not (test := self.bayes_test) or self.target_yield is None:
            return self.claim_about(outcome, unit)
        side = "above" if self.verdict == wording.MET else "not above"
        return (
            f"The posterior probability that over {wording.stated(self.target_yield)} of {outcome} "
            f"is {wording.percent(test.support)}, {side} the {wording.percent(test.needed)} that "
            f"the losses ask for; by the Bayes test the target is {self.verdict}."
        )

    def facts(self) -> Facts:
        facts = self.ground_facts(self.sample, self.family, self.parameters, self.fixed)
        facts += self.bound_facts("C_L")
        if self.quantile_index is not None:
            moments = "does not exist" if self.moment_index is None else number(self.moment_index)
            least = self.quantile_index_lower_bound
            bound = "" if least is None else f", lower bound {number(least)}"
            source = " (from the families)" * self.is_counted
            facts.append(("(mean − limit)/sd", moments + source))
            facts.append(("(median − limit)/IQR", number(self.quantile_index) + bound + source))
        return [*facts, ("Method", self.method_description)]

    def listings(self) -> list[Listing]:
        stresses = self.acceleration.listings() if self.acceleration else []
        return [
            *mode_listing(self.modes, "Index", self.number_text),
            *stresses,
            *super().listings(),
        ]

    def records(self) -> list[dict[str, Any]]:
        return plain(self.modes) or super().records()


@cautions.announced
def performance_index(
    sample: Any,
    family: Families = None,
    limit: float | None = None,
    *,
    target: float | None = None,
    target_yield: float | None = None,
    confidence_level: float = 0.95,
    fixed: options.Fixed = None,
    method: str = "default",
    prior: Hyperparameters | None = None,
    losses: Sequence[float] | None = None,
    accelerate: Any = None,
    draws: int = options.DEFAULT_DRAWS,
    rng: options.Seed = 0,
) -> IndexResult:
    """Estimate and bound the index at `limit`, and test it against a target index or yield.

    With no family the default method counts. With one it allows for every estimated parameter.
    "model-free" only counts. "published" follows the papers, which take the shape as known. "bayes"
    uses `prior`, a gamma (shape, rate) for each parameter it names. With `losses` (K0, K1), the
    verdict is that of the Bayes test. `accelerate` is "COLUMN:LAW:USE", or a list of them.
    """
    sample = as_sample(sample)
    limit, level = checks.positive("The limit", limit), checks.confidence(confidence_level)
    target = checks.index_below_one("target", target, target_yield)
    seed, draws = options.seed_of(rng), checks.draws(draws)
    if losses is not None:
        needed_support(losses)
        if target is None or not (method == "bayes" or (method == "published" and prior)):
            raise LifecapError(
                'Losses need a target, and the method "bayes", or "published" with a prior.'
            )
    shared = {"level": level, "draws": draws, "seed": seed, "accelerate": accelerate}

    def ask(own: Families) -> IndexResult:
        how: dict[str, Any] = {"method": method, "prior": prior, "fixed": fixed}
        if own is not family:
            how = {"method": "default", "fixed": options.only_slopes(fixed, accelerate)}
        answer = answer_hazard(
            sample, own, limit=limit, rng=np.random.default_rng(seed), **shared, **how
        )
        result = describe_index(answer, limit, target, level, how["method"], draws)
        if own is family and losses is not None and target is not None:
            result = replace(result, **_bayes_test(answer, target, losses, result.warnings))
        return result.resting_on(answer.basis)

    if family is None and method != "default":
        return ask(None)
    return in_two_statements(ask, family)


def describe_index(
    answer: HazardAnswer,
    limit: float,
    target: float | None,
    level: float,
    method: str,
    draws: int,
    whose: str = "",
) -> IndexResult:
    basis, worst, log_limit = answer.basis, answer.worst, math.log(limit)
    warnings = [*basis.about_time(limit), *basis.warnings]
    mc_se = 0.0
    if isinstance(worst, Envelope | Weighted):
        mc_se = float(worst.quantile_error(level)[0])
    p_value = None
    if target is not None:
        p_value = float(worst.share_from(1 - target)[0])
        if mc_se:
            # Draws cannot tell a tiny probability from 0.
            p_value = max(p_value, min(1 / draws, (1 - level) / 2))
        if isinstance(worst, NormalHazard) and not worst.can_reject(1 - target, 1 - level)[0]:
            warnings.append(
                "The published test cannot pass this target, however good the data: at the target "
                "these inspections would carry too little information. The default method can."
            )
    most, least = (
        float(worst.quantile(level)[0]),
        answer.least(level) if answer.least else None,
    )
    warnings = [f"{whose.capitalize()}: {text}" for text in warnings] if whose else warnings
    doubts = doubts_about(basis, (limit, most, least), whose)

    def summary(own: FittedLife) -> tuple[float, float, float]:
        cumhaz = (
            own.estimate(log_limit),
            own.upper_hazard(log_limit).quantile(level),
            own.lower_hazard(log_limit, level),
        )
        return 1 - float(cumhaz[0][0]), 1 - float(cumhaz[1][0]), 1 - float(cumhaz[2][0])

    is_early = bool(basis.assessment.extrapolates(log_limit, level)[0])
    return IndexResult(
        **bound_fields(answer.estimate, most, least, target, p_value, level, basis.is_counted),
        assumes=basis.assumes(is_early),
        data_end=basis.end,
        **model_free_fields(basis.counted(log_limit), level, why_not_counted(basis, limit)),
        **_on_original_scale(answer, limit, level, method),
        **_choice(answer, log_limit, target, level),
        **mode_fields(basis, summary, log_limit, draws, 1 - most),
        method=method,
        method_description=basis.description,
        mc_se=mc_se,
        seed=basis.seed,
        warnings=(*doubts, *warnings),
        limit=limit,
        family=basis.family,
        parameters=basis.parameters,
        fixed=tuple(basis.model.fixed) if basis.model else (),
        sample=basis.sample.summary,
        family_in_doubt=bool(doubts),
        doubts=tuple(doubts),
        acceleration=basis.acceleration,
    ).resting_on(basis)


def _on_original_scale(answer: HazardAnswer, limit: float, level: float, method: str) -> dict:
    if (life := answer.basis.life) is None:
        return {"moment_index": None}
    moments = life[0].mean_and_sd()
    values = {"quantile_index": quantile_index(life, limit)[0]}
    if method == "default":
        bounds = answer.basis.assessment.quantile_index(limit, level)
        values["quantile_index_lower_bound"] = bounds.lower[0]
    return {
        "moment_index": None if moments is None else (moments[0] - limit) / moments[1],
        **{name: float(value) for name, value in values.items() if np.isfinite(value)},
    }


def _choice(answer: HazardAnswer, log_limit: float, target: float | None, level: float) -> dict:
    if answer.basis.is_counted:
        return {"bound_set_by": MODEL_FREE}
    if not answer.basis.models() or not isinstance(answer.worst, Envelope):
        return {}
    alternatives = (
        index_alternative(
            (model.name,),
            model.estimate(log_limit)[0],
            model.upper_hazard(log_limit).quantile(level)[0],
            model.lower_hazard(log_limit, level)[0],
            target,
        )
        for model in answer.basis.models()
    )
    return {"bound_set_by": answer.worst.setter(level).name, "alternatives": tuple(alternatives)}


def _bayes_test(
    answer: HazardAnswer, target: float, losses: Sequence[float], warnings: tuple[str, ...]
) -> dict:
    assert isinstance(answer.worst, Weighted)
    decision = decide(answer.worst, target, losses)
    support, error = float(decision.support[0]), float(decision.mc_se[0])
    if abs(support - decision.needed) < 2 * error:
        warnings += (
            "The Bayes test is within Monte Carlo error of its threshold. Ask for more draws.",
        )
    return {
        "bayes_test": BayesTest(
            (float(losses[0]), float(losses[1])), support, decision.needed, error
        ),
        "verdict": wording.MET if decision.rejects[0] else wording.NOT_SHOWN,
        "warnings": warnings,
    }
