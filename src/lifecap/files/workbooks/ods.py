"""Surveys the sheets of an OpenDocument spreadsheet, whose rows and cells may stand for many."""

import re
import zipfile
from datetime import timedelta

from lifecap.files.cells import to_cell
from lifecap.files.source import UNSTORED
from lifecap.files.workbooks.survey import Attributes, Survey, check_cells, local, walk

_CELLS = ("table-cell", "covered-table-cell")
# The text that a cell shows, around its number.
_SHOWN = re.compile(r"([^\d.,-]*)(?:-?[\d.,][\d.,\s'’]*(?:[eE][-+]?\d+)?)?(.*)", re.DOTALL)


def survey_sheets(archive: zipfile.ZipFile) -> list[Survey]:
    surveyor = _Surveyor()
    walk(archive, "content.xml", surveyor.start, surveyor.end, surveyor.text)
    return surveyor.surveys


class _Surveyor:
    def __init__(self) -> None:
        self.surveys: list[Survey] = []
        self.lines, self.columns = range(1, 1), range(0)
        self.cell: Attributes | None = None
        self.shown, self.in_comment = "", False
        # Repeats make a small file large, so what they unpack to is counted.
        self.cells_before = self.characters = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local(tag)
        if tag == "p":
            return
        own = {local(key): value for key, value in attributes.items()} if attributes else {}
        if tag in _CELLS or tag == "table-column":
            self.columns = _next(self.columns, own.get("number-columns-repeated"))
            if tag != "table-column":
                self.cell, self.shown = own, ""
            elif own.get("visibility", "visible") != "visible":
                self.surveys[-1].appearance.hidden_columns.append(self.columns)
        elif tag == "table-row":
            self.lines, self.columns = _next(self.lines, own.get("number-rows-repeated")), range(0)
            if own.get("visibility", "visible") != "visible":
                self.surveys[-1].appearance.hidden_lines.append(self.lines)
        elif tag == "table":
            self.cells_before += sum(s.lines * s.columns for s in self.surveys[-1:])
            self.surveys.append(Survey())
            self.lines, self.columns = range(1, 1), range(0)
        elif tag == "annotation":
            self.in_comment = True
        elif tag == "s":
            self.characters += int(own.get("c", 1)) * len(self.lines) * len(self.columns)

    def text(self, text: str) -> None:
        if self.cell is not None and not self.in_comment:
            self.shown += text

    def end(self, tag: str) -> None:
        if tag.endswith("annotation"):
            self.in_comment = False
        if self.cell is None or not tag.endswith("table-cell"):
            return
        cell, survey, self.cell = self.cell, self.surveys[-1], None
        line, column = self.lines[0], self.columns[0]
        height, width = (
            cell.get("number-rows-spanned", "1"),
            cell.get("number-columns-spanned", "1"),
        )
        if (height, width) != ("1", "1"):
            area = range(line, line + int(height)), range(column, column + int(width))
            survey.appearance.merged.append(area)
        kind, shown = cell.get("value-type"), self.shown.strip()
        if not (kind or shown or "formula" in cell or any("value" in key for key in cell)):
            return
        if self.lines[-1] > survey.lines or self.columns.stop > survey.columns:
            survey.lines, survey.columns = self.lines[-1], max(survey.columns, self.columns.stop)
            survey.check_size()
            check_cells(self.cells_before + survey.lines * survey.columns)
        self.characters += (
            len(self.shown + cell.get("string-value", "")) * len(self.lines) * len(self.columns)
        )
        check_cells(self.characters // 25)

        target, entry = survey.replaced, None
        if kind == "error" or ("formula" in cell and shown.startswith(("#", "Err:"))):
            entry = "#ERROR"
        elif "formula" in cell and not shown and not any(key.endswith("value") for key in cell):
            # A formula that gives empty text has no type either, but it says "" somewhere.
            entry = None if '""' in cell["formula"] else UNSTORED
        elif not kind:
            entry = shown or None
        elif kind == "time":
            entry = _clock(cell.get("time-value", ""))
        elif kind == "float" and shown != cell.get("value") and (match := _SHOWN.fullmatch(shown)):
            before, after = (part.replace('"', "").strip() for part in match.groups())
            if (before or after) and not shown.startswith("#"):
                digits = "0" * (shown != match[1])
                target, entry = survey.formats, f'"{before}"{digits}"{after}"'
        if entry is not None:
            target.update(((r, c), entry) for r in self.lines for c in self.columns)


def _next(last: range, repeats: str | None) -> range:
    return range(last.stop, last.stop + max(1, int(repeats or 1)))


def _clock(duration: str) -> str:
    """PT36H05M00S as 36:05:00."""
    match = re.fullmatch(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?", duration)
    if not match:
        return duration
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
    return str(to_cell(timedelta(days, seconds, minutes=minutes, hours=hours)))
