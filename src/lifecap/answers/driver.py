"""From a request to an estimate of any target, with what it rests on."""

import contextlib
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from lifecap import checks
from lifecap.answers.request import Given, Request
from lifecap.errors import FitError, LifecapError
from lifecap.methods.confidence import DEFAULT
from lifecap.methods.method import Method
from lifecap.methods.registry import get_method
from lifecap.models.counting import MODEL_FREE
from lifecap.models.family_set import PLAUSIBLE, FamilySet
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model, Part
from lifecap.models.population import Population
from lifecap.notices import Notice, notice
from lifecap.reporting.wording.messages import warned, words
from lifecap.results.bounds import Alternative, Bounded, ModeAnswer
from lifecap.results.record import verdict_of_bounds
from lifecap.samples.groups import FailureModeSample
from lifecap.targets.estimate import Estimate
from lifecap.targets.target import Target

MAX_CAUSES = 20
Answer = TypeVar("Answer", bound=Bounded)
# An estimate with its lower and upper bound.
Numbers = tuple[float, float, float | None]


@dataclass(frozen=True)
class Run:
    """One method on one target. `model` is what it assumed, with a population for each life."""

    request: Request
    target: Target
    method: Method
    model: Model
    populations: Sequence[Population]
    estimate: Estimate
    level: float
    acceleration: Any = None
    chosen: tuple[Notice, ...] = ()

    def on(self, target: Target, level: float) -> "Run":
        """Another target of the same fits."""
        estimate = self.method(target, self.model, level)
        return replace(self, target=target, estimate=estimate, level=level)

    def numbers(self, estimate: Estimate | None = None) -> Numbers:
        """With the two-sided interval for a target that has one."""
        found, clip = estimate or self.estimate, self.target.scale.clip
        ends: Any = self.target.sides == 2 and found.ends(self.level)
        lower, upper = ends or (end and end(self.level) for end in (found.lower, found.upper))
        value, low = float(found.value[0]), clip(lower[0])
        high = None if upper is None else clip(upper[0])
        if high is not None and all(own.is_counted for own in self.populations):
            # A counted estimate moves in steps, which a bound at a low level can pass.
            value = min(max(value, low), high)
        return value, low, high

    @property
    def mc_se(self) -> float:
        """That of the lower bound, or the larger of an interval's two."""
        if not (errors := self.estimate.errors):
            return 0.0
        if self.target.sides == 2:
            return float(np.max(errors((1 + self.level) / 2)))
        return float(errors(self.level)[0][0])

    @cached_property
    def rivals(self) -> list[tuple[Sequence[FittedLife], Numbers]]:
        """The answers of single families, where the bound is the most cautious of several."""
        own = self.target.lives_in(self.model.fitted) if self.method.is_own else ()
        if all(life.is_one_family or not life.fits() for life in own):
            return []
        return [
            (lives, self.numbers(self.target.confidence(lives, self.model, self.level)))
            for lives in self.target.rivals(self.model.fitted, self.level)
        ]

    def fields(
        self,
        goal: float | None,
        populations: Sequence[Population],
        doubts: Sequence[Notice],
        warnings: Sequence[Notice],
        share: Callable[[float], float] | None = None,
        subject: str = "",
    ) -> dict[str, Any]:
        """Those that all results with bounds share. `share` turns a bound into a yield, or δ."""
        remarks = self.estimate.remarks(self.level, goal)
        alternatives = [
            Alternative(
                tuple(life.name or MODEL_FREE for life in self.target.lives_in(lives)),
                value,
                lower,
                share and share(lower),
                verdict_of_bounds(lower, upper, goal),
            )
            for lives, (value, lower, upper) in self.rivals
        ]
        setter = MODEL_FREE if all(own.is_counted for own in populations) else None
        if alternatives:
            lowest = min(alternatives, key=lambda each: each.lower_bound)
            setter = self.target.joiner.join(lowest.families)
        method = self.request.method
        return {
            "target": goal,
            "confidence_level": self.level,
            "method": method if isinstance(method, str) else method.name,
            "method_description": words(remarks.description or populations[0].description),
            "is_credible": self.method.takes_priors,
            "mc_se": self.mc_se,
            "seed": self.request.seed,
            "alternatives": tuple(alternatives),
            "bound_set_by": setter,
            "family_in_doubt": bool(doubts),
            "doubts": tuple(map(words, doubts)),
            **warned(
                [*doubts, *warnings, *self.chosen, *(w.about(subject) for w in remarks.warnings)]
            ),
        }

    def about_life(self, population: Population, is_early: bool) -> dict[str, Any]:
        """The fields of a result about one life. `is_early` is as for `condition`."""
        return {
            "assumes": words(self.condition(population, is_early)) or None,
            "family": population.family,
            "parameters": population.parameters,
            "fixed": population.fixed,
            "sample": population.sample.summary,
            "data_end": population.end,
            "acceleration": self.acceleration,
            "age": population.age or None,
        }

    def condition(self, population: Population, is_early: bool) -> Notice | None:
        """What a bound rests on. `is_early` if it was carried back from the first failure."""
        parts = [notice("rate_does_not_fall")] * is_early
        if population.assumed and not population.is_counted:
            code = "causes_are" if len(population.causes) > 1 else "life_is"
            parts.append(notice(code, families=population.assumed))
        if self.acceleration:
            parts.append(notice("law_holds", laws=self.acceleration.laws))
        return notice("all_of", parts=parts) if parts else None

    def with_shared(self, condition: Notice) -> Notice:
        names = list(self.request.shared)
        return notice("with_common", condition=condition, names=names) if names else condition

    def about_causes(self, place: int, log_time: float, floor: float) -> dict[str, Any]:
        """The fields `modes` and `main_mode` of a result about the time `log_time`.

        `floor` is the product's own lower bound. Fewer causes leave a life at least as long, so it
        holds for them too.
        """
        whole = self.populations[place]
        if not (whole.causes and self.method.is_own):
            return {}
        places = range(len(whole.causes))

        def answer(kept: list[int], least: float) -> tuple[float, float, float]:
            life = self.model.with_causes(place, kept, np.random.default_rng(whole.seed))
            found: Any = self.target.confidence(
                [life] * len(self.populations), self.model, self.level
            )
            lower = max(float(found.lower(self.level)[0]), least)
            return max(float(found.value[0]), lower), lower, max(found.upper(self.level)[0], lower)

        without: list[Any] = [
            answer(others, floor)[:2] if (others := [m for m in places if m != n]) else (None, None)
            for n in places
        ]
        log_time = log_time if math.isfinite(log_time) else float(whole.fitted.centre[0])
        hazards = [float(own.fitted.estimate(log_time)[0]) for own in whole.causes.values()]
        modes = []
        for n, (cause, own) in enumerate(whole.causes.items()):
            alone = answer([n], max([floor, *(without[m][1] for m in places if m != n)]))
            share = hazards[n] / sum(hazards) if sum(hazards) else None
            described = own.sample.summary.failures, share, own.family, own.parameters
            modes.append(ModeAnswer(cause, *described, *alone, *without[n]))
        modes.sort(key=lambda mode: (-(mode.share or 0), -mode.failures))
        return {"modes": tuple(modes), "main_mode": modes[0].cause if modes[0].share else None}


