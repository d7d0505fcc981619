"""Turns the rows of a table into the time after which, and by which, their units failed."""

from dataclasses import dataclass

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.files.codes import FAILED, INTERVAL, LEFT, RUNNING
from lifecap.files.columns import Column
from lifecap.files.dates import to_days
from lifecap.files.input_table import Table
from lifecap.files.numbers import to_number
from lifecap.files.source import FileError
from lifecap.files.status import KINDS, to_status
from lifecap.files.times import OPEN_CODES, to_bounds

_RUNNING, _FAILED, _LEFT, _INTERVAL = map(KINDS.index, (RUNNING, FAILED, LEFT, INTERVAL))


@dataclass(frozen=True)
class Lifespans:
    """`high` is infinite for a survivor. `row` is the table's row, which may give two entries."""

    low: Array
    high: Array
    row: Array


@quiet
def read_lifespans(table: Table, layout: str, decimal: str) -> Lifespans:
    used = table.used
    status = to_status(table, used["status"]) if "status" in used else None
    if layout == "durations":
        low, high = _durations(table, status, decimal)
    elif "time" not in used:
        low, high = _intervals(table, status, decimal)
    elif "survivors" in used:
        return _side_by_side(table, status, decimal)
    else:
        low, high = _with_status(
            table, used["time"], *to_bounds(table, used["time"], decimal), status
        )
    return Lifespans(low, high, np.arange(len(low)))


def _refuse(column: Column, wrong: Array, cause: str) -> None:
    if wrong.any():
        raise column.fault_at(int(np.argmax(wrong)), cause)


def _with_status(
    table: Table, time: Column, low: Array, high: Array, status: Array | None
) -> tuple[Array, Array]:
    if status is None:
        return low, high
    column, is_bare = table.used["status"], low == high
    disagree = ~is_bare & ((status == _RUNNING) != np.isinf(high))
    _refuse(time, disagree, f"has a mark that contradicts {column.label}")
    _refuse(column, is_bare & (status == _INTERVAL), "speaks of an interval, but there is one time")
    return np.where(is_bare & (status == _LEFT), 0, low), np.where(status == _RUNNING, np.inf, high)


def _side_by_side(table: Table, status: Array | None, decimal: str) -> Lifespans:
    time, survivors = table.used["time"], table.used["survivors"]
    low, high = to_bounds(table, time, decimal, may_be_open=True)
    alive = to_bounds(table, survivors, decimal, may_be_open=True)[0]
    has_time, has_alive = ~np.isnan(low), ~np.isnan(alive)
    _refuse(time, ~has_time & ~has_alive, f"is empty, and so is {survivors.label}")
    both = has_time & has_alive
    # Two lists end raggedly. If the failures have gaps and precede the other time, a row is a unit.
    has_gaps = (np.diff(has_time.astype(int)) > 0).any()
    if both.any() and (has_gaps or status is not None) and not (low > alive).any():
        has_alive &= ~has_time
    elif both.any() and (
        "count" in table.used
        or status is not None
        or (
            "survivors" not in table.options.columns
            and (has_gaps or (table.names_units and not (low > alive).any()))
        )
    ):
        raise time.fault_at(
            int(np.argmax(both)),
            f"and {survivors.label} are both filled. If they are two lists of units, remove any "
            f"status or count and say {survivors.option('survivors')}; if a row is one unit, "
            "leave one of them empty",
        )
    table.notes.append(
        f"{time.label} holds the failures' times, and {survivors.label} the survivors'."
    )
    if status is not None:
        _refuse(
            table.used["status"],
            ~has_time & (status != _RUNNING),
            f"says failed, but {time.label} is empty",
        )
        high = np.where(status == _RUNNING, np.inf, high)
    return Lifespans(
        np.r_[low[has_time], alive[has_alive]],
        np.r_[high[has_time], np.full(has_alive.sum(), np.inf)],
        np.r_[np.flatnonzero(has_time), np.flatnonzero(has_alive)],
    )


