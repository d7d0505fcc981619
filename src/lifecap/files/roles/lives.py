"""Finds the columns that hold the lives: a time, two bounds or two dates."""

import re

import numpy as np

from lifecap.files.columns import Column
from lifecap.files.dates import holds_dates
from lifecap.files.ledger import Ledger
from lifecap.files.roles.ends import find_ends, judge_ends_beside_time
from lifecap.files.roles.time_column import check_calendar, find_apart, find_time, find_unnamed
from lifecap.files.vocabulary import Grade, time_grade


def find_lives(ledger: Ledger) -> None:
    used, named = ledger.used, ledger.options.columns
    wants_ends = ledger.options.layout in ("intervals", "durations")
    wants_ends |= {"start", "end"} <= named.keys() or ("end" in named and "time" not in named)
    if "time" in used and (wants_ends or {"start", "end"} & used.keys()):
        if "end" in used or ledger.suggested("end"):
            raise ledger.doubt("name either a time column, or a start and an end, but not both")
        used["end"] = used.pop("time")
        wants_ends = True
    if not wants_ends:
        find_apart(ledger)
        find_time(ledger)
    if "time" not in used:
        find_ends(ledger)
    if not wants_ends and not {"time", "start", "end"} & used.keys():
        find_unnamed(ledger)
    if "time" not in used and (missing := [r for r in ("start", "end") if r not in used]):
        if missing == ["start"] and not wants_ends and not holds_dates(used["end"]):
            raise ledger.doubt(
                f"there is an end, {used['end'].label}, but no start. Name one with "
                f"--start-column; or, if the end is the life, say {used['end'].option('time')}"
            )
        raise ledger.doubt(
            f"the {ledger.options.layout or 'intervals'} layout needs a column for the "
            f"{missing[0]}; add it, or name it with --{missing[0]}-column"
        )
    entries = ledger.suggested("entry", "number", "clock")
    ledger.choose(
        "entry", [c for c in entries if not (c.is_serial and c.values[0] == 1) and not c.is_years]
    )
    if "time" in used:
        _find_survivors(ledger)
        check_calendar(ledger, used["time"])
        judge_ends_beside_time(ledger)


def _find_survivors(ledger: Ledger) -> None:
    """A column named for survivors may hold their times, or count them."""
    time = ledger.used["time"]
    has_counts = any(c.is_whole and not c.is_binary for c in ledger.suggested("failures"))
    has_counts |= "failures" in ledger.used or ledger.options.layout in (
        "inspections",
        "progressive",
    )
    for column in ledger.suggested("survivors", "number", "clock"):
        if not ledger.is_open("survivors") or (column.is_binary and column.kind == "number"):
            continue
        is_timed = time_grade(column.heading) > Grade.NONE or column.kind == "clock"
        has_gaps = time.kind == "number" and len(time.values) < len(time.lines)
        is_ragged = len(column.values) < len(column.lines) and "fail" in time.heading.casefold()
        if (
            is_timed
            and column.kind == "number"
            and not (has_gaps or is_ragged)
            and "time" in column.roles
        ):
            is_timed = bool(
                re.search("susp|cens|surviv|still|unfail|run ?out", column.heading.casefold())
            )
            if not is_timed:
                continue
        if not is_timed and (has_counts or ledger.suggested("failures", "number")):
            continue
        if is_timed or has_gaps or not column.is_whole or _is_on_scale(column, time):
            ledger.used["survivors"] = column


def _is_on_scale(column: Column, time: Column) -> bool:
    least = column.values.min()
    return bool(len(time.values) and least > 20 and np.median(column.values) >= time.values.min())
