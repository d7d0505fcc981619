"""Finds the columns that hold the lives: a time, two bounds or two dates."""

import re

import numpy as np

from lifecap.files import vocabulary
from lifecap.files.columns import Column
from lifecap.files.dates import holds_dates
from lifecap.files.headings import no_header
from lifecap.files.ledger import Ledger
from lifecap.files.source import FileError
from lifecap.files.vocabulary import GROUP, IDENTIFIER, PROPERTY, STRESS, Grade, time_grade

_BEGINS = re.compile(
    r"\b(start|install|commission|in service|beg[iau]n|from|deploy|sold|sale|ship|put|manufactur"
    r"|buil[dt]|purchas|on test|entry|entered|fitted|deliver|einbau|inbetrieb|von|(in|on)$)"
)
_ENDS = re.compile(
    r"\b(end|fail|remov|return|stop|until|finish|retire|replac|exit|event|decommission|scrap"
    r"|out of|claim|ausbau|ausfall|bis|(to|out|off)$)"
)
_LAST_SEEN = re.compile(r"\b(last|as of|censor|suspen|still|current|today)")
_LAST_GOOD = re.compile(r"\b(last|previous|prior)\b")
_EXPLICIT = re.compile(r"fail|fract|rupt|break|life|ttf|surviv|\bn ?f\b|^times?$|end time|f or s")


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
        _find_apart(ledger)
        _find_time(ledger)
    if "time" not in used:
        _find_ends(ledger)
    if not wants_ends and not {"time", "start", "end"} & used.keys():
        _find_unnamed(ledger)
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
        _check_calendar(ledger, used["time"])
        _judge_ends_beside_time(ledger)


def _find_apart(ledger: Ledger) -> None:
    """The times of failures and of survivors, side by side under just those words."""
    if not ledger.is_open("time") or _time_candidates(ledger) or ledger.suggested("end"):
        return
    failures = [c for c in ledger.suggested("failures", "number", "clock") if not c.is_binary]
    others = [c for c in ledger.free if c.kind == "number" and _is_unexplained(c)]
    others += [c for c in ledger.free if c.kind == "number" and _BEGINS.search(c.words)]
    if len(failures) == 1 and not others and not re.match("n|q|count|cum|total", failures[0].words):
        ledger.used["time"] = failures[0]


def _time_candidates(ledger: Ledger) -> list[Column]:
    found = []
    for column in ledger.suggested("time"):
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


def _find_time(ledger: Ledger) -> None:
    if not ledger.is_open("time"):
        return
    found = _time_candidates(ledger)
    graded = {grade: [c for c in found if time_grade(c.heading) == grade] for grade in Grade}
    plain = graded[Grade.PLAIN]
    if len(found) > 1 and len(ledger.lines) > 2:
        plain = [c for c in plain if not c.is_constant] or plain * (not graded[Grade.USUAL])
    strong, measures = graded[Grade.USUAL] + plain, graded[Grade.MEASURE]
    has_ends = all(ledger.suggested(role, "number", "clock") for role in ("start", "end"))
    if strong:
        chosen = _strongest(ledger, graded[Grade.USUAL], plain)
        # Levels of load are a test's conditions. A strength, or a load of each unit's own, may
        # be what was measured.
        rivals = [c for c in measures if not _is_setting(c) or "strength" in c.words]
        rivals = [c for c in rivals if not c.is_constant and chosen.words != "time"]
        if rivals and not (
            _EXPLICIT.search(chosen.words) and rivals[0].words in ("load", "stress")
        ):
            raise ledger.rivals("time", [*rivals, chosen])
        if chosen.kind == "clock" and (others := [c for c in found if c.kind == "number"]):
            raise ledger.rivals("time", [chosen, *others])
    elif has_ends or not found:
        return
    else:
        varying = [c for c in measures + graded[Grade.LOOSE] if not c.is_constant] or found
        chosen = next((c for c in varying if "strength" in c.words), varying[0])
        rivals = [c for c in varying if c is not chosen]
        if "strength" in chosen.words:
            rivals = [c for c in rivals if c.words.endswith("strength")]
        else:
            rivals += [c for c in ledger.free if c not in found and _could_be_life(c)]
            dates = [column for column in ledger.free if holds_dates(column)]
            begins, ends = ([c for c in dates if own.search(c.words)] for own in (_BEGINS, _ENDS))
            if len(dates) > 1 and chosen in measures and _is_setting(chosen):
                return
            if begins and ends and begins != ends:
                raise ledger.doubt(
                    f"the life could be {chosen.label} ({chosen.option('time')}), or the days "
                    f"between two dates ({begins[0].option('start')} {ends[-1].option('end')})"
                )
        if rivals:
            raise ledger.rivals("time", [chosen, *rivals])
    ledger.used["time"] = chosen
    for other in found:
        is_life = other is not chosen and time_grade(other.heading) >= Grade.PLAIN
        if is_life and not other.is_constant and other.kind == chosen.kind:
            ledger.warnings.append(
                f"the life was read from {chosen.label}; if it is in {other.label}, say "
                f"{other.option('time')}."
            )


