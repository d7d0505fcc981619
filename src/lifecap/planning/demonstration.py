"""A test that shows a yield or a mean life if at most so many units fail."""

import math
from bisect import bisect_left
from collections.abc import Mapping

import numpy as np

from lifecap import checks
from lifecap.errors import LifecapError, PlanError
from lifecap.families.registry import FamilyLike
from lifecap.planning import commands, pass_fail
from lifecap.planning.claims import BETTER, EXACT, Claim, assumption
from lifecap.planning.pass_fail import MOST_UNITS, rounded_up
from lifecap.planning.values import PlanningValues
from lifecap.reporting.wording.plans import DemonstrationPlan
from lifecap.results.plans import PassFail, Variation

_MOST_ALLOWED = 100_000
_HOW_TO_FIX = "Give the family and its shape, as in --family weibull --fix shape=2."


def plan_demonstration(
    family: FamilyLike | None = None,
    limit: float | None = None,
    *,
    target: float | None = None,
    target_yield: float | None = None,
    target_mean: float | None = None,
    confidence_level: float = 0.95,
    failures: int | None = None,
    duration: float | None = None,
    units: int | None = None,
    fixed: Mapping[str, float] | None = None,
    true_index: float | None = None,
    true_yield: float | None = None,
    true_mean: float | None = None,
    power: float | None = None,
) -> DemonstrationPlan:
    """Find the units or the duration that show a target, if at most so many units fail.

    Parameters
    ----------
    family, fixed
        A family, and all its parameters but the scale, such as ``{"shape": 2}``. They are needed
        only for a test that does not end at the limit. For a mean, the default is the exponential.
    limit
        The time that units must outlive.
    target, target_yield
        The index, or the yield, that the test should show to be exceeded.
    target_mean
        The mean life to show, in place of the limit and the yield.
    confidence_level
        The level at which a pass shows the target.
    failures
        The most failures that still pass. By default none, unless `power` chooses them, or the
        units and the duration are both settled.
    duration, units
        Give one, and the other is found. By default the test ends at the limit. With no known
        shape it always does, and `units` sets the failures allowed.
    true_index, true_yield, true_mean
        How good the product is thought to be. The plan then has its chance to pass.
    power
        The wanted chance to pass. The plan allows the fewest failures that give it.

    Returns
    -------
    DemonstrationPlan
        With `units`, `duration`, `failures_allowed`, `power`, and the `command` that analyses it.

    Raises
    ------
    PlanError
        If no test of the given size shows the target, or has the power.

    References
    ----------
    The plan inverts Clopper and Pearson's binomial bound. That for an exponential mean inverts the
    χ² bound with 2r + 2 degrees of freedom, and has failed units replaced.

    Examples
    --------
    >>> import lifecap
    >>> lifecap.plan_demonstration(limit=100, target_yield=0.9, confidence_level=0.9).units
    22
    """
    level = checks.confidence(confidence_level)
    index = checks.index_below_one("target", target, target_yield)
    truth = checks.index_below_one("true", true_index, true_yield)
    if failures is not None:
        failures = checks.whole("The number of failures allowed", failures, 0, _MOST_ALLOWED)
    units = None if units is None else checks.whole("The number of units", units, most=MOST_UNITS)
    duration = None if duration is None else checks.positive("The duration", duration)
    if power is not None:
        power = checks.fraction("The power", power)
        if failures is not None:
            raise LifecapError("--power chooses the failures allowed. Give it or --failures.")
        if truth is None and true_mean is None:
            raise LifecapError("--power needs a guess of the product: --true-yield or --true-mean.")

    if target_mean is None:
        if index is None or limit is None:
            raise LifecapError("Give --limit with --target-yield, or else --target-mean.")
        if true_mean is not None:
            raise LifecapError("--true-mean goes with --target-mean. Give --true-yield instead.")
        asked = {"target": index} if target_yield is None else {"target-yield": float(target_yield)}
        shape = _known_shape(PlanningValues(family, fixed=fixed))
        claim = Claim(checks.positive("The limit", limit), 1 - index, level, asked, shape)
        true_hazard = None if truth is None else 1 - truth
    else:
        if (index, limit, truth) != (None, None, None):
            raise LifecapError("--target-mean takes no limit, yield or index. Use --true-mean.")
        mean = checks.positive("The target mean", target_mean)
        true_mean = None if true_mean is None else checks.positive("The true mean", true_mean)
        values = PlanningValues(
            "exponential" if family is None and not fixed else family, fixed=fixed
        )
        if not _known_shape(values):
            raise LifecapError(f"A mean life can be shown only with a known shape. {_HOW_TO_FIX}")
        if values.model.family.name == "exponential":
            return _by_total_time(values, mean, level, failures, duration, units, true_mean, power)
        claim = Claim.of_mean(mean, level, values)
        true_hazard = None if true_mean is None else claim.hazard_of_mean(true_mean)

    if power is not None and true_hazard is not None and true_hazard >= claim.hazard * (1 - 1e-12):
        raise _no_better()
    if claim.shape is None and duration not in (None, claim.time):
        raise LifecapError(f"A test that does not end at the limit needs a shape. {_HOW_TO_FIX}")
    if units is None:
        test = _units_for(claim, duration or claim.time, failures or 0, true_hazard, power)
    elif duration is None and claim.shape:
        test = _duration_for(claim, units, failures or 0, true_hazard, power)
    else:
        test = _failures_for(claim, units, duration or claim.time, failures)
    return _checked(claim.plan(test, true_hazard, true_mean=true_mean, wanted_power=power))


