"""Search with an approximation, correct it by simulation, and confirm on fresh samples."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from lifecap import checks
from lifecap.arrays import Array
from lifecap.errors import LifecapError, PlanError
from lifecap.planning.power import Simulated
from lifecap.progress import report_progress

DEFAULT_REPLICATIONS = 4000
_CORRECTIONS, _CONFIRMATIONS, _TRIMS = 4, 12, 3
# A share of the signal below this is within the noise of a confirmation.
_SPARE = 0.025

Plan = TypeVar("Plan")


@dataclass(frozen=True)
class Costs:
    """The costs of a test, in any one currency.

    Parameters
    ----------
    unit
        For each unit.
    position
        For each test position. A group shares one.
    time
        For each unit of the test's duration.
    inspection
        For each inspection.
    running
        For each unit of time that a unit spends in an inspection test.

    Examples
    --------
    >>> import lifecap
    >>> lifecap.Costs(unit=200, time=5).position
    0.0
    """

    unit: float = 1.0
    position: float = 0.0
    time: float = 0.0
    inspection: float = 0.0
    running: float = 0.0

    def __post_init__(self) -> None:
        for cost in fields(self):
            checks.not_negative(f"The {cost.name} cost", getattr(self, cost.name))
        if self.unit + self.position <= 0:
            raise LifecapError("The cost of a unit or of a position must be above 0.")


@dataclass(frozen=True)
class Candidate(Generic[Plan]):
    design: Plan
    signal: float = field(compare=False)
    cost: float = field(default=0.0, compare=False)
    duration: float = field(default=0.0, compare=False)


class Space(Protocol[Plan]):
    """The designs within some constraints."""

    def cheapest(self, signal: float) -> Candidate[Plan] | None: ...

    def strongest(self) -> Candidate[Plan] | None: ...


class Goal(Protocol):
    wanted: float

    def measure(self, design: Any, replications: int, rng: np.random.Generator) -> Simulated: ...

    def signal_of(self, outcome: Simulated, /) -> float: ...


def checked_replications(replications: int) -> int:
    return checks.whole("The number of replications", replications, 200, 1_000_000)


def find_plan(
    space_for: Callable[..., Space[Plan]],
    constraints: Mapping[str, Any],
    goal: Goal,
    replications: int,
    rng: np.random.Generator,
    outcome_name: str = "power",
) -> tuple[Candidate[Plan], Simulated, float]:
    """The plan, its confirmed outcome, and the approximate signal that it had to reach."""
    replications = checked_replications(replications)
    report_progress("Searching the designs")
    space = space_for(**constraints)
    strongest = space.strongest()
    if strongest is None or strongest.signal < goal.wanted / 2:
        raise _unreachable(space_for, constraints, strongest, "")

    signal = goal.wanted
    tried: list[Candidate[Plan]] = []
    while len(tried) < _CORRECTIONS:
        candidate = space.cheapest(signal) or strongest
        if candidate in tried:
            break
        tried.append(candidate)
        report_progress(f"Simulating candidate {len(tried)}")
        reached = goal.signal_of(goal.measure(candidate.design, replications // 2, rng))
        signal = candidate.signal * _correction(goal.wanted, reached)
        if abs(reached / goal.wanted - 1) < 0.02:
            break

    for attempt in range(_CONFIRMATIONS):
        candidate = space.cheapest(signal) or strongest
        report_progress(f"Confirming the plan on {replications:,} fresh tests")
        outcome = goal.measure(candidate.design, replications, rng)
        reached = goal.signal_of(outcome)
        if reached >= goal.wanted:
            candidate, outcome = _trimmed(space, goal, candidate, outcome, replications, rng)
            return candidate, outcome, min(signal, candidate.signal)
        if candidate == strongest:
            break
        signal = candidate.signal * max(_correction(goal.wanted, reached), 1 + 0.005 * 1.5**attempt)
    best = (
        f" The strongest plan tried has {outcome_name} {outcome.value:.3f} ± {outcome.mc_se:.3f}."
    )
    raise _unreachable(space_for, constraints, strongest, best)


def _trimmed(
    space: Space[Plan],
    goal: Goal,
    plan: Candidate[Plan],
    outcome: Simulated,
    replications: int,
    rng: np.random.Generator,
) -> tuple[Candidate[Plan], Simulated]:
    """While a confirmed plan has power to spare, try to confirm a cheaper one."""
    low = plan.signal * _correction(goal.wanted, goal.signal_of(outcome))
    for _ in range(_TRIMS):
        if not outcome.replications or low > plan.signal * (1 - _SPARE):
            break
        cheaper = space.cheapest(low)
        if cheaper is None or cheaper == plan:
            break
        report_progress("Trying a cheaper plan")
        trial = goal.measure(cheaper.design, replications, rng)
        if goal.signal_of(trial) >= goal.wanted:
            plan, outcome = cheaper, trial
            low = plan.signal * _correction(goal.wanted, goal.signal_of(outcome))
        else:
            low = (cheaper.signal + plan.signal) / 2
    return plan, outcome


def _correction(wanted: float, reached: float) -> float:
    return float(np.clip(wanted / max(reached, 1e-9), 0.6, 1.6))


def _unreachable(
    space_for: Callable[..., Space[Any]],
    constraints: Mapping[str, Any],
    strongest: Candidate[Any] | None,
    best: str,
) -> PlanError:
    """Name the constraints whose doubling helps most."""
    limits = {name: value for name, value in constraints.items() if value not in (None, math.inf)}
    gains = {}
    for name, value in limits.items():
        relaxed = space_for(**{**constraints, name: 2 * value}).strongest()
        gains[name] = (relaxed.signal if relaxed else 0) - (strongest.signal if strongest else 0)
    most = max(gains.values())
    binding = [name for name in limits if gains[name] >= most / 2 > 0] or list(limits)
    if strongest is None and most <= 0 and "max_duration" in limits:
        binding = ["max_duration"]
    binding.sort(key=lambda name: -gains[name])
    named = " and ".join(f"--{name.replace('_', '-')} {limits[name]:g}" for name in binding)
    return PlanError(
        f"No plan reaches the goal within {named}.{best} Raise that limit, or ask for less."
    )


def cheapest_of(cost: Array, duration: Array, feasible: Array) -> int | None:
    """The cheapest feasible entry; of equally cheap ones, the shortest."""
    if not feasible.any():
        return None
    tied = feasible & (cost <= cost[feasible].min() * (1 + 1e-12))
    return int(np.flatnonzero(tied)[duration[tied].argmin()])


def frontier(
    candidates: Sequence[Candidate[Plan]], chosen: Candidate[Plan], costs: Costs, most: int = 8
) -> list[Candidate[Plan]]:
    """Plans that no other beats on both duration and the cost besides time, shortest first."""

    def hardware(candidate: Candidate[Plan]) -> float:
        return candidate.cost - costs.time * candidate.duration

    kept: list[Candidate[Plan]] = []
    for candidate in sorted([chosen, *candidates], key=lambda c: (c.duration, hardware(c))):
        affordable = candidate.cost <= 4 * chosen.cost and math.isfinite(candidate.duration)
        if affordable and (not kept or hardware(candidate) < hardware(kept[-1]) * (1 - 1e-9)):
            kept.append(candidate)
    spread = np.unique(np.linspace(0, len(kept) - 1, min(most, len(kept))).round().astype(int))
    return sorted({chosen, *(kept[place] for place in spread)}, key=lambda c: c.duration)
