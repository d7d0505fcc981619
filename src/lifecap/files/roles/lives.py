"""Finds the columns that hold the lives: a time, two bounds or two dates."""

import re

import numpy as np

from lifecap.files.columns import Column
from lifecap.files.headings import no_header
from lifecap.files.input_table import Table, names, span_advice
from lifecap.files.source import FileError
from lifecap.files.vocabulary import BEGINS, ENDS, EXPLICIT, LAST_GOOD, STRESS, Grade

_LAST_SEEN = re.compile(r"\b(last|as of|censor|suspen|still|current|today)")


def find_lives(table: Table) -> None:
    used, layout = table.used, table.options.layout
    wants_ends = layout in ("intervals", "durations") or "end" in used
    if "time" in used and (wants_ends or "start" in used):
        if "end" in used or table.suggested("end"):
            raise table.refusal("name either a time column, or a start and an end, but not both")
        used["end"], wants_ends = used.pop("time"), True
    if not wants_ends and table.is_open("time"):
        _find_time(table)
    if "time" not in used:
        _find_ends(table)
    if not wants_ends and not {"time", "start", "end"} & used.keys():
        _find_unnamed(table)
    if "time" not in used and (missing := [r for r in ("start", "end") if r not in used]):
        advice = f"add it, or name it with --{missing[0]}-column"
        if "end" in used and not used["end"].is_dated:
            advice += f". If {used['end'].label} is the life, say {used['end'].option('time')}"
        raise table.refusal(
            f"the {layout or 'intervals'} layout needs a column for the {missing[0]}; {advice}"
        )
    entries = [c for c in table.suggested("entry", "number", "clock") if not c.is_years]
    table.choose("entry", [c for c in entries if not (c.is_serial and c.values[0] == 1)])
    if "time" in used:
        _find_survivors(table, used["time"])
        _find_start(table, used["time"])


def _time_candidates(table: Table) -> list[Column]:
    found = [
        c
        for c in table.suggested("time", "number", "clock")
        if not c.is_dated
        and not (c.grade < Grade.USUAL and (c.is_binary or "remaining" in c.roles))
        and not (c.grade == Grade.LOOSE and (c.is_years or c.kind == "clock"))
    ]
    # "Running hours" alone is the life. Beside a time to failure, it is the survivors'.
    lives = [column for column in found if "survivors" not in column.roles]
    return lives if any(column.grade >= Grade.PLAIN for column in lives) else found


def _find_time(table: Table) -> None:
    found = _time_candidates(table)
    usual, plain = ([c for c in found if c.grade == own] for own in (Grade.USUAL, Grade.PLAIN))
    if len(found) > 1 and len(table.lines) > 2:
        plain = [c for c in plain if not c.is_constant] or plain * (not usual)
    if usual or plain:
        chosen = _best_headed(table, usual, plain)
        # Levels of load are a test's conditions. A strength, or a load of each unit's own, may
        # be what was measured.
        rivals = [c for c in found if c.grade == Grade.MEASURE and not c.is_constant]
        rivals = [c for c in rivals if not c.is_setting or "strength" in c.words]
        is_load = rivals and rivals[0].words in ("load", "stress")
        if chosen.words == "time" or (is_load and EXPLICIT.search(chosen.words)):
            rivals = []
        rivals += [c for c in found if c.kind == "number" and chosen.kind == "clock"]
    elif not found:
        return _find_apart(table)
    elif all(table.suggested(role, "number", "clock") for role in ("start", "end")):
        return None
    else:
        varying = sorted([c for c in found if not c.is_constant] or found, key=lambda c: c.grade)
        chosen = next((c for c in varying if "strength" in c.words), varying[0])
        rivals = [c for c in varying if c is not chosen]
        dates = [column for column in table.free if column.is_dated]
        if "strength" in chosen.words:
            rivals = [c for c in rivals if c.words.endswith("strength")]
        elif len(dates) > 1 and chosen.grade == Grade.MEASURE and chosen.is_setting:
            return None
        else:
            _refuse_pair(table, dates, chosen.option("time"))
            rivals += [c for c in table.free if c not in found and _could_be_life(c)]
    if rivals:
        raise _rivals(table, [chosen, *rivals])
    table.used["time"] = chosen
    return None


def _best_headed(table: Table, usual: list[Column], plain: list[Column]) -> Column:
    if len(usual + plain) == 1:
        return (usual + plain)[0]
    best = [column for column in usual if column.words == "time"] or usual
    if len(best) == 1 and [c for c in best + plain if EXPLICIT.search(c.words)] == best:
        return best[0]
    raise _rivals(table, usual + plain)


def _rivals(table: Table, columns: list[Column]) -> FileError:
    error = table.rivals("time", sorted(set(columns), key=lambda column: column.place))
    for low, high in ((a, b) for a in columns[:6] for b in columns[:6] if a.leads_up_to(b)):
        return table.refusal(f"{error.cause}. But {span_advice(low, high)}")
    return error


def _refuse_pair(table: Table, columns: list[Column], otherwise: str) -> None:
    begins, ends = ([c for c in columns if own.search(c.words)] for own in (BEGINS, ENDS))
    if begins and ends and begins != ends:
        raise table.refusal(
            f"the life could run from {begins[0].label} to {ends[-1].label}. If so, say "
            f"{begins[0].option('start')} {ends[-1].option('end')} --layout durations; if a "
            f"column holds the lives, {otherwise}"
        )


