"""What results about one population share: the models behind them, and any doubt about those."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lifecap.choice.counting import too_few_failed, too_many_failed
from lifecap.inference import wording
from lifecap.inference.basis import Basis
from lifecap.inference.groups.acceleration import Acceleration
from lifecap.inference.result import Facts, Listing, Result, plain
from lifecap.samples.sample import SampleSummary


@dataclass(frozen=True)
class Alternative:
    """The answer of one of the models that the data allow. The share is the yield, or δ."""

    families: tuple[str, ...]
    estimate: float
    lower_bound: float
    share_lower_bound: float | None
    verdict: str | None


@dataclass(frozen=True, kw_only=True)
class Grounded(Result):
    """With no family named, `bound_set_by` is the most cautious of the `alternatives`.

    `family_in_doubt` says that the data speak against a named family, for the reasons in `doubts`.
    The numbers are still the family's; `without_family` is the same result with none named.
    """

    bound_set_by: str | None = None
    alternatives: tuple[Alternative, ...] = ()
    family_in_doubt: bool = False
    doubts: tuple[str, ...] = ()
    without_family: Result | None = None

    @property
    def verdict_changes(self) -> bool:
        return len({alternative.verdict for alternative in self.alternatives}) > 1

    @property
    def is_in_doubt(self) -> bool:
        return self.family_in_doubt

    def claim(self, unit: str) -> str:
        """The answer, if its models are right."""
        raise NotImplementedError

    def headline(self, unit: str = "") -> str:
        claim = self.claim(unit)
        if not self.family_in_doubt:
            return claim
        without = "there is no bound without it."
        if self.without_family:
            without = _continued(self.without_family.headline(unit))
        return (
            f"{' '.join(self.doubts)} With no family named: {without} "
            f"Only if the family is right after all: {_continued(claim)}"
        )

    def choice_facts(self) -> Facts:
        return [("Bound set by", self.bound_set_by)] if self.bound_set_by else []

    def listings(self) -> list[Listing]:
        if not self.alternatives:
            return []
        has_share = self.alternatives[0].share_lower_bound is not None
        rows = [
            [
                ", ".join(a.families),
                wording.number(a.estimate),
                wording.number(a.lower_bound),
                *([] if a.share_lower_bound is None else [wording.at_least(a.share_lower_bound)]),
                a.verdict or "–",
            ]
            for a in self.alternatives
        ]
        header = ["Model", "Estimate", "Lower bound", *["At least"] * has_share, "Verdict"]
        return [("The models that the data allow, each as if it were known", header, rows)]

    def records(self) -> list[dict[str, Any]]:
        return plain(self.alternatives)


@dataclass(frozen=True, kw_only=True)
class OnePopulation(Grounded):
    """`modes` has one answer for each cause of failure, and `acceleration` the stress laws."""

    modes: tuple[Any, ...] = ()
    main_mode: str | None = None
    acceleration: Acceleration | None = None

    @property
    def is_in_doubt(self) -> bool:
        return self.family_in_doubt or bool(self.acceleration and self.acceleration.doubts)

    def headline(self, unit: str = "") -> str:
        if not (self.acceleration and self.acceleration.doubts):
            return super().headline(unit)
        doubts = " ".join([*self.acceleration.doubts, *self.doubts])
        return f"{doubts} Only if the model is right after all: {_continued(self.claim(unit))}"

    def ground_facts(
        self, sample: SampleSummary, family: str | None, parameters: dict, fixed: tuple[str, ...]
    ) -> Facts:
        facts = [("Data", str(sample))]
        if family and not self.modes:
            fitted = wording.parameter_text(parameters) or "no finite estimate"
            held = f" (fixed: {', '.join(fixed)})" if fixed else ""
            facts.append(
                ("Estimates from" if self.bound_set_by else "Family", f"{family}: {fitted}{held}")
            )
        if self.main_mode:
            facts.append(("Dominant cause", self.main_mode))
        return facts + (self.acceleration.facts() if self.acceleration else [])


def _continued(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


def doubts_about(
    basis: Basis, at: tuple[float, float, float | None] | None = None, whose: str = ""
) -> list[str]:
    """Sentences against a named family. `at` is a time, and the upper and lower bound on H."""
    if not basis.is_named or basis.model is None:
        return []
    reasons = basis.rejections
    if at and 0 < at[0] < np.inf and (counted := basis.counted(float(np.log(at[0])))):
        time, most, least = at
        if too_many_failed(counted, np.array([most]))[0] or (
            least and too_few_failed(counted, np.array([least]))[0]
        ):
            reasons.append(
                f"the {counted.failures[0]:,.0f} of {basis.sample.summary.units:,} units that "
                f"failed by {time:g} contradict its bounds"
            )
    if not reasons:
        return []
    family = f"{basis.model.family.label} family" + f" for {whose}" * bool(whose)
    return [f"The data speak against the {family}: {' and '.join(reasons)}."]


def about_fit(basis: Basis) -> list[str]:
    """With no family named, a poor fit is a warning. It puts no one's choice in doubt."""
    if basis.is_named or not (reasons := basis.rejections):
        return []
    return [
        f"The data speak against even the family that fits best: {' and '.join(reasons)}. Trust "
        "its estimate less than the bounds, and those less than a model-free bound. Coarsely "
        "rounded times can cause this too."
    ]
