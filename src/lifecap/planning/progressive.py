"""The cheapest progressive first-failure test that reaches a chosen power."""

import math
from functools import cache, partial

import numpy as np

from lifecap import checks
from lifecap.answers.request import Seed, seed_of
from lifecap.errors import LifecapError
from lifecap.planning.failures import MAX_SIMULATED_FAILURES, fewest_exact_failures
from lifecap.planning.power import PowerGoal
from lifecap.planning.schemes import SchemeSpace
from lifecap.planning.search import DEFAULT_REPLICATIONS, Costs, find_plan, frontier
from lifecap.planning.values import PlanningValues
from lifecap.reporting.wording.plans import (
    ProgressivePlan,
    scheme_text,
)
from lifecap.results.plans import Alternative
from lifecap.samples.schemes import format_scheme


def plan_progressive(
    values: PlanningValues,
    *,
    target: float | None = None,
    target_yield: float | None = None,
    power: float = 0.8,
    confidence_level: float = 0.95,
    costs: Costs | None = None,
    max_failures: int = 500,
    max_groups: int = 1000,
    max_group_size: int = 10,
    max_units: int = 10_000,
    max_duration: float | None = None,
    replications: int = DEFAULT_REPLICATIONS,
    rng: Seed = 0,
) -> ProgressivePlan:
    """Find the cheapest progressive first-failure test that gives a chosen power.

    Parameters
    ----------
    values
        What is assumed about the product.
    target, target_yield
        The index, or the yield, that the test should show to be exceeded.
    power, confidence_level
        The wanted chance of showing that, and the level at which it is shown.
    costs
        The cost is unit·units + position·groups + time·expected duration.
    max_failures, max_groups, max_group_size, max_units, max_duration
        The limits of the search. The duration is the expected one.
    replications, rng
        The number of simulated tests that confirm the plan, and their seed or generator.

    Returns
    -------
    ProgressivePlan
        With `groups`, `group_size`, `failures`, `scheme`, `cost`, `power` and `trade_off`.

    Raises
    ------
    PlanError
        If no plan within the limits reaches the goal.

    References
    ----------
    The design is Yi and Wijekularathna's. Plans are compared by their large-sample information,
    and the chosen one is confirmed by simulating the default method.

    Examples
    --------
    >>> import lifecap
    >>> values = lifecap.PlanningValues("exponential", limit=100, true_index=0.9)
    >>> plan = lifecap.plan_progressive(values, target=0.8)
    >>> plan.units, plan.failures
    (13, 13)
    """
    goal = PowerGoal([values], target, target_yield, power, confidence_level)
    costs, seed, assumed = costs or Costs(), seed_of(rng), values.assumed
    if costs.inspection or costs.running:
        raise LifecapError("A progressive plan has no inspection or running cost.")
    constraints = {
        "max_failures": checks.whole("max_failures", max_failures, most=MAX_SIMULATED_FAILURES),
        "max_groups": checks.whole("max_groups", max_groups, most=5000),
        "max_group_size": checks.whole("max_group_size", max_group_size, most=100),
        "max_units": checks.whole("max_units", max_units, most=10**6),
        "max_duration": math.inf
        if max_duration is None
        else checks.positive("max_duration", max_duration),
    }
    failures = None
    if goal.has_known_shape:
        caps = {"max-failures": max_failures, "max-groups": max_groups, "max-units": max_units}
        failures = fewest_exact_failures(goal, dict(caps))
    space_for = cache(partial(SchemeSpace, goal, costs, failures))
    generator = np.random.default_rng(seed)
    plan, outcome, signal = find_plan(space_for, constraints, goal, replications, generator)
    design = plan.design
    return ProgressivePlan(
        **goal.fields(outcome, design.failures),
        proven_best=goal.has_known_shape,
        planning_values=(assumed,),
        sensitivity=goal.variations(design, replications // 4, generator),
        trade_off=tuple(
            Alternative(
                scheme_text(c.design),
                c.cost,
                c.duration,
                c == plan,
            )
            for c in frontier(space_for(**constraints).feasible(signal), plan, costs)
        ),
        seed=seed,
        groups=design.groups,
        group_size=design.group_size,
        units=design.groups * design.group_size,
        failures=design.failures,
        removed=design.removed,
        scheme=format_scheme(design.removed),
        cost=plan.cost,
        expected_duration=plan.duration,
    )
