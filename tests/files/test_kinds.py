"""Variations of each kind of file. A bar stands for a line break."""

import io
import re
import shlex
from collections import Counter

import pytest

import lifecap
from lifecap.files.reader import read_input
from units import INF, lives, units_of

UNITS = [(310, 1), (455, 1), (520, 0), (640, 1), (705, 1), (790, 0), (880, 1), (960, 0)]
TIMES = [time for time, _ in UNITS]
CENSORED = lives([t for t, s in UNITS if s], [t for t, s in UNITS if not s])
INSPECTED = Counter({(0, 100): 2, (100, 200): 3, (200, 300): 4, (300, INF): 11})


def table(heading, failed, running=None, tail=""):
    """The eight units, from a row's form for a failure and for a survivor."""
    rows = [
        (failed if s or running is None else running).format(t=t, s=s, i=i, two=1 + i % 2)
        for i, (t, s) in enumerate(UNITS, 1)
    ]
    return "|".join([heading, *rows]) + tail


def read(text, advice=""):
    words, options = shlex.split(advice), {"columns": {}}
    for flag, value in zip(words[::2], words[1::2], strict=True):
        if (role := re.fullmatch(r"--(\w+)-column", flag)) and role[1] != "mode":
            options["columns"][role[1]] = value
        else:
            options[flag[2:].replace("-", "_")] = value
    return read_input(io.StringIO(text.replace("|", "\n") + "\n"), **options)


STATUSES = """Condition/Broken/Working, Test end/Fracture/Run-out, Runout//x, Run-out?/no/yes,
Runout/0/1, Notes//did not fail, Failed/x/, Still running?/no/yes, Censored/FALSE/TRUE,
Censored (1=yes)/0/1, Status 1=suspended 2=failed/2/1, Code [F=failed; R=runout]/F/R,
Status (failed = 0)/0/1, Flag (1 - survived)/0/1, Cause/Wear/none, Failure Mode/Leak/End of test,
Zustand/ausgefallen/läuft, Type/Exact/Right, Outcome/Failed - seal/Suspended (sold)"""
LIVES = """Kilocycles, Odometer (km), Life [10^6 rev], Flight hours, Actuations, Betriebsstunden,
Months in service, Nf, Cycle count, TTF_hrs, Mileage at removal, Widgets made, Running hours"""
HARMLESS = """Frequency (Hz)/20, Test frequency/30, No./{i}, Number/{i}, Units/h, R/-1, Entry/{i},
Test date/2024-01-0{i}, Start time/0{i}:30, Weight (kg)/1{i}, Repair hours/{i}.5, Year/200{i}"""
TAILS = [
    "|Mean,657.5,",
    "||Average,657.5,0.6|Std. Dev.,220,|Min,310,|Max,960,",
    "|Total,5260,5",
    "||,5260,",
    "|Média,657.5,",
    "||Statistic,Value|Mean,657.5|Median,672",
    "||Tested by J. Smith on rig 4",
]


def entries(text):
    return [entry.split("/") for entry in re.split(r",\s", text)]


