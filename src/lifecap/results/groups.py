"""The results of accelerated tests and of comparisons of lots."""

from dataclasses import dataclass
from typing import Any, Self

from lifecap.models.goodness import REJECTION_LEVEL
from lifecap.results.record import Record, plain
from lifecap.samples.sample import SampleSummary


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

    def rejects(self, size: float) -> bool:
        return self.p_value is not None and self.p_value < size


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
class Acceleration(Record):
    """What an accelerated test says about its stresses. An answer has it as `acceleration`.

    Attributes
    ----------
    effects
        For each stress: its slope's `parameter` name, `estimate`, `standard_error` and `interval`.
    levels
        From the mildest to the harshest: `stresses`, `units`, `failures`, `acceleration_factor` and
        its `interval`. Of more than 30 levels, only those two.
    shape_test, law_test
        Likelihood-ratio tests of one shape for all levels, and of the law.
    confidence_level, warnings, notices
        The level of the intervals, and reasons for care.

    Examples
    --------
    >>> import lifecap
    >>> test = lifecap.read_sample(lifecap.example_path("insulation.csv"), by="temperature")
    >>> found = lifecap.fit(test, "weibull", accelerate="temperature:arrhenius:60").acceleration
    >>> [round(level.acceleration_factor) for level in found.levels]
    [10, 49, 147, 406]
    """

    effects: tuple[StressEffect, ...]
    levels: tuple[StressLevel, ...]
    shape_test: GroupTest
    law_test: GroupTest
    confidence_level: float
    warnings: tuple[str, ...]

    @property
    def is_in_doubt(self) -> bool:
        """Whether either test rejects the model."""
        return any(test.rejects(REJECTION_LEVEL) for test in (self.law_test, self.shape_test))

    @property
    def slopes(self) -> dict[str, float]:
        return {effect.parameter: effect.estimate for effect in self.effects}

    @property
    def fixed_slopes(self) -> dict[str, float]:
        return {effect.parameter: effect.estimate for effect in self.effects if effect.is_fixed}

    def records(self) -> list[dict[str, Any]]:
        return plain(self.levels)


@dataclass(frozen=True)
class LotAnswer:
    """The lot's percentile from its own units, with one-sided bounds, and its ratio.

    `ratio` is its life over the reference lot's if the two share a shape, with an equal-tailed
    interval. None stands for a number that is not finite. Without `family`, failures were counted.
    """

    lot: str
    units: int
    failures: int
    estimate: float | None
    lower_bound: float
    upper_bound: float | None
    ratio: float | None
    ratio_lower_bound: float | None
    ratio_upper_bound: float | None
    mc_se: float
    ratio_mc_se: float
    family: str | None
    parameters: dict[str, float]
    assumes: str | None = None
    far_beyond: float | None = None


@dataclass(frozen=True)
class Lots(Record):
    """Whether lots differ and by how much, from `compare_lots`.

    Attributes
    ----------
    p_value, differ
        The test of "one life for all", and whether it rejects at 1 − `confidence_level`.
    life_test, shape_test, scale_test
        That test and its two steps. The test of the scale takes the shape as common.
    lots
        For each lot: its percentile `percent` with one-sided bounds, and its `ratio` to the
        `reference` lot with an interval.
    family, is_family_named, fixed
        The named family, or the one that fits best.
    assumes, family_in_doubt, doubts
        What the tests and ratios rest on, and whether the data speak against that.
    with_families
        With no family named, each lot's percentile is counted. This has those of the families.
    by, seed, sample, warnings, notices
        The columns that name the lots, the seed, a summary of the data, and reasons for care.

    Examples
    --------
    >>> import lifecap
    >>> seals = lifecap.read_sample(lifecap.example_path("seals.csv"), by="supplier")
    >>> result = lifecap.compare_lots(seals, "weibull")
    >>> result.differ, [round(lot.ratio, 1) for lot in result.lots]
    (True, [1.0, 1.1, 2.4])
    """

    p_value: float
    differ: bool
    life_test: GroupTest
    shape_test: GroupTest
    scale_test: GroupTest
    lots: tuple[LotAnswer, ...]
    reference: str
    by: tuple[str, ...]
    percent: float
    confidence_level: float
    family: str
    is_family_named: bool
    fixed: tuple[str, ...]
    seed: int
    sample: SampleSummary
    warnings: tuple[str, ...]
    assumes: str | None = None
    family_in_doubt: bool = False
    doubts: tuple[str, ...] = ()
    with_families: Self | None = None

    def records(self) -> list[dict[str, Any]]:
        return plain(self.lots)
