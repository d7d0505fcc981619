"""Reads numbers in either decimal convention, and refuses to guess between them."""

import re
from collections.abc import Sequence

import numpy as np

from lifecap.arrays import Array
from lifecap.files.cells import MARKED, MISSING, RANGE, as_text, tidy
from lifecap.files.columns import Column
from lifecap.files.source import UNSTORED, Cell, FileError
from lifecap.files.vocabulary import unit_in

_EXPONENT = r"(?:[eE][-+]?\d+)?"


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    decimal, groups = re.escape(decimal), rf"[1-9]\d{{0,2}}(?:[{grouping} '’]\d{{3}})+"
    return re.compile(
        rf"[-+]?(?:(?:{groups}|\d+)(?:{decimal}\d*)?|{decimal}\d+){_EXPONENT}", re.ASCII
    )


_VALID = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {
    mark: str.maketrans({mark: "."} | dict.fromkeys(set(".,'’ ") - {mark})) for mark in _VALID
}


def _marks(cell: str) -> list[str]:
    """The decimal marks with which a cell is a number."""
    match = MARKED.fullmatch(tidy(cell)) or RANGE.fullmatch(tidy(cell))
    return [mark for mark, valid in _VALID.items() if match and valid.fullmatch(match[2])]


def decimal_mark(columns: Sequence[Column], others: Sequence[Column], delimiter: str | None) -> str:
    """The mark shown by the first number that can be read in only one way."""
    doubtful = None
    for column in columns:
        first = None
        for cell in column.texts(holding=".,"):
            if len(marks := _marks(cell)) == 1:
                return marks[0]
            first = first or (cell if marks else None)
        # Semicolons are the sign of a country where 1.234 may be a thousand and more.
        if first and ("," in first or delimiter == ";" or _may_be_thousands(column, delimiter)):
            doubtful = doubtful or (column, first)
    if not doubtful:
        return "."
    shown = {
        marks[0]
        for column in others
        if column.kind == "number"
        for cell in column.texts(holding=",")
        if len(marks := _marks(cell)) == 1
    }
    if shown == {","} and delimiter != ",":
        return ","
    column, cell = doubtful
    small, large = cell.replace(",", "."), re.sub("[.,]", "", cell)
    raise column.fault(
        cell,
        f"holds {cell!r}, which could mean {small} or {large}; say which with --decimal comma "
        "(a comma comes before the decimals) or --decimal point",
    )


def _may_be_thousands(column: Column, delimiter: str | None) -> bool:
    """Whether numbers that all look like 1.040 would be odd as decimals."""
    pointed = list(column.texts(holding="."))
    values = column.values
    has_point = np.array([isinstance(cell, str) and "." in cell for cell in column.cells])
    whole = column.rough[~has_point & (column.rough > 0)]
    if not len(values) or (whole >= 1000).any():
        return False
    if not len(whole):
        return delimiter != "," and unit_in(column.heading) in ("cycles", "km", "revolutions")
    # Whoever drops the zeros of 310.000 also drops that of 1.040.
    keeps_zeros = any(re.search(r"\.\d\d0", cell) for cell in pointed)
    # Beyond the root of 1000, the numbers lie closer together if the point parts thousands.
    is_closer = bool(np.median(whole) > 1000**0.5 * np.nanmedian(column.rough[has_point]))
    # Where commas part the cells, the decimal mark is seldom a comma.
    return keeps_zeros and is_closer if delimiter == "," else keeps_zeros or is_closer


def to_number(text: str, decimal: str) -> float | None:
    return float(text.translate(_PLAIN[decimal])) if _VALID[decimal].fullmatch(text) else None


def plain_numbers(column: Column, decimal: str) -> Array | None:
    """The quick way, for a column of bare numbers. Empty cells are NaN."""
    return column.plain if decimal == "." else column.plain_with_commas


def to_counts(column: Column, decimal: str) -> Array:
    """An empty cell or a dash is NaN."""
    if (plain := plain_numbers(column, decimal)) is not None:
        return plain
    cells = column.cells
    value: dict[Cell, float] = {}
    for cell in dict.fromkeys(cells):
        if isinstance(cell, float):
            value[cell] = cell
        elif (number := to_number(tidy(cell), decimal)) is not None:
            value[cell] = number
        elif cell in ("", "-", "–", "—"):
            value[cell] = np.nan
        else:
            raise unreadable(column, cell, decimal)
    return np.fromiter(map(value.__getitem__, cells), float, len(cells))


def unreadable(column: Column, cell: Cell, decimal: str = ".", what: str = "a number") -> FileError:
    text = tidy(as_text(cell))
    cause = f"holds {text[:40]!r}, which is not {what}"
    if text == UNSTORED:
        cause = (
            "holds a formula without a stored value; open the workbook in a spreadsheet program, "
            "and save it again"
        )
    elif text.casefold() in MISSING:
        cause = f"{cause if text else 'is empty'}; fill it in, or leave the row out with --lines"
    elif text.startswith("#"):
        cause = f"holds the spreadsheet error {text[:40]}"
    elif what == "a number" and _marks(text) and decimal not in _marks(text):
        cause += f" with the decimal mark {decimal!r} of this file (--decimal sets it)"
    return column.fault(cell, cause)
