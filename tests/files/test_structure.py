"""Files whose values, not their headings, show how to read them. A bar is a line break."""

import csv
import io
import json
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

import lifecap
from lifecap.cli.main import lifecap as command
from lifecap.files.reader import read_input
from units import INF, units_of

FOLDER = Path(__file__).parents[1] / "data/structure"
CASES = list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines()))


def run(words, file, *more):
    words = [str(FOLDER / file) if word == "FILE" else word for word in shlex.split(words)]
    return CliRunner().invoke(command, [*words, *more], catch_exceptions=False)


def value(result, key):
    assert result.exit_code == 0, result.output
    found = json.loads(result.stdout)
    for part in key.split("."):
        found = len(found) if part == "#" else found[part]
    return found


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_file_is_read_right_or_refused_or_doubted(case):
    result = run(case["command"], case["file"], "--json")
    if result.exit_code and case["outcome"] != "read":
        assert case["names"] in result.output.partition(case["file"])[2]
    elif case["outcome"] == "say":
        assert case["names"] in " ".join(value(result, "reading_doubts"))
    else:
        assert value(result, case["key"]) == pytest.approx(float(case["value"]), rel=2e-3)


@pytest.mark.parametrize(
    ("file", "advice"),
    [
        ("entry_heading.csv", "--entry-column 1"),
        ("min_max_hours.csv", "--entry-column 2 --time-column 3"),
        ("warranty_triangle.csv", "--layout warranty --returns exact"),
        ("constant_flag.csv", "--status-column 2"),
        ("two_lives.csv", "--time-column 3"),
    ],
)
def test_the_advice_gives_the_right_value_and_leaves_no_doubt(file, advice):
    case = next(case for case in CASES if case["file"] == file)
    result = run(f"{case['command']} {advice}", file, "--json")
    assert value(result, case["key"]) == pytest.approx(float(case["value"]), rel=2e-3)
    assert value(result, "reading_doubts") == []


def test_an_answer_opens_with_its_doubt_in_one_line_until_an_option_settles_it():
    lines = run("fit FILE --family weibull", "runouts.csv").stdout.splitlines()
    assert re.fullmatch(r"Check the reading: .* share the largest time, 5000000, .*", lines[0])
    assert (
        lines[1]
        == run("fit FILE --family weibull --all-failed", "runouts.csv").stdout.split("\n")[0]
    )


def read(text, **options):
    return read_input(io.StringIO(text.replace("|", "\n")), **options)[0]


def renamed(file, headings):
    return "|".join([headings, *(FOLDER / file).read_text().splitlines()[1:]])


def objection(text, **options):
    try:
        return "doubt: " + " ".join(read(text, **options).source.reading_doubts)
    except lifecap.DataError as error:
        return f"refusal: {error}"


