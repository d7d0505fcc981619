"""Finds the rows that hold a statistic of the others, such as their mean.

A word alone proves nothing: an operator may be Max, and wear may be average. A row is left out
only if its place, its gaps or its value set it apart too.
"""

import re

import numpy as np

from lifecap.files.cells import as_text, is_value, kind_of, listed
from lifecap.files.columns import Column
from lifecap.files.input_table import Table, describe_lines, row_text
from lifecap.files.source import Cell, FileError
from lifecap.files.vocabulary import GROUP, REMARK

_CLEAR = (
    r"mean|average|avg|median|std\.?(?: ?dev)?|st\.? ?dev|standard (?:dev|err)[a-z]*|variance|sum"
    "|totals?|subtotal|mttf|mtbf|mittelwert|summe|gesamt|standardabweichung|moyenne|promedio"
)
# These are also names, levels and codes.
_LESSER = (
    r"s\.?d|min|max|minimum|maximum|count|n|range|cv|cov|var|se|sem|b\d+|shape|scale|beta|eta"
    "|modulus|weibull|coefficient|characteristic|number|all|overall"
)
_OF_WHAT = (
    r"(?: (?:of |for |lot |batch |group |time|life|hours|cycles|strength|value|units|fail)[^\x01]*"
    r"| [a-z]|\W*\([^\x01]*)?\W*(?:\x01|$)"
)
_LABEL = rf"(?:(?:[^\W\d]+ )?(?:\w+ )?(?:{_CLEAR})|(?:{_LESSER})(?: modulus)?){_OF_WHAT}"
# More rows than this that are not units are no table of lives, and fail when they are read.
MOST_ODD_ROWS = 20_000
_LONGEST_BLOCK = 12


def find_summaries(table: Table, lives: list[Column]) -> list[int]:
    if not lives or len(table.lines) < 3:
        return []
    ending = _Ending(table, lives)
    found = ending.labelled_summaries()
    ending.add_unlabelled(found)
    if not found:
        _warn_of_last_row(table, lives[0])
    if rows := sorted(found):
        texts = listed(dict.fromkeys(row_text(ending.cells[row]) for row in rows), 4)
        table.notes.append(f"Left out as summaries: {describe_lines(table.lines[rows])} ({texts}).")
    return rows


def _warn_of_last_row(table: Table, life: Column) -> None:
    """With nothing to set it apart, such a row may be a unit by coincidence."""
    if len(life.values) != len(life.lines) or len(life.values) < 5 or table.options.lines:
        return
    above, last, line = life.values[:-1], life.values[-1], table.lines[-1]
    for name, value in (("mean", above.mean()), ("sum", above.sum())):
        if np.isclose(last, [value, round(value, 2)], 1e-9, 0).any() and np.ptp(above) > last / 100:
            table.doubts.append(
                f"line {line} was read as a unit, but holds the {name} of those above it; "
                f"--lines 1-{line - 1} leaves it out."
            )