def _could_be_life(column: Column) -> bool:
    # In a fatigue test, N is the cycles.
    return column.is_varied and (
        column.is_unexplained or (column.words == "n" and np.median(column.values) > 100)
    )


def _find_apart(table: Table) -> None:
    """The failures' times, under no other word than that."""
    failures = [c for c in table.suggested("failures", "number", "clock") if not c.is_binary]
    others = [c for c in table.numbers if c.is_unexplained or BEGINS.search(c.words)]
    is_alone = len(failures) == 1 and not others and not table.suggested("end")
    if is_alone and not re.match("n|q|count|cum|total", failures[0].words):
        table.used["time"] = failures[0]


def _find_unnamed(table: Table) -> None:
    """No heading speaks of a life, so it is the only column that could be one."""
    free = table.free
    _refuse_pair(table, table.numbers, "--time-column")
    lives = [c for c in map(table.columns.__getitem__, table.header.lives) if table.is_free(c)]
    # If the cells of the first two are no times, reading them will say what they are.
    found = (
        lives[: len(free) <= 1]
        or [c for c in free if _could_be_life(c) or c.kind == "clock"]
        or [column for column in lives if "time" in column.roles][:1]
        or [
            c
            for c in table.numbers
            if STRESS.search(c.words) and re.search("break|burst|fail|fract|ultimate", c.words)
        ]
    )
    if not found or not table.is_open("time"):
        raise no_header([(table.header.line, list(table.header.headings))], table.options.columns)
    if len(found) > 1:
        raise _rivals(table, found)
    table.used["time"] = found[0]
    if table.free and "time" not in found[0].roles:
        table.notes.append(f"The life is {found[0].label}, the only column that could hold it.")


def _find_ends(table: Table) -> None:
    used = table.used
    dates = [column for column in table.free if column.is_dated]
    numeric = [c for c in table.free if c.kind in ("number", "clock") and c not in dates]
    is_dated = any(used[role].is_dated for role in ("start", "end") if role in used)
    if not is_dated:
        for role in ("start", "end"):
            table.choose(role, [column for column in numeric if role in column.roles])
        if table.options.layout == "intervals" and "start" in used:
            table.choose("end", _time_candidates(table))
        if {"start", "end"} & used.keys():
            # A column of open ends alone is empty, or holds only words.
            for role in ("start", "end"):
                table.choose(
                    role, [c for c in table.columns if role in c.roles if table.is_free(c)]
                )
            return
    spans = dates if dates or is_dated else [column for column in numeric if column.is_years]
    if len(spans) + is_dated < 2:
        return
    seen = [c for c in spans if _LAST_SEEN.search(c.words)]
    begins = [c for c in spans if BEGINS.search(c.words) and not ENDS.search(c.words)]
    ends = [c for c in spans if ENDS.search(c.words) or ("time" in c.roles and c.kind == "date")]
    ends = [column for column in ends if column not in begins + seen]
    table.choose("start", begins)
    table.choose("end", ends or seen)
    if ends and "end" in used and "" in used["end"].cells:
        table.choose("survivors", list(filter(table.is_free, seen)))
    if dates and not {"start", "end"} <= used.keys():
        raise table.refusal(
            f"the life could run between the dates in {names(dates)}; name them with "
            "--start-column and --end-column, or name a column of lives with --time-column"
        )


def _find_survivors(table: Table, time: Column) -> None:
    """A column named for survivors may hold their times, or count them."""
    is_counted = "failures" in table.used or bool(table.suggested("failures", "number"))
    is_counted |= table.options.layout in ("inspections", "progressive")
    has_gaps = time.kind == "number" and len(time.values) < len(time.lines)
    for column in table.suggested("survivors", "number", "clock"):
        if not table.is_open("survivors") or column.is_binary:
            continue
        is_ragged = len(column.values) < len(column.lines) and "fail" in time.heading.casefold()
        if column.kind == "number" and "time" in column.roles and not (has_gaps or is_ragged):
            holds_times = bool(
                re.search("susp|cens|surviv|still|unfail|run ?out", column.heading.lower())
            )
        elif column.grade or column.kind == "clock":
            holds_times = True
        else:
            is_on_scale = column.values.min(initial=np.inf) > 20 and np.median(
                column.values
            ) >= time.values.min(initial=np.inf)
            holds_times = not is_counted and (has_gaps or not column.is_whole or is_on_scale)
        if holds_times:
            table.used["survivors"] = column


def _find_start(table: Table, time: Column) -> None:
    """The last time at which a unit was good makes the time the end of an interval."""
    used = table.used
    starts = [c for c in table.suggested("start", "number") if LAST_GOOD.search(c.words)]
    starts = [c for c in starts if c.values.any() and not (c.rough > time.rough).any()]
    if not table.options.layout and not table.suggested("end", "number"):
        table.choose("start", starts[:1])
    if "start" in used:
        used["end"] = used.pop("time")
    elif time.is_dated:
        raise time.fault_at(0, "holds dates, not lives; name the first dates with --start-column")
