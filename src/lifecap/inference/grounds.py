"""What results about one population share: the models behind them, and any doubt about those."""

import contextlib
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from lifecap.errors import FitError
from lifecap.inference import wording
from lifecap.inference.basis import Basis
from lifecap.inference.groups.acceleration import Acceleration
from lifecap.inference.result import Facts, Listing, Result, plain
from lifecap.inference.wording import continued
from lifecap.models.counting import MODEL_FREE, too_few_failed, too_many_failed
from lifecap.models.family_set import PLAUSIBLE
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
    """`assumes` says what the lower bound rests on. It is None if failures were only counted.

    With no family named, `with_families` is the answer of the plausible families. `alternatives`
    holds each family's own answer, and `bound_set_by` names the one that gives the bound.
    `family_in_doubt` says that the data speak against the families that the bound rests on, for the
    reasons in `doubts`. The numbers are still theirs; `without_family` has those with none named.
    """

    bound_set_by: str | None = None
    alternatives: tuple[Alternative, ...] = ()
    family_in_doubt: bool = False
    doubts: tuple[str, ...] = ()
    without_family: Result | None = None
    assumes: str | None = None
    with_families: Any = None

    @property
    def verdict_changes(self) -> bool:
        return len({alternative.verdict for alternative in self.alternatives}) > 1

    @property
    def is_in_doubt(self) -> bool:
        return self.family_in_doubt

    def claim(self, unit: str) -> str:
        """The answer, if its models are right."""
        raise NotImplementedError

    def in_brief(self, unit: str) -> str:
        """The lower bound, to follow the claim of another answer."""
        raise NotImplementedError

    def beside(self, other: Any, **fields: Any) -> Any:
        """This counted answer with that of the plausible families, whose fits it shows."""
        bases = [
            replace(own, families=fitted.families, model=fitted.model, life=fitted.life)
            for own, fitted in zip(self.bases, other.bases, strict=True)
        ]
        for own, fitted in zip(bases, other.bases, strict=True):
            vars(own)["fit"] = fitted.fit
        shared = {"alternatives": other.alternatives, "warnings": (*other.doubts, *self.warnings)}
        return replace(self, with_families=other, **shared, **fields).resting_on(*bases)

    @property
    def is_counted(self) -> bool:
        return self.bound_set_by == MODEL_FREE

    def headline(self, unit: str = "") -> str:
        claim = wording.provided(self.assumes, self.claim(unit))
        if self.family_in_doubt:
            without = ""
            if self.without_family:
                without = f"With no family named: {continued(self.without_family.headline(unit))} "
            return f"{' '.join(self.doubts)} {without}{claim.replace('If ', 'Only if ', 1)}"
        if not (other := self.with_families) or other.assumes == self.assumes:
            return claim
        second = f"{'Only if' if other.doubts else 'If'} {other.assumes}, {other.in_brief(unit)}."
        return " ".join([claim, *other.doubts, second])

    def number_text(self, value: float | None, rounding: Any = round) -> str:
        return wording.number(value, rounding)

    def choice_facts(self) -> Facts:
        return (
            [("Bound set by", self.bound_set_by)]
            if self.bound_set_by and not self.is_counted
            else []
        )

    def listings(self) -> list[Listing]:
        if not self.alternatives:
            return []
        has_share = self.alternatives[0].share_lower_bound is not None
        rows = [
            [
                ", ".join(a.families),
                self.number_text(a.estimate),
                self.number_text(a.lower_bound, math.floor),
                *([] if a.share_lower_bound is None else [wording.at_least(a.share_lower_bound)]),
                a.verdict or "–",
            ]
            for a in self.alternatives
        ]
        header = ["Family", "Estimate", "Lower bound", *["At least"] * has_share, "Verdict"]
        return [("If the life is of one of these families", header, rows)]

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
        return f"{doubts} Only if {self.assumes} after all, {continued(self.claim(unit))}"

    def ground_facts(
        self, sample: SampleSummary, family: str | None, parameters: dict, fixed: tuple[str, ...]
    ) -> Facts:
        facts = [("Data", str(sample))]
        if family and not self.modes:
            fitted = wording.parameter_text(parameters) or "no finite estimate"
            held = f" (fixed: {', '.join(fixed)})" if fixed else ""
            facts.append(
                ("Best fit" if self.bound_set_by else "Family", f"{family}: {fitted}{held}")
            )
        if self.main_mode:
            facts.append(("Dominant cause", self.main_mode))
        return facts + (self.acceleration.facts() if self.acceleration else [])


Answer = TypeVar("Answer", bound=Grounded)


def in_two_statements(ask: Callable[[Any], Answer], family: Any) -> Answer:
    """The answer that was asked for, with the one that should be read beside it.

    `ask` takes `family` itself, None or "plausible". With no family named, the plausible ones
    follow. With families in doubt, the answer without them comes first.
    """
    result = ask(family)
    if family is not None and result.family_in_doubt:
        with contextlib.suppress(FitError):
            free = in_two_statements(ask, None)
            if free.assumes != result.assumes:
                return replace(result, without_family=free).resting_on(*result.bases)
    if family is not None:
        return result
    if not result.is_counted:
        return replace(result, with_families=result).resting_on(*result.bases)
    try:
        other = ask(PLAUSIBLE)
    except FitError:
        return result
    return result.beside(other)


def doubts_about(
    basis: Basis, at: tuple[float, float, float | None] | None = None, whose: str = ""
) -> list[str]:
    """Sentences against the families. `at` is a time, and the upper and lower bound on H."""
    if basis.is_counted or basis.families is None:
        return []
    reasons = basis.rejections
    if at and 0 < at[0] < np.inf and (counted := basis.counted(float(np.log(at[0])))):
        time, most, least = at
        if too_many_failed(counted, np.array([most]))[0] or (
            least and too_few_failed(counted, np.array([least]))[0]
        ):
            reasons.append(
                f"the {counted.failures[0]:,.0f} of {basis.sample.summary.units:,} units that "
                f"failed by {wording.rounded(time)} contradict its bounds"
            )
    if not reasons:
        return []
    family = f"the {basis.model.family.label} family" if basis.model else "the families"
    if not basis.families.single:
        family = f"even the best fit{f', {family}' * bool(basis.model)}"
    return [
        f"The data speak against {family}{f' for {whose}' * bool(whose)}: {' and '.join(reasons)}."
    ]
