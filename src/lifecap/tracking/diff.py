"""Compares two result folders cell by cell.

A table's layout in the manifest names its `keys`, the standard error of each simulated column
(`errors`), its `verdicts`, and the columns that only describe a simulation (`derived`).
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from statistics import NormalDist
from typing import Any

from lifecap.tracking.context import context_changes
from lifecap.tracking.fingerprint import sha256
from lifecap.tracking.folders import Folder

FLIPPED, CHANGED, REMOVED, ADDED = "verdict flipped", "changed", "removed", "added"
NOISE, ROUNDING, IDENTICAL = "within simulation noise", "floating-point noise", "identical"
REAL = (FLIPPED, CHANGED, REMOVED, ADDED)
STATUSES = (*REAL, NOISE, ROUNDING, IDENTICAL)

# Iterations that stop at slightly different points on another processor stay within these.
RELATIVE_ROUNDING, ABSOLUTE_ROUNDING = 1e-8, 1e-14
# The chance that noise alone makes any cell of a whole comparison count as changed.
FALSE_ALARM = 1e-3

Row = dict[str, str]


@dataclass(frozen=True)
class Change:
    """`size` is the relative change; `z` the change in standard errors, for a simulated value."""

    status: str
    table: str
    row: str
    column: str
    old: str
    new: str
    size: float = 0.0
    z: float | None = None

    def cells(self) -> list[str]:
        size = f"{100 * self.size:.3g}%" if self.size else ""
        size += "" if self.z is None else f" ({self.z:.1f} SE)"
        return [
            self.status,
            self.table,
            self.row,
            self.column,
            _short(self.old),
            _short(self.new),
            size,
        ]


@dataclass(frozen=True)
class Difference:
    """`changes` holds every cell that is not identical, the gravest and largest first."""

    old: str
    new: str
    counts: dict[str, dict[str, int]]
    changes: list[Change]
    context: dict[str, list[str]]

    @property
    def totals(self) -> dict[str, int]:
        return {status: sum(c.get(status, 0) for c in self.counts.values()) for status in STATUSES}

    @property
    def has_real_change(self) -> bool:
        return any(self.totals[status] for status in REAL)

    @property
    def headline(self) -> str:
        counts = ", ".join(f"{count:,} {status}" for status, count in self.totals.items() if count)
        outcome = "The results changed" if self.has_real_change else "No real change"
        return f"{outcome}. Cells: {counts}."

    def to_dict(self) -> dict[str, Any]:
        return {"has_real_change": self.has_real_change, "totals": self.totals, **asdict(self)}

    def to_text(self, top: int = 20) -> str:
        lines = [self.headline, f"Old: {self.old}", f"New: {self.new}"]
        for table, counts in self.counts.items():
            if moved := [f"{counts[s]:,} {s}" for s in STATUSES[:-1] if counts.get(s)]:
                lines.append(f"  {table}: {', '.join(moved)}")
        if self.changes and top:
            lines.append(
                f"\nLargest changes ({min(top, len(self.changes))} of {len(self.changes):,})"
            )
        for change in self.changes[:top]:
            status, table, row, column, old, new, size = change.cells()
            lines.append(f"  {status}: {table} [{row}] {column}: {old} → {new}  {size}".rstrip())
        lines.append("")
        for part, entries in self.context.items():
            lines.append(f"{part.capitalize()}:" + ("" if entries else " no change"))
            lines += [f"  {entry}" for entry in entries[:15]]
            lines += [f"  and {len(entries) - 15} more"] * (len(entries) > 15)
        return "\n".join(lines)


def compare_folders(old: Folder, new: Folder) -> Difference:
    layouts = {**old.manifest.get("tables", {}), **new.manifest.get("tables", {})}
    paths = sorted({*_current(old), *_current(new)})
    tables = {p: [f.table(p) if p in _current(f) else ([], []) for f in (old, new)] for p in paths}
    simulated = sum(len(tables[p][1][1]) * len(layouts.get(p, {}).get("errors", ())) for p in paths)
    threshold = -NormalDist().inv_cdf(FALSE_ALARM / 2 / max(simulated, 1))
    reseeded = bool(old.manifest and new.manifest) and old.manifest.get("seed") != new.manifest.get(
        "seed"
    )

    counts, changes = {}, []
    for path in paths:
        found = list(
            _Table(path, layouts.get(path, {}), reseeded, threshold).compare(*tables[path])
        )
        counts[path] = dict(Counter(change.status for change in found))
        changes += [change for change in found if change.status != IDENTICAL]
    changes.sort(key=lambda change: _rank(change, layouts.get(change.table, {})))
    context = context_changes(old.manifest, new.manifest)
    if edited := [
        f"{folder.name}: {path} is not what its manifest recorded"
        for folder in (old, new)
        for path, content in folder.files.items()
        if folder.manifest.get("outputs", {}).get(path, sha256(content)) != sha256(content)
    ]:
        context["files"] = edited
    return Difference(old.name, new.name, counts, changes, context)


def _rank(change: Change, layout: dict[str, Any]) -> tuple[int, bool, float]:
    """Results come before their standard errors and counts.

    Most are probabilities, so a change below 1 counts as it is: 0 to 0.0001 is not a large one.
    """
    scale = max(abs(_number(text) or 0) for text in (change.old, change.new))
    status = STATUSES.index(change.status)
    return status, _is_derived(change.column, layout), -change.size * min(scale, 1)


def _is_derived(column: str, layout: dict[str, Any]) -> bool:
    return column in (*layout.get("errors", {}).values(), *layout.get("derived", ()))


def _current(folder: Folder) -> list[str]:
    """A study that has left the config leaves its files behind, but not in the manifest."""
    listed = folder.manifest.get("outputs")
    return [p for p in folder.files if not listed or p in listed or not p.startswith("studies/")]


@dataclass(frozen=True)
class _Table:
    path: str
    layout: dict[str, Any]
    reseeded: bool
    threshold: float

    def compare(
        self, old: tuple[list[str], list[Row]], new: tuple[list[str], list[Row]]
    ) -> Iterator[Change]:
        keys = self.layout.get("keys", [])
        columns = [name for name in dict.fromkeys(old[0] + new[0]) if name not in keys]
        before, after = _by_key(old[1], keys), _by_key(new[1], keys)
        for key in {**before, **after}:
            for column in columns:
                a, b = before.get(key, {}).get(column), after.get(key, {}).get(column)
                if a is not None and b is not None:
                    status, size, z = self._judge(before[key], after[key], column)
                    yield Change(status, self.path, key, column, a, b, size, z)
                elif a or b:
                    yield Change(ADDED if b else REMOVED, self.path, key, column, a or "", b or "")

    def _judge(self, old: Row, new: Row, column: str) -> tuple[str, float, float | None]:
        if old[column] == new[column]:
            return IDENTICAL, 0.0, None
        errors = self.layout.get("errors", {})
        resimulated = (self.reseeded and self._is_simulated(old, new)) or _differ(
            old, new, "replications"
        )
        is_derived = _is_derived(column, self.layout)
        a, b = _number(old[column]), _number(new[column])
        if a is None or b is None:
            if resimulated and is_derived:
                return NOISE, 0.0, None
            return (
                FLIPPED if column in self.layout.get("verdicts", ["verdict"]) else CHANGED,
                0.0,
                None,
            )

        gap = abs(a - b)
        size = gap / max(abs(a), abs(b), 1e-300)
        # A standard error of nearly equal values is a difference of large sums.
        floor = ABSOLUTE_ROUNDING * (1e3 if column in errors.values() else 1)
        if size <= RELATIVE_ROUNDING or (gap <= floor and bool(errors)):
            return ROUNDING, size, None
        if column not in errors:
            return NOISE if resimulated and is_derived else CHANGED, size, None
        error = _joint_error(old, new, errors[column])
        z = gap / error if error else None
        within = resimulated and gap <= self.threshold * error + _granularity(
            old, new, self.threshold
        )
        return NOISE if within else CHANGED, size, z

    def _is_simulated(self, *rows: Row) -> bool:
        errors = self.layout.get("errors", {}).values()
        return any(row.get(column) for row in rows for column in ("replications", *errors))


def _joint_error(old: Row, new: Row, column: str) -> float:
    """A run that saw few rare events understates its error, so the larger spread serves both."""
    errors = [_number(row.get(column, "")) or 0.0 for row in (old, new)]
    counts = [_number(row.get("replications", "")) or 1.0 for row in (old, new)]
    variance = max(error**2 * count for error, count in zip(errors, counts, strict=True))
    return math.sqrt(variance * sum(1 / count for count in counts))


def _granularity(old: Row, new: Row, threshold: float) -> float:
    """A mean of values from 0 to 1 can hide events this rare without any trace in its error."""
    counts = [count for row in (old, new) if (count := _number(row.get("replications", "")))]
    return threshold / min(counts) if counts else 0.0


def _differ(old: Row, new: Row, column: str) -> bool:
    return _number(old.get(column, "")) != _number(new.get(column, ""))


def _by_key(rows: list[Row], keys: list[str]) -> dict[str, Row]:
    """Rows without keys go by their place, and repeated keys by their order."""
    keyed: dict[str, Row] = {}
    seen: Counter[str] = Counter()
    for place, row in enumerate(rows, 1):
        values = ((key, row.get(key, "")) for key in keys)
        name = ", ".join(
            f"{k}={v if (n := _number(v)) is None else format(n, '.12g')}" for k, v in values if v
        )
        name = name or f"row {place}"
        seen[name] += 1
        keyed[name if seen[name] == 1 else f"{name} #{seen[name]}"] = row
    return keyed


def _number(text: str) -> float | None:
    try:
        return value if math.isfinite(value := float(text)) else None
    except ValueError:
        return None


def _short(text: str) -> str:
    value = _number(text)
    return (text or "–") if value is None else f"{value:.10g}"
