"""A percentile of the life, such as B10, or its mean."""

import math
from dataclasses import dataclass, field
from typing import Any

from lifecap import checks
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.confidence import Bounds
from lifecap.inference import cautions, options, wording
from lifecap.inference.basis import Basis
from lifecap.inference.grounds import Alternative, OnePopulation, doubts_about, in_two_statements
from lifecap.inference.modes import mode_fields, mode_listing
from lifecap.inference.population import basis_for
from lifecap.inference.result import Facts, Listing, plain
from lifecap.models.counting import MODEL_FREE
from lifecap.models.family_set import PLAUSIBLE, Families
from lifecap.models.fitted_life import FittedLife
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
    `data_end` is the last time at which a unit was seen. Times above `far_beyond` are put in words.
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
    data_end: float | None = field(default=None, kw_only=True)
    far_beyond: float | None = field(default=None, kw_only=True)

    title = "Life"
    explanation = (
        "B10 life is the time by which 10% of units fail, and likewise for other percentages. A "
        "target is met when the lower bound exceeds it, and missed when the upper bound falls "
        "short of it. In between, the data do not decide."
    )

    @property
    def quantity(self) -> str:
        return "mean life" if self.percent is None else f"B{self.percent:g} life"

    def number_text(self, value: float | None, rounding: Any = round) -> str:
        far = self.with_families.far_beyond if self.with_families else self.far_beyond
        return wording.rounded(value, rounding, far, self.target)

    def beside(self, other: Any, **fields: Any) -> Any:
        return super().beside(other, family=other.family, parameters=other.parameters)

    def _at_least(self, unit: str) -> str:
        if self.far_beyond and self.lower_bound > self.far_beyond:
            return f"{wording.FAR}, which end at {wording.time_text(self.data_end or 0, unit)}"
        return f"at least {self.number_text(self.lower_bound, math.floor)} {unit}".strip()

    def in_brief(self, unit: str) -> str:
        return f"it is {self._at_least(unit)}"

    def claim(self, unit: str) -> str:
        sure = f"With {wording.stated(self.confidence_level)} confidence"
        subject = f"the {self.quantity}" + " at the use condition" * bool(self.acceleration)
        opening = f"{sure} {subject} is {self._at_least(unit)}"
        if not self.lower_bound:
            opening = f"The data alone set no lower bound on {subject}"
        elif self.is_counted and self.lower_bound == self.data_end:
            opening += ", where the data end"
        goal = None if self.target is None else wording.time_text(self.target, unit)
        most = f"it is at most {self.number_text(self.upper_bound, math.ceil)} {unit}".strip()
        claim = wording.conclusion(opening, self.verdict, goal, most)
        return f"{claim} {self.note}" if self.estimate is None or not self.lower_bound else claim

    def facts(self) -> Facts:
        estimate = "no estimate" if self.estimate is None else self.number_text(self.estimate)
        lower, upper = self.number_text(self.lower_bound, math.floor), self.upper_bound
        most = wording.FAR if upper is None else self.number_text(upper, math.ceil)
        return [
            *self.ground_facts(self.sample, self.family, self.parameters, self.fixed),
            (self.quantity[0].upper() + self.quantity[1:], estimate),
            ("Lower bound", lower + wording.error_text(self.mc_se) * (lower != wording.FAR)),
            ("Upper bound", "the data give none" if most == wording.FAR else most),
            *self.choice_facts(),
            ("Method", self.method_description),
        ]

    def listings(self) -> list[Listing]:
        stresses = self.acceleration.listings() if self.acceleration else []
        return [*mode_listing(self.modes, "Life", self.number_text), *stresses, *super().listings()]

    def records(self) -> list[dict[str, Any]]:
        return plain(self.modes) or super().records()


