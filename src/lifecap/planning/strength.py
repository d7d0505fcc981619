"""Sample sizes for a stress-strength interval of a chosen width."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.answers.request import Seed, seed_of
from lifecap.arrays import Array, scatter
from lifecap.estimation.stress_strength import delta_variances, log_odds
from lifecap.families.distribution import Distribution
from lifecap.methods.confidence import DEFAULT
from lifecap.planning import commands
from lifecap.planning.power import (
    MAX_SIMULATED_FAILURES,
    Simulated,
    analysed,
    draws_for,
    expected_fit,
    unmeasured,
)
from lifecap.planning.schemes import expected_sample
from lifecap.planning.search import DEFAULT_REPLICATIONS, Candidate, find_plan
from lifecap.planning.values import SHAPE_FACTORS, PlanningValues
from lifecap.progress import report_progress
from lifecap.reporting.wording.messages import warned
from lifecap.reporting.wording.plans import (
    StrengthPlan,
)
from lifecap.samples.designs import ProgressiveDesign
from lifecap.simulation.replication import BATCH, Tally, in_batches
from lifecap.targets.strength import Reliability

Sizes = tuple[int, int]
_FEWEST_FAILURES = 5


class WidthGoal:
    """An interval of a given mean width. A plan's signal is the inverse of that width."""

    def __init__(
        self,
        values: tuple[PlanningValues, PlanningValues],
        width: float,
        level: float,
        observed: float,
    ) -> None:
        self.values, self.level, self.observed, self.wanted = values, level, observed, 1 / width
        self.lives = [part.life for part in values]

    def design(self, units: int) -> ProgressiveDesign:
        failures = math.ceil(units * self.observed - 1e-9)
        return ProgressiveDesign((0,) * (failures - 1) + (units - failures,))

    def unit_variances(self) -> Array:
        """What each sample adds to the variance of the estimate, times its units."""
        units = round(400 / self.observed)
        removed = np.array([self.design(units).removed])
        fits = (
            expected_fit(expected_sample(removed, np.ones(1), life), part.model, life)
            for part, life in zip(self.values, self.lives, strict=True)
        )
        return units * np.maximum(np.ravel(delta_variances(*fits)), 1e-300)

    def signal_of(self, width: Simulated) -> float:
        return 1 / max(width.value, 1e-300)

    def measure(
        self,
        sizes: Sizes,
        replications: int,
        rng: np.random.Generator,
        lives: list[Distribution] | None = None,
    ) -> Simulated:
        tests = list(zip(map(self.design, sizes), lives or self.lives, strict=True))
        draws = max(draws_for(design) for design, _ in tests)

        def trial(size: int, rng: np.random.Generator) -> dict[str, Array]:
            samples = [design.simulate(life, size, rng) for design, life in tests]
            model, answered = analysed(samples, self.values, draws, rng)
            if not answered.any():
                return {"width": np.full(size, np.nan)}
            ends: Any = DEFAULT(Reliability(), model, self.level).ends(self.level)
            return {"width": scatter(ends[1] - ends[0], answered)}

        tally = Tally().add(in_batches(trial, BATCH)(replications, rng)["width"])
        if not tally.count:
            return Simulated(1.0, 0.0, replications, tally.failed)
        return Simulated(tally.mean, tally.mc_se, replications, tally.failed)


class SizeSpace:
    """Every pair of sizes: for each number of strengths, the fewest stresses that will do."""

    def __init__(self, goal: WidthGoal, costs: tuple[float, float], *, max_units: int) -> None:
        self.costs, self.max_units = costs, max_units
        self.fewest = math.ceil(_FEWEST_FAILURES / goal.observed)
        self.squares = goal.unit_variances() * (2 * special.ndtri((1 + goal.level) / 2)) ** 2

    def rate(self, sizes: Sizes) -> Candidate[Sizes]:
        signal = float(np.sum(self.squares / sizes) ** -0.5)
        return Candidate(sizes, signal, float(np.dot(self.costs, sizes)))

    def cheapest(self, signal: float) -> Candidate[Sizes] | None:
        strengths = np.arange(self.fewest, self.max_units + 1)
        room = np.maximum(signal**-2 - self.squares[0] / strengths, 1e-300)
        stresses = np.maximum(np.ceil(self.squares[1] / room - 1e-9), self.fewest)
        cost = np.where(
            stresses <= self.max_units, np.dot(self.costs, [strengths, stresses]), np.inf
        )
        if not np.isfinite(cost).any():
            return None
        return self.rate((int(strengths[cost.argmin()]), int(stresses[cost.argmin()])))

    def strongest(self) -> Candidate[Sizes] | None:
        return self.rate((self.max_units,) * 2) if self.max_units >= self.fewest else None


