"""Plans in words."""

import math
from typing import cast

from lifecap.reporting.wording import numbers
from lifecap.reporting.wording.numbers import number, time_text
from lifecap.reporting.wording.result import Result
from lifecap.reporting.wording.tables import Facts, Listing
from lifecap.results import plans
from lifecap.samples.designs import InspectionDesign, ProgressiveDesign
from lifecap.samples.schemes import format_scheme

_NO_FAMILY = ("Family", "the analysis needs none, since the test runs to the limit")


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

    def truth_text(self, index: float) -> str:
        return truth_text(1 - index, as_index=False)

    def closing_facts(self) -> Facts:
        facts = [("Analyse with", self.command)]
        for own in self.planning_values:
            parts = [numbers.parameter_text(own.parameters)]
            parts.append(f"known: {', '.join(own.fixed)}" if own.fixed else "")
            parts.append("" if own.limit is None else f"limit {time_text(own.limit, self._unit)}")
            parts.append("" if own.true_index is None else self.truth_text(own.true_index))
            guesses = "; ".join(filter(None, parts))
            facts.append(("Assumed", f"{own.family}: {guesses}" if own.family else guesses))
        best = "proven best" if self.proven_best else "the best found, not proven best"
        return [*facts, ("Search", best)]

    def listings(self) -> list[Listing]:
        is_simulated = any(v.mc_se or v.failed_replications for v in self.sensitivity)
        varied = [
            [v.change, _with_error(v.value, v.mc_se), *[str(v.failed_replications)] * is_simulated]
            for v in self.sensitivity
        ]
        header = ["Change", self.outcome_name, *["Without a fit"] * is_simulated]
        listings = [("If the planning values are off", header, varied)]
        if len(self.trade_off) > 1:
            rows = [
                [number(a.expected_duration), number(a.cost), a.plan + " (chosen)" * a.chosen]
                for a in self.trade_off
            ]
            title = "Cost against duration (only the chosen plan's power is confirmed)"
            duration = "Duration" + f" ({self._unit})" * bool(self._unit)
            listings.append((title, [duration, "Cost", "Plan"], rows))
        return listings


class DemonstrationPlan(plans.DemonstrationPlan, PlanResult):
    title = "Demonstration plan"
    explanation = (
        "The test is passed if no more units fail than are allowed. Its size keeps the chance that "
        "a product which misses the target passes below one minus the confidence level. Every "
        "figure is exact."
    )

    def headline(self, unit: str = "") -> str:
        units, duration = _counted(self.units, "unit"), _lasting(self.duration, unit)
        test = f"Test {units} for {duration}"
        if self.total_time and self.units == 1:
            test = f"Run any number of units for {duration} in all"
        elif self.total_time and self.failures_allowed:
            test += ", and replace at once any that fail"
        if self.target_mean:
            shown = f"the mean life exceeds {time_text(self.target_mean, unit)}"
        else:
            share, limit = numbers.stated(self.target_yield or 0), time_text(self.limit or 0, unit)
            shown = f"at least {share} of units outlive {limit}"
        sentences = [
            numbers.provided(self.assumes, f"{test}."),
            f"A pass, with {_allowance(self.failures_allowed)}, shows with "
            f"{numbers.stated(self.confidence_level)} confidence that {shown}.",
        ]
        if self.power is not None:
            truth = f"a yield of {numbers.stated(self.true_yield or 0)}"
            if self.true_mean:
                truth = f"a mean life of {time_text(self.true_mean, unit)}"
            sentences.append(
                f"A product with {truth} has a chance of {_chance(self.power)} to pass."
            )
        return " ".join(sentences)

    def facts(self) -> Facts:
        is_free = bool(self.total_time) and self.units == 1
        size = [("Units", f"{self.units:,}"), ("Duration", time_text(self.duration, self._unit))]
        facts = size * (not is_free)
        if self.total_time:
            facts.append(("Total running time", time_text(self.total_time, self._unit)))
        facts.append(("Failures allowed", f"{self.failures_allowed:,}"))
        if self.power is not None:
            facts.append(("Chance to pass", self.outcome_text(self.power)))
        return [*facts, *self.analysis_facts(self._unit), ("Analyse with", self.command)]

    def analysis_facts(self, unit: str) -> Facts:
        if not self.assumes:
            return [_NO_FAMILY]
        if self.yield_at_end is None:
            return []
        share, end = f"{100 * self.yield_at_end:.13g}%", time_text(self.duration, unit)
        return [("At the test's end", f"with this shape, the target is that {share} outlive {end}")]

    def listings(self) -> list[Listing]:
        rows = [[v.change, f"{v.value:.3f}"] for v in self.sensitivity]
        rows[0][0] += " (the target)"
        return [("Other products", ["Product", "Chance to pass"], rows), *self.shape_listings()]

    def shape_listings(self) -> list[Listing]:
        rows = [[v.change, numbers.at_least(v.value)] for v in self.wrong_shape]
        header = ["True shape", "Confidence that a pass gives"]
        return [("If the shape is not as assumed", header, rows)] * bool(rows)


