"""Reads the old binary Excel format, through xlrd, which also gives its formats and hidden rows."""

import io
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from lifecap.files.workbooks.survey import Survey, adds_text, shows_date


class OldWorkbook:
    def __init__(self, content: bytes) -> None:
        import xlrd

        self.xlrd = xlrd
        self.book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        self.names: list[str] = self.book.sheet_names()
        self.codes = [
            self.book.format_map[xf.format_key].format_str or "" for xf in self.book.xf_list
        ]

    def load(self, name: str) -> tuple[Survey, Iterator[list[Any]]]:
        sheet = self.book.sheet_by_name(name)
        survey = Survey(lines=sheet.nrows, columns=sheet.ncols)
        look = survey.appearance
        look.is_hidden = bool(sheet.visibility)
        look.hidden_lines = [
            range(r + 1, r + 2) for r, own in sheet.rowinfo_map.items() if own.hidden
        ]
        look.hidden_columns = [
            range(c, c + 1) for c, own in sheet.colinfo_map.items() if own.hidden
        ]
        look.merged = [(range(a + 1, b + 1), range(c, d)) for a, b, c, d in sheet.merged_cells]
        marking = {place for place, code in enumerate(self.codes) if adds_text(code)}
        rows = []
        for line, cells in enumerate(sheet.get_rows(), 1):
            rows.append([self._value(cell) for cell in cells] + [""] * (sheet.ncols - len(cells)))
            for column, cell in enumerate(cells):
                if cell.xf_index in marking:
                    survey.formats[line, column] = self.codes[cell.xf_index]
                if cell.ctype == self.xlrd.XL_CELL_TEXT and not cell.value:
                    look.empty_formulas.add(column)
        return survey, iter(rows)

    def _value(self, cell: Any) -> Any:
        if cell.ctype == self.xlrd.XL_CELL_ERROR:
            return "#ERROR"
        if cell.ctype == self.xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype != self.xlrd.XL_CELL_DATE:
            return cell.value
        if not shows_date(self.codes[cell.xf_index]):
            return timedelta(seconds=round(cell.value * 86_400, 3))
        return self.xlrd.xldate_as_datetime(cell.value, self.book.datemode)
