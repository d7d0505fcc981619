"""A comparison of lots, as results hold and print it."""

import math
from dataclasses import dataclass
from typing import Any

from lifecap.estimation.family_model import FamilyModel
from lifecap.families.distribution import Distribution
from lifecap.inference import wording
from lifecap.inference.groups.acceleration import factor_text
from lifecap.inference.groups.group_tests import GroupTest
from lifecap.inference.result import Facts, Listing, Result, plain
from lifecap.samples.sample import Sample, SampleSummary

_ENDLESS = 1e6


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
class LotsBasis:
    """`lives` holds each lot's own fit of `model`, or None. `paper` is one fit to all."""

    samples: dict[str, Sample]
    model: FamilyModel
    paper: Distribution
    lives: list[Distribution | None]

    @property
    def family(self) -> str:
        return self.model.family.name


@dataclass(frozen=True)
class LotsResult(Result):
    """`p_value` tests "one life for all". `differ` says that it is below 1 − `confidence_level`.

    The test of the scale takes the shape as common. `family` is the named one, or the best.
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
    with_families: "LotsResult | None" = None

    title = "Comparison of lots"
    explanation = (
        "A small p-value shows that the lots differ. A large one does not show that they are "
        "alike: the interval of each ratio says how far apart they may be. The intervals hold "
        "one at a time, not all at once."
    )

    def headline(self, unit: str = "") -> str:
        condition = f"{'Only if' if self.doubts else 'If'} {self.assumes}, "
        return " ".join([*self.doubts, condition + wording.continued(self._claim())])

    def _claim(self) -> str:
        size, p_text = 1 - self.confidence_level, self.life_test.p_text
        sure = f"With {wording.stated(self.confidence_level)} confidence"
        compared = [lot for lot in self.lots if lot.lot != self.reference and _span(lot)]
        if self.shape_test.rejects(size):
            compared = []
        if self.differ:
            ways = (("shape", self.shape_test), ("scale", self.scale_test))
            how = " and ".join(way for way, test in ways if test.rejects(size))
            opening = f"The lots differ{f' in {how}' * bool(how)} ({p_text})."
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
        family = self.family + held * bool(self.fixed)
        if not self.is_family_named:
            family = f"{family} fits best; tests and ratios are the most cautious of several"
        return [
            ("Data", f"{self.sample} in {len(self.lots)} lots"),
            ("Family", family),
            ("One life for all", self.life_test.text(size)),
            ("One shape", self.shape_test.text(size)),
            ("One scale", self.scale_test.text(size)),
        ]

    def listings(self) -> list[Listing]:
        header = [
            ", ".join(self.by),
            "Units",
            "Failed",
            f"B{self.percent:g} life",
            "At least",
            "At most",
        ]
        header += [
            f"Life over {self.reference}",
            f"{wording.stated(self.confidence_level)} interval",
        ]
        rows = [
            [
                lot.lot,
                f"{lot.units:,}",
                f"{lot.failures:,}",
                wording.rounded(lot.estimate, round, lot.far_beyond),
                wording.rounded(lot.lower_bound, math.floor, lot.far_beyond)
                + "*" * (self.with_families is not None and lot.assumes is not None),
                wording.rounded(lot.upper_bound, math.ceil, lot.far_beyond),
                factor_text(lot.ratio) if lot.ratio else "–",
                (lot.lot != self.reference and _span(lot)) or "–",
            ]
            for lot in self.lots
        ]
        title = "Each lot"
        if self.with_families:
            early = next((f" (* if {lot.assumes})" for lot in self.lots if lot.assumes), "")
            title = f"Each lot, with its own life from counting{early}"
        return [(title, header, rows)]

    def records(self) -> list[dict[str, Any]]:
        return plain(self.lots)


def _span(lot: LotAnswer) -> str:
    """The interval of the ratio, without an end that says nothing."""
    low, high = lot.ratio_lower_bound or 0, lot.ratio_upper_bound or math.inf
    if low > 1 / _ENDLESS and high < _ENDLESS:
        return f"{factor_text(low)} to {factor_text(high)}"
    if low > 1 / _ENDLESS:
        return f"at least {factor_text(low)}"
    return f"at most {factor_text(high)}" if high < _ENDLESS else ""
