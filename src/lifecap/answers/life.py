"""A percentile of the life, such as B10, or its mean."""

import math
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from lifecap import checks
from lifecap.answers.comparison import with_methods
from lifecap.answers.driver import Run, in_two_statements, run
from lifecap.answers.request import Fixed, Given, Methods, Request, Seed, announced
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.bayes import Hyperparameters
from lifecap.estimation.confidence import DEFAULT_DRAWS
from lifecap.models.counting import MODEL_FREE
from lifecap.models.family_set import Families
from lifecap.models.population import Population
from lifecap.notices import Notice, notice
from lifecap.regression.laws import Stresses
from lifecap.reporting.wording.life import LifeResult
from lifecap.reporting.wording.messages import warned, words
from lifecap.results.bounds import LifeAnswer
from lifecap.results.record import verdict_of_bounds
from lifecap.samples.layouts import SampleLike
from lifecap.targets.life import Life
from lifecap.targets.target import listed

# A mean rests on a tail that nobody saw if more than this share of the units outlive the test.
_MOST_UNSEEN = 0.3


@announced
def life_percentile(
    sample: SampleLike,
    family: Families = None,
    percent: float | Sequence[float] = 10,
    *,
    mean: bool = False,
    target: float | None = None,
    confidence_level: float = 0.95,
    fixed: Fixed = None,
    method: Methods = "default",
    methods: Sequence[str] = (),
    prior: Hyperparameters | None = None,
    accelerate: Stresses = None,
    age: float | None = None,
    draws: int = DEFAULT_DRAWS,
    rng: Seed = 0,
) -> LifeResult:
    """Bound the time by which a percentage of the units fail, such as the B10 life.

    Parameters
    ----------
    sample
        From `read_sample` or a sample class, or SciPy's `CensoredData`.
    family
        A family, a list of them for the most cautious, or "plausible". With none, failures are
        counted, and the answer of the plausible families comes beside that.
    percent
        Above 0 and below 100. A list gives a table, in `percentiles`. The main attributes are then
        those of the last.
    mean
        Whether to add the mean life to that table.
    age
        For the remaining life of the units that have reached this age.
    target
        The time to exceed.
    confidence_level, fixed, method, methods, prior, accelerate, draws, rng
        As for `performance_index`. The papers have no method for a life.

    Returns
    -------
    LifeResult

    References
    ----------
    The bound is the time at which the bound on the yield reaches the percentage. See the manual's
    page on methods.

    Examples
    --------
    >>> import lifecap
    >>> pumps = lifecap.read_sample(lifecap.example_path("pumps.csv"))
    >>> result = lifecap.life_percentile(pumps, "weibull", 10, target=500)
    >>> round(result.estimate), result.verdict
    (956, 'met')
    """
    percents = listed("The percent", percent, checks.percentage)
    given = Given.checked(sample, family, fixed, prior)
    request = Request.checked([given], method, confidence_level, draws, rng, accelerate, methods)
    result = _answer(request, list(dict.fromkeys(percents[::-1]))[::-1], age, target)
    if not mean:
        return result
    beside = _answer(replace(request, methods=()), [None], age, target)
    return result.changed(mean=_row(beside), **warned([*result.notices, *beside.notices]))


@announced
def mean_life(
    sample: SampleLike,
    family: Families = None,
    *,
    target: float | None = None,
    confidence_level: float = 0.95,
    fixed: Fixed = None,
    method: Methods = "default",
    methods: Sequence[str] = (),
    prior: Hyperparameters | None = None,
    accelerate: Stresses = None,
    age: float | None = None,
    draws: int = DEFAULT_DRAWS,
    rng: Seed = 0,
) -> LifeResult:
    """Bound the mean life. It cannot be counted, so it always rests on one or more families.

    Parameters
    ----------
    sample, target, confidence_level, fixed, method, methods, prior, accelerate, age, draws, rng
        As for `life_percentile`.
    family
        A family, or a list of them for the most cautious. By default, the plausible ones.

    Returns
    -------
    LifeResult

    References
    ----------
    The bounds are quantiles of the mean over the confidence distribution. For the exponential
    family they are the usual χ² bounds. See the manual's page on methods.

    Examples
    --------
    >>> import lifecap
    >>> result = lifecap.mean_life(lifecap.CompleteSample([2, 3, 5, 6, 9]), "exponential")
    >>> round(result.estimate, 2), round(result.lower_bound, 2)
    (5.0, 2.73)
    """
    if method in (MODEL_FREE, (MODEL_FREE,)):
        raise LifecapError("The mean has no model-free bound. Ask for a percentile instead.")
    given = Given.checked(sample, family, fixed, prior)
    request = Request.checked([given], method, confidence_level, draws, rng, accelerate, methods)
    try:
        return _answer(request, [None], age, target)
    except FitError as error:
        advice = " The mean cannot be counted, but a percentile can." * (family is None)
        raise FitError(f"{error}{advice}") from None


