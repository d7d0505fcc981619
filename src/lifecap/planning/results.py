"""What a plan reports."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lifecap.inference import wording
from lifecap.inference.result import Facts, Listing, Result
from lifecap.inference.wording import number
from lifecap.planning.power import PowerGoal, Simulated, Variation
from lifecap.planning.values import Assumed, PlanningValues


@dataclass(frozen=True)
class Alternative:
    """Another plan of about the same power, by the search's approximation."""

    plan: str
    cost: float
    expected_duration: float
    chosen: bool


@dataclass(frozen=True)
class PlanResult(Result):
    """`replications` is 0 when the outcome is exact. Failed ones count against the plan."""

    mc_se: float
    replications: int
    failed_replications: int
    proven_best: bool
    confidence_level: float
    planning_values: tuple[Assumed, ...]
    sensitivity: tuple[Variation, ...]
    trade_off: tuple[Alternative, ...]
    seed: int
    warnings: tuple[str, ...]

    outcome_name = "Power"

    def outcome_text(self, value: float) -> str:
        if not self.replications:
            return f"{value:.4f} (exact)"
        return (
            f"{value:.4f} ± {self.mc_se:.4f} ({self.replications:,} simulated tests, "
            f"{self.failed_replications:,} without a fit)"
        )

    def closing_facts(self) -> Facts:
        facts = []
        for values in self.planning_values:
            parts = [wording.parameter_text(values.parameters)]
            parts.append(f"known: {', '.join(values.fixed)}" if values.fixed else "")
            parts.append("" if values.limit is None else f"limit {values.limit:g}")
            parts.append(
                "" if values.true_index is None else f"true index {number(values.true_index)}"
            )
            facts.append(("Assumed", f"{values.family}: {'; '.join(filter(None, parts))}"))
        best = "proven best" if self.proven_best else "the best found, not proven best"
        return [*facts, ("Search", best)]

    def listings(self) -> list[Listing]:
        varied = [
            [
                v.change,
                f"{v.value:.3f}" + f" ± {v.mc_se:.3f}" * bool(v.mc_se),
                str(v.failed_replications),
            ]
            for v in self.sensitivity
        ]
        listings = [
            (
                "If the planning values are off",
                ["Change", self.outcome_name, "Without a fit"],
                varied,
            )
        ]
        if len(self.trade_off) > 1:
            rows = [
                [number(a.expected_duration), number(a.cost), a.plan + " (chosen)" * a.chosen]
                for a in self.trade_off
            ]
            title = "Cost against duration (only the chosen plan's power is confirmed)"
            listings.append((title, ["Duration", "Cost", "Plan"], rows))
        return listings


@dataclass(frozen=True)
class PowerPlan(PlanResult):
    power: float
    wanted_power: float
    target: float

    def promise(self) -> str:
        return (
            f"That gives a chance of {wording.percent(self.power)} to show, with "
            f"{wording.stated(self.confidence_level)} confidence, that the index exceeds "
            f"{number(self.target)} (a yield of {wording.stated(math.exp(self.target - 1))})."
        )

    def closing_facts(self) -> Facts:
        return [("Power", self.outcome_text(self.power)), *super().closing_facts()]


def outcome_fields(outcome: Simulated) -> dict[str, Any]:
    return {
        "mc_se": outcome.mc_se,
        "replications": outcome.replications,
        "failed_replications": outcome.failed,
    }


def unmeasured(components: Sequence[PlanningValues]) -> list[str]:
    families = (values.model.family for values in components)
    return [
        f"The plan relies on the bounds of the {label} family, whose coverage is unmeasured. "
        "A simulation study of the planned test measures it (docs/simulations.md)."
        for label in sorted({family.label for family in families if not family.is_calibrated})
    ]


def power_fields(goal: PowerGoal, power: Simulated, failures: float) -> dict[str, Any]:
    """The fields that follow from the goal, for a plan that expects so many failures."""
    warnings = unmeasured(goal.components)
    if failures < 5 and not goal.has_known_shape:
        warnings.append("With under 5 failures, the test will say little about the family.")
    return {
        **outcome_fields(power),
        "power": power.value,
        "wanted_power": goal.power,
        "target": goal.target,
        "confidence_level": goal.level,
        "warnings": tuple(warnings),
    }
