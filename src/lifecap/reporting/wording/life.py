"""A percentile or the mean in words."""

import math
from typing import Any

from lifecap.reporting.wording import numbers
from lifecap.reporting.wording.bounded import OfOneLife
from lifecap.reporting.wording.groups import Acceleration
from lifecap.reporting.wording.tables import Facts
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
        return "mean life" if self.percent is None else f"B{self.percent:g} life"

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
        sure = f"With {numbers.stated(self.confidence_level)} confidence"
        subject = f"the {self.quantity}" + " at the use condition" * bool(self.acceleration)
        opening = f"{sure} {subject} is {self._at_least(unit)}"
        if not self.lower_bound:
            opening = f"The data alone set no lower bound on {subject}"
        elif self.is_counted and self.lower_bound == self.data_end:
            opening += ", where the data end"
        goal = None if self.target is None else numbers.time_text(self.target, unit)
        most = f"it is at most {self._number_text(self.upper_bound, math.ceil)} {unit}".strip()
        claim = numbers.conclusion(opening, self.verdict, goal, most)
        return f"{claim} {self.note}" if self.estimate is None or not self.lower_bound else claim

    def facts(self) -> Facts:
        estimate = "no estimate" if self.estimate is None else self._number_text(self.estimate)
        lower, upper = self._number_text(self.lower_bound, math.floor), self.upper_bound
        most = numbers.FAR if upper is None else self._number_text(upper, math.ceil)
        return [
            *self._ground_facts(self.sample, self.family, self.parameters, self.fixed),
            (self.quantity[0].upper() + self.quantity[1:], estimate),
            ("Lower bound", lower + numbers.error_text(self.mc_se) * (lower != numbers.FAR)),
            ("Upper bound", "the data give none" if most == numbers.FAR else most),
            *self._choice_facts(),
            ("Method", self.method_description),
        ]
