"""Demonstration tests, as rivals of the tests that estimate the life.

An estimate needs failures, so the better the product, the larger or longer its test. A
demonstration needs none, and its power is exact.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifecap.errors import LifecapError, PlanError
from lifecap.planning import commands, pass_fail
from lifecap.planning.claims import Claim
from lifecap.planning.pass_fail import MOST_UNITS
from lifecap.planning.power import HAZARD_FACTORS, PowerGoal, Simulated
from lifecap.planning.search import Candidate, Costs, Plan, Space, find_plan, frontier
from lifecap.reporting.wording.plans import design_text
from lifecap.results.plans import Alternative, PassFail

# Durations that are tried with a known shape, as H there for a product at the target.
_HAZARDS_AT_END = np.geomspace(1e-3, 4, 48)


class Demonstrations:
    """The smallest demonstration with the goal's power, for each duration that can be used."""

    def __init__(self, goal: PowerGoal, most_units: int, max_duration: float = math.inf) -> None:
        self.goal, self.most_units, self.max_duration = goal, most_units, max_duration
        first, *others = goal.components
        self.limits = goal.limits
        shape = first if first.has_one_unknown and not others else None
        # Without a limit there is no duration to give, but the counts are the same for any.
        longest = max(limit or 1.0 for limit in self.limits)
        self.claim = Claim(longest, 1 - goal.target, goal.level, goal.asked, shape)

    def tests(self) -> Iterator[PassFail]:
        durations = [self.claim.time]
        if self.claim.shape:
            ends = np.minimum(np.exp(self.claim.life.log_time_at(_HAZARDS_AT_END)), 1e300)
            durations += [min(float(f"{end:.3g}"), self.max_duration) for end in ends if end > 0]
        for duration in dict.fromkeys(durations):
            if duration <= self.max_duration and (test := self.smallest(duration)):
                yield self._shortened(test) if self.claim.needs_shape(duration) else test

    def _shortened(self, test: PassFail) -> PassFail:
        """Whole units leave time to spare. Without it the test is cheaper, and easier to pass."""
        hazard = pass_fail.least_hazard(test.allowed, test.units, self.goal.level)
        least = pass_fail.rounded_up(math.exp(self.claim.life.log_time_at(hazard)), digits=3)
        return replace(test, duration=min(least, test.duration))

    def smallest(self, duration: float, most_units: int | None = None) -> PassFail | None:
        goal, most = self.goal, min(most_units or self.most_units, MOST_UNITS)
        hazard, truth = (
            float(self.claim.carried(each, duration)) for each in (self.claim.hazard, goal.hazard)
        )
        if len(self.limits) == 1:
            found = pass_fail.smallest_test(hazard, truth, goal.level, goal.power, most)
            return found and PassFail(found[0], duration, found[1])
        # The bound of several components depends on which of them failed, so none may.
        test = PassFail(pass_fail.fewest_units(0, hazard, goal.level), duration, 0)
        return test if test.units <= most and self.power(test) >= goal.power else None

    def power(self, test: PassFail, hazard_factor: float = 1.0) -> float:
        return self.claim.chance(test, hazard_factor * self.goal.hazard)

    def in_groups(self, test: PassFail, size: int) -> PassFail | None:
        """A group ends at its first failure, so only a test that allows none can have groups."""
        grouped = replace(test, units=-(-test.units // size) * size, group_size=size)
        hazard = float(self.claim.carried(self.claim.hazard, test.duration))
        is_same_rule = pass_fail.most_allowed(grouped.units, hazard, self.goal.level) == 0
        is_usable = is_same_rule and self.power(grouped) >= self.goal.power
        return grouped if size == 1 or is_usable else None

    def fields(self, test: PassFail) -> dict[str, Any]:
        """Those of a plan that turned out to be this demonstration."""
        goal = self.goal
        plan = self.claim.plan(test, goal.hazard, wanted_power=goal.power)
        is_plain = self.limits == [self.claim.time]
        options = goal.asked | {"confidence": goal.level, "method": "model-free"}
        return goal.fields(Simulated(self.power(test))) | {
            "command": plan.command if is_plain else commands.at_limits(self.limits, options),
            "power_without_family": None if plan.assumes else plan.power,
            "sensitivity": tuple(
                Simulated(self.power(test, f)).after(goal.off_by(f)) for f in HAZARD_FACTORS
            ),
            "failures_allowed": test.allowed,
            "demonstration": plan if is_plain else None,
        }

    def refusal(
        self, limits: Mapping[str, int | None], max_failures: float = math.inf
    ) -> PlanError:
        """Why there is none. `limits` cap the units, by option name."""
        test = self.smallest(self.claim.time, MOST_UNITS)
        if self.claim.time > self.max_duration:
            return PlanError(
                f"No plan reaches the goal within --max-duration {self.max_duration:g}. With no "
                "family, the test must run to the limit."
            )
        if test is None:
            several = " A test of several components allows no failure." * (len(self.limits) > 1)
            return PlanError(
                f"No plan reaches the goal with no family.{several} Name one, or ask for less."
            )
        given = {f"--{name} {most}": most for name, most in limits.items() if most}
        binding = [name for name, most in given.items() if most < test.units]
        binding += [f"--max-failures {max_failures}"] * (test.allowed >= max_failures)
        return PlanError(
            f"No plan reaches the goal within {' and '.join(binding or given)}: it takes "
            f"{test.units:,} units, of which {test.allowed:,} may fail. Raise that limit, or ask "
            "for less."
        )


def may_compete(goal: PowerGoal, demonstration: bool) -> bool:
    if not (demonstration or goal.has_family):
        raise LifecapError("With no family, only a demonstration can be planned. Name a family.")
    return demonstration


@dataclass(frozen=True)
class Contest:
    """The cheapest test that has the power, and all that were in the running."""

    winner: Candidate[Any]
    outcome: Simulated | None
    entrants: list[Candidate[Any]]

    def trade_off(self, costs: Costs) -> tuple[Alternative, ...]:
        return tuple(
            Alternative(design_text(c.design), c.cost, c.duration, c == self.winner)
            for c in frontier(self.entrants, self.winner, costs)
        )


def hold(
    rivals: Sequence[Candidate[PassFail]],
    space_for: Callable[..., Space[Plan]] | None,
    constraints: Mapping[str, Any],
    goal: PowerGoal,
    replications: int,
    rng: np.random.Generator,
) -> Contest:
    """Set the demonstrations against the designs of a space. They win a tie, being exact."""
    best = min(rivals, key=lambda c: (c.cost, c.duration), default=None)
    space: Any = space_for and space_for(**constraints)
    if best:
        # Simulation never halves the signal that a design needs, so it can be spared here.
        hopeful = space and space.cheapest(goal.wanted / 2)
        if not hopeful or hopeful.cost >= best.cost:
            return Contest(best, None, [*rivals, *(space.feasible(goal.wanted) if space else ())])
    assert space_for
    try:
        plan, outcome, signal = find_plan(space_for, constraints, goal, replications, rng)
    except PlanError:
        if not best:
            raise
        return Contest(best, None, list(rivals))
    entrants: list[Candidate[Any]] = [*rivals, plan, *space.feasible(signal)]
    if best and (best.cost, best.duration) <= (plan.cost, plan.duration):
        return Contest(best, None, entrants)
    return Contest(plan, outcome, entrants)
