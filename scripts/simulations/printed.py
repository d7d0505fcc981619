"""Judges a paper's printed values against a simulation: its true values first, and then its
measures cell by cell and column by column."""

import csv
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from lifecap import checks
from lifecap.errors import LifecapError
from scripts.job import Job
from scripts.papers.judging import DIFFERS, ROUNDING, Entry, half_digit, judge
from scripts.papers.pooling import compare
from scripts.simulations.summary import read_rows

KEYS = ("life", "case", "design", "method", "measure")
TRUTH, NOT_COMPARED = "truth", "not compared"
_SHARES = ("coverage", "lower_coverage", "upper_coverage", "power")
_KEPT = ("table", "cell", "printed", "rebuilt", "mc_se", "replications", "tolerance", "verdict")

Place = tuple[str, ...]


@dataclass(frozen=True)
class Printed:
    """A value with all its printed digits, and the paper's count of replications behind it."""

    text: str
    replications: int | None


def read_printed(
    path: str, choices: Mapping[str, Sequence[str]], replications: int | None = None
) -> dict[Place, Printed]:
    """Each value by its keys. A key with a single choice needs no column."""
    try:
        with Path(path).open(encoding="utf-8-sig", newline="") as file:
            lines = [[cell.strip() for cell in line] for line in csv.reader(file)]
    except (UnicodeDecodeError, csv.Error) as error:
        raise LifecapError(f"{path} is not a CSV file in UTF-8: {error}") from None
    header, printed = lines[0] if lines else [], {}
    needed = [key for key in KEYS if len(choices[key]) > 1] + ["value"]
    if missing := [key for key in needed if key not in header]:
        raise LifecapError(f"{path} has no column {missing[0]}. It needs {', '.join(needed)}.")
    for number, line in enumerate(lines[1:], 2):
        if not any(line):
            continue
        try:
            if len(line) != len(header):
                raise LifecapError(f"It has {len(line)} cells, and the heading {len(header)}.")
            row = {key: choices[key][0] for key in KEYS} | dict(zip(header, line, strict=True))
            if (place := _place(row, choices)) in printed:
                raise LifecapError("An earlier line gives the same measure.")
            count = None if row["measure"] == TRUTH else _count(row, replications)
            printed[place] = Printed(_checked(row["value"], row["measure"]), count)
        except LifecapError as error:
            raise LifecapError(f"{path}, line {number}: {error}") from None
    if not printed:
        raise LifecapError(f"{path} holds no values.")
    return printed


def _place(row: Mapping[str, str], choices: Mapping[str, Sequence[str]]) -> Place:
    """A true value belongs to no design or method."""
    checks.one_of("The measure", row["measure"], [*choices["measure"], TRUTH])
    keys = KEYS[:2] if row["measure"] == TRUTH else KEYS[:4]
    found = [checks.one_of(f"The {key}", row[key], choices[key]) for key in keys]
    return (*found, *[""] * (4 - len(found)), row["measure"])


def _count(row: Mapping[str, str], otherwise: int | None) -> int:
    if text := row.get("replications"):
        if not (text.isdecimal() and int(text) > 1):
            raise LifecapError(f"The replications must be a whole number above 1, not {text!r}.")
        return int(text)
    if otherwise is None:
        raise LifecapError("It needs its replications, as printed.replications gives none.")
    return otherwise


def _checked(text: str, measure: str) -> str:
    value = checks.finite("The value", text := text.replace("−", "-"))
    if measure in _SHARES and not 0 <= value <= 1:
        raise LifecapError(f"The {measure} must be a share from 0 to 1, not {text}.")
    return text


def main(job: Job) -> None:
    rebuilt = {tuple(row[key] for key in KEYS): row for row in read_rows(job.inputs[0])}
    true_values = {place[:2]: row["truth"] for place, row in rebuilt.items()}
    settings = job.settings
    printed = read_printed(settings["file"], settings["choices"], settings.get("replications"))
    truths = [
        _judge_truth(_table(place), own.text, true_values.get(place[:2], ""))
        for place, own in printed.items()
        if place[-1] == TRUTH
    ]
    entries = [_entry(p, own, rebuilt.get(p)) for p, own in printed.items() if p[-1] != TRUTH]
    # Noise is wide enough for the measures of another quantity to pass, so they get no verdict.
    other = {row["table"] for row in truths if row["verdict"] == DIFFERS}
    entries = [replace(entry, sd=None) if entry.table in other else entry for entry in entries]
    cells, columns = compare(entries, settings["false_alarm"])
    for entry, row in zip(entries, cells, strict=True):
        row["printed_replications"] = entry.printed_replications
        row |= {"verdict": NOT_COMPARED, "tolerance": None} if entry.table in other else {}
    kept = (*_KEPT, "printed_replications")
    job.write_table("comparison.csv", ({k: row.get(k) for k in kept} for row in truths + cells))
    job.write_table("columns.csv", ({k: row[k] for k in row if k != "paper"} for row in columns))


def _judge_truth(table: str, printed: str, truth: str) -> dict[str, Any]:
    """Papers also cut digits off instead of rounding, which moves a value towards 0."""
    row = judge(Entry("", table, TRUTH, printed, truth), 0)
    if truth and float(truth) * float(printed) > 0:
        is_cut = 0 <= abs(float(truth)) - abs(float(printed)) < 2 * half_digit(printed)
        row |= {"verdict": ROUNDING} if is_cut else {}
    return row


def _table(place: Place) -> str:
    return ", ".join(filter(None, place[:2]))


def _entry(place: Place, printed: Printed, row: Mapping[str, str] | None) -> Entry:
    """The designs have independent samples, so a method's measure over them is a column."""
    (design, method, measure), count = place[2:], printed.replications or 0
    head = ("", _table(place), f"{design}: {method} {measure}", printed.text)
    if row is None or not row["mc_se"]:
        return Entry(*head, printed_replications=count)
    answered = int(row["replications"]) - int(row["failed"])
    spread = float(row["mc_se"]) * math.sqrt(answered)
    if measure in _SHARES:
        # A run that saw no rare event has no spread, but the two runs together do.
        share = (answered * float(row["value"]) + count * float(printed.text)) / (answered + count)
        spread = max(spread, math.sqrt(share * (1 - share)))
    rebuilt = (row["value"], row["mc_se"], str(answered))
    return Entry(*head, *rebuilt, spread, count, column=f"{method} {measure}")
