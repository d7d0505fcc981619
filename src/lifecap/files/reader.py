"""Reads a sample from a CSV, TSV, text or xlsx file as people really save them."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.arrays import Array
from lifecap.errors import DataError
from lifecap.files import source
from lifecap.files.headings import ROLES, SEARCHED_ROWS, Header, find_header
from lifecap.files.layout import LAYOUTS, check_columns, choose_layout
from lifecap.files.numbers import decimal_mark, to_numbers
from lifecap.files.source import Cell, FileError
from lifecap.files.status import to_status
from lifecap.progress import report_progress
from lifecap.samples import layouts
from lifecap.samples.layouts import Sample

EXAMPLES = Path(__file__).parent / "examples"
DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


@dataclass(frozen=True)
class InputFile:
    """Where a sample came from, and which column served in which role."""

    name: str
    sha256: str
    sheet: str | None
    columns: dict[str, str]
    unused: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def example_path(name: str) -> Path:
    """The path of a sample file that ships with the package, such as "guinea_pigs.csv"."""
    return EXAMPLES / checks.one_of(
        "The example", name, sorted(p.name for p in EXAMPLES.glob("*.csv"))
    )


def read_sample(
    path: str | Path,
    *,
    group_size: int = 1,
    layout: str | None = None,
    columns: Mapping[str, str | int] | None = None,
    sheet: str | int | None = None,
    failure_code: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Sample:
    """Read a sample, telling its layout from the headings.

    `columns` maps roles (time, status, count, removed, failures, start, end) to a heading, a column
    number or "none". An ambiguous or invalid file raises DataError, which names the line and the
    command-line option that settles it; the keyword here has the same name.
    """
    return read_input(
        path,
        group_size=group_size,
        layout=layout,
        columns=columns,
        sheet=sheet,
        failure_code=failure_code,
        decimal=decimal,
        encoding=encoding,
    )[0]


def read_input(path: str | Path, **options: Any) -> tuple[Sample, InputFile]:
    """`read_sample`, with a record of the file. Options that are None take their defaults."""
    given = {name: value for name, value in options.items() if value is not None}
    group_size = checks.whole("The group size", given.get("group_size", 1), most=10**9)
    named = {
        checks.one_of("A column's role", role, ROLES): str(name)
        for role, name in given.get("columns", {}).items()
    }
    layout, decimal = (
        checks.one_of(f"The {name}", given[name], choices) if name in given else None
        for name, choices in (("layout", LAYOUTS), ("decimal", DECIMAL_MARKS))
    )
    sheet, failure_code = (str(given[n]) if n in given else None for n in ("sheet", "failure_code"))
    name, header = printable(str(path)), None
    try:
        report_progress(f"Reading {name}")
        content = source.read_bytes(Path(path))
        header = find_header(source.readings(content, sheet, given.get("encoding")), named)
        rows = _data_rows(header)
        top = list(islice(rows, SEARCHED_ROWS))
        chosen, used = choose_layout(header, layout)
        if not top:
            raise FileError("there are no data below the headings", header.line)
        if layout is None:
            used = check_columns(header, chosen, used, [cells for _, cells in top])
        lines, cells = _collect(chain(top, rows), used)
        values = _convert(
            header, used, lines, cells, DECIMAL_MARKS.get(decimal or ""), failure_code
        )
        sample = _build(chosen, values, lines, group_size)
    except FileError as error:
        in_sheet = header.reading.sheet if header else None
        place = f", sheet {in_sheet!r}" if in_sheet else ""
        place += f", line {error.line}" if error.line else ""
        raise DataError(f"{name}{place}: {error.cause}.") from None
    labels = {role: header.label(place) for role, place in used.items()}
    return sample, InputFile(
        name, hashlib.sha256(content).hexdigest(), header.reading.sheet, labels
    )


def printable(text: str) -> str:
    """Text that cannot move a terminal's cursor or fail to encode."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _data_rows(header: Header) -> Iterator[tuple[int, list[Cell]]]:
    width, is_text = len(header.headings), header.reading.sheet is None
    for line, cells in header.reading.rows():
        if line <= header.line or cells.count("") == len(cells):
            continue
        if isinstance(cells[0], str) and cells[0].startswith("# "):
            continue
        if is_text and len(cells) > width and any(cells[width:]):
            raise FileError(
                f"the row has {len(cells)} cells, but there are {width} headings. If its numbers "
                "have commas in them, quote them or part the cells with semicolons",
                line,
            )
        yield line, cells


def _collect(
    rows: Iterator[tuple[int, list[Cell]]], used: dict[str, int]
) -> tuple[list[int], dict[str, list[Cell]]]:
    lines: list[int] = []
    columns: dict[str, list[Cell]] = {role: [] for role in used}
    targets = [(columns[role].append, place) for role, place in used.items()]
    for line, cells in rows:
        lines.append(line)
        for append, place in targets:
            append(cells[place] if place < len(cells) else "")
        if not len(lines) % 100_000:
            report_progress(f"Reading row {len(lines):,}")
    return lines, columns


def _convert(
    header: Header,
    used: dict[str, int],
    lines: list[int],
    cells: dict[str, list[Cell]],
    decimal: str | None,
    failure_code: str | None,
) -> dict[str, Array]:
    if decimal is None:
        if len(header.headings) == 1:
            _refuse_hidden_column(cells["time"], lines, has_heading=header.line > 0)
        numeric = [column for role, column in cells.items() if role != "status"]
        decimal = decimal_mark(numeric, lines, header.reading.delimiter)
    return {
        role: to_status(column, lines, header.label(used[role]), failure_code)
        if role == "status"
        else to_numbers(
            column, lines, header.label(used[role]), decimal, may_be_open=role in ("start", "end")
        )
        for role, column in cells.items()
    }


def _refuse_hidden_column(cells: list[Cell], lines: list[int], *, has_heading: bool) -> None:
    """In a single column, 12,1 may be a decimal comma or a second column without a heading."""
    second = "[01]" if has_heading else r"\d+"
    if all(isinstance(cell, str) and re.fullmatch(rf"[\d.]+,\s*{second}", cell) for cell in cells):
        raise FileError(
            f"{cells[0]!r} could be one number or two columns; use --decimal comma, or give the "
            "columns headings such as time,status",
            lines[0],
        )


def _build(layout: str, values: dict[str, Array], lines: list[int], group_size: int) -> Sample:
    counts = values.get("count")
    try:
        if layout == "progressive":
            return layouts.ProgressiveSample(values["time"], values["removed"], group_size)
        if group_size > 1 and (layout != "complete" or counts is not None):
            raise FileError("--group-size needs a file of first failures: time, or time,removed")
        if layout == "complete":
            sample = layouts.CompleteSample(values["time"], counts)
            if group_size == 1:
                return sample
            return layouts.ProgressiveSample(np.sort(sample.times), 0 * sample.times, group_size)
        if layout == "right-censored":
            return layouts.RightCensoredSample(values["time"], values["status"], counts)
        if layout == "inspections":
            return layouts.InspectionSample(values["time"], values["failures"], values["removed"])
        return layouts.IntervalSample(values["start"], values["end"], counts)
    except FileError:
        raise
    except DataError as error:
        raise FileError(error.cause, None if error.row is None else lines[error.row]) from None
