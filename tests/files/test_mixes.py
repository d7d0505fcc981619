"""Known samples, written in random mixes of the forms, come back the same or are refused."""

import csv
import datetime
import io
import string
from collections import Counter

import numpy as np
import openpyxl
import pandas as pd

import lifecap
from lifecap.files.reader import read_input
from units import lives, units_of

FILES = 400
TIME_HEADINGS = ["time", "Hours", "Operating hours", "Kilocycles", "Life (km)", "Cycles to failure"]
STATUSES = [
    ("status", 1, 0),
    ("Condition", "Failed", "In service"),
    ("State F or S", "F", "S"),
    ("Status (0 = failed)", 0, 1),
    ("Failure mode", "Seal", "Suspended"),
    ("Cause", "Wear", ""),
    ("Runout", "", "x"),
    ("Censored", "no", "yes"),
    ("censor", 0, 1),
    ("E", 1, 0),
    ("Remark", "", "still running"),
    ("event", "1.000e+00", "0.000e+00"),
]
EXTRAS = {
    "Serial": lambda rng, row: f"SN{4100 + 7 * row}",
    "No.": lambda rng, row: row + 1,
    "Frequency (Hz)": lambda rng, row: 20,
    "Test date": lambda rng, row: f"2024-03-{rng.integers(10, 29)}",
    "Comment": lambda rng, row: rng.choice(["", "", "noisy", "see photo, p. 3", "average wear"]),
    "Lot": lambda rng, row: rng.choice(["A", "B", "C"]),
    "Rig": lambda rng, row: int(rng.integers(1, 3)),
    "Temperature": lambda rng, row: int(rng.choice([85, 125])),
    "Diameter (mm)": lambda rng, row: round(rng.normal(5, 0.1), 2),
    "Load (kN)": lambda rng, row: round(rng.normal(12, 0.3), 1),
    "Operator": lambda rng, row: rng.choice(["Max", "Ann", "SD"]),
    "x": lambda rng, row: int(rng.integers(1, 500)),
}


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def letters(rng):
    return "".join(rng.choice(list(string.ascii_lowercase), 7))


def columns_for(rng, times, failed):
    """The lives in one of the forms, as headings with their cells."""
    heading, pairs = pick(rng, TIME_HEADINGS), list(zip(times, failed, strict=True))
    name, yes, no = pick(rng, STATUSES)
    status = {name: [yes if own else no for own in failed]}
    match pick(rng, ["status", "status", "status", "marks", "apart", "ends", "dates", "clock"]):
        case "marks":
            mark = pick(rng, ["{}+", "{}*", ">{}"])
            return {heading: [time if own else mark.format(time) for time, own in pairs]}
        case "apart":
            other = pick(rng, ["Still running", "Suspension time"])
            return {
                "Time to failure": [time if own else "" for time, own in pairs],
                other: ["" if own else time for time, own in pairs],
            }
        case "ends":
            end = pick(rng, ["", -1, "inf", "running"])
            return {"lower": times, "upper": [time if own else end for time, own in pairs]}
        case "dates":
            form = pick(rng, ["%Y-%m-%d %H:%M", "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p"])
            starts = [datetime.datetime(2020, *rng.integers(1, 13, 2)) for _ in times]
            ends = [a + datetime.timedelta(b) for a, b in zip(starts, times, strict=True)]
            dates = {"Installed": starts, "End date": ends}
            return {h: [date.strftime(form) for date in own] for h, own in dates.items()} | status
        case "clock":
            return {"Duration": [f"{int(t)}:{t % 1 * 60:02.0f}:00" for t in times]} | status
    return {heading: times} | status


def random_file(rng, unknown=0.0):
    """`unknown` is the share of the headings that are random letters."""
    size = rng.integers(4, 25)
    times = (np.ceil(rng.weibull(2, size) * pick(rng, [200, 3000])) / pick(rng, [1, 4])).tolist()
    times = [int(time) if time.is_integer() else time for time in times]
    failed = [True, False, *(rng.random(size - 2) < 0.6)]
    columns, counts = columns_for(rng, times, failed), np.ones(size, int)
    if rng.random() < 0.3:
        counts = rng.choice([1, 1, 2, 3, 40], size)
        columns[pick(rng, ["Qty", "Number in State", "No. of units", "Frequency"])] = (
            counts.tolist()
        )
    for heading in rng.choice(list(EXTRAS), rng.integers(4), replace=False):
        # A row with a serial number is one unit, unless a known heading says otherwise.
        if not (unknown and heading == "Serial" and counts.max() > 1):
            columns[str(heading)] = [EXTRAS[heading](rng, row) for row in range(size)]
    headings = [str(heading) for heading in rng.permutation(list(columns))]
    rows = [[columns[heading][row] for heading in headings] for row in rng.permutation(size)]
    if unknown:
        headings = [letters(rng) if rng.random() < unknown else heading for heading in headings]
    flags = np.repeat(failed, counts)
    expected = lives(
        np.repeat(times, counts)[flags].tolist(), np.repeat(times, counts)[~flags].tolist()
    )
    return save(rng, headings, rows, times), expected


def save(rng, headings, rows, times):
    kind = pick(rng, [",", ",", ";", "\t", "xlsx", "frame"])
    if kind == "frame":
        return pd.DataFrame(rows, columns=headings)
    if rng.random() < 0.3 and set(headings[1:]) & set(TIME_HEADINGS):
        mean = [round(np.mean(times), 2) if h in TIME_HEADINGS else "" for h in headings[1:]]
        rows = [*rows, *[[]] * rng.integers(2), ["Mean", *mean]]
    rows = [["Pump test 7"], []] * rng.integers(2) + [headings, *rows]
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append([None if cell == "" else cell for cell in row])
        book.save(file := io.BytesIO())
        return io.BytesIO(file.getvalue())
    if kind == ";":
        rows = [
            [str(c).replace(".", ",") if "No" not in str(c) else c for c in row] for row in rows
        ]
    csv.writer(text := io.StringIO(), delimiter=kind).writerows(rows)
    return io.BytesIO(text.getvalue().encode(pick(rng, ["utf-8", "utf-8-sig", "utf-16"])))


def test_a_random_mix_of_forms_is_read_right_or_refused(capsys):
    refused = 0
    for seed in range(FILES):
        file, expected = random_file(np.random.default_rng(seed))
        try:
            assert units_of(read_input(file)[0]) == expected, f"seed {seed}"
        except lifecap.DataError:
            refused += 1
    share = refused / FILES
    with capsys.disabled():
        error = (share * (1 - share) / FILES) ** 0.5
        print(f"\nRefused {share:.1%} (standard error {error:.1%}) of {FILES} random files.")
    # Three of the twelve statuses are ambiguous on purpose, and five forms in eight have one.
    assert 0.1 < share < 0.3


def test_under_headings_of_random_letters_no_misreading_is_silent(capsys):
    outcomes = Counter()
    for seed in range(FILES):
        file, expected = random_file(np.random.default_rng(seed), (0.4, 1)[seed % 2])
        try:
            sample, source = read_input(file)
        except lifecap.DataError:
            outcomes["refused"] += 1
            continue
        assert source.reading_doubts or units_of(sample) == expected, f"seed {seed}"
        outcomes["doubted" if source.reading_doubts else "read"] += 1
    with capsys.disabled():
        print(f"\nOf {FILES} files with random headings: {dict(outcomes)}.")
    assert outcomes["read"] > FILES / 5
