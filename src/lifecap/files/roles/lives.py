"""Finds the columns that hold the lives: a time, two bounds or two dates."""

import re

import numpy as np

from lifecap.files.columns import Column
from lifecap.files.dates import holds_dates
from lifecap.files.input_table import Table
from lifecap.files.roles.ends import find_ends, judge_ends_beside_time
from lifecap.files.roles.time_column import check_calendar, find_apart, find_time, find_unnamed
from lifecap.files.vocabulary import Grade, time_grade


def find_lives(table: Table) -> None:
    used, named = table.used, table.options.columns
    wants_ends = table.options.layout in ("intervals", "durations")
    wants_ends |= {"start", "end"} <= named.keys() or ("end" in named and "time" not in named)
    if "time" in used and (wants_ends or {"start", "end"} & used.keys()):
        if "end" in used or table.suggested("end"):
            raise table.refusal("name either a time column, or a start and an end, but not both")
        used["end"] = used.pop("time")
        wants_ends = True
    if not wants_ends:
        find_apart(table)
        find_time(table)
    if "time" not in used:
        find_ends(table)
    if not wants_ends and not {"time", "start", "end"} & used.keys():
        find_unnamed(table)
    if "time" not in used and (missing := [r for r in ("start", "end") if r not in used]):
        if missing == ["start"] and not wants_ends and not holds_dates(used["end"]):
            raise table.refusal(
                f"there is an end, {used['end'].label}, but no start. Name one with "
                f"--start-column; or, if the end is the life, say {used['end'].option('time')}"
            )
        raise table.refusal(
            f"the {table.options.layout or 'intervals'} layout needs a column for the "
            f"{missing[0]}; add it, or name it with --{missing[0]}-column"
        )
    entries = table.suggested("entry", "number", "clock")
    table.choose(
        "entry", [c for c in entries if not (c.is_serial and c.values[0] == 1) and not c.is_years]
    )
    if "time" in used:
        _find_survivors(table)
        check_calendar(table, used["time"])
        judge_ends_beside_time(table)


def _find_survivors(table: Table) -> None:
    """A column named for survivors may hold their times, or count them."""
    time = table.used["time"]
    has_counts = any(c.is_whole and not c.is_binary for c in table.suggested("failures"))
    has_counts |= "failures" in table.used or table.options.layout in (
        "inspections",
        "progressive",
    )
    for column in table.suggested("survivors", "number", "clock"):
        if not table.is_open("survivors") or (column.is_binary and column.kind == "number"):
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
        if not is_timed and (has_counts or table.suggested("failures", "number")):
            continue
        if is_timed or has_gaps or not column.is_whole or _is_on_scale(column, time):
            table.used["survivors"] = column


def _is_on_scale(column: Column, time: Column) -> bool:
    least = column.values.min()
    return bool(len(time.values) and least > 20 and np.median(column.values) >= time.values.min())
