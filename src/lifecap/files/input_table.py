"""A user's table while it is read: its columns, the use of each, and what must be said of it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lifecap.arrays import Array
from lifecap.files.cells import as_text, listed
from lifecap.files.columns import Column
from lifecap.files.headings import Header, is_comment, places_named
from lifecap.files.options import Options
from lifecap.files.source import Cell, FileError, Piece, Rows
from lifecap.progress import report_progress


class Table:
    """`used` gives each role its column, and `labels` holds the columns of the caller's `by`.

    `remarks` is the text around the table, and `wide` the lines with more cells than headings.
    """

    def __init__(self, header: Header, options: Options) -> None:
        self.header, self.options = header, options
        self.used: dict[str, Column] = {}
        self.labels: dict[str, Column] = {}
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.remarks = [(line, row_text(cells)) for line, cells in header.above]
        self.wide: dict[int, int] = {}
        self.lines: Array = np.empty(0, np.int32)
        self.columns = [self._column(place) for place in range(len(header.headings))]
        self._collect()

    def _column(self, place: int) -> Column:
        headings, units = self.header.headings, self.header.units
        heading = headings[place]
        is_unique = heading and headings.count(heading) == 1
        label = repr(heading[:40]) if is_unique else f"column {place + 1}"
        unit = as_text(units[1][place]).strip("()[]") if units and place < len(units[1]) else ""
        if unit.strip("-") and unit != heading:
            heading = f"{heading} ({unit})"
        return Column(place, heading, label, self.lines)

    def _collect(self) -> None:
        header, width = self.header, len(self.columns)
        above = header.above[-1][0] if header.above else 0
        last = header.units[0] if header.units else header.line or above
        kept, count = [self.lines], 0
        comments: list[int] = []
        for piece in header.reading.pieces():
            lines = piece.lines
            is_regular = lines[0] > last and len(piece.columns) == width
            columns = list(map(_stripped, piece.columns)) if is_regular else []
            if all("" in cells for cells in columns) or "#" in "".join(map(str, columns[0])):
                data = list(self._data_rows(piece, last, comments))
                lines = [line for line, _ in data]
                columns = list(zip(*(cells for _, cells in data), strict=True))
            for column, cells in zip(self.columns, columns, strict=False):
                column.extend(cells)
            kept.append(np.fromiter(lines, np.int32, len(lines)))
            count += len(lines)
            if count % 100_000 < len(lines) < count:
                report_progress(f"Reading row {count // 100_000 * 100_000:,}")
        self.lines = np.concatenate(kept)
        for column in self.columns:
            column.lines = self.lines
        if comments:
            self.notes.append(f"Left out as comments: {describe_lines(comments)}.")

    def _data_rows(self, piece: Piece, last: int, comments: list[int]) -> Rows:
        width = len(self.columns)
        for line, raw in zip(piece.lines, piece.rows, strict=True):
            cells = list(_stripped(raw))
            if line <= last or cells.count("") == len(cells):
                continue
            if is_comment(cells):
                comments.append(line)
                self.remarks.append((line, row_text(cells)))
                continue
            if cells[width:].count("") < len(cells) - width:
                self.wide[line] = len(cells)
            yield line, cells[:width] + [""] * (width - len(cells))

    def rows_at(self, rows: Sequence[int]) -> dict[int, list[Cell]]:
        cells = zip(*(column.at(rows) for column in self.columns), strict=True)
        return dict(zip(rows, map(list, cells), strict=True))

    def leave_out(self, rows: Sequence[int]) -> None:
        if len(rows):
            kept = np.ones(len(self.lines), bool)
            kept[list(rows)] = False
            self.lines = self.lines[kept]
            self.columns = [column.only(kept, self.lines) for column in self.columns]

    def named(self, wanted: str, option: str) -> Column:
        places = places_named(wanted, self.header.headings)
        if not places:
            raise self.refusal(
                f"there is no column {wanted!r} for {option}; the headings are "
                f"{listed(filter(None, self.header.headings), 20)}"
            )
        if len(places) > 1:
            numbers = " or ".join(str(place + 1) for place in places)
            raise self.refusal(f"several columns are {wanted!r}; give {option} a number: {numbers}")
        return self.columns[places[0]]

    @property
    def free(self) -> list[Column]:
        """The columns that hold something and have no use so far."""
        taken = [*self.used.values(), *self.labels.values()]
        return [c for c in self.columns if c not in taken and c.kind != "empty"]

    @property
    def unused(self) -> list[Column]:
        """The free columns, and the empty ones that have a heading."""
        empty = [c for c in self.columns if c.kind == "empty" and c.heading]
        unused = self.free + [column for column in empty if column not in self.used.values()]
        return sorted(unused, key=lambda column: column.place)

    def is_open(self, role: str) -> bool:
        return role not in self.used and role not in self.options.declined

    def suggested(self, role: str, *kinds: str) -> list[Column]:
        """The free columns whose heading suggests a role, and whose values are of such a kind."""
        return [c for c in self.free if role in c.roles and (not kinds or c.kind in kinds)]

    def choose(self, role: str, candidates: Sequence[Column]) -> None:
        """Give an open role to its only candidate, or to the one that bears its very name."""
        if not candidates or not self.is_open(role):
            return
        exact = [column for column in candidates if column.words == role]
        if len(candidates) > 1 and len(exact) != 1:
            raise self.rivals(role, candidates)
        self.used[role] = (exact or candidates)[0]

    def rivals(self, role: str, candidates: Sequence[Column]) -> FileError:
        names = " and ".join(column.label for column in candidates[:6])
        both = "both " * (len(candidates) == 2)
        return self.refusal(
            f"{both}{names} could be the {role} column; choose with --{role}-column"
        )

    def could_be(self, role: str, column: Column) -> FileError:
        coding = " (and --failure-code, unless 1 or yes is a failure)" * (role == "status")
        return self.refusal(
            f"{column.label} could be the {role} column; if it is, say so with "
            f"{column.option(role)}{coding}, and if not, with --{role}-column none"
        )

    def refusal(self, cause: str) -> FileError:
        return FileError(cause, self.header.line or 1)


def _stripped(cells: Sequence[Any]) -> Sequence[Cell]:
    try:
        return list(map(str.strip, cells))
    except TypeError:
        # Only workbooks and frames hold numbers, and their text is stripped already.
        return cells


def row_text(cells: Sequence[Cell]) -> str:
    return ", ".join(as_text(cell) for cell in cells if cell != "")[:300]


def line_ranges(lines: Sequence[int] | Array) -> list[str]:
    """Ordered lines as --lines takes them."""
    runs = np.split(np.asarray(lines), np.flatnonzero(np.diff(lines) != 1)[:100] + 1)
    return [f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs]


def describe_lines(lines: Sequence[int] | Array) -> str:
    ranges = line_ranges(lines)
    more = f", … ({len(lines):,} in all)" * (len(ranges) > 6)
    return f"line{'s' * (len(lines) > 1)} {', '.join(ranges[:6])}{more}"
