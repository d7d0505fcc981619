"""A workbook is read as it is shown, and nothing that it hides changes an answer silently."""

import datetime
import io
import subprocess
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest

import lifecap
from lifecap.files.reader import read_input
from lifecap.files.workbooks.survey import shows_date
from oracles import ROOT
from units import INF, lives, units_of

EXPECTED = lives([310, 455, 640], [520])
ROWS = [["Hours", "Status"], [310, "F"], [455, "F"], [520, "S"], [640, "F"]]
OLD = ROOT / "tests/data/old_workbook.xls"


def xlsx(rows, change=None, formats=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, code in (formats or {}).items():
        book.active[cell].number_format = code
    if change:
        change(book.active)
    book.save(file := io.BytesIO())
    file.seek(0)
    return file


def ods(*rows):
    spaces = "".join(
        f' xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content{spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="A">{"".join(rows)}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    file.seek(0)
    return file


def row(*cells, more=""):
    cells = [c if str(c).startswith("<") else cell(c) for c in cells]
    return f"<table:table-row {more}>{''.join(cells)}</table:table-row>"


def cell(value, shown=None, more=""):
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    text = f"<text:p>{shown or value}</text:p>"
    return f"<table:table-cell office:value-type={kind} {more}>{text}</table:table-cell>"


def read(file, **options):
    sample, record = read_input(file, **options)
    return units_of(sample), " ".join(record.warnings)


@pytest.mark.parametrize("code", ['0"+"', "0.0\\+", "#,##0+", '">"0', 'General"*"', '0" (runout)"'])
def test_a_number_format_that_adds_a_mark_makes_a_survivor(code):
    assert read(xlsx([r[:1] for r in ROWS], formats={"A4": code})) == (EXPECTED, "")


def test_a_format_that_shows_words_for_codes_is_read_as_shown():
    rows = [ROWS[0], *([time, int(status == "S")] for time, status in ROWS[1:])]
    for code in ('"Suspended";;"Failed"', '[=0]"Failed";[=1]"Suspended"'):
        assert read(xlsx(rows, formats={f"B{line}": code for line in range(2, 6)}))[0] == EXPECTED


def test_a_format_of_the_whole_column_is_an_ornament_but_a_mixed_one_is_refused():
    assert read(xlsx(ROWS, formats={f"A{n}": '0" Bh."' for n in range(2, 6)}))[0] == EXPECTED
    with pytest.raises(lifecap.DataError, match=r"line 4: .*520#.*number format"):
        read(xlsx(ROWS, formats={"A4": '0"#"'}))
    with pytest.raises(lifecap.DataError, match="mixes units"):
        read(xlsx(ROWS, formats={"A2": '0" days"', "A3": '0" h"'}))


def test_durations_are_hours():
    rows = [ROWS[0], *([datetime.timedelta(hours=time), status] for time, status in ROWS[1:])]
    assert read(xlsx([*rows, [datetime.time(1, 30), "F"]]))[0] == EXPECTED + lives([1.5])


@pytest.mark.parametrize(("end", "message"), [("=A2+50", "formula"), ("#DIV/0!", "error")])
def test_an_end_without_a_value_is_not_an_open_end(end, message):
    with pytest.raises(lifecap.DataError, match=f"line 2: 'end' .*{message}"):
        read(xlsx([["start", "end"], [100, end], [200, 300]]))


def test_hidden_rows_are_read_with_a_warning_and_can_be_left_out():
    def file():
        return xlsx(ROWS, lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))

    units, warnings = read(file())
    assert units == EXPECTED
    assert "hidden rows were read with the others: line 3" in warnings
    assert read(file(), lines="1-2,4-") == (lives([310, 640], [520]), "")


def test_a_hidden_sheet_is_named_as_hidden():
    def hide(sheet, rows):
        for own in rows:
            other = sheet.parent.worksheets[1:] or [sheet.parent.create_sheet("Shown")]
            other[0].append(own)
        sheet.parent.active, sheet.sheet_state = 1, "hidden"

    assert "hidden sheet 'Sheet'" in read(xlsx(ROWS, lambda sheet: hide(sheet, [["Read me"]])))[1]
    with pytest.raises(lifecap.DataError, match=r"'Sheet' \(hidden\) and 'Shown'.*--sheet"):
        read(xlsx(ROWS, lambda sheet: hide(sheet, ROWS)))


def test_a_sheet_that_may_hold_the_survivors_is_warned_of():
    def add(sheet):
        other = sheet.parent.create_sheet("Suspensions")
        other.append([900])

    assert "'Suspensions' was not read, but may hold survivors" in read(xlsx(ROWS, add))[1]


def test_a_merged_label_covers_its_rows_but_a_merged_count_is_refused():
    rows = [[*own, extra] for own, extra in zip(ROWS, ["Lot", 2, None, 3, 3], strict=True)]
    sample = lifecap.read_sample(xlsx(rows, lambda sheet: sheet.merge_cells("C2:C3")), by="Lot")
    assert units_of(sample.groups["2",]) == lives([310, 455])
    rows[0][2] = "Qty"
    with pytest.raises(lifecap.DataError, match="line 2: 'Qty' has a merged cell"):
        read(xlsx(rows, lambda sheet: sheet.merge_cells("C2:C3")))
    with pytest.raises(lifecap.DataError, match="line 2: 'end' has a merged cell"):
        read(xlsx([["start", "end"], [5], [1, 2]], lambda sheet: sheet.merge_cells("A2:B2")))


def test_statistics_beside_the_table_cost_it_no_row():
    beside = [[], [None, "Total", 1925], [None, "Mean", 481.25], [], [None, "n", 4]]
    assert read(xlsx([a + b for a, b in zip(ROWS, beside, strict=True)])) == (EXPECTED, "")


def test_an_old_workbook_gives_its_marks_dates_and_hidden_rows():
    units, warnings = read(OLD, sheet="Marks")
    assert (units, "line 3" in warnings) == (EXPECTED, True)
    units, warnings = read(OLD, sheet="Dates")
    assert (units, "merged" in warnings) == (EXPECTED, True)
    assert "formulas without a value" in read(OLD, sheet="Formulas")[1]


def test_an_open_document_gives_its_marks_repeats_and_hidden_rows():
    units, warnings = read(
        ods(
            row("Hours"),
            row(310, more='table:number-rows-repeated="2"'),
            row(cell(1520.5, "1,520.5+"), more='table:visibility="collapse"'),
            row("<table:table-cell/>", more='table:number-rows-repeated="1048000"'),
        )
    )
    assert units == {(310, 310): 2, (1520.5, INF): 1}
    assert "hidden rows were read with the others: line 4" in warnings
    with pytest.raises(lifecap.DataError, match=r"line 2: .*formula"):
        read(ods(row("start", "end"), row(1, '<table:table-cell table:formula="of:=1+1"/>')))


_CAPPED = """
import resource, sys
from lifecap.files.reader import read_input
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for path in sys.argv[1:]:
    try:
        read_input(path)
    except ValueError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")
def test_small_files_that_span_huge_sheets_are_refused_under_a_memory_cap(tmp_path):
    wide, many = 'table:number-columns-repeated="900"', 'table:number-rows-repeated="{}"'
    files = {
        "cells": xlsx(ROWS, lambda sheet: sheet.cell(1_000_000, 900, 1)),
        "columns": xlsx(ROWS, lambda sheet: sheet.cell(1, 16_000, 1)),
        "rows": ods(row("time"), row(1, more=many.format(10**9))),
        "spans": ods(row("time"), row(cell(1, more=wide), more=many.format(10**6))),
        "text": ods(row("time"), row("x" * 100_000, more=many.format(10**6))),
    }
    for name, file in files.items():
        (tmp_path / name).write_bytes(file.read())
    words = [sys.executable, "-c", _CAPPED, *(tmp_path / name for name in files)]
    output = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    assert ["more than" in line for line in output.splitlines()] == [True] * len(files)


def test_a_data_frame_and_an_open_file_follow_the_same_rules():
    frame = pd.DataFrame(ROWS[1:], columns=ROWS[0]).assign(Lot=["a", "a", "b", "b"])
    with pytest.warns(lifecap.LifecapWarning, match="'Lot' holds 'a', 'b'"):
        sample = lifecap.read_sample(frame)
    assert (units_of(sample), sample.source.unused) == (EXPECTED, ("'Lot'",))
    start = pd.Timestamp("2020-01-01")
    dated = frame.assign(Start=start, End=start + pd.to_timedelta(frame.pop("Hours"), "D"))
    timed = frame.assign(Life=(dated.End - start) / 24, Status=frame.Status == "F")
    text = timed.to_csv()
    for data in (
        dated,
        timed,
        timed.set_index("Life"),
        io.StringIO(text),
        io.BytesIO(text.encode()),
    ):
        assert read(data)[0] == EXPECTED
    assert read(pd.Series([3.0, 1.25]))[0] == lives([3, 1.25])
    with pytest.raises(lifecap.DataError, match="The data frame, line 3: 'time' is empty"):
        read(pd.DataFrame({"time": [1, None, 3], "status": [1, 1, 0]}))
    with pytest.raises(lifecap.LifecapError, match="not list"):
        read([1, 2])


@pytest.mark.parametrize(
    ("code", "is_date"),
    [("[h]:mm;[Red]-[h]:mm", False), ('[h]:mm" elapsed"', False), ("[Red]DD.MM.YY h:mm", True)],
)
def test_only_a_day_or_a_year_makes_a_format_a_date(code, is_date):
    assert shows_date(code) == is_date
