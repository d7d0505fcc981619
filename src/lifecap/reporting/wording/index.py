"""The index of one sample, and that of a product, in words."""

import math
from typing import Any

from lifecap.reporting.wording import numbers
from lifecap.reporting.wording.bounded import Bounded, OfOneLife
from lifecap.reporting.wording.groups import Acceleration
from lifecap.reporting.wording.numbers import number
from lifecap.reporting.wording.tables import Facts, Listing
from lifecap.results import bounds
from lifecap.results.record import MET, NOT_SHOWN


class IndexBounds(bounds.IndexBounds, Bounded):
    explanation = (
        "The index is 1 + ln(yield), where the yield is the share of units that outlive the limit. "
        "A target is met when the lower bound exceeds it, and missed when the upper bound falls "
        "short of it. In between, the data do not decide."
    )

    @property
    def _name(self) -> str:
        return "The index"

    def _family_cells(self, own: bounds.Alternative) -> dict[str, str]:
        least = numbers.at_least(own.share_lower_bound or 0, self.target_yield)
        if self.is_asked_as_yield:
            return {"Yield": numbers.percent(math.exp(own.estimate - 1)), "At least": least}
        return super()._family_cells(own) | {"Yield at least": least}

    def _blind_spot(self, unit: str) -> str:
        return self.model_free_note

    def _number_text(self, value: float | None, rounding: Any = round) -> str:
        return numbers.index_text(value, rounding)

    def _in_brief(self, unit: str) -> str:
        unseen = ", which the data cannot check" * bool(self.model_free_note)
        return f"at least {numbers.at_least(self.yield_lower_bound, self.target_yield)} do{unseen}"

    def _claim_about(self, outcome: str, unit: str = "") -> str:
        """The claim, for a yield that `outcome` describes."""
        opening = (
            f"{self._sure} at least "
            f"{numbers.at_least(self.yield_lower_bound, self.target_yield)} of {outcome}"
        )
        if self.is_out_of_sight:
            opening = (
                f"The data alone set no lower bound on how many {outcome}: {self._blind_spot(unit)}"
            )
        if self.upper_bound is None and self.verdict == NOT_SHOWN and self.target_yield:
            goal = numbers.stated(self.target_yield)
            return f"{opening}; the published test does not show that the target of {goal} is met."
        return numbers.claim(opening, self.verdict, self.target_yield, self.yield_upper_bound)

    def _bound_facts(self, symbol: str) -> Facts:
        share = numbers.percent(self.yield_estimate)
        least, free = numbers.at_least(self.yield_lower_bound), self.model_free_yield_lower_bound
        lower = numbers.index_text(self.lower_bound, math.floor)
        bound = f"lower bound {lower}{numbers.error_text(self.mc_se * (self.lower_bound > -100))}"
        most = "" if self.yield_upper_bound is None else numbers.at_most(self.yield_upper_bound)
        index = f"Index {symbol}", f"{numbers.index_text(self.estimate)}, {bound}"
        facts = [
            *[index] * (not self.is_asked_as_yield),
            ("Yield", f"{share}, lower bound {least}" + f", upper bound {most}" * bool(most)),
            *self._choice_facts(),
        ]
        if self.is_out_of_sight:
            facts = [("Yield", f"no estimate and no lower bound from counting; upper bound {most}")]
        elif not self.is_counted:
            counted = f"no bound: {self.model_free_note}"
            counted = counted if free is None else f"lower bound {numbers.at_least(free)}"
            facts.append(("Model-free yield", counted))
        if self.target_yield is not None:
            goal = (
                numbers.stated(self.target_yield) if self.is_asked_as_yield else number(self.target)
            )
            facts.append(("Target", f"{goal}, p-value {numbers.p_text(self.p_value)}"))
        return facts


class IndexResult(bounds.Index, IndexBounds, OfOneLife):
    acceleration: Acceleration | None
    title = "Lifetime performance"
    _noun = "Index"

    def _blind_spot(self, unit: str) -> str:
        if self.data_end is None or self.limit <= self.data_end:
            return self.model_free_note
        return f"they end at {numbers.time_text(self.data_end + (self.age or 0), unit)}"

    def _claim(self, unit: str) -> str:
        outcome = f"units outlive {numbers.time_text(self.limit, unit)}"
        if self.age:
            age, limit = (numbers.time_text(time, unit) for time in (self.age, self.limit))
            outcome = f"the units that have reached {age} last {limit} more"
        if self.acceleration:
            outcome += " at the use condition"
        if not (test := self.bayes_test) or self.target_yield is None:
            return self._claim_about(outcome, unit)
        side = "above" if self.verdict == MET else "not above"
        return (
            f"The posterior probability that over {numbers.stated(self.target_yield)} of {outcome} "
            f"is {numbers.percent(test.support)}, {side} the {numbers.percent(test.needed)} that "
            f"the losses ask for; by the Bayes test the target is {self.verdict}."
        )

    def facts(self) -> Facts:
        facts = self._ground_facts(self.sample, self.family, self.parameters, self.fixed)
        facts += self._bound_facts("C_L")
        return [*facts, ("Method", self.method_description)]


class OverallResult(bounds.Overall, IndexBounds):
    components: tuple[IndexResult, ...]
    title = "Lifetime performance of several components"
    explanation = f"{IndexBounds.explanation} The components are taken as independent."

    @property
    def _counts_somewhere(self) -> bool:
        return any(part.is_counted for part in self.components)

    def _claim(self, unit: str) -> str:
        return self._claim_about("products have every component outlive its limit")

    def facts(self) -> Facts:
        facts = [
            (f"Data {place}", str(part.sample)) for place, part in enumerate(self.components, 1)
        ] + self._bound_facts("C_T")
        if test := self.every_component:
            share = numbers.stated(math.exp(test.component_target - 1))
            whole = "Does the product as a whole meet the target?"
            each = f"Does each component reach an equal share of it, a yield of {share}?"
            proviso = ", if the families are right" * self.family_in_doubt
            facts += [
                ("Direct test", f"{whole} {str(self.verdict).capitalize()}{proviso}."),
                (
                    "Intersection-union",
                    f"{each} {test.verdict.capitalize()} (p-value {numbers.p_text(test.p_value)}).",
                ),
            ]
        return [*facts, ("Method", self.method_description)]

    def listings(self) -> list[Listing]:
        rows = []
        for place, part in enumerate(self.components, 1):
            row = {
                "No.": str(place),
                "Family": "counted"
                if part.is_counted
                else numbers.family_label(part.family or "causes"),
                numbers.in_unit("Limit", self._unit): numbers.time_text(part.limit, ""),
            }
            if not self.is_asked_as_yield:
                row["Index"] = "–" if part.is_out_of_sight else numbers.index_text(part.estimate)
                row["Lower bound"] = numbers.index_text(part.lower_bound, math.floor)
            row["Yield"] = "–" if part.is_out_of_sight else numbers.percent(part.yield_estimate)
            row["At least"] = numbers.at_least(part.yield_lower_bound)
            rows.append(row | ({"Verdict": part.verdict} if part.verdict else {}))
        table = "Components", list(rows[0]), [list(row.values()) for row in rows]
        return [table, *self._method_listings()]
