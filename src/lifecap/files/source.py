"""Gets the bytes of a file, and cuts a text file into rows of cells."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice, repeat
from pathlib import Path
from typing import IO, Any, NamedTuple

from lifecap.errors import DataError

MAX_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 1000
# How workbooks begin: xlsx and ods, and xls.
ZIP_MARK, XLS_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

# A cell is text, or a number from a workbook.
Cell = str | float
Rows = Iterator[tuple[int, list[Cell]]]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Stands in a cell whose formula has no stored value.
UNSTORED = "#FORMULA"
WHOLE_LINE, SPACES, WIDE_SPACES = "\0", " ", "  "


class FileError(DataError):
    """A fault at a line of the file being read, whose name is added later."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


class Piece(NamedTuple):
    """Some rows at once, with their lines. If all are of one length, `columns` holds them."""

    lines: Sequence[int]
    columns: Sequence[Sequence[Any]] = ()
    ragged: Sequence[Sequence[Any]] = ()

    @classmethod
    def of(cls, lines: Sequence[int], rows: Sequence[Sequence[Any]]) -> "Piece":
        if len(set(map(len, rows))) == 1 and rows[0]:
            return cls(lines, list(zip(*rows, strict=True)))
        return cls(lines, ragged=rows)

    @property
    def rows(self) -> Iterable[Sequence[Any]]:
        return self.ragged or zip(*self.columns, strict=True)


@dataclass
class Appearance:
    """What a sheet shows otherwise than it stores. Lines count from 1, and columns from 0."""

    is_hidden: bool = False
    hidden_lines: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[tuple[range, range]] = field(default_factory=list)
    # Columns in which a number format adds text, and those in which a formula gives none.
    formatted: set[int] = field(default_factory=set)
    empty_formulas: set[int] = field(default_factory=set)


@dataclass(frozen=True)
class Reading:
    """One way to cut a file into numbered rows: by a delimiter, or a sheet of a workbook."""

    rows: Callable[[], Rows]
    delimiter: str | None = None
    sheet: str | None = None
    appearance: Appearance = field(default_factory=Appearance)
    # The text, if its rows may be taken from it in bulk.
    text: str | None = None

    def pieces(self) -> Iterator[Piece]:
        """The same rows in pieces, which is several times as quick. Cells may have spaces."""
        rows = self.rows()
        if self.text is not None and self.delimiter:
            line, done = 1, 0
            for part in _parts(self.text):
                if not (bulk := _in_bulk(part.removesuffix("\n"), self.delimiter, line)):
                    break
                yield bulk
                line, done = line + len(bulk.lines), done + len(part)
            rows = _split(self.text[done:], self.delimiter, line)
        while piece := list(islice(rows, 1000)):
            yield Piece.of([line for line, _ in piece], [cells for _, cells in piece])


def read_content(file: Path | IO[Any]) -> bytes | str:
    too_large = FileError(f"the file is larger than the limit of {MAX_BYTES // 10**6} MB")
    try:
        # Pipes have no size, so the read is limited too.
        if not isinstance(file, Path):
            content = file.read(MAX_BYTES + 1)
        elif file.stat().st_size > MAX_BYTES:
            raise too_large
        else:
            with file.open("rb") as opened:
                content = opened.read(MAX_BYTES + 1)
    except FileError:
        raise
    except UnicodeError:
        raise FileError("cannot be decoded as it was opened; open it in mode 'rb'") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise FileError(f"cannot be read: {cause.lower().rstrip('.')}") from None
    if len(content) > MAX_BYTES:
        raise too_large
    return content


def text_readings(content: bytes | str, encoding: str | None) -> list[Reading]:
    text = content if isinstance(content, str) else _decode(content, encoding)
    text = text.replace("\r\n", "\n").replace("\r", "\n").strip("\ufeff\x1a")
    if any(chr(control) in text for control in range(9)):
        raise FileError("this is not a text file or a workbook")
    check_size(text.count("\n") - 1, 1)
    delimiters = (WHOLE_LINE, "\t", ";", ",", "|", WIDE_SPACES, SPACES)
    return [
        Reading(partial(_split, text, d), d, text=None if " " in d else text) for d in delimiters
    ]


