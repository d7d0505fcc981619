"""Reads a sample from a text file, a workbook or a data frame, as people really keep them.

`read_input` is the whole pipeline:

1. Cells (`source`, `workbooks`, `frames`): the ways to cut the file into rows.
2. Table (`headings`, `rows`): the headings, and the rows under them that hold units.
3. Columns (`columns`, `vocabulary`): the roles that each one's values and heading allow.
4. Decision (`roles`): each role's column, and the layout that they make.
5. Doubts (`doubts`): an ordered table of rules, which look for another reading.
6. Sample (`building`).
"""

import hashlib
import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from lifecap import checks
from lifecap.errors import DataError, LifecapError, LifecapWarning
from lifecap.files import frames, source
from lifecap.files.building import build_sample
from lifecap.files.doubts.pooling import warn_of_pooling
from lifecap.files.doubts.rules import judge
from lifecap.files.headings import Header, find_header
from lifecap.files.input_table import Table
from lifecap.files.options import ROLES, Options
from lifecap.files.roles.layout import choose_layout
from lifecap.files.rows import account_for_rows
from lifecap.files.source import FileError, Reading, Rows
from lifecap.files.warranty import find_chart
from lifecap.files.workbooks.appearance import account_for_appearance, account_for_sheets
from lifecap.progress import report_progress
from lifecap.samples.sample import Sample

EXAMPLES = Path(__file__).parent / "examples"


@dataclass(frozen=True)
class InputFile:
    """Where a sample came from, which column served in which role, and what else it held.

    `notes` say how it was understood. `reading_doubts` say how else it could be read. `warnings`
    repeat those, and add the reasons to doubt that it is one sample.
    """

    name: str
    sha256: str
    sheet: str | None
    columns: dict[str, str]
    unused: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    reading_doubts: tuple[str, ...] = ()


def example_path(name: str) -> Path:
    """Find a sample file that ships with the package.

    Parameters
    ----------
    name
        Such as "pumps.csv".

    Returns
    -------
    pathlib.Path

    Examples
    --------
    >>> import lifecap
    >>> lifecap.example_path("pumps.csv").is_file()
    True
    """
    return EXAMPLES / checks.one_of(
        "The example", name, sorted(p.name for p in EXAMPLES.glob("*.csv"))
    )


def read_sample(
    path: Any,
    *,
    group_size: int = 1,
    layout: str | None = None,
    columns: Mapping[str, str | int] | None = None,
    by: str | Sequence[str | int] | None = None,
    mode_column: str | int | None = None,
    sheet: str | int | None = None,
    lines: str | None = None,
    failure_code: str | int | None = None,
    survivor_code: str | int | None = None,
    decimal: str | None = None,
    time_format: str | None = None,
    as_of: Any = None,
    counts: str | None = None,
    encoding: str | None = None,
    returns: str | None = None,
    ignore: str | Sequence[str | int] | None = None,
    all_failed: bool = False,
) -> Sample:
    """Read a sample from a text file, a workbook or a data frame.

    Most files need no keyword. Where one is needed, the error names it as an option of the command.

    Parameters
    ----------
    path
        A path, an open file or a pandas DataFrame.
    group_size
        The units in each group of a first-failure test.
    layout
        The kind of table, where the columns leave doubt. The manual's page on files lists them.
    columns
        Maps roles, such as time, status and count, to a heading, a column number or "none".
    by
        The column or columns of lots or stresses, for a `GroupedSample`.
    mode_column
        The column with each failure's cause, for a `FailureModeSample`.
    sheet, lines
        The sheet of a workbook, and the lines to read, such as "1-20,25-".
    failure_code, survivor_code
        The status that means a failure, or a unit that did not fail. Several take commas.
    decimal
        "point" or "comma".
    time_format
        "dmy", "mdy" or "ymd" for dates; "h:mm" or "m:ss" for clock times.
    as_of
        When the units without an end date were last seen running.
    counts
        "cumulative" or "separate": whether counts are running totals.
    encoding
        That of a text file, such as "cp1251".
    returns
        In a warranty chart, a return failed "within" its period (the default), or at its "exact"
        end.
    ignore
        The columns that do not bear on the lives. They get no role, and raise no doubt.
    all_failed
        Declares that no unit survived, where the file leaves doubt.

    Returns
    -------
    Sample
        Its `source` says how the file was understood, and lists any `reading_doubts`.

    Raises
    ------
    DataError
        For an ambiguous or invalid file, with the line at fault.

    Examples
    --------
    >>> import lifecap
    >>> pumps = lifecap.read_sample(lifecap.example_path("pumps.csv"))
    >>> pumps.summary.units, pumps.source.columns["time"]
    (40, "'hours'")
    """
    sample, file = read_input(**locals())
    for warning in file.warnings:
        warnings.warn(warning, LifecapWarning, stacklevel=2)
    return sample