@pytest.mark.parametrize(
    ("file", "headings", "expected"),
    [
        ("constant_flag.csv", "hours,zepsuty", "refusal: .*'zepsuty'.*--all-failed"),
        ("entry_heading.csv", "vek_vstup,vek_vystup,status", "refusal: .*--entry-column 1"),
        ("entry_heading.csv", "qx,months,status", "doubt: .*--entry-column 1"),
        ("entry_heading.csv", "months,qx,status", "doubt: .*--entry-column 1"),
        ("entry_heading.csv", "months_in,months_out,status", "refusal: .*--entry-column 1"),
        ("inspected_once.csv", "hours,badane,zepsute", "refusal: .*inspected-once"),
        ("lot_summary.csv", "Lot,Temp,Hours,Qty,zepsute", "refusal: .*inspected-once"),
        ("lot_summary.csv", "Partia,Temp,Hours,sztuk,Failed", "doubt: .*inspected-once"),
        ("constant_flag.csv", "hours,defect", "refusal: .*'defect'"),
        ("constant_flag.csv", "hours,unit broke", "refusal: .*'unit broke'"),
        ("lot_summary.csv", "Lot,Temp,Hours,n,r", "doubt: .*inspected-once"),
        ("min_max_hours.csv", "id,idle hours,operating hours,failed", "doubt: .*--entry-column 2"),
        ("repairs.csv", "maszyna,days,status", "doubt: 'maszyna' repeats"),
        ("repairs.csv", "machine,days,status", "doubt: 'machine' repeats"),
        ("two_lives.csv", "age,size,qzx,status", "doubt: .*'qzx'"),
        ("warranty_triangle.csv", "a,b,c,d,e", "refusal: .*--layout warranty"),
    ],
)
def test_other_words_meet_the_same_objection(file, headings, expected):
    assert re.match(expected, objection(renamed(file, headings)))


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("hours,stan|310,zepsuty|455,sprawny|520,zepsuty", "stan"),
        ("hours,status,ile|310,1,1|455,1,2|520,1,1|610,0,3", "ile"),
        ("hours,broke|310,0|455,0|520,0", "broke"),
        ("hours,trasig|310,nej|455,nej|520,nej", "trasig"),
        (renamed("repairs.csv", "serial,days,status"), "serial"),
    ],
)
def test_an_ignored_column_raises_no_doubt(text, column):
    assert repr(column) in objection(text)
    source = read(text, ignore=column).source
    assert (source.warnings, source.unused) == ((), (repr(column),))


def test_counts_that_do_not_thin_out_may_be_lots_that_all_survived():
    assert "45 units share" in objection("hours,pcs|1000,77|1500,80|2000,45")
    assert objection("hours,pcs|100,3|200,5|300,12|400,7|500,2") == "doubt: "


def test_rows_that_are_named_as_lots_are_never_read_as_single_failures():
    text = "Lot,Hours,qx,zy|A,1000,77,0|B,1000,80,2|C,2000,45,0"
    assert re.match("refusal: .*inspected-once", objection(text))


def test_ordinary_covariates_raise_no_doubt_and_share_one_warning():
    rows = [
        f"{300 + 71 * i},{i % 2},{'AB'[i % 2]},{85 + 40 * (i > 5)},{i % 3 + 5}" for i in range(12)
    ]
    source = read("|".join(["hours,status,lot,temperature,qzx", *rows])).source
    assert (source.reading_doubts, len(source.warnings)) == ((), 1)


def test_all_failed_is_refused_for_a_file_that_marks_survivors():
    assert "against --all-failed" in objection("hours|310|455+", all_failed=True)


LOTS = {(0, 500): 1, (500, INF): 76, (1000, INF): 77, (0, 2000): 1, (2000, INF): 76}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Lot,Hours,Qty,Failed|A,500,77,1|B,1000,77,0|C,2000,77,1", {}),
        ("Lot,Hours,Sample size,Failures|A,500,77,1|B,1000,77,0|C,2000,77,1", {}),
        ("Hours,Tested,Failures|500,77,1|1000,77,0|2000,77,1", {"layout": "inspected-once"}),
        ("Hours,Passed,Failed|500,76,1|1000,77,0|2000,76,1", {"layout": "inspected-once"}),
    ],
)
def test_each_lot_is_other_units(text, options):
    sample = read(text, **options)
    assert (units_of(sample), sample.source.reading_doubts) == (LOTS, ())


def test_one_size_at_rising_times_is_read_as_one_lot_with_a_doubt():
    sample = read("Hours,Sample size,Failures|500,77,1|1000,77,0|2000,77,1")
    assert units_of(sample) == {(0, 500): 1, (1000, 2000): 1, (2000, INF): 75}
    assert "inspected-once" in sample.source.reading_doubts[0]


def test_labels_that_differ_by_a_full_stop_are_kept_apart_and_pointed_out():
    sample = read("hours,maker|5,Acme Inc.|6,Acme Inc|7,Bolt", by="maker")
    assert len(sample.groups) == 3
    assert "'Acme Inc.', 'Acme Inc'" in sample.source.reading_doubts[0]
