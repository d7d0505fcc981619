"""The overall index C_T = 1 − ΣHᵢ(Lᵢ) of a product that needs all of its independent components."""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.confidence import MAX_CUMHAZ
from lifecap.inference import cautions, options, wording
from lifecap.inference.basis import EARLY
from lifecap.inference.components_result import EveryComponentTest, OverallResult
from lifecap.inference.grounds import in_two_statements
from lifecap.inference.hazard import HazardAnswer, answer_hazard
from lifecap.inference.index import IndexResult, describe_index
from lifecap.inference.index_bounds import (
    bound_fields,
    index_alternative,
    model_free_fields,
)
from lifecap.methods.papers.inspection import component_index, component_level
from lifecap.methods.papers.plug_in import total_standard_error
from lifecap.models import series
from lifecap.models.beta_product import Counted
from lifecap.models.counting import MODEL_FREE
from lifecap.models.family_set import PLAUSIBLE, Families
from lifecap.samples.layouts import as_sample
from lifecap.samples.sample import Sample

METHODS = ("default", MODEL_FREE, "published")
MAX_COMPONENTS = 100
# The upper and lower bound on ΣH, the p-value, and the first bound's Monte Carlo error.
Bounds = tuple[float, float | None, float | None, float]


@cautions.announced
def overall_index(
    samples: Sequence[Any],
    family: Families | Sequence[Families] = None,
    limit: float | Sequence[float] | None = None,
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
    samples = [samples] if isinstance(samples, Sample) else samples
    count = checks.whole("The number of components", len(samples), most=MAX_COMPONENTS)
    families = per_component("families", family, count)
    limits = per_component("limits", limit, count)
    known = per_component("sets of fixed values", fixed, count)
    test = _Test(
        checks.index_below_one("target", target, target_yield),
        checks.confidence(confidence_level),
        checks.one_of("The method", method, METHODS),
        checks.draws(draws),
        options.seed_of(rng),
    )
    asked = None if all(each is None for each in families) else families

    def ask(own: Any) -> OverallResult:
        if own is asked:
            return test.run(samples, families, known, limits)
        return replace(test, method="default").run(samples, [own] * count, [None] * count, limits)

    if asked is None and method != "default":
        return ask(None)
    result = in_two_statements(ask, asked)
    if asked and method == "default" and any(each is None for each in families):
        with contextlib.suppress(FitError):
            other = test.run(
                samples, [PLAUSIBLE if f is None else f for f in families], known, limits
            )
            return replace(result, with_families=other).resting_on(*result.bases)
    return result


@dataclass(frozen=True)
class _Test:
    target: float | None
    level: float
    method: str
    draws: int
    seed: int

    def run(
        self, samples: Sequence[Any], families: list[Any], fixed: list[Any], limits: list[Any]
    ) -> OverallResult:
        count, level, rng = len(samples), self.level, np.random.default_rng(self.seed)
        share = None if self.target is None else float(component_index(self.target, count))
        each_level = component_level(1 - level, count) if self.method == "published" else 1 - level
        how: dict[str, Any] = {
            "method": self.method,
            "level": level,
            "draws": self.draws,
            "seed": self.seed,
        }
        answers, parts = [], []
        for place, (sample, family, known, limit) in enumerate(
            zip(samples, families, fixed, limits, strict=True), 1
        ):
            try:
                sample = as_sample(sample)
                limit = checks.positive("The limit", limit)
                answers.append(answer_hazard(sample, family, known, limit, rng=rng, **how))
            except LifecapError as error:
                raise type(error)(f"Component {place}: {error}") from None
            parts.append(
                describe_index(
                    answers[-1],
                    limit,
                    share,
                    1 - each_level,
                    self.method,
                    self.draws,
                    f"component {place}",
                )
            )

        doubts = tuple(text for part in parts for text in part.doubts)
        estimate = min(sum(answer.estimate for answer in answers), MAX_CUMHAZ)
        log_limits = [math.log(part.limit) for part in parts]
        counts = [a.basis.counted(y) for a, y in zip(answers, log_limits, strict=True)]
        counted = Counted.in_series([each for each in counts if each])
        why_not = next(
            (
                f"for component {n}, {p.model_free_note}"
                for n, p in enumerate(parts, 1)
                if p.model_free_note
            ),
            "",
        )
        if self.method == "published":
            bounds, description = _published_bounds(answers, estimate, self.target, level)
        else:
            bounds, description = self._bounds(answers, parts, rng)
        most, least, p_value, mc_se = bounds
        is_counted = all(answer.basis.is_counted for answer in answers)
        conditions = [part.assumes for part in parts]
        if is_counted:
            is_early = most < counted.with_next_failure.quantile(level)[0] and any(conditions)
            conditions = [EARLY if is_early else None]
        return OverallResult(
            **bound_fields(estimate, most, least, self.target, p_value, level, is_counted),
            assumes=_joined(conditions),
            **model_free_fields(None if why_not else counted, level, why_not),
            **self._choice(answers, parts),
            method=self.method,
            method_description=description,
            mc_se=mc_se,
            seed=self.seed,
            warnings=tuple(dict.fromkeys([*doubts, *(w for part in parts for w in part.warnings)])),
            every_component=None
            if share is None
            else _every_component(answers, parts, share, each_level),
            components=tuple(parts),
            family_in_doubt=bool(doubts),
            doubts=doubts,
        ).resting_on(*(answer.basis for answer in answers))

    def _bounds(
        self,
        answers: list[HazardAnswer],
        parts: list[IndexResult],
        rng: np.random.Generator,
    ) -> tuple[Bounds, str]:
        level, first = self.level, parts[0]
        if len(parts) == 1:
            on_hazard = 1 - first.lower_bound, 1 - (first.upper_bound or 0)
            return (*on_hazard, first.p_value, first.mc_se), first.method_description
        routes = [answer.basis.assessment for answer in answers]
        log_limits = [math.log(part.limit) for part in parts]
        worst = series.total_upper_hazard(routes, log_limits, self.draws, rng)
        least = series.total_lower_hazard(routes, log_limits, level)
        description = "the components' confidence distributions, summed and corrected for curvature"
        if all(answer.basis.is_counted for answer in answers):
            description = "counted failures, with no family: the beta product"
        p_value = None if self.target is None else float(worst.share_from(1 - self.target)[0])
        most = float(worst.quantile(level)[0])
        return (most, float(least[0]), p_value, float(worst.quantile_error(level)[0])), description

    def _choice(self, answers: list[HazardAnswer], parts: list[IndexResult]) -> dict:
        """The product with each component's best model, and with its most cautious."""
        if all(answer.basis.is_counted for answer in answers):
            return {"bound_set_by": MODEL_FREE}
        if not any(part.alternatives for part in parts):
            return {}
        log_limits, alternatives = [math.log(part.limit) for part in parts], {}
        for wanted in ([p.family for p in parts], [p.bound_set_by for p in parts]):
            routes = [
                next((m for m in a.basis.models() if m.name == name), a.basis.assessment)
                for a, name in zip(answers, wanted, strict=True)
            ]
            names = tuple(route.name or MODEL_FREE for route in routes)
            worst = series.total_upper_hazard(
                routes, log_limits, self.draws, np.random.default_rng(self.seed)
            )
            alternatives[names] = index_alternative(
                names,
                series.total_estimate(routes, log_limits)[0],
                worst.quantile(self.level)[0],
                series.total_lower_hazard(routes, log_limits, self.level)[0],
                self.target,
            )
        return {"bound_set_by": "; ".join(names), "alternatives": tuple(alternatives.values())}


def _joined(conditions: list[str | None]) -> str | None:
    if len(set(conditions)) == 1:
        return conditions[0] and f"for each component {conditions[0]}"
    return "; and ".join(f"for component {n} {c}" for n, c in enumerate(conditions, 1) if c)


def per_component(name: str, given: Any, count: int) -> list[Any]:
    values = list(given) if isinstance(given, list | tuple | np.ndarray) else [given]
    if len(values) not in (1, count):
        raise LifecapError(
            f"There are {count} components but {len(values)} {name}. Give one, or one for each."
        )
    return values * (count // len(values))


def _published_bounds(
    answers: list[HazardAnswer], estimate: float, target: float | None, level: float
) -> tuple[Bounds, str]:
    spread = float(total_standard_error([answer.worst for answer in answers])[0])
    p_value = None if target is None else float(special.ndtr((estimate - 1 + target) / spread))
    most = min(estimate + float(special.ndtri(level)) * spread, MAX_CUMHAZ)
    description = "as published: normal approximation, components tested at level alpha^(1/d)"
    return (most, None, p_value, 0.0), description


def _every_component(
    answers: list[HazardAnswer], parts: list[IndexResult], share: float, each_level: float
) -> EveryComponentTest:
    p_value = max(part.p_value or 0 for part in parts)
    # "Some component falls short" picks the worst of several, so the level is shared out.
    ceilings = [1 - a.least(1 - each_level / len(parts)) for a in answers if a.least]
    outcome = wording.verdict(p_value, 1 - each_level, min(ceilings, default=None), share)
    return EveryComponentTest(share, each_level, p_value, outcome)