READ = [
    *((table(f"Hours,{h}", "{t}," + a, "{t}," + b), CENSORED) for h, a, b in entries(STATUSES)),
    *((table(f"Serial,{h},Status", "41{i}7,{t},{s}"), CENSORED) for (h,) in entries(LIVES)),
    *((table(f"{h},Hours,Status", v + ",{t},{s}"), CENSORED) for h, v in entries(HARMLESS)),
    *((table(f"Hours,{h}", "{t}," + v), lives(TIMES)) for h, v in entries(HARMLESS)),
    *((table("ID,Hours,Status", "S{i},{t},{s}", tail=tail), CENSORED) for tail in TAILS),
    *((table("Hours", "{t}", m), CENSORED) for m in ("{t}+", "> {t}", "{t}s", "{t} (runout)")),
    (table("ID,Hours,Status", "SUM-{i},{t},{s}", "GP-{i},{t},{s}"), CENSORED),
    (table("Remark,Hours,Status", ",{t},1", "average wear,{t},0"), CENSORED),
    (table("Life,Status", "{t} h,{s}"), CENSORED),
    (table("Duration,Status", "{t}:00:00,{s}"), CENSORED),
    (table("Status: 0 = failed|Hours,Status", "{t},0", "{t},1"), CENSORED),
    (table("Hours,Status|h,0=failed", "{t},0", "{t},1"), CENSORED),
    (table("Life test|Load (kN):,12|Units,8||ID,Hours,Status", "S{i},{t},{s}"), CENSORED),
    (table("# time status", "{t:.18e} {s:.18e}"), CENSORED),
    (table("Hours,Failed,Suspended", "{t},1,0", "{t},0,1"), CENSORED),
    (table("Unit,Failure time,Suspension time", "U{i},{t},", "U{i},,{t}"), CENSORED),
    (table("Unit,Failure time,Censoring time", "U{i},{t},1000", "U{i},,{t}"), CENSORED),
    (table("State F or S,Time to F or S,Subset ID", "F,{t},A", "S,{t},A"), CENSORED),
    *(
        (f"{headings}|310,520|455,790|640,960|705,|880,", CENSORED)
        for headings in ("Failed (h),Survived (h)", "Broken,Runouts", "Failed,Running|Hours,Hours")
    ),
    *(
        (f"From,To,Qty|0,100,2|100,200,3|200,300,4|300,{end},11", INSPECTED)
        for end in ("-1", "Inf", "still running", "none", "*", ">300", "-999", "99999")
    ),
    ("Hours,Count|<100,2|100-200,3|200-300,4|>300,11", INSPECTED),
    ("Lower,Upper,Type,n|100,100,L,2|100,200,I,3|200,300,I,4|300,300,R,2|300,300,R,9", INSPECTED),
    ("Time,Failures (cumulative),Removed|0,0,0|100,2,0|200,5,0|300,9,11", INSPECTED),
    ("Inspection time,Failures,Removed|0,,|100,2,|200,3,|300,4,11", INSPECTED),
    ("Inspection time,Failed,Survived|100,2,18|200,3,15|300,4,11", INSPECTED),
    ("Hours,At risk,Failures|100,20,2|200,18,3|300,15,4", INSPECTED),
    ("Hours,Failures,Removed,Remaining|100,2,0,18|200,3,0,15|300,4,0,11", INSPECTED),
    ("From,To,Failed,Suspended|0,100,2,0|100,200,3,0|200,300,4,11", INSPECTED),
    (
        "Lot,time,failures,removed|A,100,2,0|A,200,1,0|A,300,4,5|B,100,0,0|B,200,2,0|B,300,0,6",
        INSPECTED,
    ),
    ("Installed,Removed|13/01/2020,01/02/2020|01/02/2020,01/03/2020", lives([19, 29])),
    (
        "In service,Failed on,Last seen|1 Jan 2020,4-Mar-20,|2 Jan 2020,,2020-01-09",
        lives([63], [7]),
    ),
    ("Start time,End time|2020-01-01 08:00,2020-01-02T20:00:00", lives([1.5])),
    ("Cycles,Status,Cum. % failed|100,F,10|200,S,|300,F,25", lives([100, 300], [200])),
    ("Hours,Status|1.234,1|2,1|3.456,0", lives([1.234, 2], [3.456])),
    ("time,status,removed|1,1,2|3,1,0|5,0,4", lives([1, 3], [1, 1, 5, 5, 5, 5])),
]


@pytest.mark.parametrize(("text", "expected"), READ)
def test_a_file_with_one_sensible_reading_is_read(text, expected):
    assert units_of(read(text)[0]) == expected


