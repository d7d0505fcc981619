"""The fewest failures that give a chosen power."""

from bisect import bisect_left
from functools import partial

import numpy as np

from lifecap import checks
from lifecap.answers.request import Seed, seed_of
from lifecap.errors import PlanError
from lifecap.planning.power import PowerGoal, hazard_variance
from lifecap.planning.schemes import FEWEST_FAILURES, expected_sample
from lifecap.planning.search import DEFAULT_REPLICATIONS, Candidate, find_plan
from lifecap.planning.values import PlanningValues
from lifecap.reporting.wording.plans import (
    FailuresPlan,
)
from lifecap.results.plans import Assumed
from lifecap.samples.designs import ProgressiveDesign

MAX_SIMULATED_FAILURES = 2000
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
    the default method is simulated.

    Examples
    --------
    >>> import lifecap
    >>> values = lifecap.PlanningValues("exponential", limit=100, true_index=0.9)
    >>> lifecap.plan_failures(values, target=0.8).failures
    13
    """
    goal = PowerGoal([values], target, target_yield, power, confidence_level)
    is_exact, seed = values.model.has_known_shape, seed_of(rng)
    most = _MAX_EXACT_FAILURES if is_exact else MAX_SIMULATED_FAILURES
    default = most if is_exact else 500
    max_failures = checks.whole(
        "max_failures", default if max_failures is None else max_failures, most=most
    )
    units = None if units is None else checks.whole("The number of units", units, most=10**9)
    generator = np.random.default_rng(seed)
    if is_exact:
        failures = fewest_exact_failures(goal, {"max-failures": max_failures, "units": units})
        outcome, sensitivity = goal.exact(failures), goal.exact_variations(failures)
    else:
        goal.components = [values.with_stand_ins()]
        constraints = {"max_failures": max_failures, "units": units}
        plan, outcome, _ = find_plan(
            partial(_TypeTwoSpace, goal), constraints, goal, replications, generator
        )
        failures, units = plan.design.failures, plan.design.groups
        shape_matters = values.model.free_power or bool(values.model.free_shapes)
        sensitivity = goal.variations(
            plan.design, replications // 4, generator, shapes=shape_matters
        )
    fixed = tuple(values.model.fixed)
    return FailuresPlan(
        **goal.fields(outcome, failures),
        proven_best=is_exact,
        planning_values=(
            Assumed(values.model.family.name, values.given, fixed, values.limit, 1 - goal.hazard),
        ),
        sensitivity=sensitivity,
        trade_off=(),
        seed=seed,
        failures=failures,
        units=units,
    )


def fewest_exact_failures(goal: PowerGoal, limits: dict[str, int | None]) -> int:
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
        removed = (0,) * (failures - 1) + ((self.units or failures) - failures,)
        expected = expected_sample(np.array([removed]), np.ones(1), values.life)
        signal = self.goal.signal(hazard_variance(expected, values))
        return Candidate(ProgressiveDesign(removed), float(signal[0]))

    def cheapest(self, signal: float) -> Candidate[ProgressiveDesign] | None:
        return next((c for c in map(self._rated, self.counts) if c.signal >= signal), None)

    def strongest(self) -> Candidate[ProgressiveDesign] | None:
        return self._rated(self.counts[-1]) if self.counts else None
