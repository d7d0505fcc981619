"""Tells numbers, dates, clock times and text apart by their look."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal
from numbers import Real

from lifecap.files.source import Cell

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(MONTHS)})[a-z]{{0,6}}\.?"
_NUMBER = r"[-+]?[.,]?\d(?:[\d.,'’ ]*[\d.,])?(?:[eE][-+]?\d+)?"
NUMBER = re.compile(_NUMBER)
# A number with a mark or a unit: 520+, <50, 310 h.
MARKED = re.compile(rf"([<>]=?|[≤≥*]|)\s*({_NUMBER})\s*([^\d\s.,:/=][^\d=]{{0,24}}|)")
RANGE = re.compile(rf"[(\[]?({_NUMBER})\s*(?:-|–|—|to|\.\.)\s*({_NUMBER})[)\]]?")
CLOCK = re.compile(
    r"(?:(\d+)\s*(?:days?|d),?\s*)?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*([+*]?)"
)
DATE = re.compile(
    rf"(?:(\d{{1,4}})(?P<mark>[-/.])(\d\d?)(?P=mark)(\d\d?|\d{{4}})"
    rf"|(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?({_MONTH})[-/ ,]*(\d\d|\d{{4}})"
    rf"|({_MONTH}) (\d\d?)(?:st|nd|rd|th)?,? (\d{{4}}))"
    r"(?:(?:t|,? +)(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(z|utc|[-+]\d\d:?\d\d)?)?",
    re.IGNORECASE,
)
# What people and programs write for "no value".
MISSING = {"", "-", "--", "---", "–", "—", "na", "n/a", "n.a.", "nan", "nat", "null", "#n/a", "."}


def tidy(cell: str) -> str:
    if cell.isascii():
        return cell[:200]
    return unicodedata.normalize("NFKC", cell[:200]).replace("−", "-").strip("\u200b\ufeff ")


def kind_of(cell: Cell) -> str:
    """One of "empty", "number", "date", "clock" and "text"."""
    if isinstance(cell, float):
        return "number"
    text = tidy(cell)
    if text.casefold() in MISSING:
        return "empty"
    if DATE.fullmatch(text):
        return "date"
    if CLOCK.fullmatch(text):
        return "clock"
    return "number" if MARKED.fullmatch(text) or RANGE.fullmatch(text) else "text"


def is_value(cell: Cell) -> bool:
    return kind_of(cell) not in ("empty", "text")


def is_bare_number(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(NUMBER.fullmatch(tidy(cell)))


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def listed(cells: Iterable[Cell], most: int = 6) -> str:
    """A few values for a message."""
    shown = [repr(as_text(cell)[:30]) for cell in cells]
    return ", ".join(shown[:most]) + ", …" * (len(shown) > most)


def to_cell(value: object) -> Cell:
    """A value of a workbook or a data frame. Dates and durations become their usual text."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return "1e999" if isinstance(value, int) and value.bit_length() > 1023 else float(value)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 6), 60)
        clock = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
        return clock.removesuffix(".000000")
    return "" if value is None else str(value).strip()