ASKED = [
    (table("Hours,Cause", "{t},Wear", "{t},"), "--status-column 2 --survivor-code blank", CENSORED),
    (table("Hours,Cause", "{t},Wear", "{t},"), "--status-column none", lives(TIMES)),
    (
        table("Hours,Remark", "{t},leak", "{t},OK at end of test"),
        "--status-column 2 --survivor-code 'ok at end of test'",
        CENSORED,
    ),
    (
        table("Hours,Reason for removal", "{t},Bearing", "{t},Scheduled"),
        "--status-column 2 --survivor-code scheduled",
        CENSORED,
    ),
    (table("Hours,d", "{t},{s}"), "--status-column 2", CENSORED),
    (table("Frequency,Cycles,Status", "20,{t},{s}"), "--count-column none", CENSORED),
    (table("Hours,Status,Count", "{t},{s},{i}"), "--count-column none", CENSORED),
    ("Hours,Status,k|5,1,1|7,1,1|9,0,12", "--count-column 3", lives([5, 7], [9] * 12)),
    (table("Start,Time,Status", "{i},{t},{s}"), "--start-column none", CENSORED),
    ("Start,Time|1,5|2,9", "--start-column 1 --end-column 2 --layout durations", lives([4, 7])),
    ("Start,Time|1,5|2,9", "--start-column 1 --layout intervals", {(1, 5): 1, (2, 9): 1}),
    ("Start,End,Status|1,5,F|2,9,S", "--layout durations", lives([4], [7])),
    ("Start,End,Status|1,5,F|2,9,S", "--entry-column 1 --time-column 2", lives([5], [9])),
    ("Start,End|1990,2005|2001,2004", "--layout durations", lives([15, 3])),
    ("Start,End|1/2/2020,1/3/2020", "--time-format dmy", lives([29])),
    ("Start,End|1/2/2020,1/3/2020", "--time-format mdy", lives([1])),
    (
        "Installed,Removed|43845,44259|43864,44888",
        "--start-column 1 --end-column 2 --layout durations",
        lives([414, 1024]),
    ),
    ("Duration|1:30|2:15", "--time-format h:mm", lives([1.5, 2.25])),
    ("Cycles\tStatus|950\tF|12.500\tS", "--decimal comma", lives([950], [12500])),
    ("Time,Total failures,Removed|100,2,0|200,5,0|300,9,11", "--counts cumulative", INSPECTED),
    ("Hours,Failed,Suspended|100,2,0|200,3,0|300,4,11", "--layout inspections", INSPECTED),
    ("Hours,Failed,Suspended|1,2,0|2,3,1", "--layout right-censored", lives([1, 1, 2, 2, 2], [2])),
    ("Hours,Suspended|1,2|3,0|4,1", "--removed-column 2", lives([1, 3, 4], [1, 1, 4])),
    ("Hours,Cumulative failures|1,2|2,3", "--count-column 2", lives([1, 1, 2])),
    ("ID,Hours|a,5|b,7||Lot B|ID,Hours|c,6|d,9", "--lines 1-3", lives([5, 7])),
    ("ID,Hours|a,5|b,7||Lot B|ID,Hours|c,6|d,9", "--lines 4-", lives([6, 9])),
]


@pytest.mark.parametrize(("text", "advice", "expected"), ASKED)
def test_a_doubt_is_refused_with_advice_that_gives_the_right_answer(text, advice, expected):
    with pytest.raises(lifecap.DataError, match=re.escape(advice)):
        read(text)
    assert units_of(read(text, advice)[0]) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("Life,Status", "{t} h,1", "{t} days,0"), "line 4: 'Life' mixes units"),
        (table("Life,Unit,Status", "{t},h,1", "{t},d,0"), "line 4: .*mix units"),
        ("Start (h),End (days)|1,2", "convert them to one unit"),
        (table("Failure year,Status", "200{i},{s}"), "calendar years"),
        (table("Time,Cycles", "1{i}:30:00,{t}"), "'Time' and 'Cycles'"),
        (table("Stress,N", "{two}00,{t}00"), "'Stress' and 'N'"),
        (table("Hours,Status (0 = kaputt)", "{t},{s}"), "--failure-code"),
        (
            table("Hours,Status,Mode", "{t},F,Seal", "{t},F,Suspended"),
            "line 4: .*says that the unit failed",
        ),
        ("ID,Hours,Condition,Qty|A1,n/a,Failed,1|A2,5,Failed,2", "line 2: 'Hours' holds 'n/a'"),
        ("Installed,Failed|1988,2009|1990,2007|1992,2018", "calendar years"),
        ("Cycles,Count (x1000)|150,5|300,6", "is scaled"),
        ("Hours,Status|5,F|7+,F", "line 3: .*contradicts"),
        ("Hours|5|7*|9||* grip failure", "line 3: .*grip failure"),
        ("ID,Hours|a,5|b,6|Survivors,|c,9", "line 4: .*head the rows"),
        ('Hours,Note|5,"leak|6,|7,3" pipe|8,', "line 2: a quotation mark"),
        ("Installed,Failed|2020-01-01,|2020-01-01,2020-02-01", "line 2: .*--as-of"),
        ("Hours,Percent failed|100,5|200,12|300,30|400,55", "share that had failed"),
        ("entry,time,status|0,5,1|7,6,1", "line 3: entry must lie before"),
        ("entry,time,removed|1,5,1|2,6,0", "progressive layout has no use for 'entry'"),
        ("time,status,removed|1,0,2|3,1,0", "line 2: .*only the last"),
    ],
)
def test_what_cannot_be_a_sample_is_refused_with_its_cause(text, message):
    with pytest.raises(lifecap.DataError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "advice", "warning"),
    [
        (table("Hours,Temp (C)", "{t},{two}5"), "", "--accelerate 'Temp (C):LAW:USE'"),
        (table("Hours,Rig", "{t},{two}"), "", "lifecap compare FILE --by Rig"),
        (table("Hours,Cause", "{t},Seal", "{t},Shaft"), "", "--mode-column Cause"),
        (table("Hours,State", "{t},failed", "{t},running"), "--layout complete", "'State' was not"),
        (table("Hours,Sample size", "{t},20"), "", "20 units, but the rows hold 8"),
        (table("Hours", "{t}", tail="||The other 12 were still running"), "", "other 12"),
    ],
)
def test_an_answer_warns_of_what_it_pooled_or_passed_over(text, advice, warning):
    sample, file = read(text, advice)
    assert units_of(sample) == lives(TIMES)
    assert [warning in own for own in file.warnings] == [True]


