"""The index of one sample, and the overall index of a product of several components."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.answers.comparison import with_methods
from lifecap.answers.driver import Run, in_two_statements, run, with_families
from lifecap.answers.request import Fixed, Given, Methods, Request, Seed, announced
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.bayes import Hyperparameters
from lifecap.estimation.confidence import DEFAULT_DRAWS
from lifecap.methods.papers.inspection import component_index, component_level
from lifecap.methods.papers.progressive import needed_support
from lifecap.models.beta_product import Counted
from lifecap.models.family_set import Families
from lifecap.models.population import Population
from lifecap.notices import Notice, notice
from lifecap.regression.laws import Stresses
from lifecap.reporting.wording.index import IndexResult, OverallResult
from lifecap.reporting.wording.messages import warned, words
from lifecap.results.bounds import BayesTest, EveryComponentTest
from lifecap.results.record import MET, NOT_SHOWN, verdict_of_test
from lifecap.samples.layouts import SampleLike
from lifecap.samples.sample import Sample
from lifecap.targets.components import OverallIndex
from lifecap.targets.index import Index
from lifecap.targets.quantile_index import QuantileIndex

MAX_COMPONENTS = 100


@announced
def performance_index(
    sample: SampleLike,
    family: Families = None,
    limit: float | None = None,
    *,
    target: float | None = None,
    target_yield: float | None = None,
    confidence_level: float = 0.95,
    fixed: Fixed = None,
    method: Methods = "default",
    methods: Sequence[str] = (),
    prior: Hyperparameters | None = None,
    losses: Sequence[float] | None = None,
    accelerate: Stresses = None,
    age: float | None = None,
    draws: int = DEFAULT_DRAWS,
    rng: Seed = 0,
) -> IndexResult:
    """Bound the share of units that outlive a limit, and the index C_L = 1 + ln(yield).

    Parameters
    ----------
    sample
        From `read_sample` or a sample class, or SciPy's `CensoredData`.
    family
        A family, a list of them for the most cautious, or "plausible". With none, failures are
        counted, and the answer of the plausible families comes beside that.
    limit
        The time that units must outlive, in the data's unit.
    target, target_yield
        The index to exceed, or the same as a share of the units.
    confidence_level
        That of each one-sided bound.
    fixed
        Known parameters by name, such as ``{"shape": 2}``.
    method
        "default" allows for every estimated parameter, and "model-free" assumes nothing at all.
        The manual's page on methods lists the others, such as "ml", "mps", "bootstrap" and "bayes".
    methods
        Several methods to set side by side, for the target and the parameters. A list given as
        `method` means the same.
    prior
        For the Bayes methods, a gamma (shape, rate) for each parameter that it names.
    losses
        (K0, K1): those of failing a good product and of passing a bad one. The verdict is then that
        of the Bayes test.
    accelerate
        "COLUMN:LAW:USE", or a list of two, for the answer at a use condition.
    age
        For the units that have reached this age: the share that lasts `limit` more.
    draws, rng
        The number of draws behind a bound, and their seed or generator.

    Returns
    -------
    IndexResult

    References
    ----------
    The index is that of Yi and Wijekularathna, and the counted bound builds on Fay, Brittain and
    Proschan (2013). The manual's page on methods gives each formula.

    Examples
    --------
    >>> import lifecap
    >>> pumps = lifecap.read_sample(lifecap.example_path("pumps.csv"))
    >>> result = lifecap.performance_index(pumps, limit=500, target_yield=0.85)
    >>> round(result.yield_lower_bound, 3), result.verdict
    (0.863, 'met')
    """
    given, time = Given.checked(sample, family, fixed, prior), checks.positive("The limit", limit)
    goal = checks.index_below_one("target", target, target_yield)
    request = Request.checked([given], method, confidence_level, draws, rng, accelerate, methods)
    index = Index(math.log(time), age=0.0 if age is None else checks.not_negative("The age", age))
    if request.method == "published" and prior:
        from lifecap.methods.published import PUBLISHED_WITH_PRIOR

        request = replace(request, method=PUBLISHED_WITH_PRIOR)
    needed = None if losses is None else needed_support(losses)

    def answer(own: Request) -> IndexResult:
        found = run(own, index)
        result = _describe(found, time, goal, age=index.age)
        result = result.changed(is_asked_as_yield=target_yield is not None)
        if losses is None or needed is None or own is not request:
            return result
        if goal is None or not result.is_credible:
            raise LifecapError(
                'Losses need a target, and the method "bayes", or "published" with a prior.'
            )
        return _with_bayes_test(result, found, goal, losses, needed)

    return with_methods(in_two_statements(request, answer, _from_families), request, index)


@announced
def overall_index(
    samples: Sequence[SampleLike],
    family: Families | Sequence[Families] = None,
    limit: float | Sequence[float] | None = None,
    *,
    target: float | None = None,
    target_yield: float | None = None,
    confidence_level: float = 0.95,
    fixed: Fixed | Sequence[Fixed] = None,
    method: Methods = "default",
    methods: Sequence[str] = (),
    draws: int = DEFAULT_DRAWS,
    rng: Seed = 0,
) -> OverallResult:
    """Bound the share of products in which every component outlives its limit, and their index.

    Parameters
    ----------
    samples
        One for each component, up to 100. The components are taken as independent.
    family, limit, fixed
        As for `performance_index`: one for all components, or a list with one for each.
    target, target_yield
        The overall index C_T = 1 + ln(yield) to exceed, or the same as a share of the products.
    confidence_level, method, methods, draws, rng
        As for `performance_index`.

    Returns
    -------
    OverallResult

    References
    ----------
    The overall index, and the test of every component, are Wu and Yeh's.

    Examples
    --------
    >>> import lifecap
    >>> pumps = lifecap.read_sample(lifecap.example_path("pumps.csv"))
    >>> lifecap.overall_index([pumps, pumps], "weibull", [300, 500], target_yield=0.8).verdict
    'met'
    """
    samples = [samples] if isinstance(samples, Sample) else samples
    count = checks.whole("The number of components", len(samples), most=MAX_COMPONENTS)
    families = per_component("families", family, count)
    limits = per_component("limits", limit, count)
    known = per_component("sets of fixed values", fixed, count)
    goal, given = checks.index_below_one("target", target, target_yield), []
    for place, said in enumerate(zip(samples, families, known, strict=True)):
        given.append(Given.checked(*said, name=f"Component {place + 1}"))
        with checks.naming_errors(given[-1].name):
            limits[place] = checks.positive("The limit", limits[place])
    overall = OverallIndex(tuple(map(math.log, limits)))
    request = Request.checked(given, method, confidence_level, draws, rng, None, methods)

    def answer(own: Request) -> OverallResult:
        result = _describe_product(run(own, overall), overall, limits, goal)
        return result.changed(is_asked_as_yield=target_yield is not None)

    result = in_two_statements(request, answer, _product_from_families)
    return with_methods(result, request, overall)


def per_component(name: str, given: Any, count: int) -> list[Any]:
    values = list(given) if isinstance(given, list | tuple | np.ndarray) else [given]
    if len(values) not in (1, count):
        raise LifecapError(
            f"There are {count} components but {len(values)} {name}. Give one, or one for each."
        )
    return values * (count // len(values))


def _describe(
    found: Run, limit: float, goal: float | None, place: int = 0, age: float = 0
) -> IndexResult:
    whole, name = found.populations[place], found.request.given[place].name
    population = whole.at_age(age)
    log_limit, why_not = math.log(limit), _why_not_counted(population, limit)
    numbers = _numbers(found, goal, population.counted(log_limit), why_not)
    lower, upper = numbers["lower_bound"], numbers["upper_bound"]
    if math.isnan(lower):
        with checks.naming_errors(name):
            raise FitError(f"There is no model-free bound: {words(why_not)}.")
    on_hazard = limit, 1 - lower, None if upper is None else 1 - upper
    warnings = [*population.about_time(limit, "limit"), *population.warnings]
    fields = found.fields(
        goal,
        [population],
        population.doubts(on_hazard, whose=name.lower()),
        [each.about(name) for each in warnings],
        _yield,
        subject=name,
    )
    is_early = bool(population.fitted.extrapolates(log_limit, found.level)[0])
    return IndexResult(
        limit=limit,
        **numbers,
        **fields,
        **found.about_life(population, is_early),
        **found.about_causes(place, math.log(age + limit), lower),
        **_on_original_scale(found, population, limit),
    ).attach(whole)


def _numbers(found: Run, goal: float | None, counted: Counted | None, why_not: Notice) -> dict:
    """The bounds as indices and as yields, with their test, and the bound that assumes nothing."""
    value, lower, upper = found.numbers()
    p_value = verdict = None
    if goal is not None and (tested := found.estimate.test(goal)) is not None:
        p_value = float(tested[0])
        if found.mc_se:
            # Draws cannot tell a tiny probability from 0.
            p_value = max(p_value, min(1 / found.model.draws, (1 - found.level) / 2))
        verdict = verdict_of_test(p_value, found.level, upper, goal)
    free: dict[str, Any] = {"model_free_note": words(why_not)}
    if counted and counted.exists[0]:
        most = counted.with_next_failure.quantile(found.level)[0]
        free = {"model_free_yield_lower_bound": math.exp(-most)}
    return {
        "estimate": value,
        "lower_bound": lower,
        "upper_bound": upper,
        "yield_estimate": _yield(value),
        "yield_lower_bound": _yield(lower),
        "yield_upper_bound": None if upper is None else _yield(upper),
        "target_yield": None if goal is None else _yield(goal),
        "p_value": p_value,
        "verdict": verdict,
        **free,
    }


def _yield(index: float) -> float:
    return math.exp(index - 1)


def _why_not_counted(population: Population, limit: float) -> Notice:
    if population.stresses:
        return notice("not_at_use_condition")
    sample, limit = population.sample, limit + population.age
    has_gap = sample.observations.has_entry and limit <= sample.time_range[1]
    return notice("gap_in_watching" if has_gap else "limit_not_reached", limit=limit)


def _on_original_scale(found: Run, population: Population, limit: float) -> dict[str, Any]:
    if (life := population.life) is None or population.age:
        return {"moment_index": None}
    moments, target = life[0].mean_and_sd(), QuantileIndex(math.log(limit))
    values = {"quantile_index": target.value([life])[0]}
    if found.method.is_own:
        bounds: Any = target.confidence([population.fitted], found.model, found.level)
        values["quantile_index_lower_bound"] = bounds.lower(found.level)[0]
    return {
        "moment_index": None if moments is None else (moments[0] - limit) / moments[1],
        **{name: float(value) for name, value in values.items() if np.isfinite(value)},
    }


def _with_bayes_test(
    result: IndexResult, found: Run, goal: float, losses: Sequence[float], needed: float
) -> IndexResult:
    details = found.estimate.remarks(found.level, goal).details
    support, error = details["support"], details["support_mc_se"]
    is_close = abs(support - needed) < 2 * error
    return result.changed(
        bayes_test=BayesTest((float(losses[0]), float(losses[1])), support, needed, error),
        verdict=MET if support > needed else NOT_SHOWN,
        **warned([*result.notices, *[notice("bayes_test_unsure")] * is_close]),
    )


def _describe_product(
    found: Run, overall: OverallIndex, limits: list[float], goal: float | None
) -> OverallResult:
    count, size, populations = len(limits), 1 - found.level, found.populations
    share = None if goal is None else float(component_index(goal, count))
    each_size = component_level(size, count) if found.method.name == "published" else size
    runs = [found.on(target, 1 - each_size) for target in overall.components]
    parts = [_describe(own, limits[n], share, n) for n, own in enumerate(runs)]

    unseen = next((n for n, part in enumerate(parts) if part.model_free_note), 0)
    why = _why_not_counted(populations[unseen], limits[unseen])
    counts: Any = list(map(Population.counted, populations, overall.log_limits))
    counted = Counted.in_series(counts)
    numbers = _numbers(found, goal, counted, notice("for_component", number=unseen + 1, why=why))
    early = [
        bool(own.fitted.extrapolates(limit, 1 - each_size)[0])
        for own, limit in zip(populations, overall.log_limits, strict=True)
    ]
    if all(own.is_counted for own in populations):
        stepped = 1 - counted.with_next_failure.quantile(found.level)[0]
        early = [any(early) and bool(numbers["lower_bound"] > stepped)] * count
    conditions = list(map(found.condition, populations, early))
    condition: Notice | None = notice("for_components", conditions=conditions)
    if conditions.count(conditions[0]) == count:
        condition = conditions[0] and notice("for_every_component", condition=conditions[0])
    notices = [each for part in parts for each in part.notices]
    doubts = [each for each in notices if each.code == "family_in_doubt"]
    return OverallResult(
        **numbers,
        **found.fields(goal, populations, doubts, notices, _yield),
        assumes=words(condition) or None,
        every_component=None if share is None else _every_component(runs, parts, share, each_size),
        components=tuple(parts),
    ).attach(*populations)


def _every_component(
    runs: list[Run], parts: list[IndexResult], share: float, size: float
) -> EveryComponentTest:
    p_value = max(part.p_value or 0 for part in parts)
    # "Some component falls short" picks the worst of several, so the level is shared out.
    uppers = [own.estimate.upper for own in runs]
    ceiling = min((upper(1 - size / len(parts))[0] for upper in uppers if upper), default=None)
    verdict = verdict_of_test(p_value, 1 - size, ceiling, share)
    return EveryComponentTest(share, size, p_value, verdict)


def _from_families(counted: IndexResult, fitted: IndexResult) -> dict[str, Any]:
    kept = ("family", "parameters", "moment_index", "quantile_index", "quantile_index_lower_bound")
    return {name: getattr(fitted, name) for name in kept} | _stand_in(counted, fitted)


def _product_from_families(counted: OverallResult, fitted: OverallResult) -> dict[str, Any]:
    pairs = zip(counted.components, fitted.components, strict=True)
    parts = tuple(with_families(own, other, _from_families(own, other)) for own, other in pairs)
    return {"components": parts} | _stand_in(counted, fitted)


def _stand_in(counted: Any, fitted: Any) -> dict[str, Any]:
    """Beyond the data counting has no estimate, so the best fit's stands in."""
    if not counted.is_out_of_sight:
        return {}
    estimate = min(fitted.estimate, counted.upper_bound)
    return {"estimate": estimate, "yield_estimate": _yield(estimate)}