def run(request: Request, target: Target) -> Run:
    method = request.method
    method = get_method(method, target) if isinstance(method, str) else method
    if any(given.prior for given in request.given) and not method.takes_priors:
        if not any(get_method(name).takes_priors for name in request.methods):
            raise LifecapError('A prior needs the method "bayes".')
        request = replace(request, given=[replace(given, prior=None) for given in request.given])
    rng = np.random.default_rng(request.seed)
    if request.accelerate:
        # Imported here, so that other answers start sooner.
        from lifecap.answers import stresses

        model, test = stresses.model_of(request, rng, is_counted=method.needs == "counts")
    else:
        parts = [_part(given, target.takes_causes) for given in request.given]
        model = Model(parts, request.draws, lambda purpose: rng)
    if request.shared:
        from lifecap.models.shared import Shared

        named = parts[0].families and parts[0].families.models[0].family
        names = named.by_own_names(dict.fromkeys(request.shared)) if named else request.shared
        model = Shared(parts, request.draws, model.rng, names=tuple(names))
    model = method.model_for(target, model)
    if not method.is_own and not all(p.families and p.families.single for p in model.parts):
        return _on_most_cautious(request, target, method, model)

    # The other methods give the reason for a missing fit themselves.
    estimate = None if method.is_own else method(target, model, request.level)
    if request.accelerate:
        population, acceleration = stresses.describe(test, model, request)
        populations = [population]
    else:
        places, acceleration = enumerate(request.given), None
        populations = [_population(model, n, g, request.seed, method) for n, g in places]
    estimate = estimate or method(target, model, request.level)
    if not method.is_own and (lives := estimate.remarks(request.level, None).lives):
        populations = list(map(Population.showing, populations, lives))
    return Run(request, target, method, model, populations, estimate, request.level, acceleration)


