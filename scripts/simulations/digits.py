"""Simulated numbers as text, each with its Monte Carlo standard error in its last digits."""

import math
from collections.abc import Sequence
from statistics import median_low

from lifecap.reporting.wording.numbers import digits

Value = tuple[float, float] | None

# It is as wide as a digit, and so keeps the decimal points of a column in line.
_FIGURE_SPACE = "\u2007"
_MOST_DIGITS = 6


def exact(value: float) -> str:
    return digits(value, 6).replace("-", "−")


def concise(value: float, error: float) -> str:
    """0.9512 ± 0.0068 is 0.951(7). An error that begins with a 1 keeps two digits."""
    if _is_exact(value, error):
        return exact(value)
    last = _last_place(error)
    lead = math.floor(math.log10(max(abs(value), error)))
    power = lead if last > 0 or lead < -4 else 0
    shown = _fixed(value / 10.0**power, max(power - last, 0))
    return f"{shown}({error / 10.0**last:.0f}){f'e{power}' * bool(power)}".replace("-", "−")


def even(values: Sequence[Value], decimals: int | None = None) -> tuple[list[str], int]:
    """A column with the same decimals throughout, and the power of ten that is its unit.

    Unless they are given, the decimals are those that the middle error calls for, and one more if
    the smallest needs it.
    """
    given = [each for each in values if each]
    errors = [error for value, error in given if not _is_exact(value, error)]
    if not errors:
        places = (len(digits(value, 4).partition(".")[2]) for value, _ in given)
        count = max(places, default=0) if decimals is None else decimals
        return [_fixed(each[0], count) if each else "–" for each in values], 0
    power = 0
    if decimals is None:
        last = _last_place(median_low(errors))
        last -= min(errors) < 0.5 * 10.0**last
        lead = math.floor(math.log10(median_low(max(abs(v), e) for v, e in given if v or e)))
        power = lead if lead < -4 or lead >= _MOST_DIGITS - 1 else 0
        decimals = max(power - last, 0)
    unit = 10.0**power
    texts = [_cell(each[0] / unit, each[1] / unit, decimals) if each else "–" for each in values]
    brackets = [len(text.partition("(")[2]) * text.endswith(")") for text in texts]
    padding = (_FIGURE_SPACE * (max(brackets) - own) * bool(own) for own in brackets)
    return list(map(str.__add__, texts, padding)), power


def _cell(value: float, error: float, decimals: int) -> str:
    units = error * 10**decimals
    # One wild cell, as from an estimator without a mean, must not widen the whole column.
    if abs(value) >= 10**_MOST_DIGITS or units >= 10**_MOST_DIGITS:
        return concise(value, error)
    return f"{_fixed(value, decimals)}({max(round(units), not _is_exact(value, error)):d})"


def _fixed(value: float, decimals: int) -> str:
    return f"{value:z.{decimals}f}".replace("-", "−")


def _is_exact(value: float, error: float) -> bool:
    return error <= 1e-7 * abs(value)


def _last_place(error: float) -> int:
    return math.floor(math.log10(error / 1.95))