def check_size(rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        raise FileError(
            f"the file has more than {MAX_ROWS:,} rows; pool equal rows with a count column"
        )
    if columns > MAX_COLUMNS:
        raise FileError(f"the file has more than {MAX_COLUMNS:,} columns")


def _decode(content: bytes, encoding: str | None) -> str:
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    head = content[:400]
    if encoding is None and head.count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8")
    except LookupError:
        raise FileError(f"--encoding {encoding} is not a known text encoding") from None
    except UnicodeError as error:
        if encoding:
            raise FileError(f"the text is not valid {encoding} ({error}); set --encoding") from None
        # Digits and the known headings are the same in every code page, so the choice is safe.
        return content.decode("cp1252", errors="replace")


def _parts(text: str) -> Iterator[str]:
    """Whole lines, few enough at a time to stay in the processor's cache."""
    start = 0
    while start < len(text):
        stop = text.find("\n", start + 32_768) + 1 or len(text)
        yield text[start:stop]
        start = stop


def _in_bulk(part: str, delimiter: str, first: int) -> Piece | None:
    """None if a row runs over several lines or is faulty, which needs `_split`."""
    lines = part.split("\n")
    numbers, width = range(first, first + len(lines)), lines[0].count(delimiter) + 1
    is_even = set(map(str.count, lines, repeat(delimiter))) == {width - 1}
    if is_even and '"' not in part and width <= MAX_COLUMNS:
        cells = part.replace("\n", delimiter).split(delimiter)
        return Piece(numbers, [cells[place::width] for place in range(width)])
    try:
        rows = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    is_sound = len(rows) == len(lines) and max(map(len, rows)) <= MAX_COLUMNS
    return Piece.of(numbers, rows) if is_sound else None


def _split(text: str, delimiter: str, first: int = 1) -> Rows:
    lines = (line for part in _parts(text) for line in io.StringIO(part))
    if delimiter in (SPACES, WIDE_SPACES):
        # NumPy writes its headings as a comment.
        lines = (re.sub(r"^\s*#\s+", "#", line) if "#" in line else line for line in lines)
    if delimiter == WIDE_SPACES:
        lines, delimiter = (re.sub(r"\s{2,}|\t", "\t", line.strip()) for line in lines), "\t"
    elif delimiter == SPACES:
        lines = (" ".join(line.split()) for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line, strip = first, str.strip
    try:
        for cells in reader:
            if len(cells) > MAX_COLUMNS:
                raise FileError(f"the row has more than {MAX_COLUMNS:,} columns", line)
            last = reader.line_num + first - 1
            if last > line:
                _check_quotes(cells, text, delimiter, line)
            yield line, [*map(strip, cells)]
            line = last + 1
    except csv.Error as error:
        if "field limit" in str(error):
            raise FileError("a quotation mark is never closed, or a cell is huge", line) from None
        raise FileError(f"the row cannot be split into cells ({error})", line) from None


def _check_quotes(cells: list[str], text: str, delimiter: str, line: int) -> None:
    """A quoted cell may run over several lines, but it must not swallow rows."""
    if "\n" in cells[-1] and text.endswith(cells[-1].replace('"', '""')):
        raise FileError("a quotation mark is never closed", line)
    for cell in cells:
        for inner in cell.split("\n")[1:]:
            parts = inner.split(delimiter)
            if len(parts) >= max(min(2, len(cells)), len(cells) - 1) and any(
                re.fullmatch(r"\s*[<>]?\d[\d.,:/-]*[+*]?\s*", part) for part in parts[:MAX_COLUMNS]
            ):
                raise FileError(
                    f"a quotation mark is not closed on this line, and swallows {inner[:40]!r}",
                    line,
                )
