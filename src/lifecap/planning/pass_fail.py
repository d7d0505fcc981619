"""The arithmetic of a test that is passed if at most so many units fail. All of it is exact.

A hazard here is H at the end of the test, so a unit fails with the chance 1 − exp(−H).
"""

import math
from bisect import bisect_left

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values

MOST_UNITS = 10**9
# A target is met only below the risk 1 − level. Plans keep this share of it clear, so that
# rounding in the analysis cannot turn a pass into "not shown".
_CLEARANCE = 1e-7


def risk_at(level: float) -> float:
    """The largest chance with which a product that is just at the target may pass."""
    return (1 - level) * (1 - _CLEARANCE)


def chance_to_pass(allowed: Values, units: int, hazard: Values) -> Array:
    """The binomial chance of at most `allowed` failures, from −1 to all of the units."""
    chance = special.betaincc(allowed + 1, units - allowed, -np.expm1(-hazard))
    return np.where(allowed < 0, 0.0, np.where(allowed >= units, 1.0, chance))


def fewest_units(allowed: int, hazard: float, level: float) -> int:
    """Those that show the hazard to be below `hazard`. More than MOST_UNITS if none do."""
    return bisect_left(
        range(MOST_UNITS + 1),
        True,
        lo=allowed + 1,
        key=lambda units: bool(chance_to_pass(allowed, units, hazard) <= risk_at(level)),
    )


def most_allowed(units: int, hazard: float, level: float) -> int:
    """The most failures that still show it. It is −1 if the units are too few even with none."""
    too_many = bisect_left(
        range(units), True, key=lambda r: bool(chance_to_pass(r, units, hazard) > risk_at(level))
    )
    return too_many - 1


def least_hazard(allowed: Values, units: int, level: float) -> Array:
    """The hazard that a product at the target must gather before so many units show anything."""
    return -np.log1p(-special.betainccinv(allowed + 1, units - allowed, _with_room(level)))


def smallest_test(
    hazard: float, true_hazard: float, level: float, power: float, most_units: int
) -> tuple[int, int] | None:
    """The fewest units, and the failures allowed, with which `true_hazard` has the power.

    The power rises with the units in a sawtooth, so bisection alone could miss the smallest test.
    That of the randomised test rises steadily and is never less, which says where to start.
    """

    def randomised(units: int) -> float:
        either = most_allowed(units, hazard, level) + np.arange(2)
        risks, powers = (chance_to_pass(either, units, each) for each in (hazard, true_hazard))
        return float(np.interp(risk_at(level), risks, powers))

    if randomised(most_units) < power:
        return None
    start = bisect_left(range(most_units), power, lo=1, key=randomised)
    allowed = max(most_allowed(start, hazard, level), 0)
    while (units := fewest_units(allowed, hazard, level)) <= most_units:
        if chance_to_pass(allowed, units, true_hazard) >= power:
            return units, allowed
        allowed += 1
    return None


def chance_in_total_time(allowed: int, mean_lives: float) -> float:
    """The Poisson chance of at most `allowed` failures in a total time of so many mean lives."""
    return float(special.gammaincc(allowed + 1, mean_lives))


def least_mean_lives(allowed: int, level: float) -> float:
    """The total time that shows a mean life, in units of it: χ²(2·allowed + 2)/2."""
    return float(special.gammainccinv(allowed + 1, _with_room(level)))


def rounded_up(value: float, digits: int = 6) -> float:
    """A time that people can copy, and that is never too short."""
    last = math.floor(math.log10(value)) - digits + 1
    return float(f"{math.ceil(value / 10.0**last)}e{last}")


def _with_room(level: float) -> float:
    """A duration that is solved for this risk stays within `risk_at` after rounding."""
    return risk_at(level) * (1 - _CLEARANCE)
