"""Judges the cells of one table. workflow/tables.yaml explains the keys of its layout."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from scipy import special

from lifecap.tracking.changes import (
    ADDED,
    CHANGED,
    FLIPPED,
    IDENTICAL,
    NOISE,
    REMOVED,
    ROUNDING,
    Change,
    number_in,
)

# Iterations that stop at slightly different points on another processor stay within these.
RELATIVE_ROUNDING, ABSOLUTE_ROUNDING = 1e-8, 1e-14
# One extreme replication can carry more rounding into a simulated value, or into its error. That
# stays within this share of the error.
ROUNDING_IN_ERRORS = 1e-5

Row = dict[str, str]
Table = tuple[list[str], list[Row]]


@dataclass(frozen=True)
class TablePair:
    """One table in two folders. `redrawn` says that its random numbers differ between them."""

    path: str
    layout: dict[str, Any]
    old: Table
    new: Table
    redrawn: bool

    @property
    def errors(self) -> dict[str, str]:
        return self.layout.get("errors", {})

    @cached_property
    def rows(self) -> dict[str, tuple[Row, Row]]:
        return matched(self.old[1], self.new[1], self.layout.get("keys", []))

    @property
    def simulated_cells(self) -> int:
        return sum(bool(row.get(error)) for row in self.new[1] for error in self.errors.values())

    def is_resimulated(self, old: Row, new: Row) -> bool:
        marks = ("replications", *self.errors.values())
        is_simulated = any(row.get(column) for row in (old, new) for column in marks)
        return (self.redrawn and is_simulated) or replications(old) != replications(new)

    def compare(self, level: float) -> Iterator[Change]:
        """`level` is the chance that noise makes one simulated cell count as changed."""
        left_out = set(self.layout.get("keys", []))
        # Studies once stated their errors without measuring them, which is no change of result.
        if self.old[0] and self.new[0] and "repeats" in {*self.old[0]} ^ {*self.new[0]}:
            left_out |= {"repeats", *self.errors.values()}
        columns = [c for c in dict.fromkeys(self.old[0] + self.new[0]) if c not in left_out]
        for key, (old, new) in self.rows.items():
            for column in columns:
                a, b = old.get(column), new.get(column)
                if a is not None and b is not None:
                    status, size, z = self._judge(old, new, column, level)
                    yield Change(status, self.path, key, column, a, b, size, z)
                elif a or b:
                    yield Change(ADDED if b else REMOVED, self.path, key, column, a or "", b or "")

    def _judge(
        self, old: Row, new: Row, column: str, level: float
    ) -> tuple[str, float, float | None]:
        if old[column] == new[column]:
            return IDENTICAL, 0.0, None
        resimulated = self.is_resimulated(old, new)
        may_move = resimulated and is_derived(column, self.layout)
        a, b = number_in(old[column]), number_in(new[column])
        if a is None or b is None:
            is_verdict = column in self.layout.get("verdicts", ["verdict"])
            # A study's verdicts share their column with the hashes of its data.
            is_verdict &= not old[column].startswith("sha256:")
            return NOISE if may_move else FLIPPED if is_verdict else CHANGED, 0.0, None

        gap = abs(a - b)
        size = gap / max(abs(a), abs(b), 1e-300)
        # A standard error of nearly equal values is a difference of large sums.
        is_error = column in self.errors.values()
        floor = ABSOLUTE_ROUNDING * (1e3 if is_error else 1)
        own_error = number_in(old.get(column if is_error else self.errors.get(column, ""), ""))
        floor = max(floor, ROUNDING_IN_ERRORS * (own_error or 0))
        if size <= RELATIVE_ROUNDING or (gap <= floor and bool(self.errors)):
            return ROUNDING, size, None
        if column == "failed" and may_move:
            gap, error = _failure_rates(old, new)
        elif column in self.errors:
            error = joint_error(old, new, self.errors[column])
        else:
            return NOISE if may_move else CHANGED, size, None
        repeats = [number_in(row.get("repeats", "")) for row in (old, new)]
        freedom = sum(count - 1 for count in repeats if count) or math.inf
        within = resimulated and gap <= threshold(level, freedom) * error
        return NOISE if within else CHANGED, size, gap / error if error else None


@cache
def threshold(level: float, freedom: float = math.inf) -> float:
    """The gap in standard errors that noise exceeds, to either side, with the chance `level`."""
    lower = special.stdtrit(freedom, level / 2) if freedom < math.inf else special.ndtri(level / 2)
    return -float(lower)


def is_derived(column: str, layout: dict[str, Any]) -> bool:
    return column in (*layout.get("errors", {}).values(), *layout.get("derived", ()))


def replications(row: Row) -> float:
    return number_in(row.get("replications", "")) or 1.0


def variance(row: Row, error: str) -> float:
    """Of one replication."""
    return (number_in(row.get(error, "")) or 0.0) ** 2 * replications(row)


def joint_error(old: Row, new: Row, error: str) -> float:
    """A run that saw few rare events understates its error, so the larger spread serves both."""
    larger = max(variance(old, error), variance(new, error))
    return math.sqrt(larger * (1 / replications(old) + 1 / replications(new)))


def _failure_rates(old: Row, new: Row) -> tuple[float, float]:
    """The gap between the shares of failed replications, and its standard error."""
    a, b = (min(float(row["failed"]) / replications(row), 1) for row in (old, new))
    spread = max(a * (1 - a), b * (1 - b), 0)
    return abs(a - b), math.sqrt(spread * (1 / replications(old) + 1 / replications(new)))


def matched(old: list[Row], new: list[Row], keys: list[str]) -> dict[str, tuple[Row, Row]]:
    """Both sides' rows by name. A row that one side lacks is empty there."""
    before, after = _by_key(old, keys), _by_key(new, keys)
    return {key: (before.get(key, {}), after.get(key, {})) for key in {**before, **after}}


def name_of(row: Row, keys: list[str]) -> str:
    values = ((key, row.get(key, "")) for key in keys)
    return ", ".join(
        f"{k}={v if (n := number_in(v)) is None else format(n, '.12g')}" for k, v in values if v
    )


def _by_key(rows: list[Row], keys: list[str]) -> dict[str, Row]:
    """Rows without keys go by their place, and repeated keys by their order."""
    keyed: dict[str, Row] = {}
    seen: Counter[str] = Counter()
    for place, row in enumerate(rows, 1):
        name = name_of(row, keys) or f"row {place}"
        seen[name] += 1
        keyed[name if seen[name] == 1 else f"{name} #{seen[name]}"] = row
    return keyed
