"""Numbers and verdicts in words that do not overstate them."""

import math
from collections.abc import Callable, Iterable, Mapping

from lifecap.families.registry import all_families
from lifecap.results.record import MET, MISSED

FAR = "far beyond the data"


def error_text(mc_se: float) -> str:
    return f" (Monte Carlo error {float(f'{mc_se:.1g}'):g})" if mc_se > 1e-12 else ""


def percent(
    share: float, rounding: Callable[[float], float] = round, target: float | None = None
) -> str:
    """A percentage with enough decimals to tell it from 0, from 100 and from a target."""
    distance = max(min(share, 1 - share), 1e-11)
    decimals = max(1, -math.floor(math.log10(distance)) - 1)
    if target is not None:
        decimals = max(decimals, len(stated(target).partition(".")[2]) - 1)
    # The inner round keeps 0.9 from being floored to 89.9%.
    value = rounding(round(share * 10 ** (decimals + 2), 3)) / 10**decimals
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".") + "%"


def at_least(share: float, target: float | None = None) -> str:
    """A lower bound, rounded down and never up to certainty."""
    return percent(min(share, 1 - 1e-11), math.floor, target)


def at_most(share: float) -> str:
    return percent(max(share, 1e-11), math.ceil)


def stated(share: float) -> str:
    """A level or target that the user chose, which keeps its digits."""
    return f"{100 * share:.{2 + max(2, len(percent(share)) - 3)}g}%"


def digits(value: float, count: int, rounding: Callable[[float], float] = round) -> str:
    """So many significant digits, in the one style of all answers."""
    if not value:
        return "0"
    last = math.floor(math.log10(abs(value))) - count + 1
    # The inner round keeps 1000 from being floored to 999.
    value = rounding(round(value / 10.0**last, 4)) * 10.0**last
    if not 1e-6 <= abs(value) < 1e12:
        return f"{value:.{count}g}"
    text = f"{value:,.{max(-last, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def number(value: float | None, rounding: Callable[[float], float] = round) -> str:
    """Four digits, or more for an index close to 1."""
    if value is None or math.isnan(value):
        return "–"
    if not math.isfinite(value):
        return "too large to show"
    count = min(15, 2 - math.floor(math.log10(1 - value))) if 0.99 < value < 1 else 4
    return digits(value, count, rounding)


def index_text(value: float | None, rounding: Callable[[float], float] = round) -> str:
    """An index is 1 + ln(yield), so below −100 it stands for a yield of 0."""
    if value is not None and value < -100:
        return "far below 0"
    return number(value, rounding) if value is None or value > 0.9 else digits(value, 3, rounding)


def with_error(value: float, error: float) -> tuple[str, str]:
    """An error in two digits, and its estimate to the same place."""
    if not (value and 0 < error < math.inf and math.isfinite(value)):
        return number(value), number(error)
    count = math.floor(math.log10(abs(value))) - math.floor(math.log10(error)) + 2
    return digits(value, min(max(count, 2), 12)), digits(error, 2)


def p_text(p_value: float | None) -> str:
    if p_value is None:
        return "–"
    return "< 0.0001" if p_value < 1e-4 else f"{p_value:.2g}"


def time_text(time: float, unit: str) -> str:
    return f"{digits(time, 10)} {unit}".strip()


def parameter_text(values: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {number(value)}" for name, value in values.items())


def family_label(name: str) -> str:
    """What a built-in family is called in a sentence. A user's own keeps its name."""
    return all_families()[name].label if name in all_families() else name


def with_symbols(family: str | None, values: Mapping[str, float]) -> dict[str, float]:
    """The Weibull's parameters as "shape β" and "scale η"."""
    own = all_families().get(family or "")
    symbols = dict(zip(own.parameter_names, own.symbols, strict=False)) if own else {}
    return {
        f"{name} {symbols[name][0]}" if name in symbols else name: v for name, v in values.items()
    }


def fit_text(family: str, parameters: Mapping[str, float], fixed: Iterable[str] = ()) -> str:
    fitted = parameter_text(with_symbols(family, parameters)) or "no finite estimate"
    return f"{family_label(family)}: {fitted}" + f" (fixed: {', '.join(fixed)})" * bool(fixed)


def in_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading


def rounded(
    time: float | None,
    rounding: Callable[[float], float] = round,
    far: float | None = None,
    target: float | None = None,
) -> str:
    """A time in three digits, or in as many as keep it on its side of the target.

    Times beyond `far` are put in words.
    """
    if time is None or not time < math.inf:
        return "–"
    if far and time > far:
        return FAR
    for count in range(3, 13):
        text = digits(time, count, rounding)
        if target is None or (float(text.replace(",", "")) - target) * (time - target) >= 0:
            break
    return text


def either(names: Iterable[str]) -> str:
    *others, last = dict.fromkeys(names)
    return f"{', '.join(others)} or {last}" if others else last


def provided(assumes: str | None, sentence: str) -> str:
    """A sentence under its condition."""
    return f"If {assumes}, {lowered(sentence)}" if assumes else sentence


def lowered(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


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


def p_equals(p_value: float | None) -> str:
    return f"p = {p_text(p_value)}".replace("= <", "<")
