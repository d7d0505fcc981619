"""A result's tables as a file of their own: CSV for a spreadsheet, or LaTeX for a manuscript."""

import json
import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from os import PathLike
from pathlib import Path
from typing import Any

from lifecap.errors import LifecapError
from lifecap.files.atomic import write_atomically
from lifecap.files.tables import to_csv
from lifecap.reporting.document import Table
from lifecap.reporting.render import to_floats
from lifecap.reporting.wording.tables import Listing

_NUMBER = re.compile(r"(( to | ± )?[-−<>]? ?[\d.,]+(e[-+]?\d+)?%?){0,2}|–")
_MINUS = re.compile(r"-(?=\d)")
# A column with a longer text than this wraps.
_LONGEST_CELL = 34


def write_table(result: Any, path: str | PathLike[str]) -> None:
    """Write the result's table as CSV or as LaTeX, by the ending of the file's name."""
    path = Path(path)
    if (suffix := path.suffix.lower()) not in (".csv", ".tex"):
        raise LifecapError(f"The name of a table must end in .csv or .tex, not {path.name!r}.")
    write_atomically(path, as_csv(result) if suffix == ".csv" else as_latex(result, path.stem))


def as_csv(result: Any) -> str:
    """A result without a table gives its numbers as one row."""
    answer = getattr(result, "result", result)
    rows = result.records() or answer.records()
    scalars = {k: v for k, v in answer.to_dict().items() if not isinstance(v, list)}
    return to_csv(dict(_flat(row)) for row in rows or [scalars])


def as_latex(result: Any, name: str) -> str:
    """A result without a table gives the lines below its headline."""
    facts = Table(result.headline(), (), result.facts(), "lp")
    return to_floats([*map(listing_table, result.listings())] or [facts], name)


def listing_table(listing: Listing) -> Table:
    """Numbers are set to the right, and long texts wrap.

    A first column that repeats itself becomes the headings of groups of rows.
    """
    title, header, rows = listing
    align = ""
    for _, *cells in zip(header, *rows, strict=True):
        is_long = max(map(len, cells), default=0) > _LONGEST_CELL
        align += "p" if is_long else "r" if all(map(_NUMBER.fullmatch, cells)) else "l"
    rows = [
        [
            _MINUS.sub("−", cell) if own == "r" else cell
            for cell, own in zip(row, align, strict=True)
        ]
        for row in rows
    ]
    groups = [(name, list(own)) for name, own in groupby(rows, lambda row: row[0])]
    if len(header) < 3 or not groups or any(len(own) < 2 for _, own in groups):
        return Table(title, header, rows, align)
    body = [line[1:] for name, own in groups for line in (["", f"{header[0]}: {name}"], *own)]
    return Table(title, header[1:], body, align[1:])


def _flat(row: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each number gets a column, so that a spreadsheet can compute with it."""
    for key, value in row.items():
        name = f"{prefix}{key}"
        if isinstance(value, Mapping):
            yield from _flat(value, f"{name}.")
        elif name.endswith("interval") and (value is None or isinstance(value, list | tuple)):
            yield from zip((f"{name}.lower", f"{name}.upper"), value or (None, None), strict=True)
        elif isinstance(value, list | tuple):
            is_text = all(isinstance(item, str) for item in value)
            yield name, "; ".join(value) if is_text else json.dumps(value, ensure_ascii=False)
        else:
            yield name, value
