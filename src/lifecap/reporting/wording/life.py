"""A percentile or the mean in words."""

import math
from typing import Any

from lifecap.reporting.wording import numbers
from lifecap.reporting.wording.bounded import OfOneLife
from lifecap.reporting.wording.groups import Acceleration
from lifecap.reporting.wording.tables import Facts, Listing
from lifecap.results import bounds


class LifeResult(bounds.Life, OfOneLife):
    acceleration: Acceleration | None
    title = "Life"
    explanation = (
        "B10 life is the time by which 10% of units fail, and likewise for other percentages. A "
        "target is met when the lower bound exceeds it, and missed when the upper bound falls "
        "short of it. In between, the data do not decide."
    )
    _noun = "Life"

    @property
    def quantity(self) -> str:
        """Such as "B10 life"."""
        return self._quantity_at(self.percent)

    @property
    def _name(self) -> str:
        return numbers.in_unit(f"The {self.quantity}", self._unit)

    def _quantity_at(self, percent: float | None) -> str:
        life = "remaining life" if self.age else "life"
        return f"mean {life}" if percent is None else f"B{percent:g} {life}"

    def _family_cells(self, own: bounds.Alternative) -> dict[str, str]:
        return {numbers.in_unit(k, self._unit): v for k, v in super()._family_cells(own).items()}

    def _number_text(self, value: float | None, rounding: Any = round) -> str:
        far = self.with_families.far_beyond if self.with_families else self.far_beyond
        return numbers.rounded(value, rounding, far, self.target)

    def _at_least(self, unit: str) -> str:
        if self.far_beyond and self.lower_bound > self.far_beyond:
            return f"{numbers.FAR}, which end at {numbers.time_text(self.data_end or 0, unit)}"
        return f"at least {self._number_text(self.lower_bound, math.floor)} {unit}".strip()

    def _in_brief(self, unit: str) -> str:
        return f"it is {self._at_least(unit)}"

    def _claim(self, unit: str) -> str:
        subject = f"the {self.quantity}" + " at the use condition" * bool(self.acceleration)
        if self.age:
            subject += f" of units that have reached {numbers.time_text(self.age, unit)}"
        opening = f"{self._sure} {subject} is {self._at_least(unit)}"
        if not self.lower_bound:
            opening = f"The data alone set no lower bound on {subject}"
        elif self.is_counted and self.lower_bound == self.data_end:
            opening += ", where the data end"
        goal = None if self.target is None else numbers.time_text(self.target, unit)
        most = f"it is at most {self._number_text(self.upper_bound, math.ceil)} {unit}".strip()
        claim = numbers.conclusion(opening, self.verdict, goal, most)
        if self.failure_rate_upper_bound is not None:
            most = _rate_text(self.failure_rate_upper_bound, unit, math.ceil)
            claim += f" The failure rate is at most {most}."
        return f"{claim} {self.note}" if self.estimate is None or not self.lower_bound else claim

    def _time_text(self, value: float | None, rounding: Any = round) -> str:
        text = self._number_text(value, rounding)
        return f"{text} {self._unit}".strip() if text[0].isdigit() else text

    def facts(self) -> Facts:
        estimate = "no estimate" if self.estimate is None else self._time_text(self.estimate)
        lower, upper = self._time_text(self.lower_bound, math.floor), self.upper_bound
        most = numbers.FAR if upper is None else self._time_text(upper, math.ceil)
        rate = self.failure_rate
        return [
            *self._ground_facts(self.sample, self.family, self.parameters, self.fixed),
            (self.quantity[0].upper() + self.quantity[1:], estimate),
            ("Lower bound", lower + numbers.error_text(self.mc_se) * (lower != numbers.FAR)),
            ("Upper bound", "the data give none" if most == numbers.FAR else most),
            *([("Failure rate", _rate_text(rate, self._unit))] if rate else []),
            *self._choice_facts(),
            ("Method", self.method_description),
        ]

    def listings(self) -> list[Listing]:
        lives = [*self.percentiles, *filter(None, [self.mean])]
        others = [own.assumes for own in lives if own.assumes and own.assumes != self.assumes]
        marks = {condition: "*" * n for n, condition in enumerate(dict.fromkeys(others), 1)}
        rows = [
            [
                self._quantity_at(own.percent),
                self._number_text(own.estimate),
                self._number_text(own.lower_bound, math.floor) + marks.get(own.assumes or "", ""),
                self._number_text(own.upper_bound, math.ceil),
                *filter(None, [own.verdict]),
            ]
            for own in lives
        ]
        header = [numbers.in_unit("Life", self._unit), "Estimate", "At least", "At most"]
        header += ["Verdict"] * (self.target is not None)
        title = "Lives" + "".join(f"; {mark} if {condition}" for condition, mark in marks.items())
        return [(title, header, rows)] * (len(rows) > 1) + super().listings()


def _rate_text(rate: float, unit: str, rounding: Any = round) -> str:
    """A FIT is one failure in 10⁹ hours."""
    if unit.lower() in ("h", "hr", "hrs", "hour", "hours"):
        return f"{numbers.digits(rate * 1e9, 3, rounding)} FIT"
    return f"{numbers.digits(rate, 3, rounding)} per {unit.removesuffix('s') or 'unit of time'}"