def _intervals(table: Table, status: Array | None, decimal: str) -> tuple[Array, Array]:
    first, second = table.used["start"], table.used["end"]
    start, start_high = to_bounds(table, first, decimal, may_be_open=True)
    end_low, end = to_bounds(table, second, decimal, may_be_open=True)
    # A mark in one of the two cells may say it all: "<50" as the start, or ">900" as the end.
    end = np.where(np.isnan(end) & (start_high > start), start_high, end)
    start = np.where(np.isinf(end) & np.isfinite(end_low), np.fmax(start, end_low), start)
    for column, values in ((first, start), (second, end)):
        for code in np.intersect1d(values[values < 0], OPEN_CODES):
            table.notes.append(f"In {column.label}, {code:g} is an open end.")
    start = np.where(np.isnan(start) | np.isin(start, OPEN_CODES), 0, start)
    end = np.where(np.isnan(end) | np.isin(end, OPEN_CODES), np.inf, end)
    end = _without_sentinel(table, start, end)
    if status is None:
        return start, end
    column, is_open = table.used["status"], np.isinf(end)
    only = np.where(is_open, start, end)
    no_end = is_open & np.isin(status, (_FAILED, _INTERVAL))
    _refuse(column, no_end, f"says that the unit failed, but {second.label} gives no time")
    two = (start > 0) & (start < end) & ~is_open
    _refuse(column, two & (status == _LEFT), "says left-censored, but the row has two bounds")
    is_exact = status == _FAILED
    if is_exact.any() and (status == _LEFT).any():
        # Beside Left events, a failure with one time is exact.
        start = np.where(is_exact & (start == 0), end, start)
    start = np.select([status == _LEFT, status == _RUNNING], [0, np.fmax(only, start)], start)
    return start, np.select([status == _LEFT, status == _RUNNING], [only, np.inf], end)


def _without_sentinel(table: Table, start: Array, end: Array) -> Array:
    """An end such as 99999, far beyond all else, stands for none."""
    finite = end[np.isfinite(end)]
    top = finite.max(initial=0)
    others = np.r_[start, finite[finite < top]].max()
    is_nines = top >= 999 and set(f"{top:.0f}") == {"9"} and top > 3 * others
    if len(finite) < len(end) or not (is_nines or (top >= 1e9 and top > 1e4 * others > 0)):
        return end
    label = table.used["end"].label
    table.warnings.append(f"{top:g} in {label} was read as no end: those units were still running.")
    return np.where(end == top, np.inf, end)


def _durations(table: Table, status: Array | None, decimal: str) -> tuple[Array, Array]:
    options = table.options
    columns = [table.used[role] for role in ("start", "end", "survivors") if role in table.used]
    first, second = columns[:2]
    is_dated = any(column.is_dated for column in columns)
    if is_dated:
        (start, end, *seen), as_of = to_days(columns, options.time_format, options.as_of)
    else:
        start, end, *seen = (to_bounds(table, c, decimal, may_be_open=True)[1] for c in columns)
        as_of = np.nan if options.as_of is None else to_number(options.as_of, ".") or -np.inf
        if as_of < 0:
            raise FileError(f"--as-of must be a number like those in {second.label}")
    _refuse(first, np.isnan(start), "is empty, so this unit's life has no start")
    running = ~np.isfinite(end)
    if status is not None:
        column = table.used["status"]
        _refuse(column, status > _FAILED, "speaks of a bound, but a start and an end give one life")
        _refuse(column, running & (status == _FAILED), f"says failed, but {second.label} is empty")
        running |= status == _RUNNING
    for later in [*seen, np.asarray(as_of)]:
        end = np.where(np.isfinite(end), end, later)
    example = "DATE, such as 2024-12-31" if is_dated else "NUMBER"
    cause = f"is empty; if such units were still running, say until when with --as-of {example}"
    _refuse(second, np.isnan(end), cause)
    _refuse(second, end < start, f"lies before {first.label}")
    _refuse(second, (end == start) & ~running, f"equals {first.label}, but a life must be above 0")
    unit = " in days" if is_dated else " in years" if first.is_years else ""
    table.notes.append(f"The life is the time{unit} from {first.label} to {second.label}.")
    # Day numbers are large, so their differences keep about nine decimals.
    life = np.round(end - start, 9) if is_dated else end - start
    return life, np.where(running, np.inf, life)
