"""A percentile of the life, such as B10, or its mean."""

import contextlib
import math
from dataclasses import dataclass, replace
from typing import Any

from lifecap import checks
from lifecap.choice.assessment import Assessment, Bounds
from lifecap.choice.counting import MODEL_FREE
from lifecap.errors import FitError, LifecapError
from lifecap.inference import cautions, options, wording
from lifecap.inference.basis import Basis
from lifecap.inference.grounds import Alternative, OnePopulation, about_fit, doubts_about
from lifecap.inference.modes import mode_fields, mode_listing
from lifecap.inference.population import basis_for
from lifecap.inference.result import Facts, Listing, plain
from lifecap.inference.wording import number
from lifecap.samples.layouts import as_sample
from lifecap.samples.sample import SampleSummary

METHODS = ("default", MODEL_FREE)
# A mean whose units mostly outlive the test rests on a tail that nobody saw.
_SHARE_SEEN = 0.7


@dataclass(frozen=True)
class LifeResult(OnePopulation):
    """A time with one-sided bounds at `confidence_level`. `percent` is None for the mean.

    `estimate` and `upper_bound` are None where they are not finite, and `note` says why. A lower
    bound of 0 means that the data show nothing. `verdict` compares the bounds with `target`.
    """

    percent: float | None
    estimate: float | None
    lower_bound: float
    upper_bound: float | None
    target: float | None
    verdict: str | None
    note: str
    confidence_level: float
    method: str
    method_description: str
    mc_se: float
    seed: int
    family: str | None
    parameters: dict[str, float]
    fixed: tuple[str, ...]
    sample: SampleSummary
    warnings: tuple[str, ...]

    title = "Life"
    explanation = (
        "B10 life is the time by which 10% of units fail, and likewise for other percentages. A "
        "target is met when the lower bound exceeds it, and missed when the upper bound falls "
        "short of it. In between, the data do not decide."
    )

    @property
    def quantity(self) -> str:
        return "mean life" if self.percent is None else f"B{self.percent:g} life"

    def claim(self, unit: str) -> str:
        def time(value: float, rounding: Any) -> str:
            return f"{wording.rounded(value, rounding)} {unit}".strip()

        sure = f"With {wording.stated(self.confidence_level)} confidence"
        subject = f"the {self.quantity}" + " at the use condition" * bool(self.acceleration)
        opening = f"{sure} {subject} is at least {time(self.lower_bound, math.floor)}"
        if not self.lower_bound:
            opening = f"{sure} the data give no lower bound on {subject}"
        goal = None if self.target is None else wording.time_text(self.target, unit)
        most = self.upper_bound and f"it is at most {time(self.upper_bound, math.ceil)}"
        claim = wording.conclusion(opening, self.verdict, goal, most or None)
        return f"{claim} {self.note}" if self.estimate is None else claim

    def facts(self) -> Facts:
        estimate = "no finite estimate" if self.estimate is None else number(self.estimate)
        upper = "none" if self.upper_bound is None else number(self.upper_bound)
        return [
            *self.ground_facts(self.sample, self.family, self.parameters, self.fixed),
            (self.quantity[0].upper() + self.quantity[1:], estimate),
            ("Lower bound", number(self.lower_bound) + wording.error_text(self.mc_se)),
            ("Upper bound", upper),
            *self.choice_facts(),
            ("Method", self.method_description),
        ]

    def listings(self) -> list[Listing]:
        stresses = self.acceleration.listings() if self.acceleration else []
        return [*mode_listing(self.modes, "Life"), *stresses, *super().listings()]

    def records(self) -> list[dict[str, Any]]:
        return plain(self.modes) or super().records()


@cautions.announced
def life_percentile(
    sample: Any,
    family: options.FamilyLike | None = None,
    percent: float = 10,
    *,
    target: float | None = None,
    confidence_level: float = 0.95,
    fixed: options.Fixed = None,
    method: str = "default",
    accelerate: Any = None,
    draws: int = options.DEFAULT_DRAWS,
    rng: options.Seed = 0,
) -> LifeResult:
    """Estimate and bound the time by which `percent` of the units fail, and test a target time.

    With no family, the bounds allow for its choice. The method "model-free" only counts.
    `accelerate` is "COLUMN:LAW:USE", or a list of them.
    """
    question = _Life(
        checks.percentage("The percent", percent), target, confidence_level, draws, rng
    )
    return question.answer(sample, family, fixed, method, accelerate)


@cautions.announced
def mean_life(
    sample: Any,
    family: options.FamilyLike | None = None,
    *,
    target: float | None = None,
    confidence_level: float = 0.95,
    fixed: options.Fixed = None,
    method: str = "default",
    accelerate: Any = None,
    draws: int = options.DEFAULT_DRAWS,
    rng: options.Seed = 0,
) -> LifeResult:
    """Estimate and bound the mean life, and test a target time. The rest is as for a percentile."""
    if method == MODEL_FREE:
        raise LifecapError("The mean has no model-free bound. Ask for a percentile instead.")
    return _Life(None, target, confidence_level, draws, rng).answer(
        sample, family, fixed, method, accelerate
    )