@pytest.mark.parametrize(("heading", "value"), entries(HARMLESS))
def test_a_harmless_column_is_named_without_a_warning(heading, value):
    file = read(table(f"{heading},Hours,Status", value + ",{t},{s}"))[1]
    assert (file.unused, file.warnings) == ((repr(heading),), ())


def test_an_unlabelled_mean_is_warned_of_and_the_advice_leaves_it_out():
    text = table("Hours", "{t}", tail="|657.5")
    assert "holds the mean of those above it; --lines 1-9" in read(text)[1].warnings[0]
    assert units_of(read(text, "--lines 1-9")[0]) == lives(TIMES)


@pytest.mark.parametrize(
    ("advice", "message"),
    [
        ("--layout durations", "needs a column for the start"),
        ("--layout right-censored --start-column 2", "needs a time column"),
        ("--time-column 1 --end-column 2", "not both"),
    ],
)
def test_options_that_do_not_suit_the_file_are_refused(advice, message):
    with pytest.raises(lifecap.DataError, match=message):
        read("Hours,x|5,1|7,3", advice)


def test_labels_split_long_form_inspections_and_are_numbers_by_the_files_rules():
    text = "kV;time;failures;removed|1,5;10;0;0|1,5;20;0;9|2,25;10;4;0|2,25;30;2;1"
    sample, file = read(text, "--by kV")
    assert sample.numbers("kV").tolist() == [1.5, 2.25]
    assert units_of(sample.groups["1,5",]) == {(20, INF): 9}
    assert units_of(sample.groups["2,25",]) == {(0, 10): 4, (10, 30): 2, (30, INF): 1}
    assert not file.warnings
    with pytest.raises(lifecap.DataError, match="line 3: 'T' mixes units"):
        read("T,Hours|85 C,5|185 F,6", "--by T")[0].numbers("T")
    with pytest.raises(lifecap.DataError, match=r"no column 'lot'.*the headings are 'kV', 'time'"):
        read(text, "--by lot")


def test_a_mode_column_gives_each_cause_and_may_be_the_status_too():
    sample = read("entry,Hours,Why|0,5,Seal|1,6,shaft|2,7,running|0,8,seal", "--mode-column Why")[0]
    assert {cause: units_of(own) for cause, own in sample.modes.items()} == {
        "Seal": lives([5, 8], [6, 7]),
        "shaft": lives([6], [5, 7, 8]),
    }
    assert sample.modes["shaft"].entry.tolist() == [0, 1, 2, 0]
    with pytest.raises(lifecap.DataError, match="line 2: failure modes need exact failure times"):
        read("time,failures,removed,mode|5,2,0,a|9,1,4,b", "--mode-column mode")