def read_input(path: Any, **keywords: Any) -> tuple[Sample, InputFile]:
    """`read_sample`, with a record of the file in place of warnings."""
    options = Options.checked(keywords)
    name, sheet = _name_of(path), None
    try:
        report_progress(f"Reading {name}")
        readings, sha256 = _open(path, options)
        if options.lines:
            readings = [
                replace(r, rows=partial(_within, r, options.lines), text=None) for r in readings
            ]
        header = _find_table(readings, options)
        sheet = header.reading.sheet
        table = Table(header, options)
        account_for_rows(table)
        table.take_options()
        table.layout = choose_layout(table)
        judge(table)
        account_for_appearance(table)
        account_for_sheets(table, readings)
        sample = build_sample(table)
        warn_of_pooling(table)
    except FileError as error:
        place = f", sheet {sheet!r}" if sheet else ""
        place += f", line {error.line}" if error.line else ""
        raise DataError(f"{name}{place}: {printable(error.cause)}.") from None
    labels = {role: table.used[role].label for role in (*ROLES, "mode") if role in table.used}
    if table.labels:
        labels["groups"] = " and ".join(column.label for column in table.labels.values())
    doubts = [printable(text) for text in dict.fromkeys(table.doubts)]
    warned = [*doubts, *map(printable, dict.fromkeys(table.warnings))]
    sample.source = InputFile(
        name,
        sha256,
        sheet,
        labels,
        tuple(column.label for column in table.unused),
        tuple(map(printable, dict.fromkeys(table.notes))),
        tuple(f"{name}: {text}" for text in warned),
        tuple(text[0].upper() + text[1:] for text in doubts),
    )
    return sample, sample.source


def _find_table(readings: list[Reading], options: Options) -> Header:
    is_named = options.layout == "warranty"
    if not is_named and (options.layout or "time" in options.columns):
        return find_header(readings, options.columns)
    chart = find_chart(readings, is_named=is_named)
    if chart and not is_named:
        raise FileError(
            "the counts form a triangle, so the rows seem to be shipments and not units. For a "
            "chart of shipments and returns, say --layout warranty; if a column holds lives, name "
            "it with --time-column",
            chart.line,
        )
    return chart or find_header(readings, options.columns)


def printable(text: str) -> str:
    """Text that cannot move a terminal's cursor or fail to encode."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _name_of(data: Any) -> str:
    if isinstance(data, str | os.PathLike):
        return printable(os.fsdecode(data))
    if frames.is_frame(data):
        return "The data frame"
    if hasattr(data, "read"):
        name = getattr(data, "name", None)
        return printable(name) if isinstance(name, str) else "The open file"
    raise LifecapError(
        f"A path, an open file or a pandas DataFrame is needed, not {type(data).__name__}. "
        "For arrays, use CompleteSample(times) or another of the sample classes."
    )


def _open(data: Any, options: Options) -> tuple[list[Reading], str]:
    if frames.is_frame(data):
        reading = frames.frame_reading(data)
        return [reading], frames.digest(reading)
    content = source.read_content(Path(data) if isinstance(data, str | os.PathLike) else data)
    raw = content.encode(errors="replace") if isinstance(content, str) else content
    if raw.startswith((source.ZIP_MARK, source.XLS_MARK)):
        # Imported here, so that text files are read sooner.
        from lifecap.files.workbooks.sheets import sheet_readings

        readings = sheet_readings(raw, options.sheet)
    else:
        readings = source.text_readings(content, options.encoding)
    return readings, hashlib.sha256(raw).hexdigest()


def _within(reading: Reading, ranges: Sequence[range]) -> Rows:
    last = max(own.stop for own in ranges)
    for line, cells in reading.rows():
        if line >= last:
            return
        if any(line in own for own in ranges):
            yield line, cells
