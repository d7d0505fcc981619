"""The cheapest inspection test that reaches a chosen power, for one or several components."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from lifecap import checks
from lifecap.errors import LifecapError
from lifecap.inference.options import Seed, seed_of
from lifecap.inference.result import Facts
from lifecap.inference.wording import number, time_text
from lifecap.planning.power import PowerGoal
from lifecap.planning.results import Alternative, PowerPlan, power_fields
from lifecap.planning.schedules import ScheduleSpace
from lifecap.planning.search import DEFAULT_REPLICATIONS, Costs, find_plan, frontier
from lifecap.planning.values import PlanningValues
from lifecap.samples.designs import InspectionDesign

MAX_COMPONENTS = 20


@dataclass(frozen=True)
class InspectionPlan(PowerPlan):
    """`units` of each component are tested. `removal` is the share withdrawn at an inspection."""

    units: int
    inspections: int
    times: tuple[float, ...]
    removal: float
    expected_failures: tuple[float, ...]
    cost: float
    expected_duration: float

    def headline(self, unit: str = "") -> str:
        each = " of each component" * (len(self.planning_values) > 1)
        end = time_text(self.expected_duration, unit)
        visits = f"{self.inspections} inspection{'s' * (self.inspections > 1)}"
        return (
            f"Test {self.units:,} units{each} for a time of {end}, with {visits}. {self.promise()}"
        )

    def facts(self) -> Facts:
        withdrawals = f"{self.removal:.0%} of the survivors, at random, at each inspection"
        return [
            ("Units", f"{self.units:,}"),
            ("Inspect at", ", ".join(f"{time:g}" for time in self.times)),
            ("Withdraw", withdrawals if self.removal else "none before the end"),
            ("Expected failures", ", ".join(f"{count:.1f}" for count in self.expected_failures)),
            ("Expected cost", number(self.cost)),
            *self.closing_facts(),
        ]


def _describe(design: InspectionDesign) -> str:
    removal = f", {design.removal[0]:.0%} withdrawn at each" * bool(design.removal[0])
    return f"{design.units:,} units, inspections: {len(design.times)}{removal}"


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
    """Choose the units, the inspections and, unless it is given, the removal rate.

    With several components the target is for the direct test of their overall index. Withdrawing
    units only loses information, so the search does it only if there is a running cost.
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
        **power_fields(goal, outcome, min(expected)),
        proven_best=False,
        planning_values=assumed,
        sensitivity=goal.variations(design, replications // 4, generator),
        trade_off=tuple(
            Alternative(_describe(c.design), c.cost, c.duration, c == plan)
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
