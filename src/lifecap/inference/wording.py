"""Numbers and verdicts in words that do not overstate them."""

import math
from collections.abc import Callable, Mapping

MET, NOT_SHOWN, MISSED = "met", "not shown", "missed"


def verdict(p_value: float, level: float, upper_bound: float | None, target: float) -> str:
    if p_value < 1 - level:
        return MET
    return MISSED if upper_bound is not None and upper_bound < target else NOT_SHOWN


def verdict_of_bounds(lower: float, upper: float, target: float | None) -> str | None:
    if target is None:
        return None
    return MET if lower > target else MISSED if upper < target else NOT_SHOWN


def error_text(mc_se: float) -> str:
    return f" (Monte Carlo error {float(f'{mc_se:.1g}'):g})" if mc_se > 1e-12 else ""


def percent(share: float, rounding: Callable[[float], float] = round) -> str:
    """A percentage with enough decimals to tell it from 0 and 100."""
    distance = max(min(share, 1 - share), 1e-11)
    decimals = max(1, -math.floor(math.log10(distance)) - 1)
    # The inner round keeps 0.9 from being floored to 89.9%.
    value = rounding(round(share * 10 ** (decimals + 2), 3)) / 10**decimals
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".") + "%"


def at_least(share: float) -> str:
    """A lower bound, rounded down and never up to certainty."""
    return percent(min(share, 1 - 1e-11), math.floor)


def at_most(share: float) -> str:
    return percent(max(share, 1e-11), math.ceil)


def stated(share: float) -> str:
    """A level or target that the user chose, which keeps its digits."""
    return f"{100 * share:.{2 + max(2, len(percent(share)) - 3)}g}%"


def number(value: float | None) -> str:
    """Five digits, or more for an index close to 1."""
    if value is None or math.isnan(value):
        return "–"
    if not math.isfinite(value):
        return "too large to show"
    digits = min(15, 2 - math.floor(math.log10(1 - value))) if 0.999 < value < 1 else 5
    return f"{value:.{digits}g}" if not 1e5 <= abs(value) < 1e9 else f"{value:,.0f}"


def p_text(p_value: float | None) -> str:
    if p_value is None:
        return "–"
    return "< 0.0001" if p_value < 1e-4 else f"{p_value:.2g}"


def time_text(time: float, unit: str) -> str:
    return f"{time:.10g} {unit}".strip()


def parameter_text(values: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {number(value)}" for name, value in values.items())


def rounded(time: float, rounding: Callable[[float], float]) -> str:
    """A bound on a time in four digits, rounded to its safe side."""
    if time <= 0:
        return "0"
    step = 10.0 ** (math.floor(math.log10(time)) - 3)
    # The inner round keeps 1000 from being floored to 999.9.
    value = rounding(round(time / step, 4)) * step
    return f"{value:,.0f}" if 1e3 <= value < 1e12 else f"{value:.4g}"


def claim(opening: str, outcome: str | None, target: float | None, upper: float | None) -> str:
    """End a sentence about a lower bound with what it means for the target share."""
    most = None if upper is None else f"the share is at most {at_most(upper)}"
    return conclusion(opening, outcome, None if target is None else stated(target), most)


def conclusion(opening: str, outcome: str | None, target: str | None, most: str | None) -> str:
    if outcome is None or target is None:
        return f"{opening}."
    goal = f"the target of {target}"
    if outcome == MET:
        return f"{opening}; {goal} is met."
    if outcome == MISSED and most is not None:
        return f"{opening}; {goal} is missed: with the same confidence {most}."
    return f"{opening}; the data do not show that {goal} is met, nor that it is missed."
