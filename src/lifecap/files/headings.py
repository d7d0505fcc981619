"""Finds the header row of a table and the role of each column."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice

from lifecap.files.source import SPACES, WHOLE_LINE, WIDE_SPACES, Cell, FileError, Reading

SEARCHED_ROWS = 200
NO_COLUMN = "none"

_UNITS = (
    "h|hr|hrs|hours?|s|sec|seconds?|min|mins|minutes?|d|days?|weeks?|months?|years?|cycles?|km"
    "|miles|mpa|gpa|kn"
)
_HEADINGS = {
    "time": "t|time|times|age|life|lifetime|life time|lifetimes|duration|failure times?"
    "|survival time|test time|(time|hours|cycles|days) (to|at) (failure|event)|time on test|ttf"
    "|futime|hours|days|months|cycles|miles|mileage|km|distance|strength|stress|load"
    "|state end time|time to f or s|inspection|inspection times?|inspected at",
    "status": "status|state|event|events|outcome|result|failed|failure|fail|dead|delta|f s|f or s"
    "|state f or s|failure status|event observed|observed|censored|censor|censoring|cens"
    "|is censored|right censored|suspended|suspension|survived|running",
    "count": "count|counts|quantity|qty|frequency|freq|number in state|number of units|n|number"
    "|units",
    "removed": "removed|removals?|withdrawn|withdrawals?|r"
    "|(number|n|units|groups) (removed|withdrawn)",
    "failures": "failures|(number|n|units) failed|(number of|no of|n) failures",
    "start": "start|start time|lower|lower bound|left|from|interval start|last inspected",
    "end": "end|end time|upper|upper bound|right|to|interval end",
}
ROLES = tuple(_HEADINGS)
_PATTERNS = {
    role: re.compile(f"({names})( (in )?({_UNITS}))?") for role, names in _HEADINGS.items()
}
_NUMBER_LIKE = re.compile(r"[-+−]?[.,]?\d[\d.,'\s]*([eE][-+]?\d+)?")


@dataclass(frozen=True)
class Header:
    """`line` is 0 for a table without headings. `named` roles were chosen by the user."""

    reading: Reading
    line: int
    headings: list[str]
    candidates: dict[str, list[int]]
    named: frozenset[str]

    def column(self, role: str) -> int | None:
        places = self.candidates.get(role, [])
        exact = [place for place in places if normalise(self.headings[place]) == role]
        if len(places) > 1 and len(exact) != 1:
            names = " and ".join(self.label(place) for place in places)
            raise FileError(
                f"both {names} could be the {role} column; choose with --{role}-column", self.line
            )
        return next(iter(exact or places), None)

    def label(self, place: int) -> str:
        heading = self.headings[place]
        return (
            repr(heading[:40])
            if heading and self.headings.count(heading) == 1
            else f"column {place + 1}"
        )


def normalise(heading: str) -> str:
    """Lower-case words, without a bracketed unit: `Time_To_Failure (h)` is `time to failure`."""
    heading = re.sub(
        r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", heading[:200])
    )
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"[(\[].*?[)\]]", " ", heading).casefold()))


def looks_numeric(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(_NUMBER_LIKE.fullmatch(cell[:200]))


def find_header(readings: list[Reading], columns: Mapping[str, str]) -> Header:
    """The reading, and the row in it, that names the most roles."""
    found, tops, failure = [], [], None
    for reading in readings:
        try:
            top = [
                row for row in islice(reading.rows(), SEARCHED_ROWS) if any(c != "" for c in row[1])
            ]
        except FileError as error:
            failure = failure or error
            if reading.delimiter in (",", ";", "\t") or reading.sheet:
                raise
            continue
        tops.append((reading, top))
        if best := _best_header(reading, top, columns):
            found.append(best)
    if not found:
        found = [
            (0, h) for reading, top in tops if (h := _without_known_headings(reading, top, columns))
        ]
    if not found:
        raise failure or _no_header([top for _, top in tops if top], columns)
    if len(sheets := [repr(h.reading.sheet) for _, h in found if h.reading.sheet]) > 1:
        raise FileError(f"the sheets {' and '.join(sheets)} each hold data; choose with --sheet")
    return max(found, key=lambda entry: (entry[0], _cuts_finest(entry[1], tops)))[1]


Top = list[tuple[int, list[Cell]]]


def _cuts_finest(header: Header, tops: list[tuple[Reading, Top]]) -> int:
    spaced = header.reading.delimiter in (SPACES, WIDE_SPACES)
    return 0 if spaced and len(header.candidates) == 1 and header.line else len(header.headings)


def _best_header(
    reading: Reading, top: Top, columns: Mapping[str, str]
) -> tuple[float, Header] | None:
    best = None
    for place, (line, cells) in enumerate(top):
        if all(looks_numeric(cell) or cell == "" for cell in cells):
            continue
        header = _assign(
            reading,
            line,
            [cell if isinstance(cell, str) else f"{cell:g}" for cell in cells],
            columns,
        )
        if header is None:
            continue
        times = [p for role in ("time", "start", "end") for p in header.candidates.get(role, [])]
        below = top[place + 1][1] if place + 1 < len(top) else []
        has_data = any(p < len(below) and looks_numeric(below[p]) for p in times)
        # Spaces also part the words of a title, so they count only if the data agree.
        if reading.delimiter in (SPACES, WIDE_SPACES) and not (
            has_data and len(below) == len(cells)
        ):
            continue
        if not times or any(looks_numeric(cells[p]) for p in times):
            continue
        by_number = all(columns.get(role, "").isdigit() for role in header.candidates)
        if by_number and not has_data:
            continue
        score = len(header.candidates) + 0.5 * has_data
        if best is None or score > best[0]:
            best = (score, header)
    return best


def _assign(
    reading: Reading, line: int, headings: list[str], columns: Mapping[str, str]
) -> Header | None:
    """Give roles to the headings of a row, or None if a column that the user named is missing."""
    words = [normalise(heading) for heading in headings]
    candidates = {}
    for role, wanted in columns.items():
        if wanted.casefold() == NO_COLUMN:
            continue
        places = [
            p
            for p, heading in enumerate(headings)
            if heading.casefold() == wanted.strip().casefold()
        ]
        places = places or [p for p, word in enumerate(words) if word and word == normalise(wanted)]
        places = places or [p for p in range(len(headings)) if str(p + 1) == wanted]
        if not places:
            return None
        candidates[role] = places
    taken = {place for places in candidates.values() for place in places}
    for role, pattern in _PATTERNS.items():
        places = [p for p, word in enumerate(words) if p not in taken and pattern.fullmatch(word)]
        if places and role not in columns:
            candidates[role] = places
    return Header(reading, line, headings, candidates, frozenset(columns))


def _without_known_headings(
    reading: Reading, top: Top, columns: Mapping[str, str]
) -> Header | None:
    """One column of numbers is a complete sample. More need their columns named by number."""
    if not top:
        return None
    line, first = top[0]
    if columns:
        has_numbers = any(map(looks_numeric, first))
        return _assign(reading, 0, [""] * len(first), columns) if has_numbers else None
    if reading.delimiter not in (WHOLE_LINE, None):
        return None
    filled = {place for _, cells in top for place, cell in enumerate(cells) if cell != ""}
    place = min(filled)
    if len(filled) > 1 or not looks_numeric(top[min(1, len(top) - 1)][1][place]):
        return None
    heading = first[place]
    if looks_numeric(heading) or str(heading)[0].isdigit():
        return Header(reading, 0, [""] * (place + 1), {"time": [place]}, frozenset())
    if re.search(r"[,;\t|]", str(heading)) or (len(top) > 1 and " " in str(top[1][1][place])):
        return None
    return Header(reading, line, [""] * place + [str(heading)], {"time": [place]}, frozenset())


def _no_header(tops: list[Top], columns: Mapping[str, str]) -> FileError:
    if not tops:
        return FileError("the file holds no data")
    line, cells = tops[0][0]
    start = repr(", ".join(map(str, cells))[:80])
    if columns:
        wanted = " and ".join(f"{name!r} (--{role}-column)" for role, name in columns.items())
        return FileError(
            f"no row has a time column and {wanted}; the file starts with {start}", line
        )
    return FileError(
        f"no heading names a time column; the file starts with {start}. Use headings such as "
        "time,status, or name the columns, by heading or number, with --time-column and the like",
        line,
    )