@cautions.announced
def life_percentile(
    sample: Any,
    family: Families = None,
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

    With no family the failures are counted. The method "model-free" counts them in steps.
    `accelerate` is "COLUMN:LAW:USE", or a list of them.
    """
    question = _Life(
        checks.percentage("The percent", percent), target, confidence_level, draws, rng
    )
    return question.answer(sample, family, fixed, method, accelerate)


@cautions.announced
def mean_life(
    sample: Any,
    family: Families = None,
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
        sample = as_sample(sample)
        checks.one_of("The method", method, METHODS)

        def ask(own: Families) -> LifeResult:
            is_asked = own is family
            basis = basis_for(
                sample,
                PLAUSIBLE if own is None and self.percent is None else own,
                fixed if is_asked else options.only_slopes(fixed, accelerate),
                method=method if is_asked else "default",
                level=self.level,
                draws=self.draws,
                seed=self.seed,
                accelerate=accelerate,
            )
            return self._describe(basis, method if is_asked else "default").resting_on(basis)

        try:
            return ask(family) if method == MODEL_FREE else in_two_statements(ask, family)
        except FitError as error:
            if self.percent is None and family is None:
                raise FitError(
                    f"{error} The mean cannot be counted, but a percentile can."
                ) from None
            raise

    def _bounds(self, route: FittedLife) -> Bounds:
        if self.percent is None:
            return route.mean(self.level)
        return route.percentile(self.percent / 100, self.level)

    def _summary(self, route: FittedLife) -> tuple[float, float, float]:
        bounds = self._bounds(route)
        return float(bounds.estimate[0]), float(bounds.lower[0]), float(bounds.upper[0])

    def _describe(self, basis: Basis, method: str) -> LifeResult:
        bounds = self._bounds(basis.assessment)
        estimate, lower, upper = (
            float(b[0]) for b in (bounds.estimate, bounds.lower, bounds.upper)
        )
        if not lower + bounds.lower_error[0] < math.inf or math.isnan(upper):
            raise FitError(
                "No bound exists: nearly every distribution that fits these data has a tail too "
                "heavy for it. Ask for an earlier percentile."
            )
        if basis.is_counted:
            # A counted estimate moves in steps, which a bound at a low level can pass.
            estimate = min(max(estimate, lower), upper)
            lower = basis.end if math.isclose(lower, basis.end, rel_tol=1e-12) else lower
        warnings, doubts = [], doubts_about(basis)
        if self.percent is None:
            warnings += self._about_tail(basis)
        else:
            cumhaz = -math.log1p(-self.percent / 100)
            doubts = doubts_about(basis, (lower, cumhaz, None)) or doubts_about(
                basis, (upper, math.inf, cumhaz)
            )
            if (place := estimate if estimate < math.inf else lower) > 0:
                warnings += basis.about_time(place, "percentile")
        log_time = math.log(estimate) if estimate > 0 else math.inf
        # A named family keeps its numbers, however far out.
        most = (
            basis.far if basis.far and not (basis.families and basis.families.single) else math.inf
        )
        curve = basis.assessment
        is_early = lower > 0 and bool(curve.extrapolates(math.log(lower), self.level)[0])
        return LifeResult(
            assumes=basis.assumes(is_early),
            data_end=basis.end,
            far_beyond=basis.far,
            percent=self.percent,
            estimate=estimate if estimate < most else None,
            lower_bound=lower,
            upper_bound=upper if upper < most else None,
            target=self.target,
            verdict=wording.verdict_of_bounds(lower, upper, self.target),
            note=self._note(basis, estimate, lower, upper, most),
            confidence_level=self.level,
            method=method,
            method_description=basis.description,
            mc_se=float(bounds.lower_error[0]),
            seed=self.seed,
            family=basis.family,
            parameters=basis.parameters,
            fixed=tuple(basis.model.fixed) if basis.model else (),
            sample=basis.sample.summary,
            warnings=(*doubts, *warnings, *basis.warnings),
            family_in_doubt=bool(doubts),
            doubts=tuple(doubts),
            acceleration=basis.acceleration,
            **self._choice(basis),
            **mode_fields(basis, self._summary, log_time, self.draws, lower),
        )

    def _choice(self, basis: Basis) -> dict:
        alternatives = []
        for model in basis.models():
            estimate, least, most = self._summary(model)
            verdict = wording.verdict_of_bounds(least, most, self.target)
            alternatives.append(Alternative((model.name,), estimate, least, None, verdict))
        if not alternatives:
            return {"bound_set_by": MODEL_FREE} if basis.is_counted else {}
        name = min(alternatives, key=lambda a: a.lower_bound).families[0]
        return {"bound_set_by": name, "alternatives": tuple(alternatives)}

    def _note(self, basis: Basis, estimate: float, lower: float, upper: float, most: float) -> str:
        if basis.is_counted and not lower:
            if basis.sample.observations.has_entry:
                return "Too few units were watched from new."
            return "That needs more units, or a family."
        if estimate < most:
            return "" if upper < most else "The data set no upper bound."
        if estimate < math.inf:
            return f"The estimate lies {wording.FAR}."
        if self.percent is None and basis.sample.summary.failures:
            return "The fitted distribution has no mean: its tail is too heavy."
        if basis.is_counted:
            return f"Under {self.percent:g}% failed within the data, so there is no estimate."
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
            f"About {alive:.0%} of units outlive the end of the data at {wording.rounded(last)}. "
            "The mean rests on the family's tail beyond it, which the data cannot check; a "
            "percentile does not."
        ]
