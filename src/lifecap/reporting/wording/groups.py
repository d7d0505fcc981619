"""Accelerated tests and comparisons of lots in words."""

import math

from lifecap.models.goodness import REJECTION_LEVEL
from lifecap.regression.laws import LAWS
from lifecap.reporting.wording import numbers
from lifecap.reporting.wording.numbers import number, p_equals, rounded, stated
from lifecap.reporting.wording.result import Result
from lifecap.reporting.wording.tables import Facts, Listing
from lifecap.results import groups
from lifecap.results.groups import GroupTest, LotAnswer

_ENDLESS = 1e6


def group_test_text(test: GroupTest, size: float) -> str:
    if test.p_value is None:
        return f"not tested: {test.note}"
    outcome = "the data speak against it" if test.rejects(size) else "no sign against it"
    freedom = f"{test.degrees_of_freedom} degree{'s' * (test.degrees_of_freedom > 1)} of freedom"
    details = f"likelihood ratio {test.statistic:.2f}, {freedom}{'; ' * bool(test.note)}{test.note}"
    return f"{outcome}: {p_equals(test.p_value)} ({details})"


class Acceleration(groups.Acceleration, Result):
    title = "Accelerated life test"

    @property
    def use_condition(self) -> str:
        return ", ".join(f"{effect.column} {effect.use:g}" for effect in self.effects)

    @property
    def laws(self) -> str:
        return " and ".join(dict.fromkeys(LAWS[effect.law].label for effect in self.effects))

    @property
    def doubts(self) -> list[str]:
        """Sentences against the model, for the headline."""
        held = " with the fixed slope" * any(effect.is_fixed for effect in self.effects)
        tests = {
            f"the {self.laws} law{held}": self.law_test,
            "one shape for all levels": self.shape_test,
        }
        return [
            f"The data speak against {what} ({p_equals(test.p_value)})."
            for what, test in tests.items()
            if test.rejects(REJECTION_LEVEL)
        ]

    def headline(self, unit: str = "") -> str:
        return " ".join(f"The {label.lower()} is {text}." for label, text in self.facts()[1:-2])

    def facts(self) -> Facts:
        facts = [("Use condition", self.use_condition)]
        for effect in self.effects:
            law, (low, high) = LAWS[effect.law], map(number, effect.interval)
            value = f"{number(effect.estimate)} {law.slope_unit}".strip()
            spread = f", {stated(self.confidence_level)} interval {low} to {high}"
            source = f"{'fixed; ' * effect.is_fixed}{law.label} law for {effect.column}"
            label = law.slope_name.replace("_", " ").capitalize()
            facts.append((label, f"{value}{spread * (not effect.is_fixed)} ({source})"))
        return [
            *facts,
            ("Common shape", group_test_text(self.shape_test, REJECTION_LEVEL)),
            ("Stress law", group_test_text(self.law_test, REJECTION_LEVEL)),
        ]

    def listings(self) -> list[Listing]:
        header = [effect.column for effect in self.effects]
        header += ["Units", "Failed", "Acceleration", f"{stated(self.confidence_level)} interval"]
        rows = [
            [
                *(f"{value:g}" for value in level.stresses.values()),
                f"{level.units:,}",
                f"{level.failures:,}",
                rounded(level.acceleration_factor),
                " to ".join(map(rounded, level.interval)) if len(set(level.interval)) > 1 else "–",
            ]
            for level in self.levels
        ]
        return [("How much faster units age than in use", header, rows)]


class LotsResult(groups.Lots, Result):
    title = "Comparison of lots"
    explanation = (
        "A small p-value shows that the lots differ. A large one does not show that they are "
        "alike: the interval of each ratio says how far apart they may be. The intervals hold "
        "one at a time, not all at once."
    )

    def headline(self, unit: str = "") -> str:
        condition = f"{'Only if' if self.doubts else 'If'} {self.assumes}, "
        return " ".join([*self.doubts, condition + numbers.lowered(self._claim())])

    def _claim(self) -> str:
        size, p_text = 1 - self.confidence_level, p_equals(self.life_test.p_value)
        sure = f"With {numbers.stated(self.confidence_level)} confidence"
        compared = [lot for lot in self.lots if lot.lot != self.reference and _span(lot)]
        if self.shape_test.rejects(size):
            compared = []
        if self.differ:
            ways = (("shape", self.shape_test), ("scale", self.scale_test))
            how = [
                f"in {way} ({p_equals(test.p_value)})" for way, test in ways if test.rejects(size)
            ]
            opening = f"The lots differ {' and '.join(how) or f'({p_text})'}."
        else:
            opening = (
                f"The data do not show that the lots differ ({p_text}), nor that they are alike."
            )
        # Among several lots that may be alike, the most extreme ratio would mislead.
        if not compared or (len(self.lots) > 2 and not self.differ):
            return opening
        # The one that is surest to differ.
        lot = max(
            compared,
            key=lambda o: max(o.ratio_lower_bound or 0, 1 / (o.ratio_upper_bound or math.inf)),
        )
        return f"{opening} {sure}, {lot.lot} lasts {_span(lot)} times as long as {self.reference}."

    def facts(self) -> Facts:
        size, held = 1 - self.confidence_level, f" (fixed: {', '.join(self.fixed)})"
        family = numbers.family_label(self.family) + held * bool(self.fixed)
        if not self.is_family_named:
            family = f"{family} fits best; tests and ratios are the most cautious of several"
        return [
            ("Data", f"{self.sample} in {len(self.lots)} lots"),
            ("Family", family),
            ("One life for all", group_test_text(self.life_test, size)),
            ("One shape", group_test_text(self.shape_test, size)),
            ("One scale", group_test_text(self.scale_test, size)),
        ]

    def listings(self) -> list[Listing]:
        header = [
            ", ".join(self.by),
            "Units",
            "Failed",
            numbers.in_unit(f"B{self.percent:g} life", self._unit),
            "At least",
            "At most",
        ]
        header += [
            f"Life over {self.reference}",
            f"{numbers.stated(self.confidence_level)} interval",
        ]
        rows = [
            [
                lot.lot,
                f"{lot.units:,}",
                f"{lot.failures:,}",
                numbers.rounded(lot.estimate, round, lot.far_beyond),
                numbers.rounded(lot.lower_bound, math.floor, lot.far_beyond)
                + "*" * (self.with_families is not None and lot.assumes is not None),
                numbers.rounded(lot.upper_bound, math.ceil, lot.far_beyond),
                rounded(lot.ratio) if lot.ratio else "–",
                (lot.lot != self.reference and _span(lot)) or "–",
            ]
            for lot in self.lots
        ]
        title = "Each lot"
        if self.with_families:
            early = next((f" (* if {lot.assumes})" for lot in self.lots if lot.assumes), "")
            title = f"Each lot, with its own life from counting{early}"
        fits = [
            [lot.lot, numbers.fit_text(lot.family, lot.parameters) if lot.family else "no fit"]
            for lot in self.lots
        ]
        return [(title, header, rows), ("Each lot's own fit", [header[0], "Parameters"], fits)]


def _span(lot: LotAnswer) -> str:
    """The interval of the ratio, without an end that says nothing."""
    low, high = lot.ratio_lower_bound or 0, lot.ratio_upper_bound or math.inf
    if low > 1 / _ENDLESS and high < _ENDLESS:
        return f"{rounded(low)} to {rounded(high)}"
    if low > 1 / _ENDLESS:
        return f"at least {rounded(low)}"
    return f"at most {rounded(high)}" if high < _ENDLESS else ""
