"""Finds the columns that count units: all those of a row, or its failures and its withdrawals."""

import re

import numpy as np

from lifecap.files import vocabulary
from lifecap.files.columns import Column
from lifecap.files.dates import holds_dates
from lifecap.files.input_table import Table
from lifecap.files.vocabulary import GROUP, IDENTIFIER, MODE, PROPERTY, STRESS, aside

_VAGUE = ("n", "number", "units", "num")
_COUNTING = re.compile(r"\b(counts?|qty|quantity|freq\w*)\b")
_MAYBE_COUNTING = re.compile(
    r"^(number of|no of|num|n|of) \w+s$|^(weights?|wt|w|amount|total|cases|group size)$"
    r"|^(occurrences|replicates|units \w+ed)$"
)
# Things that happen to one unit, whose number is not a number of units.
_PER_UNIT = re.compile(r"repair|cycle|start|visit|inspection|crack|owner|service|layer|plies|test")
# Under these, a count may be of the units that stay on test, not of those that leave it.
STAYING = re.compile(
    r"surviv|running|remain|working|operating|alive|service|ok|good|pass|intact|unf"
)


def is_inspected(table: Table) -> bool:
    time = table.used.get("time")
    is_named = bool(time and re.search("inspect|read ?out|check|interval", time.words))
    return is_named or table.options.layout == "inspections"


def find_tallies(table: Table) -> None:
    """Counts of failures, of withdrawals and of the units left, each in a column of its own."""
    used, layout = table.used, table.options.layout
    if layout in ("complete", "durations") or "survivors" in used:
        return
    # R is also the stress ratio of a fatigue test.
    removed = [c for c in table.suggested("removed", "number") if c.words != "r" or c.is_whole]
    removed = [c for c in removed if not holds_dates(c) and not (c.is_years and "start" in used)]
    if layout == "right-censored" and not table.suggested("failures", "number"):
        return
    table.choose("removed", _not_totals(removed))
    alive = [c for c in table.suggested("survivors", "number") if "time" not in c.roles]
    at_risk = table.suggested("remaining", "number")
    failures = [c for c in table.suggested("failures", "number") if "%" not in c.heading]
    has_status = "status" in used or any(
        c not in failures + alive for c in table.suggested("status")
    )
    if "removed" not in used and "failures" not in used and not is_inspected(table):
        if has_status or not (alive or at_risk):
            # Alone, "Failed" is a status, and "Number of events" a count.
            failures = [c for c in failures if not has_status and "count" not in c.roles]
            failures = [c for c in failures if "status" not in c.roles or len(set(c.values)) > 2]
        elif all(column.is_binary for column in failures + alive):
            failures = failures * (layout == "right-censored" or not _are_flags(failures, alive))
    table.choose("failures", _not_totals(failures))
    if "failures" not in used:
        return
    staying = [column for column in alive if STAYING.search(column.words)]
    leaving = [column for column in alive if column not in staying]
    if (
        table.is_open("removed")
        and not leaving
        and len(staying) == 1
        and not _may_stay(table, staying[0])
    ):
        leaving, staying = staying, []
    table.choose("removed", _not_totals(leaving))
    table.choose("remaining", (at_risk + staying)[:1])


def _not_totals(columns: list[Column]) -> list[Column]:
    own = [c for c in columns if not vocabulary.is_cumulative(c.heading) and "total" not in c.words]
    return own or columns


def _are_flags(failures: list[Column], alive: list[Column]) -> bool:
    """Whether each row is one unit, with a 1 under just one of the two."""
    if not (failures and alive):
        return True
    total = np.nan_to_num(failures[0].rough) + np.nan_to_num(alive[0].rough)
    return bool((total == 1).all() and not np.isnan(failures[0].rough).any())


def _may_stay(table: Table, column: Column) -> bool:
    """Whether the counts fall as those of the units still on test would."""
    values, failures = column.rough, np.nan_to_num(table.used["failures"].rough)
    if np.isnan(values).any() or len(values) < 2:
        return False
    time = (table.used.get("time") or table.used["end"]).rough
    goes_on = ~(np.diff(time) <= 0)
    if (
        vocabulary.is_cumulative(table.used["failures"].heading)
        or table.options.counts == "cumulative"
    ):
        failures = np.diff(failures, prepend=0)
    return bool(goes_on.any() and (-np.diff(values) >= failures[1:])[goes_on].all())


def find_count(table: Table) -> None:
    if not table.is_open("count"):
        return
    suggested = table.suggested("count")
    if "status" in table.used:
        suggested += [
            c
            for c in table.suggested("failures", "number")
            if c not in suggested and not c.is_binary
        ]
    found = [column for column in suggested if _counts_units(table, column)]
    clear = [column for column in found if column.words not in _VAGUE]
    table.choose("count", _not_totals(clear or found))
    if "count" in table.used:
        _check_count(table, table.used["count"])
        return
    for column in table.free:
        if column not in suggested and _might_count(table, column):
            if _MAYBE_COUNTING.search(column.words) and _rows_look_grouped(table, column):
                table.used["count"] = column
                table.notes.append(f"{column.label} was read as each row's number of units.")
                return
            raise table.could_be("count", column)
        if "status" not in table.used and _is_share_failed(column):
            raise table.refusal(
                f"{column.label} seems to give the share that had failed, so a row is not one "
                "unit. Give counts, as in inspection_time,failures,removed; or, if each row is "
                "one failure after all, say --count-column none"
            )


