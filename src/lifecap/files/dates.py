"""Reads columns of dates as days, and refuses to guess which part is the month."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from lifecap.arrays import Array
from lifecap.files.cells import DATE, MONTHS, as_text, tidy
from lifecap.files.columns import Column
from lifecap.files.numbers import unreadable
from lifecap.files.source import Cell, FileError
from lifecap.files.times import is_open

# Spreadsheets count days from here.
_SERIAL_ORIGIN = date(1899, 12, 30).toordinal()
# As in spreadsheets and C, a year of two digits lies between 1969 and 2068.
_FIRST_SHORT_YEAR = 69


def to_days(
    columns: Sequence[Column], order: str | None, as_of: str | None
) -> tuple[list[Array], float]:
    """The day of each cell, or NaN if it is open, and that of `as_of`."""
    cells = [column.cells for column in columns]
    distinct = [list(dict.fromkeys(own)) for own in cells]
    if order not in ("dmy", "mdy", "ymd"):
        order = _order(columns, distinct)
    days = []
    for column, own, values in zip(columns, cells, distinct, strict=True):
        day = {cell: _day(cell, order, column.kind == "number") for cell in values}
        for cell in (cell for cell in values if day[cell] is None):
            if not is_open(cell):
                raise unreadable(column, cell, what="a date")
            day[cell] = np.nan
        days.append(np.array([day[cell] for cell in own]))
    last = np.nan if as_of is None else _day(as_of, "ymd", False)
    if last is None or (as_of is not None and not re.match(r"\d{4}", as_of)):
        raise FileError(f"--as-of must be a date such as 2024-12-31, not {as_of!r}")
    return days, last


def _order(columns: Sequence[Column], distinct: list[list[Cell]]) -> str:
    """The only order in which every date exists."""
    short = [
        (column, cell, match)
        for column, cells in zip(columns, distinct, strict=True)
        for cell in cells
        if isinstance(cell, str)
        and (match := DATE.fullmatch(tidy(cell)))
        and len(match[1] or "long") < 3
    ]
    if not short:
        return "ymd"
    orders = ["dmy"] if all(match["mark"] == "." for _, _, match in short) else ["dmy", "mdy"]
    orders += ["ymd"] * all(len(match[4]) < 3 and match["mark"] == "-" for _, _, match in short)
    for column, cell, _ in short:
        orders = [order for order in orders if _day(cell, order, False) is not None]
        if not orders:
            raise column.fault(cell, f"holds {cell!r}, which is no date in the order of the others")
    for column, cell, _ in short:
        if len({_day(cell, order, False) for order in orders}) > 1:
            choices = " or ".join(f"--time-format {order}" for order in orders)
            raise column.fault(
                cell, f"holds {cell!r}, in which day and month could be either; say {choices}"
            )
    return orders[0]


def _day(cell: Cell, order: str, may_be_number: bool) -> float | None:
    text = tidy(as_text(cell))
    if re.fullmatch(r"(19|20|21)\d{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    elif may_be_number and re.fullmatch(r"\d{5}(\.\d+)?", text):
        return _SERIAL_ORIGIN + float(text)
    if not (match := DATE.fullmatch(text)):
        return None
    if match[1]:
        parts = dict(zip("ymd" if len(match[1]) > 2 else order, match.group(1, 3, 4), strict=True))
        year, month, day = (int(parts[part]) for part in "ymd")
    else:
        year, day = int(match[7] or match[10]), int(match[5] or match[9])
        month = MONTHS.index((match[6] or match[8])[:3].casefold()) + 1
    if year < 100:
        year += 1900 if year >= _FIRST_SHORT_YEAR else 2000
    hours, minutes, seconds = (float(part or 0) for part in match.group(11, 12, 13))
    if match[14]:
        hours = hours % 12 + 12 * (match[14].casefold() == "pm")
    if (zone := match[15] or "z")[0] in "+-":
        minutes -= int(f"{zone[0]}1") * (60 * int(zone[1:3]) + int(zone[-2:]))
    try:
        return date(year, month, day).toordinal() + (hours + minutes / 60 + seconds / 3600) / 24
    except ValueError:
        return None