def _part(given: Given, takes_causes: bool) -> Part:
    sample = given.sample
    with checks.naming_errors(given.name):
        families = FamilySet.read(given.family, given.fixed)
        if given.prior and not (families and families.single):
            raise LifecapError("Name the family whose parameters have a prior.")
    part = Part(
        sample.observations,
        families,
        given.prior or {},
        name=given.name,
        group_size=sample.group_size,
    )
    if not (takes_causes and isinstance(sample, FailureModeSample) and sample.modes):
        return part
    names = list(sample.modes)
    checks.whole("The number of causes", len(names), most=MAX_CAUSES)
    return replace(
        part,
        causes=[
            replace(part, data=own.observations, name=f"Cause {cause}")
            for cause, own in sample.modes.items()
        ],
        pooled=lambda kept: sample.only([names[n] for n in kept]).observations,
    )


def _population(model: Model, place: int, given: Given, seed: int, method: Method) -> Population:
    part, fitted, sample = model.parts[place], model.fitted[place], given.sample

    def describe(own: Any, of: Part, life: FittedLife) -> Population:
        if method.is_own:
            return Population.by_confidence(own, life, of.families, seed, may_refuse=of is part)
        maxima = next(m for m, leaf in zip(model.maxima, model.leaves, strict=True) if leaf is of)
        return Population.by_likelihood(
            own, maxima, seed, None if model.offers("separate") else life
        )

    if not part.causes:
        with checks.naming_errors(part.name):
            return describe(sample, part, fitted)
    assert isinstance(sample, FailureModeSample)
    each = zip(sample.modes.items(), part.causes, model.fitted_causes(place), strict=True)
    causes = {cause: describe(own, of, life) for (cause, own), of, life in each}
    if part.families is None:
        return replace(describe(sample, part, fitted), causes=causes)
    if len(causes) == 1:
        return replace(*causes.values(), causes=causes)
    warnings = (w.about(f"Cause {cause}") for cause, own in causes.items() for w in own.warnings)
    whole = Population(sample, fitted, seed, part.families, part.families.single, causes=causes)
    return replace(whole, description=notice("causes"), warnings=tuple(warnings))


def _on_most_cautious(request: Request, target: Target, method: Method, model: Model) -> Run:
    """A method that takes one family for each life gets those with the lowest default bound."""
    if any(part.causes for part in model.parts):
        raise LifecapError(f"With failure modes, the {method.name} method needs one named family.")
    # The Gompertz has no estimate for many samples.
    usual = FamilySet.usual(needs_estimate=True)
    families = [
        given.family if part.families and part.families.is_named else usual
        for given, part in zip(request.given, model.parts, strict=False)
    ]
    plain = [replace(given, prior=None) for given in request.given]
    default = run(replace(request, given=plain, method=DEFAULT).with_families(families), target)
    lives: Any = min(default.rivals, key=lambda rival: rival[1][1])[0]
    chosen = notice(
        "one_family_chosen", method=method.name, families=target.joiner.join(f.name for f in lives)
    )
    found = run(request.with_families([life.model.family for life in lives]), target)
    return replace(found, chosen=(chosen,))


def in_two_statements(
    request: Request,
    answer: Callable[[Request], Answer],
    beside: Callable[[Any, Any], dict[str, Any]] = lambda counted, fitted: {},
) -> Answer:
    """The answer that was asked for, with the one that should be read beside it.

    Where no family is named, that of the plausible ones follows. With families in doubt, the answer
    without them comes first. `beside` gives what a counted answer takes from that of the families.
    """
    result, families = answer(request), [given.family for given in request.given]
    if result.family_in_doubt and any(family is not None for family in families):
        is_named = any(own.families and own.families.is_named for own in result.attached)
        with contextlib.suppress(FitError):
            free = in_two_statements(request.without_families(), answer, beside)
            result = result.changed(without_family=free) if free.is_counted or is_named else result
    if request.method != "default" or all(family is not None for family in families):
        return result
    if not any(own.is_counted for own in result.attached):
        return result.changed(with_families=result)
    try:
        fitted = answer(request.with_families([PLAUSIBLE if f is None else f for f in families]))
    except FitError:
        return result
    if not result.is_counted:
        return result.changed(with_families=fitted)
    return with_families(result, fitted, beside(result, fitted))


def with_families(counted: Answer, fitted: Answer, taken: dict[str, Any]) -> Answer:
    """A counted answer that also shows the fits of the plausible families."""
    doubts = [each for each in fitted.notices if each.code == "family_in_doubt"]
    pairs = zip(counted.attached, fitted.attached, strict=True)
    return replace(
        counted,
        with_families=fitted,
        alternatives=fitted.alternatives,
        **warned([*doubts, *counted.notices]),
        **taken,
    ).attach(*(replace(own, beside=other) for own, other in pairs))