class _Life:
    def __init__(
        self,
        percent: float | None,
        target: float | None,
        level: float,
        draws: int,
        rng: options.Seed,
    ) -> None:
        self.percent, self.level = percent, checks.confidence(level)
        self.target = None if target is None else checks.positive("The target", target)
        self.draws, self.seed = checks.draws(draws), options.seed_of(rng)

    def answer(
        self, sample: Any, family: Any, fixed: options.Fixed, method: str, accelerate: Any
    ) -> LifeResult:
        basis = basis_for(
            as_sample(sample),
            options.checked_family(family),
            fixed,
            method=checks.one_of("The method", method, METHODS),
            level=self.level,
            draws=self.draws,
            seed=self.seed,
            accelerate=accelerate,
        )
        if self.percent is None and not (basis.model or basis.causes):
            raise FitError(
                "No family can be fitted to these data, and the mean has no model-free bound. Ask "
                "for a percentile, or name a family and fix its shape."
            )
        result = self._describe(basis, method)
        if result.family_in_doubt:
            with contextlib.suppress(FitError):
                slopes = basis.acceleration.fixed_slopes if basis.acceleration else None
                free = self.answer(sample, None, slopes, "default", accelerate)
                result = replace(result, without_family=free)
        return result.resting_on(basis)

    def _bounds(self, route: Assessment) -> Bounds:
        if self.percent is None:
            return route.mean(self.level)
        return route.percentile(self.percent / 100, self.level)

    def _summary(self, route: Assessment) -> tuple[float, float, float]:
        bounds = self._bounds(route)
        return float(bounds.estimate[0]), float(bounds.lower[0]), float(bounds.upper[0])

    def _describe(self, basis: Basis, method: str) -> LifeResult:
        bounds = self._bounds(basis.assessment)
        estimate, lower, upper = (
            float(b[0]) for b in (bounds.estimate, bounds.lower, bounds.upper)
        )
        if not lower < math.inf or math.isnan(upper):
            raise FitError(
                "No bound exists: nearly every distribution that fits these data has a tail too "
                "heavy for it. Ask for an earlier percentile."
            )
        warnings, doubts = [*basis.warnings, *about_fit(basis)], doubts_about(basis)
        if self.percent is None:
            warnings += self._about_tail(basis)
        else:
            cumhaz = -math.log1p(-self.percent / 100)
            doubts = doubts_about(basis, (lower, cumhaz, None)) or doubts_about(
                basis, (upper, math.inf, cumhaz)
            )
            if (place := estimate if estimate < math.inf else lower) > 0:
                warnings += basis.about_time(float(f"{place:.4g}"), "percentile")
        log_time = math.log(estimate) if estimate > 0 else math.inf
        return LifeResult(
            percent=self.percent,
            estimate=estimate if estimate < math.inf else None,
            lower_bound=lower,
            upper_bound=upper if upper < math.inf else None,
            target=self.target,
            verdict=wording.verdict_of_bounds(lower, upper, self.target),
            note=self._note(basis, estimate, upper),
            confidence_level=self.level,
            method=method,
            method_description=basis.description,
            mc_se=float(bounds.lower_error[0]),
            seed=self.seed,
            family=basis.family,
            parameters=basis.parameters,
            fixed=tuple(basis.model.fixed) if basis.model else (),
            sample=basis.sample.summary,
            warnings=(*warnings, *doubts),
            family_in_doubt=bool(doubts),
            doubts=tuple(doubts),
            acceleration=basis.acceleration,
            **self._choice(basis, lower),
            **mode_fields(basis, self._summary, log_time, self.draws),
        )

    def _choice(self, basis: Basis, lower: float) -> dict:
        # Where a bound sits at a jump, the model that stops it has its say just after.
        beyond = math.log(lower or 1e-300) + 2 * basis.assessment.time_tolerance
        alternatives = []
        for model in basis.models(None if self.percent is None else beyond):
            estimate, least, most = self._summary(model)
            verdict = wording.verdict_of_bounds(least, most, self.target)
            alternatives.append(Alternative((model.name,), estimate, least, None, verdict))
        if not alternatives:
            return {"bound_set_by": MODEL_FREE} if basis.assessment.models(None) else {}
        name = min(alternatives, key=lambda a: a.lower_bound).families[0]
        if self.percent is not None and lower:
            name = basis.assessment.worst(beyond).setter(self.level).name
        return {"bound_set_by": name, "alternatives": tuple(alternatives)}

    def _note(self, basis: Basis, estimate: float, upper: float) -> str:
        if estimate < math.inf:
            return "" if upper < math.inf else "The data set no upper bound."
        if self.percent is None and basis.sample.summary.failures:
            return "The fitted distribution has no mean: its tail is too heavy."
        return "Too few units failed for an estimate."

    @staticmethod
    def _about_tail(basis: Basis) -> list[str]:
        if basis.acceleration:
            return []
        last = basis.sample.time_range[1]
        alive = math.exp(-basis.assessment.estimate(math.log(last))[0])
        if alive < 1 - _SHARE_SEEN:
            return []
        return [
            f"About {alive:.0%} of units outlive the end of the data at {last:g}. The mean rests "
            "on the family's tail beyond it, which the data cannot check; a percentile does not."
        ]
