"""Finds the one column that holds the lives, among those that speak of time."""

import re

import numpy as np

from lifecap.files import vocabulary
from lifecap.files.columns import Column
from lifecap.files.dates import holds_dates
from lifecap.files.headings import no_header
from lifecap.files.input_table import Table
from lifecap.files.source import FileError
from lifecap.files.vocabulary import (
    BEGINS,
    ENDS,
    GROUP,
    IDENTIFIER,
    PROPERTY,
    STRESS,
    Grade,
    time_grade,
)

_EXPLICIT = re.compile(r"fail|fract|rupt|break|life|ttf|surviv|\bn ?f\b|^times?$|end time|f or s")


def find_apart(table: Table) -> None:
    """The times of failures and of survivors, side by side under just those words."""
    if not table.is_open("time") or time_candidates(table) or table.suggested("end"):
        return
    failures = [c for c in table.suggested("failures", "number", "clock") if not c.is_binary]
    others = [c for c in table.free if c.kind == "number" and _is_unexplained(c)]
    others += [c for c in table.free if c.kind == "number" and BEGINS.search(c.words)]
    if len(failures) == 1 and not others and not re.match("n|q|count|cum|total", failures[0].words):
        table.used["time"] = failures[0]


def time_candidates(table: Table) -> list[Column]:
    found = []
    for column in table.suggested("time"):
        grade = time_grade(column.heading)
        if column.kind not in ("number", "clock") or holds_dates(column):
            continue
        if grade < Grade.USUAL and (column.is_binary or column.roles & {"remaining"}):
            continue
        if grade == Grade.LOOSE and (column.is_years or column.kind == "clock"):
            continue
        found.append(column)
    # "Running hours" alone is the life. Beside a time to failure, it is the survivors'.
    lives = [column for column in found if "survivors" not in column.roles]
    return lives if any(time_grade(c.heading) >= Grade.PLAIN for c in lives) else found


def find_time(table: Table) -> None:
    if not table.is_open("time"):
        return
    found = time_candidates(table)
    graded = {grade: [c for c in found if time_grade(c.heading) == grade] for grade in Grade}
    plain = graded[Grade.PLAIN]
    if len(found) > 1 and len(table.lines) > 2:
        plain = [c for c in plain if not c.is_constant] or plain * (not graded[Grade.USUAL])
    strong, measures = graded[Grade.USUAL] + plain, graded[Grade.MEASURE]
    has_ends = all(table.suggested(role, "number", "clock") for role in ("start", "end"))
    if strong:
        chosen = _strongest(table, graded[Grade.USUAL], plain)
        # Levels of load are a test's conditions. A strength, or a load of each unit's own, may
        # be what was measured.
        rivals = [c for c in measures if not _is_setting(c) or "strength" in c.words]
        rivals = [c for c in rivals if not c.is_constant and chosen.words != "time"]
        if rivals and not (
            _EXPLICIT.search(chosen.words) and rivals[0].words in ("load", "stress")
        ):
            raise table.rivals("time", [*rivals, chosen])
        if chosen.kind == "clock" and (others := [c for c in found if c.kind == "number"]):
            raise table.rivals("time", [chosen, *others])
    elif has_ends or not found:
        return
    else:
        varying = [c for c in measures + graded[Grade.LOOSE] if not c.is_constant] or found
        chosen = next((c for c in varying if "strength" in c.words), varying[0])
        rivals = [c for c in varying if c is not chosen]
        if "strength" in chosen.words:
            rivals = [c for c in rivals if c.words.endswith("strength")]
        else:
            rivals += [c for c in table.free if c not in found and _could_be_life(c)]
            dates = [column for column in table.free if holds_dates(column)]
            begins, ends = ([c for c in dates if own.search(c.words)] for own in (BEGINS, ENDS))
            if len(dates) > 1 and chosen in measures and _is_setting(chosen):
                return
            if begins and ends and begins != ends:
                raise table.refusal(
                    f"the life could be {chosen.label} ({chosen.option('time')}), or the days "
                    f"between two dates ({begins[0].option('start')} {ends[-1].option('end')})"
                )
        if rivals:
            raise table.rivals("time", [chosen, *rivals])
    table.used["time"] = chosen
    for other in found:
        is_life = other is not chosen and time_grade(other.heading) >= Grade.PLAIN
        if is_life and not other.is_constant and other.kind == chosen.kind:
            table.warnings.append(
                f"the life was read from {chosen.label}; if it is in {other.label}, say "
                f"{other.option('time')}."
            )


