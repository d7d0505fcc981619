"""What a demonstration is to show, and the account of a test that shows it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.errors import LifecapError
from lifecap.families.distribution import Distribution
from lifecap.families.numerical_kernel import rising_roots
from lifecap.notices import notice
from lifecap.planning import commands
from lifecap.planning.pass_fail import chance_to_pass, risk_at
from lifecap.planning.values import SHAPE_FACTORS, PlanningValues
from lifecap.reporting.wording.messages import words
from lifecap.reporting.wording.plans import DemonstrationPlan, truth_text
from lifecap.results.plans import PassFail, Variation

# Products whose chance to pass is shown: their failures as a share of those at the target.
BETTER = (1, 0.5, 0.2, 0.1, 0.02)
# What every exact plan has in the fields about simulation.
EXACT: dict[str, Any] = {"mc_se": 0.0, "replications": 0, "failed_replications": 0, "seed": 0}


@dataclass(frozen=True)
class Claim:
    """That H at `time` is below `hazard`; or, if it `is_mean`, that the mean life exceeds `time`.

    `target` is the same as the analysis takes it, such as {"target-yield": 0.9}. A `shape` with
    one free parameter carries the claim to other times.
    """

    time: float
    hazard: float
    level: float
    target: dict[str, float]
    shape: PlanningValues | None = None
    is_mean: bool = False

    @classmethod
    def of_mean(cls, mean: float, level: float, shape: PlanningValues) -> "Claim":
        return cls(mean, _hazard_at_mean(shape, mean), level, {}, shape, is_mean=True)

    def needs_shape(self, duration: float) -> bool:
        return self.is_mean or duration != self.time

    @cached_property
    def life(self) -> Distribution:
        """That of a product which is just at the target."""
        assert self.shape
        return self.shape.at(self.time, self.hazard).life

    def hazard_of_mean(self, mean: float) -> float:
        """H at `time` for a product with this mean life."""
        assert self.shape
        return float(self.shape.at(mean, _hazard_at_mean(self.shape, mean)).life.cumhaz(self.time))

    def carried(self, hazard: float, duration: Values) -> Array:
        """H at the end of a test, for a product that has `hazard` at the claim's time."""
        if self.shape is None:
            return np.full(np.shape(duration), hazard)
        at_end = self.shape.at(self.time, hazard).life.cumhaz(duration)
        return np.where(duration == self.time, hazard, at_end)

    def chance(self, test: PassFail, hazard: float) -> float:
        return float(chance_to_pass(test.allowed, test.units, self.carried(hazard, test.duration)))

    def plan(self, test: PassFail, true_hazard: float | None, **fields: Any) -> DemonstrationPlan:
        """The test with its command and its chances. `fields` adds to these or replaces them."""
        shape = self.shape if self.needs_shape(test.duration) else None
        at_end = self._yield_at_end(test) if shape else None
        # Only a count makes the verdict that of the rule, whenever the failures came.
        options = (self.target if at_end is None else {"target-yield": at_end}) | {
            "confidence": self.level,
            "method": "model-free",
        }
        chances = [(self._truth(f), self.chance(test, f * self.hazard)) for f in BETTER]
        own: dict[str, Any] = {
            "proven_best": True,
            "confidence_level": self.level,
            "planning_values": (shape.at(self.time, self.hazard).assumed,) if shape else (),
            "sensitivity": tuple(Variation(*each, 0.0, 0) for each in chances),
            "trade_off": (),
            "warnings": (),
            "command": commands.at_limits([test.duration], options),
            "units": test.units,
            "duration": test.duration,
            "failures_allowed": test.allowed,
            "limit": None if self.is_mean else self.time,
            "target_yield": None if self.is_mean else self.yield_,
            "target_mean": self.time if self.is_mean else None,
            "true_yield": None if self.is_mean or not true_hazard else math.exp(-true_hazard),
            "power": None if true_hazard is None else self.chance(test, true_hazard),
            "assumes": shape and assumption(shape),
            "yield_at_end": at_end,
            "wrong_shape": self._wrong_shape(test) if shape else (),
        }
        return DemonstrationPlan(**EXACT | own | fields)

    @property
    def yield_(self) -> float:
        return self.target.get("target-yield", math.exp(-self.hazard))

    def _truth(self, factor: float) -> str:
        if not self.is_mean:
            return truth_text(factor * self.hazard, "target" in self.target)
        assert self.shape
        mean = self.shape.at(self.time, factor * self.hazard).life.mean()
        return f"mean life × {mean / self.time:.3g}"

    def _yield_at_end(self, test: PassFail) -> float:
        """The target at the end of the test, rounded up to few digits that a pass still shows."""
        exact = math.exp(-float(self.carried(self.hazard, test.duration)))
        for decimals in range(4, 16):
            short = max(math.ceil(exact * 10**decimals), 1) / 10**decimals
            if chance_to_pass(test.allowed, test.units, -math.log(short)) <= risk_at(self.level):
                return short
        return exact

    def _wrong_shape(self, test: PassFail) -> tuple[Variation, ...]:
        """The confidence that a pass really gives, if the shape is not the one assumed."""
        assert self.shape
        values, found = self.shape.at(self.time, self.hazard), []
        for factor in SHAPE_FACTORS if values.shape_name else ():
            other = values.with_shape(factor)
            if self.is_mean:
                try:
                    other = other.at(self.time, _hazard_at_mean(other, self.time))
                except LifecapError:
                    # That shape has no mean, so it says nothing about this claim.
                    continue
            risk = chance_to_pass(test.allowed, test.units, other.life.cumhaz(test.duration))
            change = f"{values.shape_name} {other.parameters[str(values.shape_name)]:.4g}"
            found.append(Variation(change, 1 - float(risk), 0.0, 0))
        return tuple(found)


def assumption(shape: PlanningValues) -> str:
    family = notice("family", label=shape.model.family.label, fixed=shape.fixed)
    return words(notice("life_is", families=[family]))


@quiet
def _hazard_at_mean(shape: PlanningValues, mean: float) -> float:
    """H at the mean life, for the life of this shape that has this mean."""

    def excess(_: Array, log_hazard: Array) -> Array:
        life = shape.at(mean, math.exp(np.clip(log_hazard[0], -25, 6))).life
        return np.atleast_1d(math.log(mean) - life.log_mean())

    root = np.zeros(1)
    if np.isfinite(excess(root, root)[0]):
        root = rising_roots(excess, np.arange(1))
    if not abs(excess(root, root)[0]) < 1e-8:
        raise LifecapError(f"If {assumption(shape)}, it cannot have a mean of {mean:g}.")
    return math.exp(root[0])
