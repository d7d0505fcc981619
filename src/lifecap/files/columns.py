"""A column of a user's table, and the roles that its heading and its values allow."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, islice

import numpy as np

from lifecap.arrays import Array
from lifecap.files import vocabulary
from lifecap.files.cells import MARKED, kind_of, tidy
from lifecap.files.codes import BLANK, code_of
from lifecap.files.source import Cell, FileError
from lifecap.files.vocabulary import GROUP, IDENTIFIER, MODE, PROPERTY, REMARK, STRESS

# A column with more distinct values than this is neither a status nor a few groups.
MAX_LEVELS = 200
# More groups than this, under a heading that does not speak of groups, are more likely readings.
_FEW_GROUPS = 12
# So many rows are enough to show what else a column could be.
_SAMPLED_ROWS = 20_000
# Text files hold no control characters, so one of them can part cells.
_PART = "\x01"
_PLAIN = b"0123456789.eE+-" + _PART.encode()
_SHAPE = bytes.maketrans(b"123456789", b"000000000")


class Column:
    """`heading` includes the unit from a row of units, and `label` names it in messages.

    The cells are kept in pieces. Those of text alone are joined, which takes a tenth of the
    memory and lets one search cover them all.
    """

    def __init__(self, place: int, heading: str, label: str, lines: Array) -> None:
        self.place, self.heading, self.label, self.lines = place, heading, label, lines
        self.words = vocabulary.normalise(heading)
        self.roles = vocabulary.suggested_roles(heading)
        self.grade, self.unit = vocabulary.time_grade(heading), vocabulary.unit_in(heading)
        self.is_other_time = bool(vocabulary.OTHER_TIMES.search(self.words))
        self._pieces: list[str | Sequence[Cell]] = []

    def extend(self, cells: Sequence[Cell]) -> None:
        try:
            joined = _PART.join(cells)  # type: ignore[arg-type]
            self._pieces.append(joined if joined.count(_PART) == len(cells) - 1 else cells)
        except TypeError:
            self._pieces.append(cells)

    @property
    def cells(self) -> list[Cell]:
        return list(chain.from_iterable(map(_unpacked, self._pieces)))

    def only(self, kept: Array, lines: Array) -> "Column":
        column, done = Column(self.place, self.heading, self.label, lines), 0
        for stored, piece in zip(self._pieces, map(_unpacked, self._pieces), strict=True):
            own, done = kept[done : done + len(piece)], done + len(piece)
            if own.all():
                column._pieces.append(stored)
            elif own.any():
                column.extend([cell for cell, keep in zip(piece, own, strict=True) if keep])
        return column

    @cached_property
    def sample(self) -> "Column":
        """Some rows from all over a long column, the same for each column of its table."""
        if len(self.lines) <= _SAMPLED_ROWS:
            return self
        own = Column(self.place, self.heading, self.label, self.lines)
        own._pieces = self._pieces[:: len(self.lines) // _SAMPLED_ROWS]
        own.lines = self.lines[: len(own.cells)]
        return own

    def at(self, rows: Sequence[int]) -> list[Cell]:
        """Only the pieces that hold these rows are unpacked."""
        sizes = [p.count(_PART) + 1 if isinstance(p, str) else len(p) for p in self._pieces]
        starts = np.cumsum([0, *sizes])
        places = np.searchsorted(starts, rows, "right") - 1
        needed = {place: _unpacked(self._pieces[place]) for place in set(places.tolist())}
        pairs = zip(places.tolist(), (np.asarray(rows, int) - starts[places]).tolist(), strict=True)
        return [needed[place][row] for place, row in pairs]

    def starting(self, pattern: str) -> list[int]:
        """The rows whose text starts as the pattern says, in any case. It tells no digits apart."""
        rows, done = [], 0
        search = re.compile(f"{_PART}(?:{pattern})", re.IGNORECASE).search
        if self.levels is not None and not search(_PART + _joined(self.levels)):
            return []
        for piece in self._pieces:
            text = piece if isinstance(piece, str) else _joined(piece)
            if not _is_plain(text.replace(",", "")):
                # Serial numbers and dates differ only in their digits, so few shapes are searched.
                shapes = set(text.encode(errors="replace").translate(_SHAPE).split(_PART.encode()))
                if any(search(_PART + shape.decode()) for shape in shapes):
                    rows += [done + r for r, c in enumerate(text.split(_PART)) if search(_PART + c)]
            done += text.count(_PART) + 1
        return rows

    def texts(self, *, holding: str = "") -> Iterator[str]:
        """The distinct cells of text, piece by piece; if asked, only those with such characters."""
        for piece in self._pieces:
            if isinstance(piece, str) and holding and not any(c in piece for c in holding):
                continue
            for cell in dict.fromkeys(_unpacked(piece)):
                if isinstance(cell, str) and (not holding or any(c in cell for c in holding)):
                    yield cell

    @cached_property
    def levels(self) -> list[Cell] | None:
        """The distinct cells in order, unless there are many."""
        seen: dict[Cell, None] = {}
        for piece in map(_unpacked, self._pieces):
            seen |= dict.fromkeys(piece)
            if len(seen) > MAX_LEVELS:
                return None
        return list(seen)

    @cached_property
    def codes(self) -> set[str]:
        return set(map(code_of, self.levels or ()))

    @property
    def marks(self) -> set[str]:
        return self.codes - {BLANK}

    @cached_property
    def kind(self) -> str:
        """The kind of most of its distinct values. Words beside numbers may be open ends."""
        sample = self.levels
        if sample is None:
            pieces = self._pieces[:: 1 + len(self._pieces) // 4]
            distinct = [list(dict.fromkeys(_unpacked(p))) for p in pieces]
            sample = [cell for own in distinct for cell in own[:: 1 + len(own) // 100]]
        kinds = Counter(map(kind_of, sample))
        del kinds["empty"]
        return max(kinds, key=lambda kind: (kinds[kind], kind != "text"), default="empty")

    @cached_property
    def plain(self) -> Array | None:
        """The values, if all are empty (NaN) or plain numbers with at most a decimal point."""
        return self._bare_numbers(".")

    @cached_property
    def plain_with_commas(self) -> Array | None:
        """The same with decimal commas."""
        return self._bare_numbers(",")

    def _bare_numbers(self, decimal: str) -> Array | None:
        parts = [np.empty(0)]
        for piece in self._pieces:
            text = piece if isinstance(piece, str) else _joined(piece)
            if decimal == ",":
                if "." in text or ("," in text and not isinstance(piece, str)):
                    return None
                text = text.replace(",", ".")
            if not _is_plain(text):
                return None
            cells = text.split(_PART) if isinstance(piece, str) else piece
            cells = ["nan" if cell == "" else cell for cell in cells] if "" in cells else cells
            try:
                parts.append(np.fromiter(map(float, cells), float, len(cells)))
            except ValueError:
                return None
        return np.concatenate(parts)

    @cached_property
    def rough(self) -> Array:
        """The values, good enough to judge the column by. NaN stands for what is no number."""
        if self.plain is not None:
            return self.plain
        is_decimal = any(
            re.search(r",(?!\d{3}$)|\d{4},", c) for c in islice(self.texts(holding=","), 1000)
        )
        if is_decimal and self.plain_with_commas is not None:
            return self.plain_with_commas
        cells = self.cells
        value = {cell: roughly(cell) for cell in set(cells)}
        return np.fromiter(map(value.__getitem__, cells), float, len(cells))

    @cached_property
    def values(self) -> Array:
        return self.rough[~np.isnan(self.rough)] if self.kind == "number" else np.empty(0)

    @property
    def is_whole(self) -> bool:
        """Whether it could count units."""
        return bool(
            len(self.values)
            and (self.values >= 0).all()
            and (self.values == np.floor(self.values)).all()
        )

    @property
    def is_constant(self) -> bool:
        return self.levels is not None and len(self.levels) == 1

    @property
    def is_binary(self) -> bool:
        return self.levels is not None and len(self.values) > 0 and set(self.values) <= {0, 1}

    @property
    def is_serial(self) -> bool:
        """Whether it numbers the rows, perhaps from 1 again for each lot."""
        if not self.is_whole or len(self.values) < 3:
            return False
        steps = np.diff(self.values)
        restarts = self.values[1:] == self.values[0]
        return bool(((steps == 1) | restarts).all() and (steps == 1).mean() > 0.6)

    @property
    def is_years(self) -> bool:
        values = self.values
        return bool(len(values) and values.min() >= 1900 and values.max() <= 2100)

    @cached_property
    def is_dated(self) -> bool:
        """Dates as such or, under a heading that says so, as 20240131 or a day's number."""
        if self.kind != "number" or not re.search(r"\b(date|datum)\b", self.words):
            return self.kind == "date"
        low, high = self.values.min(initial=np.inf), self.values.max(initial=0)
        return bool(10_000 < low <= high < 80_000 or 19_000_000 < low <= high < 22_000_000)

    @property
    def is_setting(self) -> bool:
        return self.levels is not None and 2 * len(self.levels) <= len(self.lines)

    @property
    def is_varied(self) -> bool:
        return 2 * len(self.values) > len(self.lines) and len(np.unique(self.values)) > 2

    @cached_property
    def is_unexplained(self) -> bool:
        """Whether nothing says what its values are."""
        patterns = (IDENTIFIER, STRESS, GROUP, PROPERTY)
        is_known = self.roles or any(pattern.search(self.words) for pattern in patterns)
        return not (is_known or self.sample.is_serial or self.sample.is_years or self.is_dated)

    @cached_property
    def is_unlabelled(self) -> bool:
        """The same, where a unit in brackets, or a heading of remarks or causes, explains too."""
        has_unit = vocabulary.aside(self.heading).strip("-") and not self.is_binary
        is_text = REMARK.search(self.words) or MODE.search(self.words)
        return not (has_unit or is_text or self.is_other_time) and self.is_unexplained

    @cached_property
    def splits_rows(self) -> bool:
        """Whether it sorts the rows into a few groups."""
        if self.levels is None or self.is_dated or self.kind == "clock":
            return False
        groups = len({code_of(cell) for cell in self.levels if kind_of(cell) != "empty"})
        rows, words = len(self.lines), self.words
        if groups < 2 or REMARK.search(words):
            return False
        if GROUP.search(words) or MODE.search(words):
            return groups < rows
        if IDENTIFIER.search(words) and self.is_serial:
            return False
        filled = rows - self.cells.count("") if "" in self.levels else rows
        return groups <= _FEW_GROUPS and 2 * groups <= filled + bool(STRESS.search(words))

    def leads_up_to(self, other: "Column") -> bool:
        """Whether it lies below another in every row, and not just for being on a smaller scale."""
        if self is other or {self.kind, other.kind} != {"number"} or self.is_constant:
            return False
        both = ~np.isnan(self.sample.rough + other.sample.rough)
        low, high = self.sample.rough[both], other.sample.rough[both]
        if not len(low) or (low > high).any() or low.min() < 0 or self.is_binary:
            return False
        if (low == high).all():
            return not both.all()
        # The chance that the two would be in this order if their rows were paired at random.
        low, taken = np.sort(low)[::-1], np.arange(len(low))
        above = len(high) - np.searchsorted(np.sort(high), low)
        chance = np.prod((above - taken) / (len(high) - taken))
        is_near = 4 * np.median(low) > np.median(high) and not (self.is_setting or other.is_setting)
        return bool(chance < 0.05 or is_near)

    @property
    def name(self) -> str:
        """How an option names the column."""
        heading = self.label[1:-1]
        is_usable = self.label[0] == "'" and self.heading.startswith(heading) and len(heading) < 40
        return heading if is_usable and not set(":,") & set(heading) else str(self.place + 1)

    def fault(self, cell: Cell, cause: str) -> FileError:
        """An error at the first row that holds this cell."""
        return self.fault_at(self.cells.index(cell), cause)

    def fault_at(self, row: int, cause: str) -> FileError:
        return FileError(f"{self.label} {cause}", int(self.lines[row]))

    def option(self, role: str) -> str:
        return f"--{role}-column {self.place + 1}"


def _unpacked(piece: str | Sequence[Cell]) -> Sequence[Cell]:
    return piece.split(_PART) if isinstance(piece, str) else piece


def _joined(cells: Sequence[Cell]) -> str:
    return _PART.join(c.replace(_PART, "") if isinstance(c, str) else "" for c in cells)


def _is_plain(text: str) -> bool:
    return text.isascii() and not text.encode().translate(None, _PLAIN)


def roughly(cell: Cell) -> float:
    if isinstance(cell, float):
        return cell
    if not (match := MARKED.fullmatch(tidy(cell))):
        return np.nan
    digits = re.sub(r"[ '’]|,(?=\d{3}(?!\d))|\.(?=\d{3}[.,])", "", match[2])
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        return np.nan
