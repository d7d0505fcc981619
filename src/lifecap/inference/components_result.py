"""The index of a product, as results hold and print it."""

import math
from dataclasses import dataclass
from typing import Any

from lifecap.inference import wording
from lifecap.inference.index import IndexResult
from lifecap.inference.index_bounds import IndexBounds
from lifecap.inference.result import Facts, Listing
from lifecap.models.counting import MODEL_FREE


@dataclass(frozen=True)
class EveryComponentTest:
    """Does every component reach an equal share of the target? Each is tested at `level`."""

    component_target: float
    level: float
    p_value: float
    verdict: str


@dataclass(frozen=True)
class OverallResult(IndexBounds):
    """The direct test asks whether the product as a whole meets the target.

    `every_component` is the intersection-union test, which asks for more: there a good component
    cannot make up for a weak one.
    """

    every_component: EveryComponentTest | None
    components: tuple[IndexResult, ...]

    title = "Lifetime performance of several components"
    explanation = f"{IndexBounds.explanation} The components are taken as independent."

    def claim(self, unit: str) -> str:
        return self.claim_about("products have every component outlive its limit")

    def beside(self, other: Any, **fields: Any) -> Any:
        parts = tuple(map(IndexResult.beside, self.components, other.components))
        if self.is_out_of_sight and self.upper_bound is not None:
            estimate = min(other.estimate, self.upper_bound)
            fields |= {"estimate": estimate, "yield_estimate": math.exp(estimate - 1)}
        return super().beside(other, components=parts, **fields)

    def facts(self) -> Facts:
        facts = [
            (f"Data {place}", str(part.sample)) for place, part in enumerate(self.components, 1)
        ] + self.bound_facts("C_T")
        if test := self.every_component:
            share = wording.stated(math.exp(test.component_target - 1))
            whole = "Does the product as a whole meet the target?"
            each = f"Does each component reach an equal share of it, a yield of {share}?"
            proviso = ", if the families are right" * self.family_in_doubt
            facts += [
                ("Direct test", f"{whole} {str(self.verdict).capitalize()}{proviso}."),
                (
                    "Intersection-union",
                    f"{each} {test.verdict.capitalize()} (p-value {wording.p_text(test.p_value)}).",
                ),
            ]
        return [*facts, ("Method", self.method_description)]

    def listings(self) -> list[Listing]:
        header = ["No.", "Family", "Limit", "Index", "Lower bound", "Yield", "At least", "Verdict"]
        rows = [
            [
                str(place),
                "counted" if part.is_counted else part.family or MODEL_FREE,
                wording.time_text(part.limit, ""),
                "–" if part.is_out_of_sight else wording.index_text(part.estimate),
                wording.index_text(part.lower_bound, math.floor),
                "–" if part.is_out_of_sight else wording.percent(part.yield_estimate),
                wording.at_least(part.yield_lower_bound),
                part.verdict or "–",
            ]
            for place, part in enumerate(self.components, 1)
        ]
        return [("Components", header, rows)]

    def records(self) -> list[dict[str, Any]]:
        keys = ("family", "limit", "estimate", "lower_bound", "yield_lower_bound", "verdict")
        return [{key: getattr(part, key) for key in keys} for part in self.components]