def _strongest(ledger: Ledger, usual: list[Column], plain: list[Column]) -> Column:
    exact = [column for column in usual if column.words == "time"]
    if len(usual + plain) == 1:
        return (usual + plain)[0]
    best = exact or usual
    if len(best) == 1 and [c for c in best + plain if _EXPLICIT.search(c.words)] == best:
        return best[0]
    raise ledger.rivals("time", sorted(usual + plain, key=lambda column: column.place))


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


def _find_ends(ledger: Ledger) -> None:
    used = ledger.used
    dates = [column for column in ledger.free if holds_dates(column)]
    numeric = [c for c in ledger.free if c.kind in ("number", "clock") and c not in dates]
    is_dated = any(holds_dates(used[role]) for role in ("start", "end") if role in used)
    if not is_dated:
        for role in ("start", "end"):
            ledger.choose(role, [column for column in numeric if role in column.roles])
        if ledger.options.layout == "intervals" and ledger.is_open("end") and "start" in used:
            ledger.choose("end", [used.pop("time")] if "time" in used else _time_candidates(ledger))
    if not is_dated and {"start", "end"} & used.keys():
        # A column of open ends alone is empty, or holds only words.
        for role in ("start", "end"):
            taken = used.values()
            ledger.choose(role, [c for c in ledger.columns if role in c.roles and c not in taken])
        return
    spans = dates if dates or is_dated else [column for column in numeric if column.is_years]
    ends = [c for c in spans if _ENDS.search(c.words) or ("time" in c.roles and c.kind == "date")]
    seen = [c for c in spans if _LAST_SEEN.search(c.words)]
    begins = [c for c in spans if _BEGINS.search(c.words) and not _ENDS.search(c.words)]
    ends = [column for column in ends if column not in begins + seen]
    if len(spans) + is_dated < 2:
        return
    ledger.choose("start", begins)
    ledger.choose("end", ends or seen)
    if ends and "end" in used and np.any([cell == "" for cell in used["end"].cells]):
        ledger.choose("survivors", [column for column in seen if column in ledger.free])
    if dates and not {"start", "end"} <= used.keys():
        names = " and ".join(column.label for column in dates[:6])
        raise ledger.doubt(
            f"the life could run between the dates in {names}; name them with --start-column "
            "and --end-column, or name a column of lives with --time-column"
        )


