"""Turns the bytes of a text file or workbook into rows of cells."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from lifecap.errors import DataError

MAX_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 1000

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
WHOLE_LINE, SPACES, WIDE_SPACES = "\0", " ", "  "


class FileError(DataError):
    """A fault at a line of the file being read, whose name is added later."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


@dataclass(frozen=True)
class Reading:
    """One way to cut a file into numbered rows: by a delimiter, or a sheet of a workbook."""

    rows: Callable[[], Rows]
    delimiter: str | None = None
    sheet: str | None = None


def read_bytes(path: Path) -> bytes:
    too_large = FileError(f"the file is larger than the limit of {MAX_BYTES // 10**6} MB")
    try:
        if path.stat().st_size > MAX_BYTES:
            raise too_large
        # Pipes have no size, so the read is limited too.
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise FileError(f"cannot be read: {(error.strerror or str(error)).lower()}") from None
    if len(content) > MAX_BYTES:
        raise too_large
    return content


def readings(content: bytes, sheet: str | None, encoding: str | None) -> list[Reading]:
    if content.startswith(b"PK\x03\x04"):
        return _sheets(content, sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError("this is an old or password-protected Excel file; save it as xlsx or CSV")
    text = _decode(content, encoding).replace("\r\n", "\n").replace("\r", "\n").strip("\ufeff\x1a")
    if re.search("[\0-\x08]", text):
        raise FileError("this is not a text file or an xlsx workbook")
    if text.count("\n") > MAX_ROWS + 1:
        raise _too_many_rows()
    delimiters = (WHOLE_LINE, "\t", ";", ",", "|", WIDE_SPACES, SPACES)
    return [Reading(partial(_split, text, delimiter), delimiter) for delimiter in delimiters]


def _too_many_rows() -> FileError:
    return FileError(
        f"the file has more than {MAX_ROWS:,} rows; pool equal rows with a count column"
    )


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


def _lines(text: str) -> Iterator[str]:
    """Lines in pieces, since io.StringIO would hold four bytes for every character."""
    start = 0
    while start < len(text):
        stop = text.find("\n", start + 65_536) + 1 or len(text)
        yield from io.StringIO(text[start:stop])
        start = stop


def _split(text: str, delimiter: str) -> Rows:
    lines = _lines(text)
    if delimiter == WIDE_SPACES:
        lines, delimiter = (re.sub(r"\s{2,}|\t", "\t", line.strip()) for line in lines), "\t"
    elif delimiter == SPACES:
        lines = (" ".join(line.split()) for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    last = 0
    try:
        for cells in reader:
            if len(cells) > MAX_COLUMNS:
                raise FileError(f"the row has more than {MAX_COLUMNS:,} columns", last + 1)
            if (
                reader.line_num > last + 1
                and cells
                and cells[-1].endswith("\n")
                and text.endswith(cells[-1])
            ):
                raise FileError("a quotation mark is never closed", last + 1)
            yield last + 1, [cell.strip() for cell in cells]
            last = reader.line_num
    except csv.Error as error:
        raise FileError(f"the row cannot be split into cells ({error})", last + 1) from None


def _sheets(content: bytes, wanted: str | None) -> list[Reading]:
    # Imported here because it is slow to import and most files are text.
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(entry.file_size for entry in archive.infolist())
        if unpacked <= MAX_UNPACKED_BYTES:
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except Exception as error:  # A damaged workbook can raise nearly anything.
        raise FileError(f"this is not a readable xlsx workbook ({error})") from None
    if unpacked > MAX_UNPACKED_BYTES:
        raise FileError(
            f"the workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB; save it as CSV"
        )
    sheets = book.worksheets
    if wanted is not None:
        named = [s for s in sheets if s.title.casefold() == wanted.casefold()]
        numbered = [s for place, s in enumerate(sheets, 1) if str(place) == wanted]
        if not (named or numbered):
            titles = ", ".join(repr(s.title) for s in sheets)
            raise FileError(f"there is no sheet {wanted!r}; --sheet can be {titles}")
        sheets = named or numbered
    return [Reading(partial(_sheet_rows, sheet), sheet=sheet.title) for sheet in sheets]


def _sheet_rows(sheet: Any) -> Rows:
    # The size that a workbook declares is often wrong.
    sheet.reset_dimensions()
    line = 0
    try:
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
            if line > MAX_ROWS:
                break
            yield line, [_cell(value) for value in values[:MAX_COLUMNS]]
    except Exception as error:
        raise FileError(f"the sheet is damaged ({error})", line + 1) from None
    if line > MAX_ROWS:
        raise _too_many_rows()


def _cell(value: Any) -> Cell:
    if type(value) in (int, float):
        return float(value)
    return "" if value is None else str(value).strip()
