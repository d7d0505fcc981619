"""Checks of scalar arguments, each with an error that names the argument."""

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from typing import Any

from lifecap.errors import LifecapError


@contextmanager
def naming_errors(name: str) -> Iterator[None]:
    """Open any error with the name of the part that it is about, if there is one."""
    try:
        yield
    except LifecapError as error:
        if not name:
            raise
        raise type(error)(f"{name}: {error}") from None


def is_clock_time(value: Any) -> bool:
    """A date or a duration, or an array of them. NumPy would count its ticks, often nanoseconds."""
    kind = getattr(getattr(value, "dtype", None), "kind", "")
    return kind in ("m", "M") or isinstance(value, timedelta | date)


def finite(name: str, value: Any) -> float:
    try:
        number = math.nan if is_clock_time(value) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise LifecapError(f"{name} must be a finite number, not {value!r}.")
    return number


def positive(name: str, value: Any) -> float:
    number = finite(name, value)
    if number <= 0:
        raise LifecapError(f"{name} must be above 0, not {number:g}.")
    return number


def not_negative(name: str, value: Any) -> float:
    number = finite(name, value)
    if number < 0:
        raise LifecapError(f"{name} must be 0 or more, not {number:g}.")
    return number


def fraction(name: str, value: Any) -> float:
    number = finite(name, value)
    if not 0 < number < 1:
        hint = f" For {number:g}%, write {number / 100:g}." if 1 < number < 100 else ""
        raise LifecapError(f"{name} must lie between 0 and 1, not {number:g}.{hint}")
    return number


def percentage(name: str, value: Any) -> float:
    number = finite(name, value)
    if not 0 < number < 100:
        raise LifecapError(f"{name} must lie between 0 and 100, not {number:g}.")
    return number


def whole(name: str, value: Any, least: int = 1, most: int = 10**15) -> int:
    number = finite(name, value)
    if not (number.is_integer() and least <= number <= most):
        raise LifecapError(f"{name} must be a whole number from {least} to {most:,}, not {value}.")
    return int(number)


def confidence(value: Any) -> float:
    level = fraction("The confidence level", value)
    if not 0.5 <= level <= 0.9999:
        raise LifecapError(f"The confidence level must be from 0.5 to 0.9999, not {level:g}.")
    return level


def draws(value: Any) -> int:
    return whole("The number of draws", value, least=1000, most=2**22)


def out_of(needed: Any, of: Any) -> tuple[int, int]:
    """S out of K strengths; one out of one if neither is given."""
    if needed is None and of is None:
        return 1, 1
    if needed is None or of is None:
        raise LifecapError("Give both `needed` and `of`, as in 2 needed of 3.")
    count = whole("The number of strengths", of, most=1000)
    return whole("The number of strengths needed", needed, most=count), count


def one_of(name: str, value: str, choices: Collection[str]) -> str:
    if value not in choices:
        raise LifecapError(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
    return value


def index_below_one(name: str, index: float | None, as_yield: float | None) -> float | None:
    """An index that may be given as itself or as a yield, C = 1 + ln(yield)."""
    if index is not None and as_yield is not None:
        raise LifecapError(f"Give the {name} as an index or as a yield, not both.")
    if as_yield is not None:
        return 1 + math.log(fraction(f"The {name} yield", as_yield))
    if index is not None and finite(f"The {name} index", index) >= 1:
        raise LifecapError(
            f"The {name} index must be below 1, which stands for a yield of 100%, not {index:g}."
        )
    return None if index is None else float(index)
