"""Finds the header row of a table, among the ways to cut the file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

from lifecap.files.cells import as_text, is_bare_number, is_value, kind_of
from lifecap.files.source import SPACES, WHOLE_LINE, WIDE_SPACES, Cell, FileError, Reading
from lifecap.files.vocabulary import Grade, is_unit, normalise, suggested_roles, time_grade

SEARCHED_ROWS = 200
_LIFE_ROLES = {"time", "start", "end"}
Top = list[tuple[int, list[Cell]]]


@dataclass(frozen=True)
class Header:
    """`line` is 0 for a table without headings.

    `units` is the row of units under the headings, if any. `lives` are the columns that may hold
    the lives, and `above` the rows before the table.
    """

    reading: Reading
    line: int
    headings: list[str]
    lives: list[int]
    above: Top
    units: tuple[int, list[Cell]] | None = None


def places_named(wanted: str, headings: Sequence[str]) -> list[int]:
    """The columns that a user means by a heading or a number."""
    exact, words = wanted.strip().casefold(), normalise(wanted)
    return (
        [p for p, heading in enumerate(headings) if heading.casefold() == exact]
        or [p for p, heading in enumerate(headings) if words and normalise(heading) == words]
        or [p for p in range(len(headings)) if str(p + 1) == wanted]
    )


def find_header(readings: list[Reading], columns: Mapping[str, str]) -> Header:
    """The reading, and the row in it, that names the most roles above values that suit them."""
    found, tops, failure = [], [], None
    for reading in readings:
        top, fault = top_of(reading)
        failure = failure or fault
        if fault and len(top) < 2:
            continue
        tops.append((reading, top))
        scored = filter(None, (_header_at(reading, top, at, columns) for at in _unlike(top)))
        if best := max(scored, key=lambda entry: entry[0], default=None):
            found.append(best)
    # Where a row has a real delimiter, its spaces only part the words of a heading.
    parted = {
        h.line
        for _, h in found
        if h.reading.delimiter in ("\t", ";", ",", "|") and len(h.headings) > 1
    }
    found = [(s, h) for s, h in found if h.reading.delimiter != SPACES or h.line not in parted]
    if not any(score >= 1 for score, _ in found):
        bare = [
            (0.3, h) for reading, top in tops if (h := _without_headings(reading, top, columns))
        ]
        found += bare
    if not found:
        raise failure or no_header(next((top for _, top in tops if top), []), columns)
    # A sheet of remarks may have a heading that suggests a life, but not one of the usual ones.
    sheets = [h.reading for score, h in found if score >= 1] or [h.reading for _, h in found]
    if len(sheets) > 1 and sheets[0].sheet:
        names = (f"{s.sheet!r}{' (hidden)' * s.appearance.is_hidden}" for s in sheets)
        raise FileError(f"the sheets {' and '.join(names)} each hold data; choose with --sheet")
    return max(found, key=lambda entry: (entry[0], len(entry[1].headings)))[1]


def top_of(reading: Reading) -> tuple[Top, FileError | None]:
    """The first rows that hold something, and any fault that cut them short."""
    top: Top = []
    try:
        top.extend(r for r in islice(reading.rows(), SEARCHED_ROWS) if any(c != "" for c in r[1]))
    except FileError as error:
        # If this is the right way to cut the file, reading the rows will raise it again.
        if reading.sheet:
            raise
        return top, error
    return top, None


def _unlike(top: Top) -> list[int]:
    """The places of the rows, without those that differ from an earlier one only in numbers."""
    shapes = [re.subn(r"\d+", "0", str(cells)[:2000]) for _, cells in top]
    return [at for at, shape in enumerate(shapes) if not shape[1] or shapes.index(shape) == at]


def _header_at(
    reading: Reading, top: Top, at: int, columns: Mapping[str, str]
) -> tuple[float, Header] | None:
    """A row as the header, with a score: 1 or more if it names the life and has values below."""
    line, cells = top[at]
    filled = [cell for cell in cells if cell != ""]
    values = sum(is_bare_number(cell) or kind_of(cell) in ("date", "clock") for cell in filled)
    if values == len(filled) or (2 * values >= len(filled) and not columns and at):
        return None
    headings = _with_row_above([as_text(cell) for cell in cells], top[at - 1][1] if at else [])
    named = {role: places_named(wanted, headings) for role, wanted in columns.items()}
    if not all(named.values()):
        return None
    units = top[at + 1] if at + 1 < len(top) and _is_units_row(top[at + 1][1], headings) else None
    below = [row for _, row in top[at + 1 + bool(units) :][:6]]
    taken = {place for places in named.values() for place in places}
    roles = [
        set() if place in taken else suggested_roles(heading) - columns.keys()
        for place, heading in enumerate(headings)
    ]
    lives = [place for role in _LIFE_ROLES & named.keys() for place in named[role]]
    lives += [place for place, own in enumerate(roles) if own & _LIFE_ROLES]
    if any(is_bare_number(cells[place]) for place in lives):
        return None

    def share(places: Sequence[int], rows: list[list[Cell]]) -> float:
        hits = [any(p < len(row) and is_value(row[p]) for p in places) for row in rows]
        return sum(hits) / max(1, len(hits))

    count = len(set().union(*roles, named) - {"failures", "survivors"})
    is_spaced = reading.delimiter in (SPACES, WIDE_SPACES)
    is_loose = not named and all(
        time_grade(headings[p]) == Grade.LOOSE and not roles[p] & {"start", "end"} for p in lives
    )
    # Spaces also part the words of a title, so they count only if the data agree.
    if is_spaced and not (len(cells) > 1 and below and len(below[0]) == len(cells)):
        return None
    if is_spaced and any(re.search(r"\w[,;]\w", heading) for heading in headings):
        return None
    # In one column, only a unit may follow a comma, as in "Time, h".
    parts = re.split(r"[,;\t|]", re.sub(r"[(\[].*?[)\]]", "", headings[0][:200]))
    is_parted = len(parts) > 1 and (is_unit(parts[0]) or not all(map(is_unit, parts[1:])))
    if reading.delimiter and len(cells) == 1 and is_parted:
        return None
    if share(lives, below[:1]):
        score = count + 0.5 + 0.4 * share(lives, below) - 0.45 * is_loose
        score -= 0.01 * is_spaced
    elif lives and (not is_loose or named) and not (is_spaced or values):
        if named and all(wanted.isdigit() for wanted in columns.values()):
            return None
        # Without a value right below it, a heading counts only if values follow or nothing does.
        score = count if share(lives, below) and len(filled) > 1 else 0.1
    elif len(filled) > 1 and not values and share(range(len(cells)), below[:1]):
        if is_spaced and not all(map(is_value, below[0])):
            return None
        lives = [place for place in range(len(cells)) if share([place], below) > 0.5]
        score = 0.4 + 0.2 * share(lives, below) + 0.001 * min(len(filled), 99) + 0.03 * count
        score = min(score, 0.95) - 0.1 * is_spaced
        score += sum(kind_of(cell) == "date" for cell in below[0]) > 1 and count > 0
    else:
        return None
    return score, Header(reading, line, headings, sorted(set(lives)), top[:at], units)


def _with_row_above(headings: list[str], above: list[Cell]) -> list[str]:
    """Equal headings are told apart by those over them, as in Failed/Hours and Running/Hours."""
    if sum(cell != "" for cell in above) < 2 or any(map(is_value, above)):
        return headings
    return [
        f"{over} {heading}" if heading and over and headings.count(heading) > 1 else heading
        for heading, over in zip(headings, [*above, *[""] * len(headings)], strict=False)
    ]


def _is_units_row(cells: list[Cell], headings: list[str]) -> bool:
    texts = [as_text(cell) for cell in cells]
    if any(is_bare_number(text) or kind_of(text) in ("date", "clock") for text in texts):
        return False
    if all(kind_of(text) == "empty" for text in texts):
        return True
    return any(
        re.fullmatch(r"[(\[].*[)\]]|h+:mm(:ss)?|.*\w\s*=\s*\w.*", text)
        or (len(text) > 1 and is_unit(text.removeprefix("in ")))
        or re.fullmatch(r"[a-z]{1,3}/[a-z]{1,2}[²2]|°[cf]", text, re.IGNORECASE)
        or (text in ("h", "s", "d") and "time" in suggested_roles(heading))
        for text, heading in zip_longest(texts, headings, fillvalue="")
    )


def _without_headings(reading: Reading, top: Top, columns: Mapping[str, str]) -> Header | None:
    """One column of numbers is a complete sample. More need their columns named by number."""
    comments = next((at for at, (_, row) in enumerate(top) if not is_comment(row)), len(top))
    above, top = top[:comments], top[comments:]
    if not top:
        return None
    line, first = top[0]
    if columns:
        blank = [""] * len(first)
        named = {role: places_named(wanted, blank) for role, wanted in columns.items()}
        lives = [place for role in _LIFE_ROLES & named.keys() for place in named[role]]
        if all(named.values()) and any(is_value(first[place]) for place in lives):
            return Header(reading, 0, blank, lives, above)
        return None
    if reading.delimiter not in (WHOLE_LINE, None):
        return None
    filled = {place for _, cells in top for place, cell in enumerate(cells) if cell != ""}
    place = min(filled)
    heading, second = as_text(first[place]), top[min(1, len(top) - 1)][1][place]
    if len(filled) > 1 or not is_value(second):
        return None
    if is_value(heading) or heading[0].isdigit():
        return Header(reading, 0, [""] * (place + 1), [place], above)
    if re.search(r"[,;\t|]", heading) or re.search(r"\d \d", as_text(second)):
        return None
    return Header(reading, line, [""] * place + [heading], [place], above)


def is_comment(cells: list[Cell]) -> bool:
    """A line such as "# by Ann". A specimen may be "#12", and "#N/A" is a spreadsheet's error."""
    first = cells[0]
    return (
        isinstance(first, str)
        and first.startswith("#")
        and (first[1:2] in " #" or (first[1].isalpha() and not any(map(is_value, cells))))
        and not re.fullmatch(r"#[A-Z/0]+[!?]?|###+", first)
    )


def no_header(top: Top, columns: Mapping[str, str]) -> FileError:
    if not top:
        return FileError("the file holds no data")
    line, cells = top[0]
    start = repr(", ".join(map(as_text, cells))[:80])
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
