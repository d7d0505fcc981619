"""Finds a start and an end: the bounds of an interval, or the dates between which a life ran."""

import re

import numpy as np

from lifecap.files.dates import holds_dates
from lifecap.files.input_table import Table
from lifecap.files.roles.time_column import time_candidates
from lifecap.files.vocabulary import (
    BEGINS,
    ENDS,
)

_LAST_SEEN = re.compile(r"\b(last|as of|censor|suspen|still|current|today)")
_LAST_GOOD = re.compile(r"\b(last|previous|prior)\b")


def find_ends(table: Table) -> None:
    used = table.used
    dates = [column for column in table.free if holds_dates(column)]
    numeric = [c for c in table.free if c.kind in ("number", "clock") and c not in dates]
    is_dated = any(holds_dates(used[role]) for role in ("start", "end") if role in used)
    if not is_dated:
        for role in ("start", "end"):
            table.choose(role, [column for column in numeric if role in column.roles])
        if table.options.layout == "intervals" and table.is_open("end") and "start" in used:
            table.choose("end", [used.pop("time")] if "time" in used else time_candidates(table))
    if not is_dated and {"start", "end"} & used.keys():
        # A column of open ends alone is empty, or holds only words.
        for role in ("start", "end"):
            taken = used.values()
            table.choose(role, [c for c in table.columns if role in c.roles and c not in taken])
        return
    spans = dates if dates or is_dated else [column for column in numeric if column.is_years]
    ends = [c for c in spans if ENDS.search(c.words) or ("time" in c.roles and c.kind == "date")]
    seen = [c for c in spans if _LAST_SEEN.search(c.words)]
    begins = [c for c in spans if BEGINS.search(c.words) and not ENDS.search(c.words)]
    ends = [column for column in ends if column not in begins + seen]
    if len(spans) + is_dated < 2:
        return
    table.choose("start", begins)
    table.choose("end", ends or seen)
    if ends and "end" in used and np.any([cell == "" for cell in used["end"].cells]):
        table.choose("survivors", [column for column in seen if column in table.free])
    if dates and not {"start", "end"} <= used.keys():
        names = " and ".join(column.label for column in dates[:6])
        raise table.refusal(
            f"the life could run between the dates in {names}; name them with --start-column "
            "and --end-column, or name a column of lives with --time-column"
        )


def judge_ends_beside_time(table: Table) -> None:
    """A start beside the time may bound the failure, delay the entry, or be of no account."""
    used, options = table.used, table.options
    time = used["time"]
    if "start" in used:
        used["end"] = used.pop("time")
        return
    if holds_dates(time):
        raise time.fault_at(0, "holds dates, not lives; name the first dates with --start-column")
    starts, ends = (
        [c for c in table.suggested(role, "number") if not holds_dates(c) and c.values.any()]
        * table.is_open(role)
        for role in ("start", "end")
    )
    if time.kind != "number" or options.layout:
        return
    if starts and ends:
        is_duration = np.allclose(ends[0].rough - starts[0].rough, time.rough, 1e-3, equal_nan=True)
        if not (is_duration or "time" in options.columns):
            raise table.refusal(
                f"there is a time column, but also a start and an end. If {time.label} is the "
                f"life, say {time.option('time')}; if the others bound it, --layout intervals"
            )
        return
    for start in (column for column in starts if not (column.rough > time.rough).any()):
        if not _LAST_GOOD.search(start.words):
            raise table.refusal(
                f"{start.label} could change what {time.label} means. If units were first seen at "
                f"that age, say {start.option('entry')}; if they failed between the two, "
                f"{start.option('start')} --layout intervals; if the life is the difference, "
                f"{start.option('start')} {time.option('end')} --layout durations; and if it "
                "does not matter, --start-column none"
            )
        used["start"], used["end"] = start, used.pop("time")
        return
    for end in (c for c in ends if not (c.rough < time.rough).any() and not c.is_constant):
        raise table.refusal(
            f"{end.label} could end an interval that starts at {time.label}; if it does, say "
            f"{time.option('start')} {end.option('end')}, and if not, --end-column none"
        )