def _strongest(table: Table, usual: list[Column], plain: list[Column]) -> Column:
    exact = [column for column in usual if column.words == "time"]
    if len(usual + plain) == 1:
        return (usual + plain)[0]
    best = exact or usual
    if len(best) == 1 and [c for c in best + plain if _EXPLICIT.search(c.words)] == best:
        return best[0]
    raise table.rivals("time", sorted(usual + plain, key=lambda column: column.place))


def _is_setting(column: Column) -> bool:
    return column.levels is not None and 2 * len(column.levels) <= len(column.lines)


def _is_unexplained(column: Column) -> bool:
    """Whether nothing in a column's heading says what its numbers are."""
    patterns = (IDENTIFIER, STRESS, GROUP, PROPERTY)
    is_known = column.roles or any(pattern.search(column.words) for pattern in patterns)
    return not (is_known or column.is_serial or column.is_years or holds_dates(column))


def _could_be_life(column: Column) -> bool:
    if column.kind != "number" or len(np.unique(column.values)) < 3:
        return False
    # In a fatigue test, N is the cycles.
    is_cycles = column.words == "n" and np.median(column.values) > 100
    is_filled = 2 * len(column.values) > len(column.lines)
    return is_filled and (is_cycles or _is_unexplained(column))


def find_unnamed(table: Table) -> None:
    """No heading speaks of a life, so it is the only column that could be one."""
    numeric = [column for column in table.free if column.kind == "number"]
    begins, ends = ([c for c in numeric if own.search(c.words)] for own in (BEGINS, ENDS))
    if begins and ends and begins != ends:
        raise table.refusal(
            f"no heading names a life. If it runs from {begins[0].label} to {ends[-1].label}, say "
            f"{begins[0].option('start')} {ends[-1].option('end')} --layout durations; if not, "
            "name it with --time-column"
        )
    lives = [table.columns[place] for place in table.header.lives]
    lives = [column for column in lives if column not in table.labels.values()]
    found = [column for column in table.free if _could_be_life(column) or column.kind == "clock"]
    if not table.is_open("time"):
        found = []
    elif len(table.free) <= 1 or (not found and any("time" in c.roles for c in lives)):
        # If its cells are no times, reading them will say what they are.
        found = [column for column in lives if len(table.free) <= 1 or "time" in column.roles][:1]
    elif not found:
        measured = [c for c in table.free if re.search(r"break|burst|fail|fract|ultimate", c.words)]
        found = [c for c in measured if c.kind == "number" and STRESS.search(c.words)]
    if len(found) > 1:
        raise table.rivals("time", found)
    if not found:
        raise no_header([(table.header.line, list(table.header.headings))], table.options.columns)
    table.used["time"] = found[0]
    if len(table.free) and "time" not in found[0].roles:
        table.notes.append(f"The life is {found[0].label}, the only column that could hold it.")


def check_calendar(table: Table, time: Column) -> None:
    if not (time.is_years and time.is_whole):
        return
    unit = vocabulary.unit_in(time.heading)
    if unit == "years" or re.search("year|jahr|date", time.words):
        raise _calendar_years(table, time)
    if unit is None and time_grade(time.heading) != Grade.MEASURE and time.values.max() < 2050:
        table.warnings.append(f"the lives in {time.label} look like calendar years.")


def _calendar_years(table: Table, column: Column) -> FileError:
    return table.refusal(
        f"{column.label} holds calendar years, not lives. Name the years in which each life began "
        "and ended with --start-column and --end-column, and add --layout durations"
    )
