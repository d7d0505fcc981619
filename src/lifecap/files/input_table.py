"""A user's table while it is read: its columns, the use of each, and what must be said of it."""

import shlex
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lifecap.arrays import Array
from lifecap.files.cells import MARKED, as_text, listed
from lifecap.files.codes import RUNNING, meaning_of
from lifecap.files.columns import Column
from lifecap.files.headings import Header, is_comment, places_named
from lifecap.files.options import Options
from lifecap.files.source import Cell, FileError, Piece, Rows
from lifecap.files.vocabulary import GROUP, SERIAL
from lifecap.progress import report_progress
from lifecap.samples.groups import rows_by_label


class Finding(NamedTuple):
    """A reason to read a table in another way, with the columns and the row that give it."""

    text: str
    columns: Sequence[Column] = ()
    refuses: bool = False
    row: int | None = None


Findings = Iterator[Finding]


class Table:
    """`used` gives each role its column, and `labels` holds the columns of the caller's `by`.

    `remarks` is the text around the table, and `wide` the lines with more cells than headings.
    """

    def __init__(self, header: Header, options: Options) -> None:
        self.header, self.options = header, options
        self.used: dict[str, Column] = {}
        self.labels: dict[str, Column] = {}
        self.ignored: list[Column] = []
        self.layout = ""
        self.notes: list[str] = []
        self.doubts: list[str] = []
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

    def take_options(self) -> None:
        """Give the columns that the caller names their uses."""
        options = self.options
        self.used = {r: self.named(own, f"--{r}-column") for r, own in options.columns.items()}
        self.labels = {name: self.named(name, "--by or --accelerate") for name in options.by}
        for text in options.ignore:
            parts = [text] if places_named(text, self.header.headings) else text.split(",")
            self.ignored += [self.named(part.strip(), "--ignore") for part in parts]
        taken = [*self.used.values(), *self.labels.values(), *set(self.ignored)]
        if len(set(taken)) < len(taken):
            raise self.refusal("one column is named for two roles")
        if options.mode_column is not None:
            self.used["mode"] = self.named(options.mode_column, "--mode-column")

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

    def is_free(self, column: Column) -> bool:
        return column not in [*self.used.values(), *self.labels.values(), *self.ignored]

    @property
    def free(self) -> list[Column]:
        """The columns that hold something and have no use so far."""
        return [c for c in self.columns if self.is_free(c) and c.kind != "empty"]

    @property
    def numbers(self) -> list[Column]:
        return [column for column in self.free if column.kind == "number"]

    @property
    def unused(self) -> list[Column]:
        left = [c for c in self.columns if self.is_free(c) or c in self.ignored]
        return [column for column in left if column.heading or column.kind != "empty"]

    @property
    def life(self) -> Column:
        return self.used.get("time") or self.used["end"]

    @cached_property
    def has_only_failures(self) -> bool:
        """Whether nothing that has a role tells of survivors."""
        time = self.used.get("time")
        if not time or {"status", "survivors", "failures", "removed"} & self.used.keys():
            return False
        if time.plain is not None:
            return True
        marked = map(MARKED.fullmatch, time.sample.texts())
        marks = {own[1] or own[3].strip() for own in marked if own}
        # After every number, an s is seconds.
        marks -= {"s"} if "" not in marks else set()
        is_marked = any(mark[:1] in tuple(">≥+*") or meaning_of(mark) == RUNNING for mark in marks)
        return not (is_marked or (time.kind == "clock" and any(time.texts(holding="+*"))))

    @property
    def is_told_all_failed(self) -> bool:
        return "status" in self.options.declined or self.options.layout == "complete"

    @property
    def names_units(self) -> bool:
        """Whether each row is named as one unit."""
        return any(
            SERIAL.search(c.words) and not GROUP.search(c.words)
            for c in self.free
            if c.levels is None or len(c.levels) == len(c.lines) > 2
        )

    @property
    def names_lots(self) -> bool:
        """Whether each row is named as another lot."""
        columns = [c for c in (*self.free, *self.labels.values()) if GROUP.search(c.words)]
        return any(len(c.codes) == len(c.lines) and not c.roles for c in columns)

    @property
    def repeated_rows(self) -> int:
        """How many rows repeat an earlier one in the columns that are used."""
        keys = [c for role, c in self.used.items() if role not in ("count", "mode")]
        rows = list(zip(*(key.sample.cells for key in keys), strict=True))
        return len(rows) - len(set(rows))

    def splits(self, rows: Array) -> Iterator[list[Array]]:
        """The ways to part some rows into tests: not at all, by any one column, and by all."""
        yield [rows]
        columns = [c for c in (*self.free, *self.labels.values()) if c.splits_rows]
        for own in [*([column] for column in columns), columns] * bool(columns):
            labels = [list(map(as_text, column.at(rows.tolist()))) for column in own]
            yield [rows[test] for test in rows_by_label(labels).values()]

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
        cause = f"{'both ' * (len(candidates) == 2)}{names(candidates)} could be the {role} column"
        return self.refusal(f"{cause}; choose with --{role}-column")

    def refusal(self, cause: str) -> FileError:
        return FileError(cause, self.header.line or 1)


def names(columns: Sequence[Column], joint: str = "and") -> str:
    *first, last = [c.label for c in columns[:6]] + [f"{len(columns) - 6} more"] * (
        len(columns) > 6
    )
    return f"{', '.join(first)} {joint} {last}" if first else last


def ignoring(columns: Sequence[Column]) -> str:
    return f"--ignore {shlex.quote(','.join(column.name for column in columns))}"


def span_advice(low: Column, high: Column) -> str:
    return (
        f"{low.label} never exceeds {high.label}, so the two may be the ends of a span. If units "
        f"were first seen at the earlier age, say {low.option('entry')} {high.option('time')}; if "
        f"the life is the difference, {low.option('start')} {high.option('end')} --layout "
        f"durations; if they failed between the two, {high.option('end')} "
        f"{low.option('start')} --layout intervals"
    )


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
