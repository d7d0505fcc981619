"""The cheapest inspection test that reaches a chosen power, for one or several components."""

import math
from collections.abc import Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.answers.request import Seed, seed_of
from lifecap.errors import LifecapError, PlanError
from lifecap.planning.contest import Demonstrations, hold, may_compete
from lifecap.planning.power import PowerGoal
from lifecap.planning.schedules import ScheduleSpace
from lifecap.planning.search import DEFAULT_REPLICATIONS, Candidate, Costs, checked_replications
from lifecap.planning.values import PlanningValues
from lifecap.reporting.wording.plans import InspectionPlan
from lifecap.results.plans import PassFail
from lifecap.samples.designs import InspectionDesign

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
    demonstration: bool = True,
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
    demonstration
        Whether a demonstration test may be chosen. It counts failures, and may leave too few of
        them to estimate the life. With no family in `values`, it is the only kind.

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
    replications = checked_replications(replications)
    limits = sorted({component.require_limit() for component in components})
    constraints: dict[str, Any] = {
        "max_units": checks.whole("max_units", max_units, least=2, most=10**9),
        "max_inspections": checks.whole("max_inspections", max_inspections, most=50),
        "max_duration": math.inf
        if max_duration is None
        else checks.positive("max_duration", max_duration),
    }
    tests = Demonstrations(goal, max_units, constraints["max_duration"])

    def priced(test: PassFail) -> Candidate[PassFail]:
        """Each component is inspected at its own limit, and leaves then."""
        ends = [own.require_limit() for own in components] if len(components) > 1 else []
        each = (
            costs.unit + costs.position + costs.running * end for end in ends or [test.duration]
        )
        cost = test.units * sum(each) + costs.time * test.duration + costs.inspection * len(limits)
        return Candidate(test, goal.wanted, cost, test.duration)

    competes = may_compete(goal, demonstration) and not removal and len(limits) <= max_inspections
    rivals = list(map(priced, tests.tests())) if competes else []
    if not (competes or goal.has_family):
        raise PlanError("With no family, a test withdraws no units, and inspects at each limit.")
    if not (rivals or goal.has_family):
        raise tests.refusal({"max-units": max_units})
    space_for = cache(partial(ScheduleSpace, goal, costs, removal)) if goal.has_family else None
    generator = np.random.default_rng(seed)
    contest = hold(rivals, space_for, constraints, goal, replications, generator)
    design = contest.winner.design
    if contest.outcome is None:
        fields = tests.fields(design)
        hazards = (tests.claim.carried(own.hazard, design.duration) for own in components)
        expected = tuple(-design.units * math.expm1(-hazard) for hazard in hazards)
        times = (*limits[:-1], design.duration)
        design = InspectionDesign(times, design.units, (0.0,) * len(times))
    else:
        expected = tuple(design.expected_failures(component.life) for component in components)
        fields = {"sensitivity": goal.variations(design, replications // 4, generator)}
        counted = goal.without_family(design, replications // 4, generator)
        fields |= goal.fitted_fields(contest.outcome, min(expected), counted)
    return InspectionPlan(
        **fields,
        proven_best=False,
        planning_values=assumed,
        trade_off=contest.trade_off(costs),
        seed=seed,
        units=design.units,
        inspections=len(design.times),
        times=design.times,
        removal=design.removal[0],
        expected_failures=expected,
        cost=contest.winner.cost,
        expected_duration=contest.winner.duration,
    )
