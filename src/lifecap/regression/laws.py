"""Laws of life against stress. Each makes ln(life) a straight line in a function of the stress."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, Values
from lifecap.errors import LifecapError

ABSOLUTE_ZERO = -273.15
# The reciprocal of Boltzmann's constant, rounded as in the reliability literature.
KELVIN_PER_ELECTRONVOLT = 11605.0


@dataclass(frozen=True)
class Law:
    """ln(life) = constant + slope · term(stress), for stresses above `least`."""

    name: str
    label: str
    slope_name: str
    term: Callable[[Any], Array]
    stress_at: Callable[[Any], Array]
    least: float = -np.inf
    needs: str = ""
    slope_unit: str = ""
    stress_unit: str = ""


LAWS = {
    law.name: law
    for law in (
        Law(
            "arrhenius",
            "Arrhenius",
            "activation_energy",
            lambda celsius: np.divide(KELVIN_PER_ELECTRONVOLT, celsius - ABSOLUTE_ZERO),
            lambda term: KELVIN_PER_ELECTRONVOLT / term + ABSOLUTE_ZERO,
            ABSOLUTE_ZERO,
            "temperatures in °C above absolute zero (−273.15)",
            "eV",
            "°C",
        ),
        # As engineers quote it: life ∝ stress^−exponent.
        Law(
            "power",
            "power",
            "exponent",
            lambda stress: -np.log(stress),
            lambda term: np.exp(-term),
            0.0,
            "stresses above 0",
        ),
        Law("linear", "linear", "slope", np.asarray, np.asarray),
    )
}


@dataclass(frozen=True)
class Stress:
    """A column of stresses, the law by which it scales time, and its value in use."""

    column: str
    law: str
    use: float

    def __post_init__(self) -> None:
        checks.one_of(f"The law for {self.column}", self.law, LAWS)
        object.__setattr__(self, "use", checks.finite(f"{self.column} in use", self.use))
        self.terms(self.use, "in use is")

    @classmethod
    def read(cls, given: Any) -> "Stress":
        """From "COLUMN:LAW:USE", or the three in a tuple or under their names."""
        if isinstance(given, Stress):
            return given
        parts: Any = given.rsplit(":", 2) if isinstance(given, str) else given
        if isinstance(given, dict) and set(given) == {"column", "law", "use"}:
            parts = [given["column"], given["law"], given["use"]]
        if not isinstance(parts, list | tuple) or len(parts) != 3 or not str(parts[0]).strip():
            raise LifecapError(
                f"Give a stress as COLUMN:LAW:USE, such as temperature:arrhenius:40, not {given!r}."
            )
        return cls(str(parts[0]).strip(), str(parts[1]).strip().lower(), parts[2])

    @property
    def rule(self) -> Law:
        return LAWS[self.law]

    def terms(self, values: Values, verb: str = "holds") -> Array:
        if (lowest := np.min(values)) <= self.rule.least:
            raise LifecapError(
                f"{self.column} {verb} {lowest:g}, but the {self.rule.label} law needs "
                f"{self.rule.needs}."
            )
        return self.rule.term(values)

    def from_use(self, values: Values) -> Array:
        """The covariate: ln(life here / life in use) for a slope of 1."""
        return self.terms(values) - self.rule.term(self.use)


# "COLUMN:LAW:USE" or (column, law, use), or a list of two of those.
Stresses = str | Stress | Sequence[Any] | None


def read_stresses(given: Any) -> tuple[Stress, ...]:
    """One stress in any form that `Stress.read` takes, or a list of one or two."""
    is_triple = isinstance(given, list | tuple) and len(given) == 3 and given[1] in tuple(LAWS)
    is_several = isinstance(given, list | tuple) and not is_triple
    stresses = tuple(map(Stress.read, given if is_several else [given]))
    if not 1 <= len(stresses) <= 2:
        raise LifecapError(f"An accelerated test takes one or two stresses, not {len(stresses)}.")
    if len({stress.column for stress in stresses}) < len(stresses):
        raise LifecapError(f"{stresses[0].column} is given as a stress twice.")
    return stresses


def slope_names(stresses: tuple[Stress, ...]) -> list[str]:
    """Two stresses under one law are told apart by their columns."""
    is_shared = len({stress.law for stress in stresses}) < len(stresses)
    return [s.rule.slope_name + f"_{s.column}" * is_shared for s in stresses]