class PowerPlan(plans.PowerPlan, PlanResult):
    @property
    def _test(self) -> DemonstrationPlan | None:
        return cast(DemonstrationPlan | None, self.demonstration)

    def instruction(self, unit: str) -> str:
        """What to do, as a sentence, if the test is no demonstration."""
        raise NotImplementedError

    def tested(self) -> str:
        """What goes on test in a demonstration."""
        raise NotImplementedError

    def headline(self, unit: str = "") -> str:
        shown = f"the yield exceeds {numbers.stated(self.target_yield)}"
        if self.asked_as_index:
            share = numbers.stated(self.target_yield)
            shown = f"the index exceeds {number(self.target)} (a yield of {share})"
        opening = self.instruction(unit)
        if self.failures_allowed is not None:
            test = self._test
            end = "to its limit" if len(self.planning_values) > 1 else "to the limit"
            end = f"for {_lasting(test.duration, unit)}" if test else end
            opening = numbers.provided(
                test.assumes if test else None,
                f"Test {self.tested()} {end}, and allow {_allowance(self.failures_allowed)}.",
            )
        return (
            f"{opening} That gives a chance of {_chance(self.power)} to show, with "
            f"{numbers.stated(self.confidence_level)} confidence, that {shown}."
        )

    def truth_text(self, index: float) -> str:
        return truth_text(1 - index, self.asked_as_index)

    def closing_facts(self) -> Facts:
        facts = [("Power", self.outcome_text(self.power))]
        if self.failures_allowed is not None:
            test, allowed = self._test, ("Failures allowed", f"{self.failures_allowed:,}")
            facts = [allowed, *facts, *(test.analysis_facts(self._unit) if test else [_NO_FAMILY])]
        elif self.power_without_family is not None:
            power = _with_error(self.power_without_family, self.power_without_family_mc_se)
            facts.append(("Without --family", f"the power is {power}{self.counted_how()}"))
        return [*facts, *super().closing_facts()]

    def counted_how(self) -> str:
        """What the power without the family depends on, that the plan leaves open."""
        return ""

    def listings(self) -> list[Listing]:
        shapes = self._test.shape_listings() if self._test else []
        return [*super().listings(), *shapes]


class FailuresPlan(plans.FailuresPlan, PowerPlan):
    def instruction(self, unit: str) -> str:
        among = "" if self.units is None else f" among {self.units:,} units"
        return f"Run the test to {_counted(self.failures, 'failure')}{among}."

    def counted_how(self) -> str:
        open_ = [f"{self.failures:,} units"] * (self.units is None)
        open_ += [numbers.parameter_text(self.stand_ins)] * bool(self.stand_ins)
        return f", with {' and '.join(open_)}" * bool(open_)

    def tested(self) -> str:
        return _counted(self.units or 0, "unit")

    def facts(self) -> Facts:
        units = (
            "any number; more units end the test sooner"
            if self.units is None
            else f"{self.units:,}"
        )
        failures = [("Failures", f"{self.failures:,}")] * (self.failures_allowed is None)
        return [*failures, ("Units", units), *self.closing_facts()]


