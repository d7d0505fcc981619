"""What a diff finds, and how it reads as text."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any

FLIPPED, CHANGED, REMOVED, ADDED = "verdict flipped", "changed", "removed", "added"
NOISE, ROUNDING, IDENTICAL = "within simulation noise", "floating-point noise", "identical"
REAL = (FLIPPED, CHANGED, REMOVED, ADDED)
STATUSES = (*REAL, NOISE, ROUNDING, IDENTICAL)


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
class Shift:
    """Cells of one column that moved together, by more than noise explains."""

    table: str
    column: str
    rows: str
    cells: int
    finding: str

    def __str__(self) -> str:
        rows = f" with {self.rows}" if self.rows else ""
        return f"{self.table} {self.column}, {self.cells:,} cells{rows}: {self.finding}"


@dataclass(frozen=True)
class Difference:
    """`changes` holds every cell that is not identical, the gravest and largest first."""

    old: str
    new: str
    counts: dict[str, dict[str, int]]
    changes: list[Change]
    context: dict[str, list[str]]
    shifts: list[Shift] = field(default_factory=list)

    @property
    def totals(self) -> dict[str, int]:
        return {status: sum(c.get(status, 0) for c in self.counts.values()) for status in STATUSES}

    @property
    def has_real_change(self) -> bool:
        return bool(self.shifts) or any(self.totals[status] for status in REAL)

    @property
    def headline(self) -> str:
        counts = ", ".join(f"{count:,} {status}" for status, count in self.totals.items() if count)
        outcome = "The results changed" if self.has_real_change else "No real change"
        shifted = f" Columns that moved as a whole: {len(self.shifts)}." if self.shifts else ""
        return f"{outcome}. Cells: {counts}.{shifted}"

    def to_dict(self) -> dict[str, Any]:
        return {"has_real_change": self.has_real_change, "totals": self.totals, **asdict(self)}

    def to_text(self, top: int = 20) -> str:
        lines = [self.headline, f"Old: {self.old}", f"New: {self.new}"]
        for table, counts in self.counts.items():
            if moved := [f"{counts[s]:,} {s}" for s in STATUSES[:-1] if counts.get(s)]:
                lines.append(f"  {table}: {', '.join(moved)}")
        if self.shifts:
            lines += ["\nColumns that moved as a whole", *(f"  {shift}" for shift in self.shifts)]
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


def number_in(text: str) -> float | None:
    try:
        return value if math.isfinite(value := float(text)) else None
    except ValueError:
        return None


def _short(text: str) -> str:
    value = number_in(text)
    return (text or "–") if value is None else f"{value:.10g}"
