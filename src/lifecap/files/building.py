"""Builds the sample that a table's columns describe, split by the caller's labels."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from lifecap.arrays import Array
from lifecap.errors import DataError
from lifecap.files.cells import MARKED, as_text, kind_of, tidy
from lifecap.files.columns import Column
from lifecap.files.input_table import Table, describe_lines
from lifecap.files.lifespans import Lifespans, read_lifespans
from lifecap.files.numbers import decimal_mark, to_number, unreadable
from lifecap.files.source import UNSTORED, FileError
from lifecap.files.tallies import Tallies, per_row, read_counts
from lifecap.files.times import to_bounds
from lifecap.files.warranty import read_chart
from lifecap.samples import layouts
from lifecap.samples.groups import (
    FailureModeSample,
    GroupedSample,
    label_text,
    one_spelling,
    pool,
    rows_by_label,
)
from lifecap.samples.sample import Sample

# Builds the sample of some of a table's entries.
Maker = Callable[[Array], Sample]


class FileGroups(GroupedSample):
    """Groups whose labels are numbers by the rules of their file, or else say why they are not.

    `headings` are those of the labels' columns, with any unit that the cells give.
    """

    headings: dict[str, str]
    values: dict[str, dict[str, float] | str]

    def numbers(self, name: str) -> Array:
        values = self.values.get(name)
        if values is None:
            return super().numbers(name)
        if isinstance(values, str):
            raise DataError(values)
        return np.array([values[label[self.by.index(name)]] for label in self.groups])


def build_sample(table: Table) -> Sample:
    options, layout = table.options, table.layout
    if options.as_of is not None and layout != "durations":
        raise FileError("--as-of needs a file of start and end dates, or --layout durations")
    if options.returns is not None and layout != "warranty":
        raise FileError("--returns needs --layout warranty")
    if options.group_size > 1 and (
        layout not in ("complete", "progressive") or "count" in table.used
    ):
        raise _no_group_size()
    numeric = [
        c for role, c in table.used.items() if role not in ("status", "mode") and c.kind != "date"
    ]
    if layout == "warranty":
        numeric = [column for column in table.columns if column.kind == "number"]
    decimal = options.decimal or _decimal(table, numeric)
    if layout in ("inspections", "progressive"):
        origin, make = np.arange(len(table.lines)), _tallied(table, layout, decimal)
        units = np.ones(len(origin))
    else:
        origin, units, make = _unit_rows(table, layout, decimal)
    causes = _causes(table.used["mode"])[origin] if "mode" in table.used else None

    def sample_of(entries: Array) -> Sample:
        try:
            sample = make(entries)
            if options.all_failed and sample.summary.withdrawn:
                raise FileError("the file has units that did not fail, against --all-failed")
            if causes is None:
                return sample
            if layout == "inspections":
                # Say that inspections cannot carry causes, before their rows are matched up.
                FailureModeSample(sample, ["any"] * (int(sample.spans.row.max()) + 1))
            return FailureModeSample(sample, causes[entries])
        except FileError:
            raise
        except DataError as error:
            row = None if error.row is None else origin[entries[min(error.row, len(entries) - 1)]]
            raise FileError(error.cause, None if row is None else int(table.lines[row])) from None

    if not table.labels:
        return sample_of(np.arange(len(origin)))
    labels = [_labels(column, origin) for column in table.labels.values()]
    try:
        rows = rows_by_label(labels)
    except DataError as error:
        raise FileError(error.cause) from None
    groups = {label: sample_of(own) for label, own in rows.items() if units[own].any()}
    grouped = FileGroups(
        groups or {next(iter(rows)): sample_of(np.arange(len(origin)))}, list(table.labels)
    )
    grouped.values = {
        name: _label_values(table, column, set(own), numeric)
        for (name, column), own in zip(table.labels.items(), labels, strict=True)
    }
    grouped.headings = {
        name: f"{column.heading} {re.sub(r'^[-+0-9., ]+', '', own[0])}"
        for (name, column), own in zip(table.labels.items(), labels, strict=True)
    }
    return grouped


def _no_group_size() -> FileError:
    return FileError("--group-size needs a file of first failures: time, or time,removed")


def _decimal(table: Table, numeric: list[Column]) -> str:
    if len(table.columns) == 1 and table.header.reading.delimiter:
        # In a single column, 12,1 may be a decimal comma or a second column without a heading.
        second, cells = "[01]" if table.header.line else r"\d+", table.columns[0].cells
        if all(re.fullmatch(rf"[\d.]+,\s*{second}", as_text(cell)) for cell in cells):
            raise FileError(
                f"{cells[0]!r} could be one number or two columns. For one, say --decimal comma; "
                "for two, give them headings such as time,status, or name them by number, as in "
                "--time-column 1 --status-column 2",
                int(table.lines[0]),
            )
    others = [column for column in table.columns if column not in numeric]
    return decimal_mark(numeric, others, table.header.reading.delimiter)


def _unit_rows(table: Table, layout: str, decimal: str) -> tuple[Array, Array, Maker]:
    """Entries that each stand for so many like units: their rows, their counts, their maker."""
    used = table.used
    if layout == "warranty":
        lives, counts = read_chart(table, decimal)
    elif "failures" in used:
        lives = read_lifespans(table, layout, decimal)
        failed, alive = (
            _counts(table, role, decimal) if role in used else np.zeros(len(lives.row))
            for role in ("failures", "count" if "count" in used else "removed")
        )
        low = lives.low
        if layout == "inspected-once":
            alive -= failed * ("count" in used)
            if (alive < 0).any():
                raise used["failures"].fault_at(int(np.argmax(alive < 0)), "exceeds the units")
            low = np.where(failed > 0, 0, low)
            table.notes.append(
                "Each row is other units, looked at once. Its failures happened at unknown times "
                "before then."
            )
        high = np.r_[lives.high, np.full(len(alive), np.inf)]
        lives, counts = (
            Lifespans(np.r_[low, lives.low], high, np.tile(lives.row, 2)),
            np.r_[failed, alive],
        )
    else:
        lives = read_lifespans(table, layout, decimal)
        counts = np.ones(len(lives.row))
        if "count" in used:
            counts = _counts(table, "count", decimal)[lives.row]
    entry = _entries(table, decimal)[lives.row]

    idle = (lives.low == 0) & (np.isinf(lives.high) | ((lives.high == 0) & (counts == 0)))
    if "end" in used and layout == "intervals":
        # A row with neither bound is a gap in the record, unless its start is a plain 0.
        idle &= (used["start"].rough[lives.row] == 0) | (used["end"].rough[lives.row] == 0)
    idle &= entry == 0
    if idle.all():
        raise FileError("no unit has run for any time")
    if idle.any():
        lines = describe_lines(np.unique(table.lines[lives.row[idle]]))
        table.notes.append(f"Left out as units with no running time: {lines}.")
    parts = lives.low, lives.high, lives.row, counts, entry
    low, high, row, counts, entry = (part[~idle] for part in parts)
    failed = ~np.isinf(high) | np.isinf(low)
    is_interval = layout == "intervals" or (low != high)[failed].any()
    is_complete = failed.all() and not {"status", "survivors", "failures"} & used.keys()
    size = table.options.group_size
    if size > 1 and (is_interval or not is_complete or entry.any()):
        raise _no_group_size()

    def make(entries: Array) -> Sample:
        rest: dict[str, Any] = {"counts": counts[entries], "entry": entry[entries]}
        if is_interval:
            return layouts.IntervalSample(low[entries], high[entries], **rest)
        if not is_complete:
            return layouts.RightCensoredSample(low[entries], failed[entries], **rest)
        sample = layouts.CompleteSample(low[entries], **rest)
        if size == 1:
            return sample
        if "mode" in used:
            return layouts.ProgressiveSample(sample.times, 0 * sample.times, size)
        return layouts.ProgressiveSample(np.sort(sample.times), 0 * sample.times, size)

    return row, counts, make


def _entries(table: Table, decimal: str) -> Array:
    if "entry" not in table.used:
        return np.zeros(len(table.lines))
    column = table.used["entry"]
    entry, high = to_bounds(table, column, decimal, may_be_open=True)
    if (marked := entry < high).any():
        raise column.fault_at(int(np.argmax(marked)), "must be a plain age, without a mark")
    if np.isnan(entry).any():
        table.notes.append(f"Units with nothing in {column.label} were watched from new.")
    return np.nan_to_num(entry)


def _counts(table: Table, role: str, decimal: str) -> Array:
    counts = read_counts(table, role, decimal)
    result = np.empty(len(counts))
    everything = np.arange(len(counts))
    labels = [_labels(column, everything) for column in table.labels.values()]
    for rows in rows_by_label(labels).values() if labels else [everything]:
        try:
            result[rows] = per_row(table, role, counts[rows])
        except FileError:
            raise
        except DataError as error:
            raise FileError(error.cause, int(table.lines[rows[error.row]])) from None
    return result


def _tallied(table: Table, layout: str, decimal: str) -> Maker:
    """In long form, a table holds several tests, each of which starts again from the first time."""
    tallies = Tallies(table, decimal)
    build = tallies.inspections if layout == "inspections" else tallies.progressive

    def in_order(rows: Array) -> bool:
        steps = np.diff(tallies.times[rows])
        return bool((steps > 0 if layout == "inspections" else steps >= 0).all())

    def make(rows: Array) -> Sample:
        if in_order(rows) or "mode" in table.used:
            return build(rows)
        for tests in table.splits(rows):
            is_stacked = all(test[-1] - test[0] == len(test) - 1 for test in tests)
            start_alike = len({tallies.times[test[0]] for test in tests}) == 1
            if (is_stacked or start_alike) and all(map(in_order, tests)):
                return pool([_at_rows(build, test, rows) for test in tests])
        return build(rows)

    return make


def _at_rows(build: Maker, test: Array, rows: Array) -> Sample:
    """Build one test, with the place of any fault counted among all the rows."""
    try:
        return build(test)
    except DataError as error:
        if error.row is None:
            raise
        raise DataError(error.cause, int(np.searchsorted(rows, test[error.row]))) from None


def _labels(column: Column, origin: Array) -> list[str]:
    cells = column.at(origin.tolist())
    for cell in dict.fromkeys(cells):
        if cell in ("", UNSTORED):
            raise unreadable(column, cell)
    return one_spelling([as_text(cell) for cell in cells])


def _causes(column: Column) -> Array:
    """Each row's cause, as it is first spelt."""
    text = {cell: as_text(cell) * (kind_of(cell) != "empty") for cell in set(column.cells)}
    return np.array(one_spelling([text[cell] for cell in column.cells], in_any_case=True), object)


def _label_values(
    table: Table, column: Column, labels: set[str], numeric: Sequence[Column]
) -> dict[str, float] | str:
    """The number of each label, such as 85 for "85 °C", or why there is none."""
    values, units = {}, set()
    try:
        decimal = table.options.decimal or decimal_mark(
            [column, *numeric], table.columns, table.header.reading.delimiter
        )
        for cell in (c for c in dict.fromkeys(column.cells) if label_text(c) in labels):
            match = MARKED.fullmatch(tidy(cell)) if isinstance(cell, str) else None
            number = to_number(match[2], decimal) if match and not match[1] else None
            number = cell if isinstance(cell, float) else number
            if number is None or not np.isfinite(number):
                raise unreadable(column, cell, decimal)
            units.add(match[3].strip() if match else "")
            if len(units) > 1:
                raise column.fault(cell, f"mixes units, as in {cell!r}; convert them to one unit")
            values[label_text(cell)] = number
    except FileError as error:
        return f"line {error.line}: {error.cause}."
    return values
