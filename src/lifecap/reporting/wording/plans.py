"""Plans in words."""

import math

from lifecap.reporting.wording import numbers
from lifecap.reporting.wording.numbers import number, time_text
from lifecap.reporting.wording.result import Result
from lifecap.reporting.wording.tables import Facts, Listing
from lifecap.results import plans
from lifecap.samples.designs import InspectionDesign, ProgressiveDesign
from lifecap.samples.schemes import format_scheme


class PlanResult(plans.Plan, Result):
    title = "Life-test plan"
    explanation = (
        "Designs are compared by their large-sample information. The chosen one is then confirmed "
        "by simulating the analysis that lifecap will really run, unless its power is exact. "
        "Figures after ± are Monte Carlo standard errors."
    )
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
            parts = [numbers.parameter_text(values.parameters)]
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


class PowerPlan(plans.PowerPlan, PlanResult):
    def promise(self) -> str:
        return (
            f"That gives a chance of {numbers.percent(self.power)} to show, with "
            f"{numbers.stated(self.confidence_level)} confidence, that the index exceeds "
            f"{number(self.target)} (a yield of {numbers.stated(math.exp(self.target - 1))})."
        )

    def closing_facts(self) -> Facts:
        return [("Power", self.outcome_text(self.power)), *super().closing_facts()]


class FailuresPlan(plans.FailuresPlan, PowerPlan):
    def headline(self, unit: str = "") -> str:
        among = "" if self.units is None else f" among {self.units:,} units"
        count = f"{self.failures:,} failure{'s' * (self.failures != 1)}"
        return f"Run the test to {count}{among}. {self.promise()}"

    def facts(self) -> Facts:
        units = (
            "any number; more units end the test sooner"
            if self.units is None
            else f"{self.units:,}"
        )
        return [("Failures", f"{self.failures:,}"), ("Units", units), *self.closing_facts()]


class InspectionPlan(plans.InspectionPlan, PowerPlan):
    def headline(self, unit: str = "") -> str:
        each = " of each component" * (len(self.planning_values) > 1)
        end = time_text(self.expected_duration, unit)
        visits = f"{self.inspections} inspection{'s' * (self.inspections > 1)}"
        return (
            f"Test {self.units:,} units{each} for a time of {end}, with {visits}. {self.promise()}"
        )

    def facts(self) -> Facts:
        withdrawals = f"{self.removal:.0%} of the survivors, at random, at each inspection"
        return [
            ("Units", f"{self.units:,}"),
            ("Inspect at", ", ".join(f"{time:g}" for time in self.times)),
            ("Withdraw", withdrawals if self.removal else "none before the end"),
            ("Expected failures", ", ".join(f"{count:.1f}" for count in self.expected_failures)),
            ("Expected cost", number(self.cost)),
            *self.closing_facts(),
        ]


class ProgressivePlan(plans.ProgressivePlan, PowerPlan):
    def headline(self, unit: str = "") -> str:
        design = ProgressiveDesign(self.removed, self.group_size)
        duration = f"{number(self.expected_duration)} {unit}".strip()
        return f"Test {_describe(design)}; expect it to last {duration}. {self.promise()}"

    def facts(self) -> Facts:
        steps = [f"{n} at failure {i}" for i, n in enumerate(self.removed, 1) if n]
        withdrawals = (
            "; ".join(steps) if len(steps) <= 4 else f"{self.scheme} (v*r: v at r failures)"
        )
        return [
            ("Units", f"{self.units:,} in {self.groups:,} groups of {self.group_size}"),
            ("Failures", f"{self.failures:,}, each of which ends its group"),
            ("Groups to withdraw", withdrawals or "none"),
            ("Expected duration", number(self.expected_duration)),
            ("Expected cost", number(self.cost)),
            *self.closing_facts(),
        ]


class StrengthPlan(plans.StrengthPlan, PlanResult):
    outcome_name = "Mean width"

    def headline(self, unit: str = "") -> str:
        return (
            f"Measure {self.strength_units:,} strengths and {self.stress_units:,} stresses. The "
            f"{numbers.stated(self.confidence_level)} interval will be {self.width:.3g} wide "
            "on average."
        )

    def facts(self) -> Facts:
        return [
            ("Strength", f"{self.strength_units:,} units, {self.strength_failures:,} observed"),
            ("Stress", f"{self.stress_units:,} units, {self.stress_failures:,} observed"),
            ("Assumed reliability", numbers.number(self.reliability)),
            ("Mean width", self.outcome_text(self.width)),
            ("Cost", numbers.number(self.cost)),
            *self.closing_facts(),
        ]


def _describe(design: ProgressiveDesign) -> str:
    units = "units" if design.group_size == 1 else f"groups of {design.group_size}"
    return f"{design.groups:,} {units} until failure {design.failures:,}"


def scheme_text(design: ProgressiveDesign) -> str:
    return f"{_describe(design)}, scheme {format_scheme(design.removed)}"


def schedule_text(design: InspectionDesign) -> str:
    removal = f", {design.removal[0]:.0%} withdrawn at each" * bool(design.removal[0])
    return f"{design.units:,} units, inspections: {len(design.times)}{removal}"
