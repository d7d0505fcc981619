"""What an accelerated test says about its stresses: slopes, factors, and checks of the model."""

from dataclasses import dataclass
from typing import Any

from lifecap.inference.groups.group_tests import GroupTest
from lifecap.inference.result import Facts, Listing, Result, plain
from lifecap.inference.wording import number, rounded, stated
from lifecap.regression.laws import LAWS

REJECTION_LEVEL = 0.05


@dataclass(frozen=True)
class StressEffect:
    """The slope of one law, with an equal-tailed interval. `parameter` is its name for `fixed`.

    Life is proportional to exp(activation_energy/kT), stress^−exponent or exp(slope·stress).
    """

    column: str
    law: str
    use: float
    parameter: str
    estimate: float
    standard_error: float
    interval: tuple[float, float]
    mc_se: float
    is_fixed: bool


@dataclass(frozen=True)
class StressLevel:
    """`acceleration_factor` is the life in use over the life at this level."""

    stresses: dict[str, float]
    units: int
    failures: int
    acceleration_factor: float
    interval: tuple[float, float]


@dataclass(frozen=True)
class Acceleration(Result):
    """`levels` run from the mildest to the harshest. Of very many, only those two are given."""

    effects: tuple[StressEffect, ...]
    levels: tuple[StressLevel, ...]
    shape_test: GroupTest
    law_test: GroupTest
    confidence_level: float
    warnings: tuple[str, ...]

    title = "Accelerated life test"

    @property
    def slopes(self) -> dict[str, float]:
        return {effect.parameter: effect.estimate for effect in self.effects}

    @property
    def fixed_slopes(self) -> dict[str, float]:
        return {effect.parameter: effect.estimate for effect in self.effects if effect.is_fixed}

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
            f"The data speak against {what} ({test.p_text})."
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
            ("Common shape", self.shape_test.text(REJECTION_LEVEL)),
            ("Stress law", self.law_test.text(REJECTION_LEVEL)),
        ]

    def listings(self) -> list[Listing]:
        header = [effect.column for effect in self.effects]
        header += ["Units", "Failed", "Acceleration", f"{stated(self.confidence_level)} interval"]
        rows = [
            [
                *(f"{value:g}" for value in level.stresses.values()),
                f"{level.units:,}",
                f"{level.failures:,}",
                factor_text(level.acceleration_factor),
                " to ".join(map(factor_text, level.interval))
                if len(set(level.interval)) > 1
                else "–",
            ]
            for level in self.levels
        ]
        return [("How much faster units age than in use", header, rows)]

    def records(self) -> list[dict[str, Any]]:
        return plain(self.levels)


def factor_text(factor: float) -> str:
    """Three digits are all that a ratio of lives can claim."""
    return rounded(factor)
