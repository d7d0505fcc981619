"""The cheapest progressive first-failure test that reaches a chosen power."""

import math
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.answers.request import Seed, seed_of
from lifecap.errors import LifecapError
from lifecap.planning.contest import Demonstrations, hold, may_compete
from lifecap.planning.failures import fewest_exact_failures
from lifecap.planning.power import MAX_SIMULATED_FAILURES, PowerGoal
from lifecap.planning.schemes import SchemeSpace
from lifecap.planning.search import DEFAULT_REPLICATIONS, Candidate, Costs, checked_replications
from lifecap.planning.values import PlanningValues
from lifecap.reporting.wording.plans import ProgressivePlan
from lifecap.results.plans import PassFail
from lifecap.samples.designs import ProgressiveDesign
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
    demonstration: bool = True,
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
    demonstration
        Whether a demonstration test may be chosen. It counts failures, and may leave too few of
        them to estimate the life. With no family in `values`, it is the only kind.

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
    values.require_limit()
    if costs.inspection or costs.running:
        raise LifecapError("A progressive plan has no inspection or running cost.")
    replications = checked_replications(replications)
    constraints: dict[str, Any] = {
        "max_failures": checks.whole("max_failures", max_failures, most=MAX_SIMULATED_FAILURES),
        "max_groups": checks.whole("max_groups", max_groups, most=5000),
        "max_group_size": checks.whole("max_group_size", max_group_size, most=100),
        "max_units": checks.whole("max_units", max_units, most=10**6),
        "max_duration": math.inf
        if max_duration is None
        else checks.positive("max_duration", max_duration),
    }
    caps = {"max-groups": max_groups, "max-units": max_units}
    tests = Demonstrations(goal, max_units, constraints["max_duration"])
    rivals = list(_rivals(tests, costs, constraints)) if may_compete(goal, demonstration) else []
    if not (rivals or goal.has_family):
        raise tests.refusal(caps, max_failures)
    space_for = None
    if goal.has_family:
        # Beside a demonstration, too many failures for the limits only rule the others out.
        limits = {} if rivals else {"max-failures": max_failures, **caps}
        failures = fewest_exact_failures(goal, limits) if goal.has_known_shape else None
        space_for = cache(partial(SchemeSpace, goal, costs, failures))
    generator = np.random.default_rng(seed)
    contest = hold(rivals, space_for, constraints, goal, replications, generator)
    design = contest.winner.design
    fields: dict[str, Any]
    if contest.outcome is None:
        fields = tests.fields(design) | {"proven_best": False}
        # A demonstration that does not pass is over at one failure too many.
        spare = design.units // design.group_size - design.allowed - 1
        design = ProgressiveDesign((0,) * design.allowed + (spare,), design.group_size)
    else:
        fields = {
            "proven_best": goal.has_known_shape,
            "sensitivity": goal.variations(design, replications // 4, generator),
        }
        counted = goal.without_family(design, replications // 4, generator)
        fields |= goal.fitted_fields(contest.outcome, design.failures, counted, design.group_size)
    return ProgressivePlan(
        **fields,
        planning_values=(assumed,),
        trade_off=contest.trade_off(costs),
        seed=seed,
        groups=design.groups,
        group_size=design.group_size,
        units=design.groups * design.group_size,
        failures=design.failures,
        removed=design.removed,
        scheme=format_scheme(design.removed),
        cost=contest.winner.cost,
        expected_duration=contest.winner.duration,
    )


def _rivals(
    tests: Demonstrations, costs: Costs, limits: dict[str, Any]
) -> Iterator[Candidate[PassFail]]:
    for alone in tests.tests():
        for size in range(1, 2 if alone.allowed else limits["max_group_size"] + 1):
            test = tests.in_groups(alone, size)
            if test is None or test.allowed >= limits["max_failures"]:
                continue
            groups = test.units // size
            cost = costs.unit * test.units + costs.position * groups + costs.time * test.duration
            if groups <= limits["max_groups"] and test.units <= limits["max_units"]:
                yield Candidate(test, tests.goal.wanted, cost, test.duration)
