"""The overall index C_T = 1 − ΣHᵢ(Lᵢ) of a product that needs all of its independent components."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.errors import LifecapError
from lifecap.estimation.evidence import MAX_CUMHAZ
from lifecap.estimation.total import TotalHazard, least_total
from lifecap.families.family import Family
from lifecap.inference import cautions, options, wording
from lifecap.inference.hazard import HazardAnswer
from lifecap.inference.index import (
    IndexBounds,
    IndexResult,
    answer_hazard,
    bound_fields,
    describe_index,
)
from lifecap.inference.result import Facts, Listing
from lifecap.published.inspection import component_index, component_level
from lifecap.published.plug_in import NormalHazard, total_standard_error
from lifecap.samples.layouts import Sample

MAX_COMPONENTS = 100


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

    def headline(self, unit: str = "") -> str:
        return self.claim("products have every component outlive its limit")

    def facts(self) -> Facts:
        facts = [
            (f"Data {place}", str(part.sample)) for place, part in enumerate(self.components, 1)
        ] + self.bound_facts("C_T")
        if test := self.every_component:
            share = wording.stated(math.exp(test.component_target - 1))
            whole = "Does the product as a whole meet the target?"
            each = f"Does each component reach an equal share of it, a yield of {share}?"
            facts += [
                ("Direct test", f"{whole} {str(self.verdict).capitalize()}."),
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
                part.family,
                *map(wording.number, (part.limit, part.estimate, part.lower_bound)),
                wording.percent(part.yield_estimate),
                wording.at_least(part.yield_lower_bound),
                part.verdict or "–",
            ]
            for place, part in enumerate(self.components, 1)
        ]
        return [("Components", header, rows)]


@cautions.announced
def overall_index(
    samples: Sequence[Sample],
    family: str | Family | Sequence[str | Family],
    limit: float | Sequence[float],
    *,
    target: float | None = None,
    target_yield: float | None = None,
    confidence_level: float = 0.95,
    fixed: options.Fixed | Sequence[options.Fixed] = None,
    method: str = "default",
    draws: int = options.DEFAULT_DRAWS,
    rng: options.Seed = 0,
) -> OverallResult:
    """Estimate, bound and test C_T. `family`, `limit` and `fixed` are one for all or one each."""
    if isinstance(samples, Sample):
        samples = [samples]
    count = checks.whole("The number of components", len(samples), most=MAX_COMPONENTS)
    level, seed = checks.confidence(confidence_level), options.seed_of(rng)
    target = checks.index_below_one("target", target, target_yield)
    published = checks.one_of("The method", method, ("default", "published")) == "published"
    share = None if target is None else float(component_index(target, count))
    each_level = component_level(1 - level, count) if published else 1 - level
    generator = np.random.default_rng(seed)

    answers, parts = [], []
    given = (
        per_component(what, values, count)
        for what, values in (
            ("families", family),
            ("limits", limit),
            ("sets of fixed values", fixed),
        )
    )
    for place, (sample, name, own_limit, own_fixed) in enumerate(zip(samples, *given, strict=True)):
        try:
            model = options.model_for(sample, name, own_fixed)
            own_limit = checks.positive("The limit", own_limit)
            answer = answer_hazard(sample, model, own_limit, method, None, draws, generator)
        except LifecapError as error:
            raise type(error)(f"Component {place + 1}: {error}") from None
        answers.append(answer)
        parts.append(
            describe_index(sample, model, own_limit, answer, share, 1 - each_level, method, seed)
        )

    estimate = min(sum(answer.estimate for answer in answers), MAX_CUMHAZ)
    if published:
        bounds = _published_bounds(answers, estimate, target, level)
        description = "as published: normal approximation, components tested at level alpha^(1/d)"
    elif count == 1:
        only = parts[0]
        bounds = (1 - only.lower_bound, 1 - (only.upper_bound or 0), only.p_value, only.mc_se)
        description = only.method_description
    else:
        bounds = _default_bounds(answers, target, level, draws, generator)
        description = "the components' confidence distributions, summed and corrected for curvature"
    most, least, p_value, mc_se = bounds
    return OverallResult(
        **bound_fields(estimate, most, least, target, p_value, level),
        method=method,
        method_description=description,
        mc_se=mc_se,
        seed=seed,
        warnings=tuple(
            f"Component {place}: {warning}"
            for place, part in enumerate(parts, 1)
            for warning in part.warnings
        ),
        every_component=None
        if share is None
        else _every_component(answers, parts, share, each_level),
        components=tuple(parts),
    )


def per_component(name: str, given: Any, count: int) -> list[Any]:
    values = list(given) if isinstance(given, list | tuple | np.ndarray) else [given]
    if len(values) not in (1, count):
        raise LifecapError(
            f"There are {count} components but {len(values)} {name}. Give one, or one for each."
        )
    return values * (count // len(values))


Bounds = tuple[float, float | None, float | None, float]


def _default_bounds(
    answers: list[HazardAnswer],
    target: float | None,
    level: float,
    draws: int,
    rng: np.random.Generator,
) -> Bounds:
    worst = [answer.worst for answer in answers if not isinstance(answer.worst, NormalHazard)]
    total = TotalHazard.combine(worst, draws, rng)
    least = least_total([answer.best for answer in answers if answer.best], level)
    p_value = None if target is None else float(total.share_from(1 - target)[0])
    # The bound inherits the error of a quantile of `draws` independent draws.
    reach = math.sqrt(level * (1 - level) / draws)
    error = (total.quantile(min(level + reach, 1)) - total.quantile(level - reach))[0] / 2
    return float(total.quantile(level)[0]), float(np.ravel(least)[0]), p_value, float(error)


def _published_bounds(
    answers: list[HazardAnswer], estimate: float, target: float | None, level: float
) -> Bounds:
    spread = float(total_standard_error([answer.worst for answer in answers])[0])
    p_value = None if target is None else float(special.ndtr((estimate - 1 + target) / spread))
    return min(estimate + float(special.ndtri(level)) * spread, MAX_CUMHAZ), None, p_value, 0.0


def _every_component(
    answers: list[HazardAnswer], parts: list[IndexResult], share: float, each_level: float
) -> EveryComponentTest:
    p_value = max(part.p_value or 0 for part in parts)
    # "Some component falls short" picks the worst of several, so the level is shared out.
    ceilings = [1 - float(a.best.quantile(each_level / len(parts))[0]) for a in answers if a.best]
    outcome = wording.verdict(p_value, 1 - each_level, min(ceilings, default=None), share)
    return EveryComponentTest(share, each_level, p_value, outcome)