class InspectionPlan(plans.InspectionPlan, PowerPlan):
    def tested(self) -> str:
        return _counted(self.units, "unit") + " of each component" * (len(self.planning_values) > 1)

    def instruction(self, unit: str) -> str:
        end, visits = (
            _lasting(self.expected_duration, unit),
            _counted(self.inspections, "inspection"),
        )
        return f"Test {self.tested()} for {end}, with {visits}."

    def facts(self) -> Facts:
        withdrawals = f"{self.removal:.0%} of the survivors, at random, at each inspection"
        times = ", ".join(f"{time:.10g}" for time in self.times)
        return [
            ("Units", f"{self.units:,}"),
            ("Inspect at", f"{times} {self._unit}".strip()),
            ("Withdraw", withdrawals if self.removal else "none before the end"),
            ("Expected failures", ", ".join(f"{count:.1f}" for count in self.expected_failures)),
            ("Expected cost", number(self.cost)),
            *self.closing_facts(),
        ]


class ProgressivePlan(plans.ProgressivePlan, PowerPlan):
    def tested(self) -> str:
        return _groups(self.groups, self.group_size)

    def instruction(self, unit: str) -> str:
        duration = f"{number(self.expected_duration)} {unit}".strip()
        return (
            f"Test {self.tested()} until failure {self.failures:,}; expect it to last {duration}."
        )

    def facts(self) -> Facts:
        steps = [f"{n} at failure {i}" for i, n in enumerate(self.removed, 1) if n]
        withdrawals = (
            "; ".join(steps) if len(steps) <= 4 else f"{self.scheme} (v*r: v at r failures)"
        )
        course = [
            ("Failures", f"{self.failures:,}, each of which ends its group"),
            ("Groups to withdraw", withdrawals or "none"),
            ("Expected duration", f"{number(self.expected_duration)} {self._unit}".strip()),
        ]
        if self.demonstration:
            course = [("Duration", time_text(self.expected_duration, self._unit))]
        return [
            ("Units", f"{self.units:,} in {_counted(self.groups, 'group')} of {self.group_size}"),
            *course,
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


def truth_text(hazard: float, as_index: bool) -> str:
    """A product with this H at the limit, in the terms in which the target was given."""
    if as_index:
        return f"true index {1 - hazard:.{max(5, 2 - math.floor(math.log10(hazard)))}g}"
    return f"true yield {numbers.stated(math.exp(-hazard))}"


def design_text(design: plans.PassFail | ProgressiveDesign | InspectionDesign) -> str:
    if isinstance(design, plans.PassFail):
        tested = _groups(design.units // design.group_size, design.group_size)
        return f"{tested}, allowing {_allowance(design.allowed)}"
    if isinstance(design, ProgressiveDesign):
        tested, scheme = _groups(design.groups, design.group_size), format_scheme(design.removed)
        return f"{tested} until failure {design.failures:,}, scheme {scheme}"
    removal = f", {design.removal[0]:.0%} withdrawn at each" * bool(design.removal[0])
    return f"{design.units:,} units, inspections: {len(design.times)}{removal}"


def _groups(groups: int, size: int) -> str:
    return _counted(groups, "unit") if size == 1 else f"{_counted(groups, 'group')} of {size}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _allowance(allowed: int) -> str:
    return f"at most {_counted(allowed, 'failure')}" if allowed else "no failure"


def _lasting(time: float, unit: str) -> str:
    return "a time of " * (not unit) + time_text(time, unit)


def _chance(chance: float) -> str:
    return "over 99.99%" if chance > 0.9999 else numbers.percent(chance)


def _with_error(value: float, mc_se: float) -> str:
    return f"{value:.3f}" + f" ± {mc_se:.3f}" * bool(mc_se)