def _find_unnamed(ledger: Ledger) -> None:
    """No heading speaks of a life, so it is the only column that could be one."""
    numeric = [column for column in ledger.free if column.kind == "number"]
    begins, ends = ([c for c in numeric if own.search(c.words)] for own in (_BEGINS, _ENDS))
    if begins and ends and begins != ends:
        raise ledger.doubt(
            f"no heading names a life. If it runs from {begins[0].label} to {ends[-1].label}, say "
            f"{begins[0].option('start')} {ends[-1].option('end')} --layout durations; if not, "
            "name it with --time-column"
        )
    lives = [ledger.columns[place] for place in ledger.header.lives]
    lives = [column for column in lives if column not in ledger.labels.values()]
    found = [column for column in ledger.free if _could_be_life(column) or column.kind == "clock"]
    if not ledger.is_open("time"):
        found = []
    elif len(ledger.free) <= 1 or (not found and any("time" in c.roles for c in lives)):
        # If its cells are no times, reading them will say what they are.
        found = [column for column in lives if len(ledger.free) <= 1 or "time" in column.roles][:1]
    elif not found:
        measured = [
            c for c in ledger.free if re.search(r"break|burst|fail|fract|ultimate", c.words)
        ]
        found = [c for c in measured if c.kind == "number" and STRESS.search(c.words)]
    if len(found) > 1:
        raise ledger.rivals("time", found)
    if not found:
        raise no_header(
            [(ledger.header.line, list(ledger.header.headings))], ledger.options.columns
        )
    ledger.used["time"] = found[0]
    if len(ledger.free) and "time" not in found[0].roles:
        ledger.notes.append(f"The life is {found[0].label}, the only column that could hold it.")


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


def _judge_ends_beside_time(ledger: Ledger) -> None:
    """A start beside the time may bound the failure, delay the entry, or be of no account."""
    used, options = ledger.used, ledger.options
    time = used["time"]
    if "start" in used:
        used["end"] = used.pop("time")
        return
    if holds_dates(time):
        raise time.fault_at(0, "holds dates, not lives; name the first dates with --start-column")
    starts, ends = (
        [c for c in ledger.suggested(role, "number") if not holds_dates(c) and c.values.any()]
        * ledger.is_open(role)
        for role in ("start", "end")
    )
    if time.kind != "number" or options.layout:
        return
    if starts and ends:
        is_duration = np.allclose(ends[0].rough - starts[0].rough, time.rough, 1e-3, equal_nan=True)
        if not (is_duration or "time" in options.columns):
            raise ledger.doubt(
                f"there is a time column, but also a start and an end. If {time.label} is the "
                f"life, say {time.option('time')}; if the others bound it, --layout intervals"
            )
        return
    for start in (column for column in starts if not (column.rough > time.rough).any()):
        if not _LAST_GOOD.search(start.words):
            raise ledger.doubt(
                f"{start.label} could change what {time.label} means. If units were first seen at "
                f"that age, say {start.option('entry')}; if they failed between the two, "
                f"{start.option('start')} --layout intervals; if the life is the difference, "
                f"{start.option('start')} {time.option('end')} --layout durations; and if it "
                "does not matter, --start-column none"
            )
        used["start"], used["end"] = start, used.pop("time")
        return
    for end in (c for c in ends if not (c.rough < time.rough).any() and not c.is_constant):
        raise ledger.doubt(
            f"{end.label} could end an interval that starts at {time.label}; if it does, say "
            f"{time.option('start')} {end.option('end')}, and if not, --end-column none"
        )


def _check_calendar(ledger: Ledger, time: Column) -> None:
    if not (time.is_years and time.is_whole):
        return
    unit = vocabulary.unit_in(time.heading)
    if unit == "years" or re.search("year|jahr|date", time.words):
        raise _calendar_years(ledger, time)
    if unit is None and time_grade(time.heading) != Grade.MEASURE and time.values.max() < 2050:
        ledger.warnings.append(f"the lives in {time.label} look like calendar years.")


def _calendar_years(ledger: Ledger, column: Column) -> FileError:
    return ledger.doubt(
        f"{column.label} holds calendar years, not lives. Name the years in which each life began "
        "and ended with --start-column and --end-column, and add --layout durations"
    )
