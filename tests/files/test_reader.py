"""Files as people save them give the clean file's sample, or a message that settles the doubt."""

import codecs
import zipfile

import numpy as np
import openpyxl
import pytest

import lifecap
from lifecap.files import source

CLEAN = "time,status\n12.5,1\n1900.25,0\n23,1\n31,1\n"


@pytest.fixture
def read(tmp_path):
    def read(content, name="test.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return lifecap.read_sample(path, **options)

    return read


def held(sample):
    data = sample.observations
    times = np.exp(data.log_time[0]).round(9)
    return [part.tolist() for part in (times, data.failed[0], data.survived[0])]


EXPECTED = [[12.5, 23, 31, 1900.25], [1, 1, 1, 0], [0, 0, 0, 1]]
VARIANTS = {
    "clean": CLEAN,
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "code page": f"Prüfung bei 85 °C\n{CLEAN}".encode("cp1252"),
    "Windows lines": CLEAN.replace("\n", "\r\n"),
    "old Mac lines": CLEAN.replace("\n", "\r"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "spaces": CLEAN.replace(",", "   "),
    "title and blank rows": "Pump test, week 12\n\n" + CLEAN.replace("\n", "\n,\n"),
    "extra columns": 'id,Status,note,TIME\na,1,,12.5\nb,0,"x, y",1900.25\nc,1,,23\nd,1,,31\n',
    "unsorted": "time,status\n31,1\n23,1\n1900.25,0\n12.5,1\n",
    "letters": "Time to failure (h),F/S\n12.5,F\n1900.25,s\n23,f\n31,F\n",
    "words": "Hours,State\n12.5,failed\n1900.25,Suspended\n23,FAILED\n31,Failure\n",
    "thousands": CLEAN.replace("1900.25", '"1,900.25"'),
    "counts": "time,status,Qty\n12.5,1,1\n1900.25,0,1\n23,1,1\n31,1,1\n40,1,0\n",
    "intervals": "start,end\n12.5,12.5\n1900.25,\n23,23\n31,31\n",
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_each_way_of_saving_gives_the_same_sample(read, variant):
    assert held(read(VARIANTS[variant])) == EXPECTED


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


ROWS = [["Test 7"], [], ["Time", "Status"], [12.5, 1], ["1900.25", 0], [23, True], [31, "F"]]


def test_a_workbook_with_one_sheet_of_data_needs_no_option(tmp_path):
    path = workbook(tmp_path / "a.xlsx", Notes=[["read me"]], Data=ROWS)
    assert held(lifecap.read_sample(path)) == EXPECTED


def test_two_sheets_of_data_need_a_choice_and_errors_name_the_sheet(tmp_path):
    path = workbook(tmp_path / "a.xlsx", A=[["time"], [1], ["soon"]], B=ROWS)
    with pytest.raises(lifecap.DataError, match="--sheet"):
        lifecap.read_sample(path)
    with pytest.raises(lifecap.DataError, match="sheet 'A', line 3"):
        lifecap.read_sample(path, sheet="A")
    assert held(lifecap.read_sample(path, sheet="b")) == EXPECTED


@pytest.mark.parametrize(
    ("content", "option", "settled", "failures"),
    [
        ('time\n"1,234"\n"2,500"\n', "--decimal", {"decimal": "point"}, [1234, 2500]),
        ("time;status\n1,234;1\n2,500;1\n", "--decimal", {"decimal": "comma"}, [1.234, 2.5]),
        ("time;status\n1.234;1\n", "--decimal", {"decimal": "comma"}, [1234]),
        ("time,censored\n1,1\n2,0\n", "--failure-code", {"failure_code": 0}, [2]),
        ("time,status\n1,1\n2,2\n", "--failure-code", {"failure_code": 2}, [2]),
        ("hours,cycles\n4,50\n6,70\n", "--time-column", {"columns": {"time": "cycles"}}, [50, 70]),
        ("time,flag\n1,1\n2,0\n", "--status-column", {"columns": {"status": 2}}, [1]),
        ("3,1\n4,0\n", "headings", {"columns": {"time": 1, "status": 2}}, [3]),
        ("n,time\n1,5\n2,6\n3,7\n", "--count-column", {"columns": {"count": "none"}}, [5, 6, 7]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(
    read, content, option, settled, failures
):
    with pytest.raises(lifecap.DataError, match=option):
        read(content)
    times, failed, _ = held(read(content, **settled))
    assert [time for time, count in zip(times, failed, strict=True) if count] == failures


@pytest.mark.parametrize(
    ("content", "layout", "units"),
    [
        ("4\n5\n", "complete", 2),
        ("time,removed\n1,2\n3,0\n", "progressive", 4),
        ("Inspection time,Failed,Withdrawn\n1,2,0\n3,1,4\n", "inspections", 7),
        ("start,end,count\n,5,2\n5,,1000000000\n", "intervals", 1_000_000_002),
    ],
)
def test_the_headings_tell_the_layout(read, content, layout, units):
    summary = read(content).summary
    assert (summary.layout, summary.units) == (layout, units)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "holds no data"),
        ("time,status\n", "line 1: there are no data"),
        ("time\n1\n\n\nabc\n", "line 5: 'time' holds 'abc'"),
        ("time\n1\nnan\n", "line 3"),
        ("time\n1\n1e999\n", "line 3: time must be a finite"),
        ("time\n10\n20?\n", "line 3: .*not a number"),
        ("time,status\n1,1\n2,5,1\n", "line 3: the row has 3 cells"),
        ('time,status\n1,1\n2,"1\n3,1\n', "line 3: a quotation mark"),
        ("time,removed\n5,0\n3,1\n", "line 3: .*must not decrease"),
        ("time,status,count\n5,1,-1\n", "line 2: count must be a whole"),
        ("a,b\n1,2\n", "no heading names a time column"),
        (b"\x89PNG\r\n\x1a\n\x00\x01" + bytes(range(256)), "not a text file"),
        (b"\xd0\xcf\x11\xe0old", "save it as xlsx"),
        (b"PK\x03\x04broken", "not a readable xlsx"),
    ],
)
def test_bad_files_name_the_file_the_line_and_the_cause(read, content, message):
    with pytest.raises(lifecap.DataError, match=rf"test\.csv.*{message}"):
        read(content)


def test_a_group_size_is_refused_where_it_would_be_ignored(read):
    with pytest.raises(lifecap.DataError, match="--group-size needs"):
        read(CLEAN, group_size=2)


def test_files_beyond_the_limits_are_refused_unread(tmp_path, read, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(source.MAX_BYTES + 1)
    with pytest.raises(lifecap.DataError, match="200 MB"):
        lifecap.read_sample(tmp_path / "huge.csv")
    with pytest.raises(lifecap.DataError, match="5,000,000 rows"):
        read("time\n" + "1\n" * (source.MAX_ROWS + 1))
    monkeypatch.setattr(source, "MAX_UNPACKED_BYTES", 10**6)
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", bytes(2 * 10**6))
    with pytest.raises(lifecap.DataError, match="unpacks to more than 1 MB"):
        lifecap.read_sample(tmp_path / "packed.xlsx")


def test_a_damaged_file_is_read_or_refused_but_never_crashes(read):
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(400):
        content = bytearray(CLEAN.encode())
        for place in rng.integers(len(content), size=rng.integers(1, 4)):
            content[place] = rng.choice(list(b'\n\t ,;."-e01x\xff\x00'))
        try:
            outcomes.add(read(bytes(content)).summary.units > 0)
        except lifecap.DataError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
