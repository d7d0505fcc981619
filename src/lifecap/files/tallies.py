"""Reads tables that count failures and withdrawals: inspections and progressive tests."""

import re

import numpy as np

from lifecap.arrays import Array
from lifecap.errors import DataError
from lifecap.files.columns import Column
from lifecap.files.input_table import Table
from lifecap.files.numbers import to_counts, unreadable
from lifecap.files.status import to_status
from lifecap.files.times import to_bounds
from lifecap.files.vocabulary import is_cumulative
from lifecap.samples.layouts import InspectionSample, ProgressiveSample
from lifecap.samples.sample import Sample


def read_counts(table: Table, role: str, decimal: str) -> Array:
    """Where no cell of a tally is 0, an empty one is."""
    column = table.used[role]
    counts = to_counts(column, decimal)
    if (endless := np.isinf(counts)).any():
        raise column.fault_at(int(np.argmax(endless)), "must be a finite number")
    empty = np.isnan(counts)
    if empty.any():
        life = table.used.get("time")
        doubtful = empty & (life.rough != 0) if life else empty
        if doubtful.any() and (
            role in ("count", "remaining") or (role == "failures" and (counts == 0).any())
        ):
            raise unreadable(column, column.at([int(np.argmax(doubtful))])[0])
        if doubtful.any():
            table.notes.append(f"Empty cells in {column.label} were read as 0.")
    return np.where(empty, 0, counts)


def per_row(table: Table, role: str, counts: Array) -> Array:
    """The counts of one test's rows, from running totals if that is what they are."""
    column, told = table.used[role], table.options.counts
    steps = np.diff(counts, prepend=0)
    is_said = is_cumulative(column.heading)
    if told == "separate":
        return counts
    if not (is_said or (told and role != "removed")):
        if (
            "total" in column.heading.casefold()
            and len(counts) > 1
            and (steps >= 0).all()
            and counts[:-1].any()
        ):
            if not told:
                raise table.refusal(
                    f"{column.label} could be a running total; say --counts cumulative or "
                    "--counts separate"
                )
        else:
            return counts
    if (steps < 0).any():
        raise DataError(f"{column.label} is cumulative, but falls here", int(np.argmax(steps < 0)))
    note = f"{column.label} holds running totals, so each row adds the difference."
    table.notes += [note] * (note not in table.notes)
    return steps


class Tallies:
    """The columns of such a table, from which any of its tests can be built."""

    def __init__(self, table: Table, decimal: str) -> None:
        self.table, used = table, table.used
        column = used.get("time") or used["end"]
        low, self.times = to_bounds(table, column, decimal)
        self.starts = None
        if "start" in used:
            self.starts = np.nan_to_num(
                to_bounds(table, used["start"], decimal, may_be_open=True)[0]
            )
        elif (low != self.times).any():
            if np.isinf(self.times).any() or "failures" not in used:
                raise column.fault_at(
                    int(np.argmax(low != self.times)),
                    "has a mark, but the survivors are counted in another column",
                )
            self.starts = low
        roles = ("failures", "removed", "remaining")
        self.counts = {role: read_counts(table, role, decimal) for role in roles if role in used}
        if "status" in used:
            self.counts["failures"] = to_status(table, used["status"]).astype(float)

    def _of(self, role: str, rows: Array) -> Array:
        if role not in self.table.used:
            return self.counts[role][rows] if role in self.counts else np.zeros(len(rows))
        return per_row(self.table, role, self.counts[role][rows])

    def progressive(self, rows: Array) -> Sample:
        times, removed = self.times[rows], self._of("removed", rows)
        size = self.table.options.group_size
        failed = self._of("failures", rows) if "failures" in self.counts else np.ones(len(rows))
        if (wrong := np.r_[failed[:-1] != 1, failed[-1] not in (0, 1)]).any():
            raise DataError(
                "each row of a progressive test is one failure, and only the last may have none",
                int(np.argmax(wrong)),
            )
        if failed[-1]:
            return ProgressiveSample(times, removed, size)
        if removed[-1] < 1 or removed[-1] % 1:
            raise DataError(
                "the row that ends the test must count those still running", len(rows) - 1
            )
        self.table.notes.append(
            f"The clock ended the test at {times[-1]:g}, with {removed[-1]:,.0f} still running."
        )
        return ProgressiveSample(
            times[:-1], removed[:-1], size, end=times[-1], removed_at_end=int(removed[-1])
        )

    def inspections(self, rows: Array) -> Sample:
        times, failures, removed = (
            self.times[rows],
            self._of("failures", rows),
            self._of("removed", rows),
        )
        if self.starts is not None:
            gaps = self.starts[rows] != np.r_[0, times[:-1]]
            if gaps[1:].any():
                raise DataError(
                    "an interval must start where the one before ends", 1 + int(np.argmax(gaps[1:]))
                )
        if "remaining" in self.counts:
            removed = self._with_remaining(self.counts["remaining"][rows], failures, removed)
        skipped = int(times[0] == 0 and not failures[0] and len(rows) > 1)
        if skipped:
            line = self.table.lines[rows[0]]
            self.table.notes.append(
                f"Left out as a readout at time 0 without failures: line {line}."
            )
        columns = [times[skipped:], failures[skipped:], removed[skipped:]]
        if self.starts is not None and self.starts[rows[0]] > 0:
            columns = [
                np.r_[first, rest]
                for first, rest in zip((self.starts[rows[0]], 0, 0), columns, strict=True)
            ]
            skipped -= 1
        try:
            return InspectionSample(*columns)
        except DataError as error:
            raise DataError(
                error.cause, None if error.row is None else max(0, error.row + skipped)
            ) from None

    def _with_remaining(self, remaining: Array, failures: Array, removed: Array) -> Array:
        """The withdrawals, with the units that are left at the end added to the last."""
        column: Column = self.table.used["remaining"]
        gone = np.cumsum(failures + removed)
        is_before = bool(re.search("risk|entering|start", column.words))
        is_size = bool(
            re.search(
                "size|population|total|tested|inspected|^(units |number |n )?(on|in|under) test",
                column.words,
            )
        )
        # The units at the start of the test, if the column counts at each of these moments.
        totals = [remaining + gone, remaining + gone - removed] * (not is_before)
        totals += [remaining + gone - failures - removed] * (is_before or is_size)
        totals += [remaining] * is_size
        fitting = {
            total[0] for total in totals if (total == total[0]).all() and total[0] >= gone[-1]
        }
        if len(fitting) == 1 or (fitting and removed.any()):
            removed = np.r_[removed[:-1], removed[-1] + min(fitting) - gone[-1]]
        elif "removed" in self.table.used:
            self.table.doubts.append(
                f"{column.label} does not agree with the failures and withdrawals."
            )
            return removed
        elif is_before and (remaining - failures >= np.r_[remaining[1:], 0]).all():
            removed = remaining - failures - np.r_[remaining[1:], 0]
        else:
            raise self.table.refusal(
                f"{column.label} does not fall by just the failures. If it counts the units that "
                f"leave at each inspection, say {column.option('removed')}; if each row is other "
                "units, --layout inspected-once; if neither, add a column 'removed'"
            )
        note = f"The units still running at the end follow from {column.label}."
        self.table.notes += [note] * (note not in self.table.notes)
        return removed
