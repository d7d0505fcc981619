"""What the caller says about a file, checked before the file is opened."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from lifecap import checks
from lifecap.errors import LifecapError

ROLES = (
    *("time", "start", "end", "status", "count", "failures", "removed"),
    *("entry", "survivors", "remaining"),
)
LAYOUTS = (
    *("complete", "right-censored", "progressive", "inspections", "intervals", "durations"),
    *("inspected-once", "warranty"),
)
_DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_CHOICES = {
    "layout": LAYOUTS,
    "decimal": tuple(_DECIMAL_MARKS),
    "time_format": ("dmy", "mdy", "ymd", "h:mm", "m:ss"),
    "counts": ("cumulative", "separate"),
    "returns": ("within", "exact"),
}


@dataclass(frozen=True)
class Options:
    """The keywords of `read_sample`. `declined` holds the roles whose column is "none"."""

    group_size: int = 1
    layout: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    declined: frozenset[str] = frozenset()
    by: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    all_failed: bool = False
    mode_column: str | None = None
    sheet: str | None = None
    lines: tuple[range, ...] = ()
    failure_code: str | None = None
    survivor_code: str | None = None
    decimal: str | None = None
    time_format: str | None = None
    as_of: str | None = None
    counts: str | None = None
    returns: str | None = None
    encoding: str | None = None

    @classmethod
    def checked(cls, keywords: Mapping[str, Any]) -> "Options":
        """Keywords that are None take their defaults."""
        given = {name: value for name, value in keywords.items() if value is not None}
        known = [own.name for own in fields(cls) if own.name != "declined"]
        values: dict[str, Any] = {
            checks.one_of("A reading option", name, known): str(value)
            for name, value in given.items()
        }
        for name in _CHOICES.keys() & values.keys():
            checks.one_of(f"The {name.replace('_', ' ')}", values[name], _CHOICES[name])
        named = {
            checks.one_of("A column's role", role, ROLES): str(name)
            for role, name in given.get("columns", {}).items()
        }
        declined = frozenset(role for role, name in named.items() if name.casefold() == "none")
        if all_failed := bool(given.get("all_failed")):
            if "status" in named.keys() - declined:
                raise LifecapError("--all-failed contradicts --status-column.")
            declined |= {"status"}
        for name in ("by", "ignore"):
            own = given.get(name, ())
            values[name] = tuple(map(str, [own] if isinstance(own, str | int) else own))
        values |= {
            "group_size": checks.whole("The group size", given.get("group_size", 1), most=10**9),
            "columns": {role: name for role, name in named.items() if role not in declined},
            "declined": declined,
            "all_failed": all_failed,
            "decimal": _DECIMAL_MARKS.get(values.get("decimal", "")),
            "lines": _line_ranges(values["lines"]) if "lines" in values else (),
        }
        return cls(**values)


def _line_ranges(text: str) -> tuple[range, ...]:
    ranges = []
    for part in text.split(","):
        match = re.fullmatch(r"(\d{1,9})(?:([-–])(\d{0,9}))?", part.replace(" ", ""))
        if not match or int(match[3] or match[1]) < int(match[1]):
            raise LifecapError(f"The lines must be like 1-20 or 1-8,12-, not {text!r}.")
        last = int(match[3] or (10**9 if match[2] else match[1]))
        ranges.append(range(int(match[1]), last + 1))
    return tuple(ranges)