def _known_shape(values: PlanningValues) -> PlanningValues | None:
    if values.fixed and not values.has_one_unknown:
        free = " and ".join(each.name for each in values.model.free)
        raise LifecapError(f"A demonstration can find out only the scale, but not {free}.")
    return values if values.has_one_unknown else None


def _units_for(
    claim: Claim, duration: float, allowed: int, true_hazard: float | None, power: float | None
) -> PassFail:
    hazard = float(claim.carried(claim.hazard, duration))
    found: tuple[int, int] | None = pass_fail.fewest_units(allowed, hazard, claim.level), allowed
    if power is not None and true_hazard is not None:
        at_end = float(claim.carried(true_hazard, duration))
        found = pass_fail.smallest_test(hazard, at_end, claim.level, power, MOST_UNITS)
    if found is None:
        raise PlanError(
            f"No test of this duration has that power, with up to {MOST_UNITS:,} units. Too few "
            "or too many of them would fail, or the guess is too close to the target."
        )
    if found[0] > MOST_UNITS:
        raise _too_many()
    return PassFail(found[0], duration, found[1])


def _duration_for(
    claim: Claim, units: int, allowed: int, true_hazard: float | None, power: float | None
) -> PassFail:
    if allowed >= units:
        raise PlanError(f"A test of {units:,} units can allow at most {units - 1:,} failures.")
    counts = np.array([allowed]) if power is None else np.arange(min(units, _MOST_ALLOWED))
    durations = np.exp(claim.life.log_time_at(pass_fail.least_hazard(counts, units, claim.level)))
    place = 0
    if power is not None and true_hazard is not None:
        powers = pass_fail.chance_to_pass(counts, units, claim.carried(true_hazard, durations))
        # Where none has the power, the best is refused with its own.
        place = int(np.minimum(powers, power).argmax())
    if not 0 < durations[place] < 1e300:
        raise PlanError(f"No duration shows the target with {units:,} units. Test more of them.")
    return PassFail(units, rounded_up(durations[place]), int(counts[place]))