def _is_share_failed(column: Column) -> bool:
    """Plotting positions rise in even steps, and add nothing. Uneven ones stand for counts."""
    shares = r"(%|percent|fraction|proportion|share).*(fail|surviv)|(fail|surviv).*(%|percent)"
    if not re.search(f"{shares}|reliability", column.heading.casefold()) or len(column.values) < 3:
        return False
    steps = np.diff(column.values)
    is_monotone = (steps >= 0).all() or (steps <= 0).all()
    return bool(is_monotone and np.ptp(steps) > 0.4 * np.abs(steps).mean())


def _counts_units(table: Table, column: Column) -> bool:
    unit = aside(column.heading) + "%" * ("%" in column.heading)
    if re.search(r"000|thousand|million", unit):
        raise table.refusal(
            f"{column.label} is scaled. If it counts units, write the counts out; if not, say "
            "--count-column none"
        )
    if re.search(r"hz|rpm|/|%|per|cpm", unit) or (vocabulary.is_unit(unit) and unit != "n"):
        return False
    if column.words.startswith("freq"):
        return column.is_whole or column.kind != "number"
    if column.words in _VAGUE:
        return column.kind == "number" and not (column.is_serial and len(column.lines) > 4)
    return True


def _check_count(table: Table, column: Column) -> None:
    """Some headings of counts are also those of other things."""
    values, words = column.values, column.words
    if not len(values):
        return
    distinct = len(np.unique(values))
    is_running = column.is_serial and distinct == len(values) > 4 and values[0] == 1
    is_running &= not vocabulary.is_cumulative(column.heading)
    if is_running or (words in _VAGUE and words != "units" and distinct == len(values) > 2):
        other = "number the rows"
    elif values.min() > 1 and (words.startswith("freq") or words in _VAGUE):
        life = table.used.get("time") or table.used["end"]
        is_cyclic = "cycl" in life.heading.casefold() and 2 * distinct <= len(values)
        is_cyclic &= words.startswith("freq")
        is_setting = words.startswith("freq") and distinct <= 3 and has_identifier(table)
        if not ((distinct == 1 and len(values) > 2) or is_cyclic or is_setting):
            return
        other = "be a rig's frequency" if words.startswith("freq") else "be the sample's size"
    elif "failures" in column.roles and "count" not in column.roles and values.min() == 0:
        other = "count the failures alone"
    elif values.min() > 1 and has_identifier(table) and np.median(values) >= 1000:
        other = "count each unit's cycles"
    else:
        return
    raise table.refusal(
        f"{column.label} could count each row's units or {other}; say which with "
        f"{column.option('count')} or --count-column none"
    )


def has_identifier(table: Table) -> bool:
    """Whether each row is named as one unit."""
    return any(
        re.search(r"\b(serial|sn|s n|specimen|asset|coupon|unit|sample|id)\b", column.words)
        and not GROUP.search(column.words)
        and (column.levels is None or len(column.levels) == len(column.lines) > 2)
        for column in table.free
    )


def _might_count(table: Table, column: Column) -> bool:
    words, unit = column.words, aside(column.heading)
    if column.kind != "number" or (unit and unit not in ("n", "pcs", "units", "-", "#")):
        return False
    is_named = _COUNTING.search(words) or _MAYBE_COUNTING.search(words)
    if _PER_UNIT.search(words) or re.search(r"\bk?hz\b", words) or "time" in column.roles:
        return False
    patterns = (IDENTIFIER, STRESS, GROUP, PROPERTY, MODE)
    if not is_named and (column.roles or any(pattern.search(words) for pattern in patterns)):
        return False
    if next(column.texts(holding="."), "0.0").partition(".")[2].strip("0").isdigit():
        # The first fraction settles it, without reading every number.
        return False
    if not column.is_whole or column.is_serial or column.values.max() <= 1 or holds_dates(column):
        return False
    if _COUNTING.search(words):
        return True
    if has_identifier(table) or column.is_years or len(column.values) < len(column.lines):
        return False
    if is_named:
        return bool(column.values.min() <= 5 or "weight" not in words)
    return not column.is_constant and _rows_look_grouped(table, column)


def _rows_look_grouped(table: Table, column: Column) -> bool:
    """Rows that stand for many units differ from each other, and have small or lopsided counts."""
    keys = [table.used[role] for role in ("time", "start", "end", "status") if role in table.used]
    if len(column.lines) > 5000 or len(set(zip(*(key.cells for key in keys), strict=True))) < len(
        column.lines
    ):
        return False
    values = column.values
    is_lopsided = np.median(values) <= 10 and values.max() >= 5 * max(1, np.median(values))
    steps = np.diff(np.unique(keys[0].values))
    is_regular = len(steps) > 2 and np.allclose(steps, steps[0])
    if "end" in table.used:
        is_regular = np.isin(keys[0].values, table.used["end"].values).sum() > 0.7 * len(values)
    is_varied = 2 * len(np.unique(values)) > len(values)
    return bool(is_lopsided or (is_varied and values.min() <= 20 and is_regular))
