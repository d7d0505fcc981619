"""Reads a column of times, with the marks, units and clock notation that people add."""

import re

import numpy as np

from lifecap.arrays import Array
from lifecap.files.cells import CLOCK, MARKED, MISSING, RANGE, listed, tidy
from lifecap.files.codes import FAILED, RUNNING, SURVIVAL, code_of, legend_in, meaning_of
from lifecap.files.columns import Column
from lifecap.files.input_table import Table
from lifecap.files.numbers import plain_numbers, to_number, unreadable
from lifecap.files.source import Cell
from lifecap.files.vocabulary import is_unit, life_unit, unit_in

_OPEN = {"inf", "infinity", "infinite", "∞", "*", "+", ">", "open", "none", "never", "not yet"}
OPEN_CODES = (-1, -9, -99, -999, -9999)
_AFTER, _BEFORE = (">", ">=", "≥", "+", "*", "→", "†"), ("<", "<=", "≤")


def is_open(cell: Cell) -> bool:
    """Whether a cell stands for the missing end of an interval."""
    text = cell.casefold() if isinstance(cell, str) else "0"
    return text in MISSING or code_of(text) in _OPEN or meaning_of(text) == RUNNING


def to_bounds(
    table: Table, column: Column, decimal: str, *, may_be_open: bool = False
) -> tuple[Array, Array]:
    """The time after which, and by which, each row's unit failed: 520+ is (520, ∞).

    With `may_be_open`, an empty cell or a word for "none" gives NaN twice.
    """
    if (plain := plain_numbers(column, decimal)) is not None:
        if not may_be_open and np.isnan(plain).any():
            raise unreadable(column, "")
        return plain, plain
    cells, reader = column.cells, _CellReader(table, column, decimal, may_be_open)
    bounds = {cell: reader.read(cell) for cell in dict.fromkeys(cells)}
    reader.account()
    low, high = np.array([bounds[cell] for cell in cells]).T
    return low, high


class _CellReader:
    """Reads cells one by one, and remembers the notations that it met."""

    def __init__(self, table: Table, column: Column, decimal: str, may_be_open: bool) -> None:
        self.table, self.column, self.decimal = table, column, decimal
        self.may_be_open = may_be_open
        # The first cell with each unit, and with each kind of notation.
        self.units: dict[str, Cell] = {}
        self.seen: dict[str, Cell] = {}

    def read(self, cell: Cell) -> tuple[float, float]:
        text = "" if isinstance(cell, float) else tidy(cell)
        number = cell if isinstance(cell, float) else to_number(text, self.decimal)
        if number is not None:
            self.seen.setdefault("bare", cell)
            return number, number
        if match := CLOCK.fullmatch(text):
            return self._marked(cell, self._hours(cell, match), match[5])
        if match := RANGE.fullmatch(text):
            low, high = (to_number(part, self.decimal) for part in match.groups())
            if low is not None and high is not None:
                self.seen.setdefault("range", cell)
                return low, high
        match = MARKED.fullmatch(text)
        if match and (number := to_number(match[2], self.decimal)) is not None:
            suffix = match[3].strip()
            unit = re.match(r"[^\W\d]+\.?", suffix)
            # After some numbers, an S is a suspension; after all of them, it is seconds.
            if (
                unit
                and is_unit(unit[0])
                and (unit[0].casefold() != "s" or self._all_end_in_units())
            ):
                self.units.setdefault(life_unit(unit[0]) or unit[0].casefold(), cell)
                suffix = suffix[unit.end() :].strip()
            else:
                self.seen.setdefault("bare", cell)
            if not (match[1] and suffix):
                return self._marked(cell, number, match[1] or suffix)
        if self.may_be_open and is_open(text):
            return np.nan, np.nan
        raise self._unreadable(cell)

    def _all_end_in_units(self) -> bool:
        if "seconds" in self.units:
            return True
        if "suspension" not in self.seen:
            ends = (re.search(r"([a-z]+)\W*$", str(cell)) for cell in set(self.column.cells) - {""})
            if all(end and is_unit(end[1]) for end in ends):
                return True
        self.seen["suspension"] = ""
        return False

    def _marked(self, cell: Cell, number: float, mark: str) -> tuple[float, float]:
        if mark in _BEFORE:
            self.seen.setdefault("before", cell)
            return 0.0, number
        if mark in _AFTER or meaning_of(mark) == RUNNING:
            if mark in "*†" and mark not in self.seen:
                self._check_footnote(cell, mark)
                self.seen[mark] = cell
            self.seen.setdefault("after", cell)
            return number, np.inf
        if mark and meaning_of(mark) != FAILED:
            raise self._unreadable(cell)
        return number, number

    def _check_footnote(self, cell: Cell, mark: str) -> None:
        """A star usually marks a survivor, but the file's own word on it comes first."""
        for text in [self.column.heading, *(text for _, text in self.table.remarks)]:
            said = text.partition(mark)[2].strip(" =:,)").casefold()
            is_survivor = meaning_of(said) == RUNNING or re.search(SURVIVAL, said)
            if (
                re.search("[a-z]{3}", said)
                and not is_survivor
                and legend_in(text).get(mark) != RUNNING
            ):
                raise self.column.fault(
                    cell,
                    f"holds {cell!r}, and the file says {text[:60]!r}. Remove the marks, and "
                    "tell failures from survivors in a status column",
                )

    def _hours(self, cell: Cell, match: re.Match[str]) -> float:
        self.seen.setdefault("clock", cell)
        days, first, second, third = (
            float((p or "0").replace(",", ".")) for p in match.groups()[:4]
        )
        hours = 24 * days + first + second / 60 + third / 3600
        if match[4] or match[1]:
            return hours
        heading, form = self.column.heading.casefold(), self.table.options.time_format
        if form not in ("h:mm", "m:ss"):
            unit = unit_in(heading)
            if "h:mm" in heading or unit == "hours":
                form = "h:mm"
            elif "m:ss" in heading or unit == "minutes":
                form = "m:ss"
            else:
                raise self.column.fault(
                    cell,
                    f"holds {cell!r}, which could be hours and minutes, or minutes and seconds; "
                    "say which with --time-format h:mm or --time-format m:ss",
                )
        return hours if form == "h:mm" else hours / 60

    def _unreadable(self, cell: Cell) -> Exception:
        error = unreadable(self.column, cell, self.decimal)
        if self.column.place in self.table.header.reading.appearance.formatted:
            error.cause += " (its number format may add that text)"
        return error

    def account(self) -> None:
        column, seen, notes = self.column, self.seen, self.table.notes
        units, stated = dict(self.units), unit_in(column.heading)
        if "clock" in seen:
            notes.append(f"The times in {column.label}, such as {seen['clock']}, are in hours.")
            units["hours"] = seen["clock"]
        if units and "bare" in seen and seen["bare"] not in ("0", 0.0, "-1", -1.0):
            units.setdefault(stated or "none", seen["bare"])
        if len(units) > 1:
            raise column.fault(
                list(self.units.values() or units.values())[-1],
                f"mixes units, as in {listed(units.values())}; convert the times to one unit",
            )
        if self.units:
            notes.append(f"The unit of {column.label} is {next(iter(self.units))}.")
        readings = {
            "after": "a unit still running then",
            "before": "a failure before then",
            "range": "a failure between the two",
        }
        notes += [
            f"In {column.label}, a time such as {seen[form]!r} is {reading}."
            for form, reading in readings.items()
            if form in seen
        ]
