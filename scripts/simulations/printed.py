"""Judges a paper's printed values against a study's table, cell by cell and column by column."""

import csv
import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from lifecap import checks
from lifecap.errors import LifecapError
from scripts.job import Job
from scripts.papers.judging import Entry
from scripts.papers.pooling import compare
from scripts.simulations.summary import read_rows

KEYS = ("life", "case", "design", "method", "measure")
_SHARES = ("coverage", "lower_coverage", "upper_coverage", "power")

Place = tuple[str, ...]


def read_printed(path: str, choices: Mapping[str, Sequence[str]]) -> dict[Place, str]:
    """Each value as printed, by its keys. A key with a single choice needs no column."""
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
            place = tuple(checks.one_of(f"The {key}", row[key], choices[key]) for key in KEYS)
            if place in printed:
                raise LifecapError("An earlier line gives the same measure.")
            printed[place] = _checked(row["value"].replace("−", "-"), row["measure"])
        except LifecapError as error:
            raise LifecapError(f"{path}, line {number}: {error}") from None
    if not printed:
        raise LifecapError(f"{path} holds no values.")
    return printed


def _checked(text: str, measure: str) -> str:
    value = checks.finite("The value", text)
    if measure in _SHARES and not 0 <= value <= 1:
        raise LifecapError(f"The {measure} must be a share from 0 to 1, not {text}.")
    return text


def main(job: Job) -> None:
    rebuilt = {tuple(row[key] for key in KEYS): row for row in read_rows(job.inputs[0])}
    printed = read_printed(job.settings["file"], job.settings["choices"])
    entries = [
        _entry(place, text, rebuilt.get(place), job.settings["replications"])
        for place, text in printed.items()
    ]
    kept = ("table", "cell", "printed", "rebuilt", "mc_se", "replications", "tolerance", "verdict")
    cells, columns = compare(entries, job.settings["false_alarm"])
    job.write_table("comparison.csv", ({key: row[key] for key in kept} for row in cells))
    job.write_table("columns.csv", ({k: row[k] for k in row if k != "paper"} for row in columns))


def _entry(place: Place, printed: str, row: Mapping[str, str] | None, count: int) -> Entry:
    """The designs have independent samples, so a method's measure over them is a column."""
    life, case, design, method, measure = place
    head = ("", ", ".join(filter(None, (life, case))), f"{design}: {method} {measure}", printed)
    if row is None or not row["mc_se"]:
        return Entry(*head)
    answered = int(row["replications"]) - int(row["failed"])
    spread = float(row["mc_se"]) * math.sqrt(answered)
    if measure in _SHARES:
        # A run that saw no rare event has no spread, but the two runs together do.
        share = (answered * float(row["value"]) + count * float(printed)) / (answered + count)
        spread = max(spread, math.sqrt(share * (1 - share)))
    rebuilt = (row["value"], row["mc_se"], str(answered))
    return Entry(*head, *rebuilt, spread, count, column=f"{method} {measure}")
