"""Finds the columns that count units: all those of a row, or its failures and its withdrawals."""

import re

import numpy as np

from lifecap.arrays import Array
from lifecap.files.columns import Column
from lifecap.files.input_table import Table
from lifecap.files.vocabulary import aside, is_cumulative, is_unit

_VAGUE = ("n", "number", "units", "num")
COUNTING = re.compile(r"\b(counts?|qty|quantity|freq\w*)\b")
MAYBE_COUNTING = re.compile(
    r"^(number of|no of|num|n|of) \w+s$|^(weights?|wt|w|amount|total|cases|group size)$"
    r"|^(occurrences|replicates|units \w+ed)$"
)
# Things that happen to one unit, whose number is not a number of units.
_PER_UNIT = re.compile(r"repair|cycle|start|visit|inspection|crack|owner|service|layer|plies|test")
# Under these, a count may be of the units that stay on test, not of those that leave it.
_STAYING = re.compile(
    r"surviv|running|remain|working|operating|alive|service|ok|good|pass|intact|unf"
)


def is_inspected(table: Table) -> bool:
    time = table.used.get("time")
    is_named = bool(time and re.search("inspect|read ?out|check|interval", time.words))
    return is_named or table.options.layout == "inspections"


def _failures(table: Table) -> list[Column]:
    return [c for c in table.suggested("failures", "number") if "%" not in c.heading]


def find_lots(table: Table) -> bool:
    """Whether each row is other units: so many, of which so many had failed by that time."""
    used, layout = table.used, table.options.layout
    found = [used["failures"]] if "failures" in used else _not_totals(_failures(table))
    alive = [c for c in table.numbers if c.roles & {"survivors", "removed"}]
    sizes = [c for c in table.numbers if len(found) == 1 and could_be_size(c, found[0])]
    sizes = [c for c in sizes if c.roles or c.is_unexplained or "lot size" in c.words]
    sizes = [used["count"]] if "count" in used else [c for c in sizes if c.roles] or sizes
    if layout == "inspected-once":
        table.choose("failures", found)
        table.choose("removed", alive * (not sizes))
        table.choose("count", sizes * ("removed" not in used))
        return True
    has_others = bool(alive or used.keys() - {"time", "failures", "count", "mode"})
    has_others |= any(c not in found for c in table.suggested("status"))
    if layout or has_others or len(found) != 1 or len(sizes) != 1 or "time" not in used:
        return False
    failed, size, are_named = found[0], sizes[0], table.names_lots
    # Zeros and ones may be each unit's status, beside its count or some other number.
    is_status = failed.is_binary and "failures" not in used and not are_named
    if "status" in failed.roles:
        is_status &= "remaining" not in size.roles or size.is_constant
    else:
        is_status &= not (size.roles or failed.is_constant)
    is_total = is_cumulative(failed.heading) or table.options.counts or "count" in failed.roles
    is_falling = re.search("risk|entering|start|left|still", size.words)
    is_declined = {"failures", "count", "remaining"} & table.options.declined
    if is_status or is_total or is_falling or is_declined or not could_be_size(size, failed):
        return False
    if _are_readouts(table, size, failed, are_named):
        return False
    used["failures"], used["count"] = failed, size
    return True


def could_be_size(size: Column, failed: Column) -> bool:
    """Whether one column could count a row's units, and the other those of them that failed."""
    if (
        size is failed
        or size.roles - {"count", "remaining"}
        or re.search("hz|freq", size.heading.lower())
    ):
        return False
    if not (size.sample.is_whole and failed.sample.is_whole) or size.is_serial or size.is_years:
        return False
    units, failures = size.rough, np.nan_to_num(failed.rough)
    is_all_or_none = failures.any() and ((failures == 0) | (failures == units)).all()
    return bool((units >= failures).all() and np.median(units) > 2 and not is_all_or_none)


def _are_readouts(table: Table, size: Column, failed: Column, are_named: bool) -> bool:
    """Whether the rows could follow the same units from one time to the next."""
    time, units, failures = table.used["time"].rough, size.rough, np.nan_to_num(failed.rough)

    def follows(rows: Array) -> bool:
        lost = -np.diff(units[rows]) - failures[rows[:-1]]
        is_possible = (lost >= 0).all() or np.ptp(units[rows]) == 0
        is_certain = failures[rows[:-1]].any() and not lost.any()
        return bool((np.diff(time[rows]) > 0).all() and (is_certain if are_named else is_possible))

    return any(
        len(tests) < len(time) and all(map(follows, tests))
        for tests in table.splits(np.arange(len(time)))
    )


def find_tallies(table: Table) -> None:
    """Counts of failures, of withdrawals and of the units left, each in a column of its own."""
    used, layout, failures = table.used, table.options.layout, _failures(table)
    if layout in ("complete", "durations") or "survivors" in used:
        return
    if layout == "right-censored" and not failures:
        return
    # R is also the stress ratio of a fatigue test.
    removed = [c for c in table.suggested("removed", "number") if c.words != "r" or c.is_whole]
    removed = [c for c in removed if not c.is_dated and not (c.is_years and "start" in used)]
    table.choose("removed", _not_totals(removed))
    alive = [c for c in table.suggested("survivors", "number") if "time" not in c.roles]
    at_risk = table.suggested("remaining", "number")
    if not {"removed", "failures"} & used.keys() and not is_inspected(table):
        if "status" in used or any(c not in failures + alive for c in table.suggested("status")):
            failures = []
        elif not (alive or at_risk):
            # Alone, "Failed" is a status, and "Number of events" a count.
            failures = [c for c in failures if "count" not in c.roles]
            failures = [c for c in failures if "status" not in c.roles or len(set(c.values)) > 2]
        elif failures and layout != "right-censored" and all(c.is_binary for c in failures + alive):
            # With a 1 under just one of the two, each row is one unit.
            total = failures[0].rough + np.nan_to_num(alive[0].rough) if alive else None
            is_flag = "status" in failures[0].roles if total is None else (total == 1).all()
            failures *= not is_flag
    table.choose("failures", _not_totals(failures))
    if "failures" in used:
        staying = [column for column in alive if _STAYING.search(column.words)]
        leaving = [column for column in alive if column not in staying]
        is_alone = table.is_open("removed") and not leaving and len(staying) == 1
        if is_alone and not _may_stay(table, staying[0]):
            leaving, staying = staying, []
        table.choose("removed", _not_totals(leaving))
        table.choose("remaining", (at_risk + staying)[:1])


