"""Opens a workbook, within limits, and gives each sheet's rows as they are shown."""

import io
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from lifecap.files import source
from lifecap.files.cells import as_text, to_cell
from lifecap.files.codes import meaning_of
from lifecap.files.source import UNSTORED, Cell, FileError, Reading, Rows
from lifecap.files.vocabulary import is_unit
from lifecap.files.workbooks import ods, xlsx
from lifecap.files.workbooks.survey import Survey, check_cells, shown_with
from lifecap.files.workbooks.xls import OldWorkbook


@contextmanager
def _blamed_on_file(cause: str) -> Iterator[None]:
    try:
        yield
    except (FileError, KeyboardInterrupt, SystemExit):
        raise
    # A damaged workbook can raise nearly anything, even a Rust panic, which is no Exception.
    except BaseException as error:
        raise FileError(cause.format(str(error)[:100] or type(error).__name__)) from None


def sheet_readings(content: bytes, wanted: str | None) -> list[Reading]:
    is_old = content.startswith(source.XLS_MARK)
    cause = (
        "this Excel file is damaged or has a password ({}); save it as xlsx or CSV"
        if is_old
        else "this is not a readable xlsx or ods workbook ({})"
    )
    with _blamed_on_file(cause):
        book = OldWorkbook(content) if is_old else _ZippedWorkbook(content)
        names = book.names
        if wanted is not None:
            names = [name for name in book.names if name.casefold() == wanted.casefold()]
            names = names or [n for place, n in enumerate(book.names, 1) if str(place) == wanted]
            if not names:
                titles = ", ".join(map(repr, book.names))
                raise FileError(f"there is no sheet {wanted!r}; --sheet can be {titles}")
        readings, cells = [], 0
        for name in names:
            survey, values = book.load(name)
            check_cells(cells := cells + survey.lines * survey.columns)
            grid = _as_shown(
                survey, values, isinstance(book, _ZippedWorkbook) and book.awaits_calculation
            )
            readings.append(Reading(partial(_rows, grid), sheet=name, appearance=survey.appearance))
    return readings


class _ZippedWorkbook:
    """An xlsx or ods file, which is surveyed first since the library sets itself no limits."""

    def __init__(self, content: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(entry.file_size for entry in archive.infolist()) > source.MAX_UNPACKED_BYTES:
            limit = source.MAX_UNPACKED_BYTES // 10**6
            raise FileError(f"the workbook unpacks to more than {limit} MB; save it as CSV")
        self.package, self.surveys = xlsx.Package(archive), []
        if "content.xml" in self.package.members:
            self.surveys = ods.survey_sheets(archive)
        elif "xl/workbook.xml" in self.package.members:
            self.package.check_strings()
        else:
            raise ValueError("it is another kind of archive")
        self.awaits_calculation = self.package.awaits_calculation
        self.book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [own for own in self.book.sheets_metadata if own.typ == SheetTypeEnum.WorkSheet]
        self.names = [own.name for own in sheets]
        self.hidden = {own.name for own in sheets if own.visible != SheetVisibleEnum.Visible}

    def load(self, name: str) -> tuple[Survey, Iterator[list[Any]]]:
        survey = self.surveys[self.names.index(name)] if self.surveys else self.package.survey(name)
        survey.appearance.is_hidden = name in self.hidden
        return survey, iter(self.book.get_sheet_by_name(name).to_python(skip_empty_area=False))


def _rows(grid: list[list[Cell]]) -> Rows:
    return enumerate(grid, 1)


def _as_shown(
    survey: Survey, values: Iterator[list[Any]], awaits_calculation: bool
) -> list[list[Cell]]:
    grid = list(values)
    for row in grid:
        row[:] = [value if type(value) is float else to_cell(value) for value in row]
        row += [""] * (survey.columns - len(row))
    grid += [[""] * survey.columns for _ in range(survey.lines - len(grid))]
    # Some programs that cannot calculate store 0 for every formula.
    stored = {grid[line - 1][column] for line, column in survey.formulas}
    missing = ("", 0.0) if awaits_calculation and stored <= {"", 0.0} else ("",)
    for line, column in survey.formulas:
        if grid[line - 1][column] in missing:
            grid[line - 1][column] = UNSTORED
    for (line, column), text in survey.replaced.items():
        grid[line - 1][column] = text
    _add_formats(survey, grid)
    area = 0
    for lines, columns in survey.appearance.merged:
        covered = grid[lines.start : lines.stop - 1] if columns.start < survey.columns else []
        check_cells(area := area + len(covered))
        for row in covered:
            row[columns.start] = grid[lines.start - 1][columns.start]
    return grid


def _add_formats(survey: Survey, grid: list[list[Cell]]) -> None:
    """Write out the text that formats add, unless it is the same ornament on a whole column."""
    shown: dict[int, dict[int, tuple[str, bool, str]]] = defaultdict(dict)
    known: dict[tuple[str, Cell], tuple[str, bool, str]] = {}
    for (line, column), code in survey.formats.items():
        value = grid[line - 1][column]
        if isinstance(value, float):
            key = code, value if "[" in code else float(value != 0)
            shown[column][line] = known[key] = known.get(key) or shown_with(code, value)
        elif value[:1].isdigit() and ":" in value and (mark := code.rstrip('"')[-1:]) in "+*":
            grid[line - 1][column] = value + mark
    for column, cells in shown.items():
        forms = {form for form in cells.values() if form[1]}
        texts = {text for before, _, after in forms for text in (before, after) if text}
        is_mark = any(
            set(text) & set("+*<>≤≥†→") or (meaning_of(text) and text != "s") for text in texts
        )
        is_whole_column = sum(
            isinstance(row[column], float) and row[column] != 0 for row in grid
        ) <= len(cells)
        is_ornament = (
            len(forms) <= 1 and not is_mark and (is_whole_column or all(map(is_unit, texts)))
        )
        for line, (before, has_digits, after) in cells.items():
            value = grid[line - 1][column]
            if not has_digits and meaning_of(before):
                grid[line - 1][column] = before
            elif has_digits and (before or after) and not is_ornament:
                # The exponent keeps 1.250 from being taken for a thousand and more.
                digits = as_text(value) + "e0" * (
                    "." in as_text(value) and "e" not in as_text(value)
                )
                grid[line - 1][column] = f"{before}{digits}{' ' * after[:1].isalpha()}{after}"
            else:
                continue
            survey.appearance.formatted.add(column)
