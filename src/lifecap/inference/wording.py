"""Numbers and verdicts in words that do not overstate them."""

import math
from collections.abc import Callable, Mapping

MET, NOT_SHOWN, MISSED = "met", "not shown", "missed"


def verdict(p_value: float, level: float, upper_bound: float | None, target: float) -> str:
    if p_value < 1 - level:
        return MET
    return MISSED if upper_bound is not None and upper_bound < target else NOT_SHOWN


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
    if value is None:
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


def claim(opening: str, outcome: str | None, target: float | None, upper: float | None) -> str:
    """End a sentence about a lower bound with what it means for the target share."""
    if outcome is None or target is None:
        return f"{opening}."
    goal = f"the target of {stated(target)}"
    if outcome == MET:
        return f"{opening}; {goal} is met."
    if outcome == MISSED and upper is not None:
        reason = f"with the same confidence the share is at most {at_most(upper)}"
        return f"{opening}; {goal} is missed: {reason}."
    return f"{opening}; the data do not show that {goal} is met, nor that it is missed."
