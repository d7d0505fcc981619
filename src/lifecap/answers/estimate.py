"""Any target by its name or from a user's file, such as the moment index."""

import math
import os
from collections.abc import Sequence
from types import SimpleNamespace

from lifecap import checks
from lifecap.answers.comparison import with_methods
from lifecap.answers.driver import Run, in_two_statements, run
from lifecap.answers.index import per_component
from lifecap.answers.request import Fixed, Given, Methods, Request, Seed, announced
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.bayes import Hyperparameters
from lifecap.estimation.confidence import DEFAULT_DRAWS
from lifecap.models.family_set import Families, FamilySet
from lifecap.notices import notice
from lifecap.reporting.wording.estimate import EstimateResult
from lifecap.reporting.wording.messages import words
from lifecap.results.record import verdict_of_bounds
from lifecap.samples.layouts import SampleLike
from lifecap.targets.registry import get_target


@announced
def estimate(
    sample: SampleLike | Sequence[SampleLike],
    quantity: str | os.PathLike[str],
    family: Families | Sequence[Families] = None,
    *,
    limit: float | None = None,
    target: float | None = None,
    confidence_level: float = 0.95,
    fixed: Fixed | Sequence[Fixed] = None,
    shared: Sequence[str] = (),
    method: Methods = "default",
    methods: Sequence[str] = (),
    prior: Hyperparameters | Sequence[Hyperparameters | None] | None = None,
    draws: int = DEFAULT_DRAWS,
    rng: Seed = 0,
) -> EstimateResult:
    """Estimate and bound the moment index, the quantile index, or a function of your own.

    Parameters
    ----------
    sample
        A sample, or a list of two for a function of two lives.
    quantity
        "moment_index" for (mean − limit)/standard deviation, "quantile_index" for
        (median − limit)/interquartile range, or a Python file that defines `target`.
    family, fixed, prior
        As for `performance_index`. With two samples, a list holds one for each. These quantities
        cannot be counted, so by default they rest on the plausible families.
    limit
        The limit, if the quantity takes one.
    target
        The value to exceed.
    shared
        The parameters that two lives have in common.
    confidence_level, method, methods, draws, rng
        As for `performance_index`.

    Returns
    -------
    EstimateResult

    References
    ----------
    The quantile index is Alkhuffash and Kuş's. The default bounds are quantiles of the quantity
    over the confidence distribution; see the manual's page on methods.

    Examples
    --------
    >>> import lifecap
    >>> sample = lifecap.CompleteSample([2, 3, 5, 6, 9])
    >>> round(lifecap.estimate(sample, "moment_index", "exponential", limit=1).estimate, 3)
    0.8
    """
    samples = list(sample) if isinstance(sample, Sequence) else [sample]
    kind, count = get_target(os.fspath(quantity)), len(samples)
    if kind.has_own_question:
        raise LifecapError(f"{quantity} has a function and a command of its own.")
    if kind.lives != count:
        raise LifecapError(f"{kind.label} needs {kind.lives} samples, not {count}.")
    said = zip(
        samples,
        [family] if count == 1 else per_component("families", family, count),
        per_component("sets of fixed values", fixed, count),
        per_component("priors", prior, count),
        strict=True,
    )
    given = [Given.checked(*own, name=f"Sample {n}" * (count > 1)) for n, own in enumerate(said, 1)]
    request = Request.checked(given, method, confidence_level, draws, rng, None, methods, shared)
    goal = None if target is None else checks.finite("The target", target)
    named = (FamilySet.read(own.family, own.fixed) for own in given)
    lives = [SimpleNamespace(model=own and own.single, life=None) for own in named]
    (asked,) = kind.cases(lives, limit).values()  # type: ignore[call-arg]
    result = in_two_statements(request, lambda own: _describe(run(own, asked), limit, goal))
    return with_methods(result, request, asked)


def _describe(found: Run, limit: float | None, goal: float | None) -> EstimateResult:
    (value, lower, upper), populations = found.numbers(), found.populations
    if not (math.isfinite(value) and math.isfinite(lower)):
        raise FitError(f"The {found.target.label.lower()} does not exist for the fitted life.")
    doubts, warnings = [], []
    for given, own in zip(found.request.given, populations, strict=True):
        doubts += own.doubts(whose=given.name.lower())
        warnings += [each.about(given.name) for each in own.warnings]
    if found.method.is_own and not found.target.is_calibrated:
        warnings.append(notice("uncalibrated_target"))
    if found.method.is_own and not found.target.claims_each_side:
        warnings.append(notice("bold_upper_bound"))
    assumed, first = [family for own in populations for family in own.assumed], populations[0]
    condition = notice("life_is" if len(populations) == 1 else "lives_are", families=assumed)
    return EstimateResult(
        quantity=found.target.label,
        limit=limit,
        estimate=value,
        lower_bound=lower,
        upper_bound=upper if upper is None or upper < math.inf else None,
        verdict=verdict_of_bounds(lower, upper, goal),
        family=first.family,
        parameters=first.parameters,
        samples=tuple(own.sample.summary for own in populations),
        assumes=words(found.with_shared(condition)),
        **found.fields(goal, populations, doubts, warnings),
    ).attach(*populations)