def _not_totals(columns: list[Column]) -> list[Column]:
    return [
        c for c in columns if not is_cumulative(c.heading) and "total" not in c.words
    ] or columns


def _may_stay(table: Table, column: Column) -> bool:
    """Whether the counts fall as those of the units still on test would."""
    failed, goes_on = table.used["failures"], ~(np.diff(table.life.rough) <= 0)
    failures = np.nan_to_num(failed.rough)
    if is_cumulative(failed.heading) or table.options.counts == "cumulative":
        failures = np.diff(failures, prepend=0)
    falls = -np.diff(column.rough) >= failures[1:]
    return bool(goes_on.any() and falls[goes_on].all() and not np.isnan(column.rough).any())


def find_count(table: Table) -> None:
    if not table.is_open("count"):
        return
    found = table.suggested("count")
    if "status" in table.used:
        found += [c for c in _failures(table) if c not in found and not c.is_binary]
    found = [column for column in found if _counts_units(table, column)]
    table.choose("count", _not_totals([c for c in found if c.words not in _VAGUE] or found))
    if count := table.used.get("count"):
        if other := _other_meaning(table, count):
            raise table.refusal(
                f"{count.label} could count each row's units or {other}; say which with "
                f"{count.option('count')} or --count-column none"
            )
        return
    for column in (c for c in table.numbers if MAYBE_COUNTING.search(c.words)):
        if might_count(table, column) and rows_look_grouped(table, column):
            table.used["count"] = column
            table.notes.append(f"{column.label} was read as each row's number of units.")
            return


def _counts_units(table: Table, column: Column) -> bool:
    unit = aside(column.heading) + "%" * ("%" in column.heading)
    if re.search(r"000|thousand|million", unit):
        raise table.refusal(
            f"{column.label} is scaled. If it counts units, write the counts out; if not, say "
            "--count-column none"
        )
    if re.search(r"hz|rpm|/|%|per|cpm", unit) or (is_unit(unit) and unit != "n"):
        return False
    if column.words in _VAGUE:
        return column.kind == "number" and not (column.is_serial and len(column.lines) > 4)
    return not column.words.startswith("freq") or column.is_whole or column.kind != "number"


def _other_meaning(table: Table, column: Column) -> str | None:
    """Some headings of counts are also those of other things."""
    values, words = column.values, column.words
    distinct, least = len(np.unique(values)), values.min(initial=np.inf)
    is_running = column.is_serial and least == 1 and not is_cumulative(column.heading)
    if (
        distinct
        == len(values)
        > (2 if words in _VAGUE and words != "units" else 4 if is_running else np.inf)
    ):
        return "number the rows"
    if least > 1 and words.startswith("freq") and distinct:
        is_cyclic = "cycl" in table.life.heading.casefold() and 2 * distinct <= len(values)
        is_setting = distinct == 1 < len(values) - 1 or (distinct <= 3 and table.names_units)
        return "be a rig's frequency" if is_cyclic or is_setting else None
    if least > 1 and words in _VAGUE:
        return "be the sample's size" if distinct == 1 < len(values) - 1 else None
    if least == 0 and "failures" in column.roles and "count" not in column.roles:
        return "count the failures alone"
    is_large = distinct and least > 1 and np.median(values) >= 1000
    return "count each unit's cycles" if is_large and table.names_units else None


def might_count(table: Table, column: Column) -> bool:
    """Whether neither its heading nor its values rule out that it counts each row's units."""
    words, own = column.words, column.sample
    is_named = COUNTING.search(words) or MAYBE_COUNTING.search(words)
    if aside(column.heading) not in ("", "n", "pcs", "units", "-", "#") or column.roles & {
        "time",
        "count",
    }:
        return False
    if _PER_UNIT.search(words) or "hz" in words or not (is_named or column.is_unexplained):
        return False
    if not own.is_whole or own.is_serial or own.values.max() <= 1 or column.is_dated:
        return False
    if COUNTING.search(words):
        return True
    is_weight = "weight" in words and own.values.min() > 5
    is_filled = len(own.values) == len(own.lines)
    return is_filled and not (table.names_units or own.is_years or is_weight)


def rows_look_grouped(table: Table, column: Column) -> bool:
    """Rows that stand for many units differ from each other, and have small or lopsided counts."""
    if len(column.lines) > 5000 or table.repeated_rows:
        return False
    values, times = column.values, (table.used.get("start") or table.life).values
    is_lopsided = np.median(values) <= 10 and values.max() >= 5 * max(1, np.median(values))
    steps = np.diff(np.unique(times))
    is_regular = len(steps) > 2 and np.allclose(steps, steps[0])
    if "end" in table.used:
        is_regular = np.isin(times, table.used["end"].values).sum() > 0.7 * len(values)
    is_varied = 2 * len(np.unique(values)) > len(values)
    return bool(is_lopsided or (is_varied and values.min() <= 20 and is_regular))
