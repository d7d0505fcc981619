"""Decides which layout a table has, and refuses where its columns leave doubt."""

import re
from collections.abc import Sequence

from lifecap.files.headings import Header, looks_numeric, normalise
from lifecap.files.source import Cell, FileError
from lifecap.files.status import looks_like_status

# The roles that each layout needs, and those it may have.
LAYOUTS = {
    "complete": (("time",), ("count",)),
    "right-censored": (("time", "status"), ("count",)),
    "progressive": (("time", "removed"), ()),
    "inspections": (("time", "failures", "removed"), ()),
    "intervals": (("start", "end"), ("count",)),
}
_VAGUE_COUNTS = ("n", "number", "units")
_SUSPECTS = {
    "status": re.compile("cens|status|susp|surviv|event"),
    "count": re.compile(r"\b(count|qty|quantity|freq\w*)\b"),
    "removed": re.compile("remov|withdr"),
}


def choose_layout(header: Header, layout: str | None) -> tuple[str, dict[str, int]]:
    """The layout, and the column of each of its roles."""
    places = {role: header.column(role) for role in header.candidates}
    found = {role: place for role, place in places.items() if place is not None}
    heading = {role: normalise(header.headings[place]) for role, place in found.items()}
    inspected = layout == "inspections" or "inspect" in heading.get("time", "")
    if "status" in found and "status" not in header.named and layout in (None, "inspections"):
        # Beside withdrawals, "failed" counts units; beside such counts, "suspended" does too.
        if heading["status"].startswith(("fail", "dead", "event")):
            if "failures" not in found and (inspected or "removed" in found):
                found["failures"] = found.pop("status")
        elif inspected and "failures" in found and "removed" not in found:
            found["removed"] = found.pop("status")

    chosen = layout or _infer(header, found, inspected)
    needed, optional = LAYOUTS[chosen]
    if missing := [role for role in needed if role not in found]:
        raise FileError(
            f"the {chosen} layout needs a {missing[0]} column; add it, name it with "
            f"--{missing[0]}-column, or choose another --layout",
            header.line or 1,
        )
    used = {role: found[role] for role in (*needed, *optional) if role in found}
    if len(set(used.values())) < len(used):
        raise FileError("one column is named for two roles", header.line or 1)
    ignorable = {"start", "end", "time"} | (
        {"count"} if heading.get("count") in _VAGUE_COUNTS else set()
    )
    if layout is None and (extra := [r for r in found if r not in used and r not in ignorable]):
        raise FileError(
            f"the {chosen} layout has no use for {header.label(found[extra[0]])}; choose a "
            f"--layout, or leave it out with --{extra[0]}-column none",
            header.line or 1,
        )
    return chosen, used


def _infer(header: Header, found: dict[str, int], inspected: bool) -> str:
    if "time" not in found or {"start", "end"} & header.named & set(found):
        return "intervals"
    if {"start", "end"} <= set(found) and "time" not in header.named:
        raise FileError(
            "there is a time column, but also a start and an end; choose with --layout", header.line
        )
    if "failures" in found or inspected:
        return "inspections"
    if "removed" in found:
        return "progressive"
    return "right-censored" if "status" in found else "complete"


def check_columns(
    header: Header, layout: str, used: dict[str, int], top: Sequence[Sequence[Cell]]
) -> dict[str, int]:
    """Refuse if an unused column looks as if it changed the meaning of the rows."""

    def cells(place: int) -> list[Cell]:
        return [row[place] if place < len(row) else "" for row in top]

    if "count" in used and "count" not in header.named:
        place = used["count"]
        if normalise(header.headings[place]) in _VAGUE_COUNTS:
            if not any(map(looks_numeric, cells(place))):
                return check_columns(
                    header, layout, {r: p for r, p in used.items() if r != "count"}, top
                )
            numbers = [re.sub(r"\.0$", "", str(cell)) for cell in cells(place)]
            if len(set(numbers)) == len(numbers) > 2:
                raise FileError(
                    f"{header.label(place)} could count units or number the rows; say which with "
                    f"--count-column {place + 1} or --count-column none",
                    header.line,
                )
    open_roles = {
        "complete": ("status", "count", "removed"),
        "right-censored": ("count",),
        "intervals": ("count",),
    }
    for role in (r for r in open_roles.get(layout, ()) if r not in {*used, *header.named}):
        for place in sorted(set(range(len(header.headings))) - set(used.values())):
            suspect = _SUSPECTS[role].search(normalise(header.headings[place]))
            if suspect or (role == "status" and looks_like_status(cells(place))):
                raise FileError(
                    f"{header.label(place)} could be the {role} column; say so with "
                    f"--{role}-column {place + 1}, or leave it out with --{role}-column none",
                    header.line or 1,
                )
    return used