def _answer(
    request: Request, percents: Sequence[float | None], age: float | None, target: float | None
) -> LifeResult:
    goal = None if target is None else checks.positive("The target", target)
    reached = 0.0 if age is None else checks.not_negative("The age", age)
    *others, last = (Life(percent, reached) for percent in percents)

    def answer(own: Request) -> LifeResult:
        found = run(own, last)
        result = _describe(found, last, goal)
        each = [*(_describe(found.on(life, found.level), life, goal) for life in others), result]
        return result.changed(
            percentiles=tuple(_row(own) for own in each if own.percent),
            **warned(notice for own in each[::-1] for notice in own.notices),
        )

    def beside(counted: LifeResult, fitted: LifeResult) -> dict[str, Any]:
        return {"family": fitted.family, "parameters": fitted.parameters}

    return with_methods(in_two_statements(request, answer, beside), request, last)


def _row(result: LifeResult) -> LifeAnswer:
    return LifeAnswer(*(getattr(result, field.name) for field in fields(LifeAnswer)))


def _describe(found: Run, life: Life, goal: float | None) -> LifeResult:
    (whole,), (value, lower, upper), percent = found.populations, found.numbers(), life.percent
    population = whole.at_age(life.age)
    upper = math.inf if upper is None else upper
    if not lower + found.mc_se < math.inf or math.isnan(upper):
        raise FitError(
            "No bound exists: nearly every distribution that fits these data has a tail too "
            "heavy for it. Ask for an earlier percentile."
        )
    if population.is_counted and math.isclose(lower, population.end, rel_tol=1e-12):
        lower = population.end
    if percent is None:
        doubts, warnings = population.doubts(), _about_tail(whole)
    else:
        cumhaz, place = -math.log1p(-percent / 100), value if value < math.inf else lower
        doubts = population.doubts((lower, cumhaz, None), (upper, math.inf, cumhaz))
        warnings = population.about_time(place, "percentile") if place > 0 else []
    is_early = lower > 0 and bool(population.fitted.extrapolates(math.log(lower), found.level)[0])
    longest, rates = population.longest_given, dict[str, Any]()
    if percent is None and population.family == "exponential" and lower and not whole.causes:
        rates = {"failure_rate": 1 / value, "failure_rate_upper_bound": 1 / lower}
    return LifeResult(
        percent=percent,
        estimate=value if value < longest else None,
        lower_bound=lower,
        upper_bound=upper if upper < longest else None,
        verdict=verdict_of_bounds(lower, upper, goal),
        note=words(_note(population, percent, value, lower, upper)),
        far_beyond=population.far,
        **found.fields(goal, [population], doubts, [*warnings, *population.warnings]),
        **found.about_life(population, is_early),
        **found.about_causes(0, math.log(value + life.age) if value > 0 else math.inf, lower),
        **rates,
    ).attach(whole)


def _note(
    population: Population, percent: float | None, value: float, lower: float, upper: float
) -> Notice | None:
    """Why a number is missing."""
    if population.is_counted and not lower:
        return notice("few_from_new" if population.sample.observations.has_entry else "few_units")
    if value < population.longest_given:
        return None if upper < population.longest_given else notice("no_upper_bound")
    if value < math.inf:
        return notice("estimate_far")
    if percent is None and population.sample.summary.failures:
        return notice("no_mean")
    if population.is_counted:
        return notice("percent_not_reached", percent=percent)
    return notice("no_estimate")


def _about_tail(population: Population) -> list[Notice]:
    end = population.sample.time_range[1]
    alive = math.exp(-population.fitted.estimate(math.log(end))[0])
    is_unseen = alive >= _MOST_UNSEEN and not population.stresses
    return [notice("mean_rests_on_tail", alive=alive, end=end)] * is_unseen
