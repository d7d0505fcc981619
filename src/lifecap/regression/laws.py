"""Laws of life against stress. Each makes ln(life) a straight line in a function of the stress."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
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


# Absolute zero on each scale of temperature, the kelvins in one of its degrees, and its symbol.
_SCALES = {"C": (ABSOLUTE_ZERO, 1.0, "°C"), "K": (0.0, 1.0, "K"), "F": (-459.67, 5 / 9, "°F")}
_WITH_SCALE = re.compile(r"(.*[\d.])\s*[°º]?\s*([CKF])", re.IGNORECASE)
_SCALE_IN_HEADING = re.compile(
    r"(k)elvin|(f)ahrenheit|(c)elsius|(?:[(\[_ °º/.]|deg|^temp|^temperature)([ckf])(?![^\W_])"
)


def _arrhenius(scale: str) -> Law:
    zero, degree, symbol = _SCALES[scale]
    return Law(
        "arrhenius",
        "Arrhenius",
        "activation_energy",
        lambda degrees: np.divide(KELVIN_PER_ELECTRONVOLT / degree, degrees - zero),
        lambda term: KELVIN_PER_ELECTRONVOLT / degree / term + zero,
        zero,
        f"temperatures in {symbol} above absolute zero ({zero:g})".replace("-", "−"),
        "eV",
        symbol,
    )


_ARRHENIUS = {scale: _arrhenius(scale) for scale in _SCALES}
LAWS = {
    law.name: law
    for law in (
        _ARRHENIUS["C"],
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
    """A column of stresses, the law by which it scales time, and its value in use.

    `scale` is C, K or F, if that of a temperature is known. `use` may give it, as in "318K".
    """

    column: str
    law: str
    use: float
    scale: str | None = None

    def __post_init__(self) -> None:
        checks.one_of(f"The law for {self.column}", self.law, LAWS)
        if self.law == "arrhenius" and (match := _WITH_SCALE.fullmatch(str(self.use).strip())):
            object.__setattr__(self, "use", match[1])
            object.__setattr__(self, "scale", match[2].upper())
        object.__setattr__(self, "use", checks.finite(f"{self.column} in use", self.use))
        self.terms(self.use, "in use is")

    def under(self, heading: str) -> "Stress":
        """On the scale of temperature that its column's heading names, if it names one."""
        named = _SCALE_IN_HEADING.findall(unicodedata.normalize("NFKC", heading).casefold())
        if self.law != "arrhenius" or not named:
            return self
        scale, use = "".join(named[-1]).upper(), self.use
        if self.scale not in (None, scale):
            use = round(float(_ARRHENIUS[scale].stress_at(self.rule.term(use))), 9)
        return replace(self, use=use, scale=scale)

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
        return _ARRHENIUS[self.scale] if self.scale else LAWS[self.law]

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
