"""Doubts about what the lives are."""

import re

import numpy as np

from lifecap.files.cells import as_text, kind_of, listed
from lifecap.files.columns import Column
from lifecap.files.input_table import Finding, Findings, Table, names, span_advice
from lifecap.files.status import KINDS, to_status
from lifecap.files.vocabulary import BEGINS, EXPLICIT, LAST_GOOD, Grade, is_unit, life_unit

_DURATIONS = (
    "If each life runs from the one to the other, say --layout durations; if they are ages "
    "between which units failed, --layout intervals"
)


def mixed_units(table: Table) -> Findings:
    lives = [
        c
        for role, c in table.used.items()
        if role in ("time", "start", "end", "entry", "survivors")
    ]
    stated = {column.unit: column for column in lives if column.unit and column.kind == "number"}
    if len(stated) > 1:
        each = " and ".join(f"{column.label} is in {unit}" for unit, column in stated.items())
        yield Finding(f"{each}; convert them to one unit", refuses=True)
    for column in (c for c in table.free if c.levels and c.kind == "text"):
        cells = [as_text(cell) for cell in column.levels or () if kind_of(cell) != "empty"]
        units = [life_unit(cell) or cell.casefold() for cell in cells]
        others = [cell for cell, unit in zip(cells, units, strict=True) if unit != units[0]]
        is_named = re.search(r"\b(units?|uom|einheit|unite|measure)\b", column.words)
        is_spelt = any(len(cell) > 2 for cell in cells) or not column.words
        is_beside = others or any(column.place == life.place + 1 for life in lives)
        is_beside = is_beside and not re.search("warrant|interval|schedul|plan", column.words)
        if (is_named or (is_spelt and is_beside)) and all(map(is_unit, cells)):
            if others:
                cause = (
                    f"shows that the times mix units ({listed(cells)}); convert them to one unit"
                )
                raise column.fault(others[0], cause)
            table.notes.append(f"The times are in {units[0]}, as {column.label} says.")


def calendar_values(table: Table) -> Findings:
    if (time := table.used.get("time")) and time.is_years and time.is_whole:
        is_said = time.unit == "years" or bool(re.search("year|jahr|date", time.words))
        if is_said or (not time.unit and time.grade != Grade.MEASURE and time.values.max() < 2050):
            yield Finding(
                f"the lives in {time.label} look like calendar years. If they are, name the years "
                "in which each life began and ended with --start-column and --end-column, and add "
                "--layout durations",
                refuses=is_said,
            )
    if table.layout != "intervals" or table.options.layout:
        return
    first, second = table.used["start"], table.used["end"]
    unit, start, ends = first.unit or second.unit, first.values, second.values
    clocks = [cell for c in (first, second) for cell in c.texts(holding=":")]
    looks = {
        "calendar years": first.is_years
        and unit in (None, "years")
        and not (ends[np.isfinite(ends)] > 2100).any(),
        "times of day": first.kind == "clock"
        and all(re.match(r"([01]?\d|2[0-3]):", c) for c in clocks)
        and not any(re.fullmatch("[0:]+", c) for c in clocks),
        "a spreadsheet's dates": not unit
        and first.is_whole
        and 32_000 < start.min() <= start.max() < 50_000,
    }
    for look in filter(looks.__getitem__, looks):
        yield Finding(f"{names([first, second])} look like {look}. {_DURATIONS}", refuses=True)


def bounds_or_readings(table: Table) -> Findings:
    """A start and an end may also be those of the watch on a unit, or readings of its meter."""
    if table.layout != "intervals" or table.options.layout:
        return
    first, second = table.used["start"], table.used["end"]
    start, end, both = np.nan_to_num(first.rough), second.rough, names([first, second])
    status = to_status(table, table.used["status"]) if "status" in table.used else None
    if LAST_GOOD.search(first.words) or (
        status is not None and status.max() > KINDS.index("failed")
    ):
        return
    if status is not None and not re.search("low|left|interval", first.words):
        if not start.any():
            yield Finding(
                f"{first.label} is always 0, so {both} may not bound a failure. {_DURATIONS}",
                refuses=True,
            )
        elif ((status == KINDS.index("running")) & (end > start) & np.isfinite(end)).any():
            yield Finding(
                f"survivors have both {both}, so these may not bound a failure. {_DURATIONS}; and "
                f"if units were first seen at the start, {first.option('entry')} "
                f"{second.option('time')}",
                refuses=True,
            )
    is_metered = (
        re.search("start|begin|install", first.words) and (start > 0).all() and (end > start).all()
    )
    if is_metered and len(np.unique(np.r_[start, end])) > 1.8 * len(end) > 8:
        yield Finding(f"{both} were read as ages between which each unit failed. {_DURATIONS}")