def plan_stress_strength(
    strength: PlanningValues,
    stress: PlanningValues,
    *,
    width: float,
    confidence_level: float = 0.95,
    strength_cost: float = 1.0,
    stress_cost: float = 1.0,
    observed_share: float = 1.0,
    max_units: int = 1000,
    replications: int = DEFAULT_REPLICATIONS // 4,
    rng: Seed = 0,
) -> StrengthPlan:
    """Find the cheapest two sample sizes whose interval for δ is narrow enough.

    Parameters
    ----------
    strength, stress
        What is assumed about each.
    width, confidence_level
        The interval's largest mean width, and its level.
    strength_cost, stress_cost
        The cost of one measurement of each.
    observed_share
        Each test stops when this share of its units have failed.
    max_units
        The most in either sample.
    replications, rng
        The number of simulated tests that confirm the plan, and their seed or generator.

    Returns
    -------
    StrengthPlan
        With `strength_units`, `stress_units`, `width`, `cost` and `sensitivity`.

    Raises
    ------
    PlanError
        If no plan within the limits reaches the goal.

    References
    ----------
    The sizes are found by the delta method, and confirmed by simulating the default interval.

    Examples
    --------
    >>> import lifecap
    >>> strength = lifecap.PlanningValues("exponential", {"rate": 1})
    >>> stress = lifecap.PlanningValues("exponential", {"rate": 4})
    >>> lifecap.plan_stress_strength(strength, stress, width=0.3, replications=200).width <= 0.3
    True
    """
    width, level = checks.fraction("The width", width), checks.confidence(confidence_level)
    if observed_share != 1:
        observed_share = checks.fraction("The observed share", observed_share)
    costs = (
        checks.positive("The strength cost", strength_cost),
        checks.positive("The stress cost", stress_cost),
    )
    most = min(int(MAX_SIMULATED_FAILURES / observed_share), 10**6)
    constraints = {"max_units": checks.whole("max_units", max_units, most=most)}
    goal, seed = WidthGoal((strength, stress), width, level, observed_share), seed_of(rng)
    generator = np.random.default_rng(seed)
    plan, outcome, _ = find_plan(
        partial(SizeSpace, goal, costs),
        constraints,
        goal,
        replications,
        generator,
        "a mean width of",
    )

    report_progress("Checking what happens if the planning values are off")
    life, stress_life = goal.lives
    median = life.log_time_at(math.log(2))
    changes = {
        f"strengths × {factor:g}": replace(life, location=life.location + math.log(factor))
        for factor in (0.9, 1.1)
    } | {
        f"spread of ln(strength) × {factor:g}": replace(
            life, slope=life.slope / factor, location=median + factor * (life.location - median)
        )
        for factor in SHAPE_FACTORS
    }
    options = {
        "strength": "FILE1",
        "stress": "FILE2",
        "confidence": level,
        "family": strength.family_word,
        "stress-family": stress.family_word if stress.family_word != strength.family_word else None,
        "fix": commands.known(goal.values),
    }
    return StrengthPlan(
        command=commands.command("stress-strength", 0, options),
        **outcome.fields(),
        proven_best=False,
        confidence_level=level,
        planning_values=(strength.assumed, stress.assumed),
        sensitivity=tuple(
            goal.measure(plan.design, replications // 4, generator, [varied, stress_life]).after(
                change
            )
            for change, varied in changes.items()
        ),
        trade_off=(),
        seed=seed,
        **warned(unmeasured(goal.values)),
        strength_units=plan.design[0],
        stress_units=plan.design[1],
        strength_failures=goal.design(plan.design[0]).failures,
        stress_failures=goal.design(plan.design[1]).failures,
        width=outcome.value,
        wanted_width=width,
        reliability=float(special.expit(log_odds(*goal.lives, precise=True))),
        cost=plan.cost,
    )
