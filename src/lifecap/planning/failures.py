"""The fewest failures that give a chosen power."""

from bisect import bisect_left
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.answers.request import Seed, seed_of
from lifecap.errors import PlanError
from lifecap.planning import pass_fail
from lifecap.planning.contest import Demonstrations, may_compete
from lifecap.planning.pass_fail import MOST_UNITS
from lifecap.planning.power import MAX_SIMULATED_FAILURES, PowerGoal, Simulated, hazard_variance
from lifecap.planning.schemes import FEWEST_FAILURES, expected_sample
from lifecap.planning.search import DEFAULT_REPLICATIONS, Candidate, checked_replications, find_plan
from lifecap.planning.values import PlanningValues
from lifecap.reporting.wording.plans import (
    FailuresPlan,
)
from lifecap.results.plans import Assumed, PassFail
from lifecap.samples.designs import ProgressiveDesign

_MAX_EXACT_FAILURES = 10**9


def plan_failures(
    values: PlanningValues,
    *,
    target: float | None = None,
    target_yield: float | None = None,
    power: float = 0.8,
    confidence_level: float = 0.95,
    units: int | None = None,
    max_failures: int | None = None,
    replications: int = DEFAULT_REPLICATIONS,
    rng: Seed = 0,
    demonstration: bool = True,
) -> FailuresPlan:
    """Find the fewest failures that give a chosen power.

    Parameters
    ----------
    values
        What is assumed about the product.
    target, target_yield
        The index, or the yield, that the test should show to be exceeded.
    power, confidence_level
        The wanted chance of showing that, and the level at which it is shown.
    units
        The number on test. With an estimated shape the power depends on it, and by default all
        units run to failure.
    max_failures
        The most to consider.
    replications, rng
        The number of simulated tests that confirm the plan, and their seed or generator.
    demonstration
        Whether a demonstration test may be chosen. It counts failures, and may leave too few of
        them to estimate the life. With no family in `values`, it is the only kind.

    Returns
    -------
    FailuresPlan
        With `failures`, `units`, `power` and its `sensitivity` to the planning values.

    Raises
    ------
    PlanError
        If no plan within the limits reaches the goal.

    References
    ----------
    With a known shape the power is that of Yi and Wijekularathna's χ² test, and exact. Otherwise
    the default method is simulated, and a demonstration is chosen if it needs no more units and
    no more failures.

    Examples
    --------
    >>> import lifecap
    >>> values = lifecap.PlanningValues("exponential", limit=100, true_index=0.9)
    >>> lifecap.plan_failures(values, target=0.8).failures
    13
    """
    goal = PowerGoal([values], target, target_yield, power, confidence_level)
    is_exact, seed = values.has_family and values.model.has_known_shape, seed_of(rng)
    replications = checked_replications(replications)
    most = MAX_SIMULATED_FAILURES if values.has_family and not is_exact else _MAX_EXACT_FAILURES
    default = 500 if most == MAX_SIMULATED_FAILURES else most
    max_failures = checks.whole(
        "max_failures", default if max_failures is None else max_failures, most=most
    )
    units = None if units is None else checks.whole("The number of units", units, most=MOST_UNITS)
    generator, rivals = np.random.default_rng(seed), Demonstrations(goal, MOST_UNITS)
    family = values.model.family.name if values.has_family else None
    assumed = Assumed(family, values.given, tuple(values.fixed), values.limit, 1 - goal.hazard)
    shared: dict[str, Any] = {"planning_values": (assumed,), "trade_off": (), "seed": seed}
    rival = _rival(rivals, units, max_failures) if may_compete(goal, demonstration) else None

    def demonstrated(test: PassFail) -> FailuresPlan:
        return FailuresPlan(
            **shared | rivals.fields(test),
            proven_best=False,
            failures=test.allowed + 1,
            units=test.units,
        )

    if not values.has_family:
        if rival is None:
            raise rivals.refusal({"units": units}, max_failures)
        return demonstrated(rival)
    goal.components = [values.with_stand_ins()]
    if is_exact:
        failures = fewest_exact_failures(goal, {"max-failures": max_failures, "units": units})
        outcome, sensitivity = goal.exact(failures), goal.exact_variations(failures)
    else:
        constraints = {"max_failures": max_failures, "units": units}
        try:
            plan, outcome, _ = find_plan(
                partial(_TypeTwoSpace, goal), constraints, goal, replications, generator
            )
        except PlanError:
            if rival is None:
                raise
            return demonstrated(rival)
        failures, units = plan.design.failures, plan.design.groups
        if rival and rival.units <= units and rival.allowed < failures:
            return demonstrated(rival)
        shape_matters = values.model.free_power or bool(values.model.free_shapes)
        sensitivity = goal.variations(
            plan.design, replications // 4, generator, shapes=shape_matters
        )
    counted = _without_family(goal, failures, units or failures, replications // 4, generator)
    return FailuresPlan(
        **shared | goal.fitted_fields(outcome, failures, counted),
        proven_best=is_exact,
        sensitivity=sensitivity,
        stand_ins={k: v for k, v in goal.components[0].given.items() if k not in values.given},
        failures=failures,
        units=units,
    )


def _rival(rivals: Demonstrations, units: int | None, max_failures: int) -> PassFail | None:
    """The demonstration that runs to the limit, with these units or else with the fewest."""
    claim, goal = rivals.claim, rivals.goal
    if units is None:
        test = rivals.smallest(claim.time)
    else:
        test = PassFail(units, claim.time, pass_fail.most_allowed(units, claim.hazard, goal.level))
    return (
        test if test and test.allowed < max_failures and rivals.power(test) >= goal.power else None
    )


def _without_family(
    goal: PowerGoal, failures: int, units: int, replications: int, rng: np.random.Generator
) -> Simulated | None:
    """None if the test is too large to simulate, or if its life needs a missing limit."""
    if failures > MAX_SIMULATED_FAILURES or goal.components[0].limit is None:
        return None
    return goal.without_family(_type_two(failures, units), replications, rng)


def _type_two(failures: int, units: int) -> ProgressiveDesign:
    return ProgressiveDesign((0,) * (failures - 1) + (units - failures,))


def fewest_exact_failures(goal: PowerGoal, limits: Mapping[str, int | None]) -> int:
    """The power of the χ² test grows with the failures. `limits` cap them, by option name."""
    counts = range(1, 10**15)
    failures = counts[
        min(bisect_left(counts, goal.power, key=lambda m: goal.exact(m).value), len(counts) - 1)
    ]
    if binding := [f"--{name} {most}" for name, most in limits.items() if most and most < failures]:
        raise PlanError(
            f"No plan reaches the goal within {' and '.join(binding)}: it takes {failures:,} "
            "failures. Raise that limit, or ask for less."
        )
    return failures


class _TypeTwoSpace:
    """Tests that stop at the m-th failure."""

    def __init__(self, goal: PowerGoal, *, max_failures: int, units: int | None) -> None:
        self.goal, self.units = goal, units
        self.counts = range(FEWEST_FAILURES, min(max_failures, units or max_failures) + 1)

    def _rated(self, failures: int) -> Candidate[ProgressiveDesign]:
        values = self.goal.components[0]
        design = _type_two(failures, self.units or failures)
        expected = expected_sample(np.array([design.removed]), np.ones(1), values.life)
        signal = self.goal.signal(hazard_variance(expected, values))
        return Candidate(design, float(signal[0]))

    def cheapest(self, signal: float) -> Candidate[ProgressiveDesign] | None:
        return next((c for c in map(self._rated, self.counts) if c.signal >= signal), None)

    def strongest(self) -> Candidate[ProgressiveDesign] | None:
        return self._rated(self.counts[-1]) if self.counts else None
