"""What the wording of all bounds shares: their conditions, doubts and alternatives."""

import math
from typing import Any

from lifecap.reporting.wording import numbers
from lifecap.reporting.wording.groups import Acceleration
from lifecap.reporting.wording.numbers import parameter_text
from lifecap.reporting.wording.result import Result
from lifecap.reporting.wording.tables import Facts, Listing
from lifecap.results import bounds
from lifecap.samples.sample import SampleSummary


class Bounded(bounds.Bounded, Result):
    def _claim(self, unit: str) -> str:
        """The answer, if its models are right."""
        raise NotImplementedError

    def _in_brief(self, unit: str) -> str:
        """The lower bound, to follow the claim of another answer."""
        raise NotImplementedError

    def headline(self, unit: str = "") -> str:
        claim = numbers.provided(self.assumes, self._claim(unit))
        # The other answers are of this class too.
        free: Any = self.without_family
        other: Any = self.with_families
        if self.family_in_doubt:
            without = free and f"With no family named: {numbers.lowered(free.headline(unit))}"
            parts = (*self.doubts, without, claim.replace("If ", "Only if ", 1))
            return " ".join(filter(None, parts))
        if not (other and self._counts_somewhere):
            return claim
        second = f"{'Only if' if other.doubts else 'If'} {other.assumes}, {other._in_brief(unit)}."
        return " ".join([claim, *other.doubts, second])

    @property
    def _counts_somewhere(self) -> bool:
        """If not, the answer of the plausible families is this one."""
        return self.is_counted

    def _number_text(self, value: float | None, rounding: Any = round) -> str:
        return numbers.number(value, rounding)

    def _choice_facts(self) -> Facts:
        return (
            [("Bound set by", self.bound_set_by)]
            if self.bound_set_by and not self.is_counted
            else []
        )

    def listings(self) -> list[Listing]:
        if not self.alternatives:
            return []
        has_share = self.alternatives[0].share_lower_bound is not None
        rows = [
            [
                ", ".join(a.families),
                self._number_text(a.estimate),
                self._number_text(a.lower_bound, math.floor),
                *([] if a.share_lower_bound is None else [numbers.at_least(a.share_lower_bound)]),
                a.verdict or "–",
            ]
            for a in self.alternatives
        ]
        header = ["Family", "Estimate", "Lower bound", *["At least"] * has_share, "Verdict"]
        return [("If the life is of one of these families", header, rows)]


class OfOneLife(bounds.OfOneLife, Bounded):
    acceleration: Acceleration | None
    _noun = ""

    def headline(self, unit: str = "") -> str:
        if not (self.acceleration and self.acceleration.doubts):
            return super().headline(unit)
        doubts = " ".join([*self.acceleration.doubts, *self.doubts])
        return f"{doubts} Only if {self.assumes} after all, {numbers.lowered(self._claim(unit))}"

    def _ground_facts(
        self, sample: SampleSummary, family: str | None, parameters: dict, fixed: tuple[str, ...]
    ) -> Facts:
        facts = [("Data", str(sample))]
        if family and not self.modes:
            fitted = numbers.parameter_text(parameters) or "no finite estimate"
            held = f" (fixed: {', '.join(fixed)})" if fixed else ""
            facts.append(
                ("Best fit" if self.bound_set_by else "Family", f"{family}: {fitted}{held}")
            )
        if self.main_mode:
            facts.append(("Dominant cause", self.main_mode))
        return facts + (self.acceleration.facts() if self.acceleration else [])

    def listings(self) -> list[Listing]:
        stresses = self.acceleration.listings() if self.acceleration else []
        return [*self._mode_listing(), *stresses, *super().listings()]

    def _mode_listing(self) -> list[Listing]:
        def bounded(estimate: float | None, lower: float | None) -> str:
            if estimate is None:
                return "–"
            return (
                f"{self._number_text(estimate)} (at least {self._number_text(lower, math.floor)})"
            )

        rows = [
            [
                mode.cause,
                f"{mode.failures:,}",
                "–" if mode.share is None else f"{mode.share:.0%}",
                bounded(mode.estimate, mode.lower_bound),
                bounded(mode.estimate_without, mode.lower_bound_without),
                f"{mode.family}: {parameter_text(mode.parameters)}" if mode.family else "counted",
            ]
            for mode in self.modes
        ]
        alone = f"{self._noun} alone"
        header = ["Cause", "Failures", "Share of risk", alone, "Without it", "Fit"]
        return [("Causes of failure", header, rows)] if rows else []