class _Ending:
    """`block` is the first row of a short last block that a blank line sets off, if any."""

    def __init__(self, table: Table, lives: list[Column]) -> None:
        self.table, self.lives, count = table, lives, len(table.lines)
        self.labelled: dict[int, Column] = {}
        for column in table.columns:
            low, high = sorted((column.place, lives[0].place))
            # Beyond an empty column stands another table.
            if not any(c.kind == "empty" and not c.heading for c in table.columns[low + 1 : high]):
                rows = column.starting(_LABEL)
                if len(rows) < min(MOST_ODD_ROWS, count - 1):
                    self.labelled = dict.fromkeys(rows, column) | self.labelled
        gaps = np.flatnonzero(np.diff(table.lines) > 1) + 1
        has_block = 0 < len(gaps) < count / 3 and count - gaps[-1] <= _LONGEST_BLOCK
        self.block = int(gaps[-1]) if has_block else count
        self.tail = range(max(2, min(self.block, count - 3)), count)
        early = [row for row in range(min(self.block, 100)) if row not in self.labelled]
        self.cells = table.rows_at(sorted({0, 1, *early, *self.labelled, *self.tail}))
        self.units = [self.cells[row] for row in early if any(map(is_value, self.cells[row]))]
        self.always_filled = [
            column
            for column in table.columns
            if all(cells[column.place] != "" for cells in self.units[: max(3, len(early) - 3)])
            and column not in lives
            and not REMARK.search(column.words)
        ]

    def labelled_summaries(self) -> set[int]:
        last = len(self.table.lines)
        while last - 1 in self.labelled or self._is_wordy(last - 1):
            last -= 1
        found: set[int] = set()
        lesser = []
        for row, column in sorted(self.labelled.items()):
            cells = self.cells[row]
            is_clear = re.search(rf"\b(?:{_CLEAR})\b", as_text(cells[column.place]), re.IGNORECASE)
            is_out_of_place = column.kind in ("number", "date") and column.heading != ""
            is_set_off = row >= self.block and not GROUP.search(column.words)
            has_gaps = any(cells[own.place] == "" for own in self.always_filled)
            if column.place > self.lives[-1].place and any(
                map(is_value, cells[column.place + 1 :][:1])
            ):
                # The label is of a value beside the table, unless the row is nothing else.
                is_summary = is_clear and has_gaps
            elif is_out_of_place or is_set_off:
                is_summary = True
            elif is_clear:
                is_summary = has_gaps or self._names_units(column) or self._is_statistic(row, found)
            else:
                is_summary = False
                lesser += [row] * (row >= last and self._names_units(column))
            if is_summary:
                found.add(row)
        is_with_others = max(found, default=-1) >= last
        if is_with_others or all(self._is_statistic(row, {*lesser}, True) for row in lesser):
            found.update(lesser)
        return found

    def _is_wordy(self, row: int) -> bool:
        return row in self.cells and not any(map(is_value, self.cells[row]))

    def _names_units(self, column: Column) -> bool:
        names = {cells[column.place] for cells in self.units}
        is_distinct = len(names) > len(self.units) / 2 and not GROUP.search(column.words)
        return is_distinct and column in self.always_filled

    def _is_statistic(self, row: int, summaries: set[int], or_extreme: bool = False) -> bool:
        """Whether a row holds the sum, mean or spread of the rows above, or of their last run."""
        above = np.setdiff1d(np.arange(row), list(summaries), assume_unique=True)
        run = above[
            above > max((own for own in summaries if own < above.max(initial=0)), default=-1)
        ]
        for column in (own for own in self.lives if own.kind == "number"):
            for rows in (above, run):
                values = column.rough[rows][np.isfinite(column.rough[rows])]
                if len(values) < 3 or not np.ptp(values):
                    continue
                statistics = [values.sum(), values.mean(), values.std(ddof=1)]
                statistics += [values.min(), values.max(), len(values)] * or_extreme
                roundings = [np.round(statistics, digits) for digits in range(7)]
                if np.isclose(roundings, column.rough[row], 1e-7, 0).any():
                    return True
        return False

    def add_unlabelled(self, found: set[int]) -> None:
        """Among the last rows, those that stand apart and hold a statistic, or follow one."""
        table, first = self.table, self.table.columns[0]
        is_named = first in self.always_filled
        is_numbered = is_named and all(_has_digit(cells[0]) for cells in self.units[:3])
        # A block with headings is judged as a second table. Lines that the user chose are units.
        has_headings = any(row >= self.block and self._is_wordy(row) for row in self.tail)
        for row in (own for own in self.tail if own not in found and not self._is_wordy(own)):
            name, is_set_off = self.cells[row][0], row >= self.block
            is_odd = (is_named and name == "") or (is_numbered and not _has_digit(name))
            if not (is_odd or is_set_off):
                continue
            if (is_odd and row - 1 in found) or self._is_statistic(row, found):
                found.add(row)
            elif (
                is_odd
                and is_set_off
                and kind_of(name) == "text"
                and not (has_headings or table.options.lines)
            ):
                line = int(table.lines[row])
                raise FileError(
                    f"{row_text(self.cells[row])!r} could be a unit or a summary; read it too "
                    f"with --lines 1-, or stop before it with --lines 1-{line - 1}",
                    line,
                )


def _has_digit(cell: Cell) -> bool:
    return any(map(str.isdigit, as_text(cell)))
