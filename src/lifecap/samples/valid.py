"""Checks of the arrays that make a sample. Each error names the entry at fault."""

import numpy as np
from numpy.typing import ArrayLike

from lifecap.arrays import Array, is_all
from lifecap.checks import is_clock_time
from lifecap.errors import DataError

# Millions of such counts still add up within a 64-bit integer.
MAX_COUNT = 1e12
# Powers and squares of times in this range stay finite.
TIME_RANGE = (1e-100, 1e100)


def vector(name: str, values: ArrayLike, length: int | None = None) -> Array:
    try:
        if _holds_clock_times(np.asarray(values)):
            raise TypeError(
                "dates and timedeltas have no unit as numbers; subtract any start, and divide by "
                "the unit that you want, as in lives / np.timedelta64(1, 'D') for days"
            )
        array = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise DataError(f"{name} must hold numbers ({error})") from None
    if array.ndim != 1 or not len(array):
        raise DataError(f"{name} must be a flat sequence of at least one number")
    if length not in (None, len(array)):
        raise DataError(f"{name} has {len(array)} entries, but there are {length} times")
    # The observations are derived once, so the data must not change afterwards.
    array.flags.writeable = False
    return array


def _holds_clock_times(array: Array) -> bool:
    return any(map(is_clock_time, array.flat)) if array.dtype == object else is_clock_time(array)


def times(name: str, values: ArrayLike) -> Array:
    array = vector(name, values)
    low, high = TIME_RANGE
    if not is_all(within := (array >= low) & (array <= high)):
        require(np.isfinite(array), f"{name} must be a finite number", array)
        require(array > 0, f"{name} must be above 0", array)
        require(within, f"{name} must be from {low:g} to {high:g}", array)
    return array


def steps(times: Array) -> Array:
    """From each time to the next, beginning at 0. np.diff takes far longer over that start."""
    return times - np.concatenate([[0], times[:-1]])


def counts(name: str, values: ArrayLike, length: int) -> Array:
    array = vector(name, values, length)
    valid = (array >= 0) & (array <= MAX_COUNT) & (array == np.floor(array))
    require(valid, f"{name} must be a whole number from 0 to {MAX_COUNT:g}", array)
    return array


def unit_counts(values: ArrayLike | None, length: int) -> Array:
    array = np.ones(length) if values is None else counts("count", values, length)
    if not array.any():
        raise DataError("the sample holds no units: every count is 0")
    return array


def require(valid: Array, rule: str, values: Array | None = None) -> None:
    if not is_all(valid):
        row = int(np.argmin(valid))
        raise DataError(rule if values is None else f"{rule}; found {values[row]:g}", row)


def entry_ages(values: ArrayLike | None, length: int) -> Array:
    if values is None:
        return np.broadcast_to(0.0, length)
    entry = vector("entry", values, length)
    require(entry >= 0, "entry must be 0 or more", entry)
    times("entry", np.where(entry == 0, 1, entry))
    return entry
