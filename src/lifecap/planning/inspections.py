"""The cheapest inspection test that reaches a chosen power, for one or several components."""

import math
from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from lifecap import checks
from lifecap.answers.request import Seed, seed_of
from lifecap.errors import LifecapError
from lifecap.planning.power import PowerGoal
from lifecap.planning.schedules import ScheduleSpace
from lifecap.planning.search import DEFAULT_REPLICATIONS, Costs, find_plan, frontier
from lifecap.planning.values import PlanningValues
from lifecap.reporting.wording.plans import (
    InspectionPlan,
    schedule_text,
)
from lifecap.results.plans import Alternative

MAX_COMPONENTS = 20


def plan_inspections(
    values: PlanningValues | Sequence[PlanningValues],
    *,
    target: float | None = None,
    target_yield: float | None = None,
    power: float = 0.8,
    confidence_level: float = 0.95,
    costs: Costs | None = None,
    removal: float | None = None,
    max_units: int = 10_000,
    max_inspections: int = 10,
    max_duration: float | None = None,
    replications: int = DEFAULT_REPLICATIONS,
    rng: Seed = 0,
) -> InspectionPlan:
    """Find the cheapest inspection test that gives a chosen power.

    Parameters
    ----------
    values
        What is assumed about the product, or a list for its components. The target is then for
        their overall index.
    target, target_yield
        The index, or the yield, that the test should show to be exceeded.
    power, confidence_level
        The wanted chance of showing that, and the level at which it is shown.
    costs
        By default, each unit costs 1.
    removal
        The share of the survivors withdrawn at each inspection. By default it is chosen, and is
        0 unless there is a running cost.
    max_units, max_inspections, max_duration
        The limits of the search.
    replications, rng
        The number of simulated tests that confirm the plan, and their seed or generator.

    Returns
    -------
    InspectionPlan
        With `units`, `times`, `removal`, `cost`, `power`, `sensitivity` and `trade_off`.

    Raises
    ------
    PlanError
        If no plan within the limits reaches the goal.

    References
    ----------
    The design is Wu and Yeh's. Plans are compared by their large-sample information, and the
    chosen one is confirmed by simulating the default method.

    Examples
    --------
    >>> import lifecap
    >>> values = lifecap.PlanningValues("exponential", limit=100, true_index=0.9)
    >>> plan = lifecap.plan_inspections(values, target=0.7, replications=400)
    >>> plan.power >= 0.8
    True
    """
    components = [values] if isinstance(values, PlanningValues) else list(values)
    checks.whole("The number of components", len(components), most=MAX_COMPONENTS)
    goal = PowerGoal(components, target, target_yield, power, confidence_level)
    costs, seed = costs or Costs(), seed_of(rng)
    assumed = tuple(component.assumed for component in components)
    if removal is not None and checks.not_negative("The removal rate", removal) >= 1:
        raise LifecapError(f"The removal rate must be below 1, not {removal:g}.")
    constraints = {
        "max_units": checks.whole("max_units", max_units, least=2, most=10**9),
        "max_inspections": checks.whole("max_inspections", max_inspections, most=50),
        "max_duration": math.inf
        if max_duration is None
        else checks.positive("max_duration", max_duration),
    }
    space_for = cache(partial(ScheduleSpace, goal, costs, removal))
    generator = np.random.default_rng(seed)
    plan, outcome, signal = find_plan(space_for, constraints, goal, replications, generator)
    design = plan.design
    expected = tuple(design.expected_failures(component.life) for component in components)
    return InspectionPlan(
        **goal.fields(outcome, min(expected)),
        proven_best=False,
        planning_values=assumed,
        sensitivity=goal.variations(design, replications // 4, generator),
        trade_off=tuple(
            Alternative(schedule_text(c.design), c.cost, c.duration, c == plan)
            for c in frontier(space_for(**constraints).feasible(signal), plan, costs)
        ),
        seed=seed,
        units=design.units,
        inspections=len(design.times),
        times=design.times,
        removal=design.removal[0],
        expected_failures=expected,
        cost=plan.cost,
        expected_duration=plan.duration,
    )
