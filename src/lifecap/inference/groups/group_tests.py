"""A test between lots or levels of stress, as results hold and print it."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lifecap.inference.wording import p_text

if TYPE_CHECKING:
    from lifecap.regression.deviance import Tested


@dataclass(frozen=True)
class GroupTest:
    """A likelihood-ratio test, whose p-value is corrected for few failures.

    `statistic` is twice the gain in log-likelihood under `family`. With none named, that is the
    one with the largest p-value among those that the data allow. Without a test, `note` says why.
    """

    p_value: float | None
    statistic: float | None = None
    degrees_of_freedom: int = 0
    family: str | None = None
    note: str = ""

    @classmethod
    def of(cls, tested: "Tested", families: list[str], why_not: str, note: str = "") -> "GroupTest":
        if math.isnan(p_value := float(tested.p_value[0])):
            return cls(None, note=why_not)
        own = tested.each[place := tested.setter()]
        return cls(p_value, float(own.statistic[0]), int(own.freedom[0]), families[place], note)

    def rejects(self, size: float) -> bool:
        return self.p_value is not None and self.p_value < size

    @property
    def p_text(self) -> str:
        return f"p = {p_text(self.p_value)}".replace("= <", "<")

    def text(self, size: float) -> str:
        if self.p_value is None:
            return f"not tested: {self.note}"
        outcome = "the data speak against it" if self.rejects(size) else "no sign against it"
        freedom = (
            f"{self.degrees_of_freedom} degree{'s' * (self.degrees_of_freedom > 1)} of freedom"
        )
        note = f"; {self.note}" * bool(self.note)
        return f"{outcome}: {self.p_text} (likelihood ratio {self.statistic:.2f}, {freedom}{note})"
