"""The cheapest progressive first-failure test that reaches a chosen power."""

import math
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from lifecap import checks
from lifecap.errors import LifecapError
from lifecap.inference.options import Seed, seed_of
from lifecap.inference.result import Facts
from lifecap.inference.wording import number
from lifecap.planning.failures import MAX_SIMULATED_FAILURES, fewest_exact_failures
from lifecap.planning.power import PowerGoal
from lifecap.planning.results import Alternative, PowerPlan, power_fields
from lifecap.planning.schemes import SchemeSpace
from lifecap.planning.search import DEFAULT_REPLICATIONS, Costs, find_plan, frontier
from lifecap.planning.values import PlanningValues
from lifecap.samples.designs import ProgressiveDesign
from lifecap.samples.schemes import format_scheme


@dataclass(frozen=True)
class ProgressivePlan(PowerPlan):
    """`removed[i]` groups are withdrawn at the i-th failure; `scheme` is the same in short."""

    groups: int
    group_size: int
    units: int
    failures: int
    removed: tuple[int, ...]
    scheme: str
    cost: float
    expected_duration: float

    def headline(self, unit: str = "") -> str:
        design = ProgressiveDesign(self.removed, self.group_size)
        duration = f"{number(self.expected_duration)} {unit}".strip()
        return f"Test {_describe(design)}; expect it to last {duration}. {self.promise()}"

    def facts(self) -> Facts:
        steps = [f"{n} at failure {i}" for i, n in enumerate(self.removed, 1) if n]
        withdrawals = (
            "; ".join(steps) if len(steps) <= 4 else f"{self.scheme} (v*r: v at r failures)"
        )
        return [
            ("Units", f"{self.units:,} in {self.groups:,} groups of {self.group_size}"),
            ("Failures", f"{self.failures:,}, each of which ends its group"),
            ("Groups to withdraw", withdrawals or "none"),
            ("Expected duration", number(self.expected_duration)),
            ("Expected cost", number(self.cost)),
            *self.closing_facts(),
        ]


def _describe(design: ProgressiveDesign) -> str:
    units = "units" if design.group_size == 1 else f"groups of {design.group_size}"
    return f"{design.groups:,} {units} until failure {design.failures:,}"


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
    """Choose the groups, their size, the failures and the removal scheme.

    The cost is unit·units + position·groups + time·expected duration, and `max_duration` limits
    the expected duration.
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
        **power_fields(goal, outcome, design.failures),
        proven_best=goal.has_known_shape,
        planning_values=(assumed,),
        sensitivity=goal.variations(design, replications // 4, generator),
        trade_off=tuple(
            Alternative(
                f"{_describe(c.design)}, scheme {format_scheme(c.design.removed)}",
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