def _failures_for(claim: Claim, units: int, duration: float, asked: int | None) -> PassFail:
    hazard = float(claim.carried(claim.hazard, duration))
    allowed = pass_fail.most_allowed(units, hazard, claim.level)
    if allowed < (asked or 0):
        needed = _units_for(claim, duration, asked or 0, None, None).units
        longer = "a longer test" if claim.shape else f"a longer test. {_HOW_TO_FIX}"
        raise PlanError(
            f"--units {units} is too few: it takes {needed:,}, or {longer.rstrip('.')}."
        )
    if asked is not None and asked < allowed:
        raise _allows_more(allowed)
    return PassFail(units, duration, allowed)


def _by_total_time(
    values: PlanningValues,
    mean: float,
    level: float,
    failures: int | None,
    duration: float | None,
    units: int | None,
    true_mean: float | None,
    power: float | None,
) -> DemonstrationPlan:
    """At a constant failure rate only the total running time counts, however it is shared out."""
    allowed, is_settled = failures or 0, bool(units and duration)

    def needed(allowed: int) -> float:
        return mean * pass_fail.least_mean_lives(allowed, level)

    def units_for(allowed: int, duration: float) -> int:
        if needed(allowed) > MOST_UNITS * duration:
            raise _too_many()
        return math.ceil(needed(allowed) / duration)

    def true_chance(allowed: int, duration: float, true_mean: float) -> float:
        total = units_for(allowed, duration) * duration
        return pass_fail.chance_in_total_time(allowed, total / true_mean)

    if power is not None and true_mean is not None:
        if true_mean <= mean:
            raise _no_better()
        allowed = bisect_left(
            range(MOST_UNITS),
            power,
            key=lambda r: pass_fail.chance_in_total_time(r, needed(r) / true_mean),
        )
        # Whole units can give more time than is needed, which a good product must survive too.
        while duration and not units and true_chance(allowed, duration, true_mean) < power:
            allowed += 1
    units = units or (units_for(allowed, duration) if duration else 1)
    duration = duration or rounded_up(needed(allowed) / units)
    total = units * duration
    if is_settled and total < needed(allowed):
        raise PlanError(
            f"The units run for {total:g} in all, but it takes {rounded_up(needed(allowed)):g}."
        )
    # Time to spare may pay for more failures.
    most = bisect_left(range(MOST_UNITS), True, allowed + 1, key=lambda r: needed(r) > total) - 1
    if is_settled and failures is not None and failures < most:
        raise _allows_more(most)
    options = {"family": "exponential", "target": mean, "confidence": level}
    chances = {f: pass_fail.chance_in_total_time(most, f * total / mean) for f in BETTER}
    plan = DemonstrationPlan(
        **EXACT,
        proven_best=True,
        confidence_level=level,
        planning_values=(values.at(mean, 1.0).assumed,),
        sensitivity=tuple(Variation(f"mean life × {1 / f:g}", chances[f], 0.0, 0) for f in BETTER),
        trade_off=(),
        warnings=(),
        command=commands.command("life", 1, options) + " --mean",
        units=units,
        duration=duration,
        failures_allowed=most,
        total_time=total,
        target_mean=mean,
        true_mean=true_mean,
        power=true_mean and pass_fail.chance_in_total_time(most, total / true_mean),
        wanted_power=power,
        assumes=assumption(values),
    )
    return _checked(plan)


def _checked(plan: DemonstrationPlan) -> DemonstrationPlan:
    if plan.wanted_power and plan.power is not None and plan.power < plan.wanted_power:
        raise PlanError(
            f"A test of {plan.units:,} units has a chance to pass of {plan.power:.3f}, "
            f"not {plan.wanted_power:g}. Test more units, or ask for less."
        )
    return plan


def _too_many() -> PlanError:
    return PlanError(f"That takes more than {MOST_UNITS:,} units. Ask for less.")


def _no_better() -> PlanError:
    return PlanError("No test can reach this power: the guess is no better than the target.")


def _allows_more(allowed: int) -> LifecapError:
    return LifecapError(
        f"A test of this size shows the target with up to {allowed:,} failures. Leave out "
        "--failures to allow them, or --units for a smaller test."
    )
