"""Any other target in words."""

import math

from lifecap.reporting.wording import numbers
from lifecap.reporting.wording.bounded import Bounded
from lifecap.reporting.wording.numbers import number
from lifecap.reporting.wording.tables import Facts
from lifecap.results import bounds


class EstimateResult(bounds.AnyTarget, Bounded):
    title = "Estimate"
    explanation = (
        "A target is met when the lower bound exceeds it, and missed when the upper bound falls "
        "short of it. In between, the data do not decide."
    )

    @property
    def _name(self) -> str:
        return self.quantity

    def _claim(self, unit: str) -> str:
        at = "" if self.limit is None else f" at {numbers.time_text(self.limit, unit)}"
        is_plain = self.quantity[1:].islower()
        name = numbers.lowered(self.quantity) if is_plain else self.quantity
        opening = f"{self._sure} the {name}{at} is at least {number(self.lower_bound, math.floor)}"
        goal = None if self.target is None else number(self.target)
        most = f"it is at most {number(self.upper_bound, math.ceil)}"
        return numbers.conclusion(opening, self.verdict, goal, most)

    def facts(self) -> Facts:
        facts = []
        for place, own in enumerate(self.attached, 1):
            suffix = f" {place}" * (len(self.attached) > 1)
            fitted = numbers.fit_text(own.family, own.parameters, own.fixed)
            facts += [(f"Data{suffix}", str(own.sample.summary)), (f"Family{suffix}", fitted)]
        lower = number(self.lower_bound, math.floor) + numbers.error_text(self.mc_se)
        return [
            *facts,
            (self.quantity, number(self.estimate)),
            ("Lower bound", lower),
            *[("Upper bound", number(self.upper_bound, math.ceil))]
            * (self.upper_bound is not None),
            *self._choice_facts(),
            ("Method", self.method_description),
        ]
