"""What the index of one sample and that of a product share: bounds on 1 − H, and their test."""

import math
from dataclasses import dataclass, field
from typing import Any

from lifecap.inference import wording
from lifecap.inference.grounds import Alternative, Grounded
from lifecap.inference.result import Facts
from lifecap.inference.wording import number
from lifecap.models.beta_product import Counted


@dataclass(frozen=True)
class IndexBounds(Grounded):
    """An index and its yield, each with one-sided bounds at `confidence_level`.

    `p_value` tests "the index is at most `target`", and is below 1 − `confidence_level` exactly
    when `lower_bound` exceeds the target. Only the published test for inspection data breaks that
    rule: it loses its power far below the bound. `verdict` is "met", "not shown" or "missed".
    `model_free_yield_lower_bound` assumes no family; where it is None, `model_free_note` says why.
    `data_end` is the last time at which a unit was seen.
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
    model_free_yield_lower_bound: float | None = field(default=None, kw_only=True)
    model_free_note: str = field(default="", kw_only=True)
    data_end: float | None = field(default=None, kw_only=True)

    explanation = (
        "The index is 1 + ln(yield), where the yield is the share of units that outlive the limit. "
        "A target is met when the lower bound exceeds it, and missed when the upper bound falls "
        "short of it. In between, the data do not decide."
    )

    @property
    def is_out_of_sight(self) -> bool:
        """Whether failures were counted, and no unit was watched up to the limit."""
        return self.is_counted and bool(self.model_free_note)

    def blind_spot(self, unit: str) -> str:
        return self.model_free_note

    def number_text(self, value: float | None, rounding: Any = round) -> str:
        return wording.index_text(value, rounding)

    def in_brief(self, unit: str) -> str:
        unseen = ", which the data cannot check" * bool(self.model_free_note)
        return f"at least {wording.at_least(self.yield_lower_bound, self.target_yield)} do{unseen}"

    def claim_about(self, outcome: str, unit: str = "") -> str:
        """The claim, for a yield that `outcome` describes."""
        sure = "posterior probability" if "credible" in self.method_description else "confidence"
        opening = (
            f"With {wording.stated(self.confidence_level)} {sure} at least "
            f"{wording.at_least(self.yield_lower_bound, self.target_yield)} of {outcome}"
        )
        if self.is_out_of_sight:
            opening = (
                f"The data alone set no lower bound on how many {outcome}: {self.blind_spot(unit)}"
            )
        if self.upper_bound is None and self.verdict == wording.NOT_SHOWN and self.target_yield:
            goal = wording.stated(self.target_yield)
            return f"{opening}; the published test does not show that the target of {goal} is met."
        return wording.claim(opening, self.verdict, self.target_yield, self.yield_upper_bound)

    def bound_facts(self, symbol: str) -> Facts:
        share = wording.percent(self.yield_estimate)
        least, free = wording.at_least(self.yield_lower_bound), self.model_free_yield_lower_bound
        lower = wording.index_text(self.lower_bound, math.floor)
        bound = f"lower bound {lower}{wording.error_text(self.mc_se * (self.lower_bound > -100))}"
        most = "" if self.yield_upper_bound is None else wording.at_most(self.yield_upper_bound)
        facts = [
            (f"Index {symbol}", f"{wording.index_text(self.estimate)}, {bound}"),
            ("Yield", f"{share}, lower bound {least}" + f", upper bound {most}" * bool(most)),
            *self.choice_facts(),
        ]
        if self.is_out_of_sight:
            facts = [("Yield", f"no estimate and no lower bound from counting; upper bound {most}")]
        elif not self.is_counted:
            counted = f"no bound: {self.model_free_note}"
            counted = counted if free is None else f"lower bound {wording.at_least(free)}"
            facts.append(("Model-free yield", counted))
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
    is_counted: bool,
) -> dict:
    """The numerical fields of IndexBounds, from an estimate of H and bounds on it."""
    upper_bound = None if least is None else 1 - least
    if is_counted and least is not None:
        # A counted estimate moves in steps, which a bound at a low level can pass.
        estimate = min(max(estimate, least), max(most, least))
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


def model_free_fields(counted: Counted | None, level: float, why_not: str) -> dict:
    if counted is None or not counted.exists[0]:
        return {"model_free_note": why_not}
    return {"model_free_yield_lower_bound": math.exp(-counted.with_next_failure.quantile(level)[0])}


def index_alternative(
    families: tuple[str, ...], estimate: float, most: float, least: float, target: float | None
) -> Alternative:
    verdict = wording.verdict_of_bounds(1 - most, 1 - least, target)
    return Alternative(families, float(1 - estimate), float(1 - most), math.exp(-most), verdict)