def other_end(table: Table) -> Findings:
    """The life may be one end of a span: from an entry to an exit, or around a failure."""
    time, options = table.used.get("time"), table.options
    if not time or time.kind != "number":
        return
    numbers = [c for c in table.numbers if not c.is_dated and c.sample.values.any()]
    starts, ends = (
        [c for c in numbers if role in c.roles] * table.is_open(role) for role in ("start", "end")
    )
    if starts and ends:
        is_duration = np.allclose(ends[0].rough - starts[0].rough, time.rough, 1e-3, equal_nan=True)
        if not (is_duration or options.layout or "time" in options.columns):
            yield Finding(
                f"there is a time column, but also a start and an end. If {time.label} is the "
                f"life, say {time.option('time')}; if the others bound it, --layout intervals",
                refuses=True,
            )
        return
    for column in numbers:
        is_comparable = len({column.unit, time.unit} - {None}) < 2 and _may_be_time(column)
        is_comparable &= not {"survivors", "failures"} & table.used.keys() and table.is_open(
            "entry"
        )
        is_paired = time.grade < Grade.PLAIN and _are_paired(column, time)
        for role, low, high in (("start", column, time), ("end", time, column)):
            is_headed = role in column.roles and not (low.rough > high.rough).any()
            is_ordered = is_headed or (is_comparable and low.leads_up_to(high))
            if is_ordered and table.is_open(role) and not high.is_constant:
                is_headed |= is_paired or bool(
                    low is column and low.grade and BEGINS.search(low.words)
                )
                text = f"{span_advice(low, high)}; and if neither, --{role}-column none"
                yield Finding(text, [column], refuses=is_headed and not options.layout)


def _is_timed(column: Column) -> bool:
    return (column.grade > Grade.MEASURE or "time" in column.words) and not column.is_other_time


def _may_be_time(column: Column) -> bool:
    return column.kind in ("number", "clock") and (_is_timed(column) or column.is_unlabelled)


def _varies_like_lives(column: Column) -> bool:
    is_other = column.is_dated or column.is_years or column.is_serial or (column.values < 0).any()
    return not is_other and (column.levels is None or len(column.codes) > 2)


def _are_paired(one: Column, other: Column) -> bool:
    """Whether two headings differ in just one word, as those of a span's ends do."""
    words, others = one.words.split(), other.words.split()
    return len(words) == len(others) > 1 and len(set(words) - set(others)) == 1


def other_life(table: Table) -> Findings:
    time = table.used.get("time")
    if not time or "time" in table.options.columns:
        return
    # An age may be that of anything, and a heading that is not known says nothing.
    is_sure = EXPLICIT.search(time.words) or time.words in ("t", "duration")
    is_vague = not is_sure and (
        time.grade < Grade.PLAIN or re.search(r"\b(age|years|months)\b", time.words)
    )
    rivals = [c for c in table.free if _may_be_time(c) and _varies_like_lives(c.sample)]
    if not is_vague:
        rivals = [c for c in rivals if _is_timed(c) and c.kind == time.kind]
        rivals = [c for c in rivals if EXPLICIT.search(c.words) or not is_sure]
        rivals *= "failures" not in table.used
    dates = [column for column in table.free if column.is_dated]
    if len(dates) > 1 and time.grade < Grade.LOOSE and not is_sure and "strength" not in time.words:
        yield Finding(
            f"the life was read from {time.label}, but could run between the dates in "
            f"{names(dates)}. If so, name them with --start-column and --end-column; if not, say "
            f"{time.option('time')}"
        )
    rivals.sort(key=lambda column: not _is_timed(column))
    if rivals and "strength" not in time.words:
        yield Finding(
            f"the life was read from {time.label}, but could be in {names(rivals, 'or')}. If you "
            f"know which, name it, as in {rivals[0].option('time')} or {time.option('time')}"
        )
