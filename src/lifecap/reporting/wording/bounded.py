"""What the wording of all bounds shares: their conditions, doubts and alternatives."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from lifecap.reporting.wording import numbers
from lifecap.reporting.wording.groups import Acceleration
from lifecap.reporting.wording.result import Result
from lifecap.reporting.wording.tables import Facts, Listing
from lifecap.results import bounds
from lifecap.samples.sample import SampleSummary


class Bounded(bounds.Bounded, Result):
    confidence_level: float

    @property
    def _name(self) -> str:
        """That of the target, for a table."""
        raise NotImplementedError

    @property
    def _sure(self) -> str:
        kind = "posterior probability" if self.is_credible else "confidence"
        return f"With {numbers.stated(self.confidence_level)} {kind}"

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
        """The priors of a table of methods, and the family that sets the bound."""
        facts = [("Bayes methods", own.priors) for own in self.methods if own.priors][:1]
        if not self.alternatives or self.is_counted:
            return facts
        lowest = min(self.alternatives, key=lambda each: each.lower_bound)
        return [*facts, ("Bound set by", ", ".join(map(numbers.family_label, lowest.families)))]

    def listings(self) -> list[Listing]:
        return [*self._method_listings(), *self._family_listings()]

    def _family_listings(self) -> list[Listing]:
        rows = [
            [
                ", ".join(map(numbers.family_label, a.families)),
                *self._family_cells(a).values(),
                *filter(None, [a.verdict]),
            ]
            for a in self.alternatives
        ]
        if not rows:
            return []
        first = self.alternatives[0]
        header = ["Family", *self._family_cells(first), *["Verdict"] * bool(first.verdict)]
        return [("If the life is of one of these families", header, rows)]

    def _family_cells(self, own: bounds.Alternative) -> dict[str, str]:
        lower = self._number_text(own.lower_bound, math.floor)
        return {"Estimate": self._number_text(own.estimate), "Lower bound": lower}

    def _method_listings(self) -> list[Listing]:
        if not self.methods:
            return []
        level, text = numbers.stated(self.confidence_level), _in_even_decimals(self.methods)
        header = ["Method", "Estimate", "Standard error", f"{level} interval"]
        rows = [
            [*_method_cells(own, text), text(own.lower_bound), own.note or own.coverage]
            for own in self.methods
        ]
        error = numbers.error_text(max(own.mc_se for own in self.methods))
        title = f"{self._name}, by each method{error.replace('error', 'errors up to')}"
        listings = [(title, [*header, f"{level} lower bound", "Coverage"], rows)]
        rows = []
        for name in dict.fromkeys(own.parameter for own in self.parameter_methods):
            group = [own for own in self.parameter_methods if own.parameter == name]
            rows += [[str(name), *_method_cells(own, _in_even_decimals(group))] for own in group]
        parameters = "The parameters, by each method", ["Parameter", *header], rows
        return listings + [parameters] * bool(rows)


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
            label = "Best fit" if self.bound_set_by else "Family"
            means = " (posterior means)" * (self.is_credible and bool(parameters))
            facts.append((label, numbers.fit_text(family, parameters, fixed) + means))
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
                numbers.fit_text(mode.family, mode.parameters) if mode.family else "counted",
            ]
            for mode in self.modes
        ]
        alone = numbers.in_unit(f"{self._noun} alone", self._unit * (self._noun == "Life"))
        header = ["Cause", "Failures", "Share of risk", alone, "Without it", "Fit"]
        return [("Causes of failure", header, rows)] if rows else []


def _in_even_decimals(answers: Sequence[bounds.MethodAnswer]) -> Callable[[float | None], str]:
    """As many as give the smallest standard error two digits."""
    sizes = [own.standard_error or abs(own.estimate or 0) / 30 for own in answers]
    decimals = 1 - math.floor(math.log10(min(filter(None, sizes), default=1)))

    def text(value: float | None) -> str:
        if value is None or not (abs(value) < 1e12 and decimals < 10):
            return numbers.number(value)
        return f"{value:,.{max(decimals, 0)}f}"

    return text


def _method_cells(own: bounds.MethodAnswer, text: Callable[[float | None], str]) -> list[str]:
    span = " to ".join(map(text, own.interval or ())) or "–"
    return [own.label, text(own.estimate), text(own.standard_error), span]
