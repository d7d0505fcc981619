"""Reads numbers in either decimal convention, and refuses to guess between them."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from lifecap.arrays import Array
from lifecap.files.source import Cell, FileError

_OPEN_ENDS = {"", "inf", "+inf", "infinity", "∞", "na", "n/a", "nan", "null", "-", "*"}
_EXPONENT = r"(?:[eE][-+]?\d+)?"


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    decimal, groups = re.escape(decimal), rf"[1-9]\d{{0,2}}(?:[{grouping} '’]\d{{3}})+"
    return re.compile(
        rf"[-+]?(?:(?:{groups}|\d+)(?:{decimal}\d*)?|{decimal}\d+){_EXPONENT}", re.ASCII
    )


_VALID = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def _tidy(cell: str) -> str:
    return (
        cell
        if cell.isascii()
        else unicodedata.normalize("NFKC", cell).replace("−", "-").strip("\u200b\ufeff")
    )


def decimal_mark(
    columns: Sequence[Sequence[Cell]], lines: Sequence[int], delimiter: str | None
) -> str:
    """The mark shown by the first number that can be read in only one way."""
    doubtful = None
    for cells in columns:
        for cell, line in zip(cells, lines, strict=True):
            if isinstance(cell, str) and ("," in cell or "." in cell):
                marks = [mark for mark, valid in _VALID.items() if valid.fullmatch(_tidy(cell))]
                if len(marks) == 1:
                    return marks[0]
                # Semicolons are the sign of a country where 1.234 may be a thousand and more.
                if marks and ("," in cell or delimiter == ";"):
                    doubtful = doubtful or (cell, line)
    if doubtful:
        cell, line = doubtful
        small, large = cell.replace(",", "."), re.sub("[.,]", "", cell)
        raise FileError(
            f"{cell!r} could mean {small} or {large}; say which with --decimal comma or "
            "--decimal point",
            line,
        )
    return "."


def to_numbers(
    cells: Sequence[Cell],
    lines: Sequence[int],
    label: str,
    decimal: str,
    *,
    may_be_open: bool = False,
) -> Array:
    """With `may_be_open`, an empty cell or a word for "none" becomes NaN."""
    valid = _VALID[decimal]
    plain = str.maketrans({decimal: "."} | dict.fromkeys(set(".,'’ ") - {decimal}))
    numbers = np.empty(len(cells))
    for row, cell in enumerate(cells):
        if isinstance(cell, float):
            numbers[row] = cell
        elif valid.fullmatch(text := _tidy(cell)):
            numbers[row] = float(text.translate(plain))
        elif may_be_open and text.casefold() in _OPEN_ENDS:
            numbers[row] = np.nan
        else:
            raise FileError(f"{label} {_fault(text, decimal)}", lines[row])
    return numbers


def _fault(text: str, decimal: str) -> str:
    if not text:
        return "is empty"
    cause = f"holds {text[:40]!r}, which is not a number"
    if any(valid.fullmatch(text) for valid in _VALID.values()):
        return f"{cause} with the decimal mark {decimal!r} of this file (--decimal sets it)"
    if re.fullmatch(r"[\d.,]+\+|>\s*[\d.,]+", text):
        return f"{cause}; mark units that are still running in a status column"
    return cause
