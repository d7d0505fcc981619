"""Doubts about which units failed. That all did is a claim, and nothing may hint otherwise."""

import re

import numpy as np

from lifecap.files.cells import as_text, listed
from lifecap.files.codes import (
    BLANK,
    FAILED,
    NO,
    RUNNING,
    SURVIVAL,
    TICKS,
    WEAK,
    YES,
    code_of,
    heading_sense,
    meaning_of,
)
from lifecap.files.columns import Column
from lifecap.files.input_table import Finding, Findings, Table, names
from lifecap.files.roles.statuses import is_plainly_status
from lifecap.files.source import Cell
from lifecap.files.status import KINDS, code_list, is_mode_column, to_status, unclear_causes
from lifecap.files.times import is_open
from lifecap.files.vocabulary import GROUP, REMARK, STATE, STRESS, is_unit

_SUSPECT = re.compile("cens|status|susp|surviv|event")
_REASON = re.compile(r"\b(reason|why|disposition|removal)\b")
_OF_FAILURE = re.compile("fail|fract|rupt|strength")
_IF_ALL = "if all units failed, say --all-failed (or --status-column none)"


def _survivor_cells(column: Column) -> list[Cell]:
    """The cells that speak of a unit that did not fail."""
    if column.levels is None and column.kind == "text":
        return list(dict.fromkeys(column.at(column.starting(f"[^\x01]*?(?:{SURVIVAL})"))))
    return [
        cell
        for cell in (column.levels or []) * (column.kind == "text")
        if re.search(SURVIVAL, str(cell)[:500], re.IGNORECASE)
        or (meaning_of(cell) == RUNNING and code_of(cell) not in WEAK and len(code_of(cell)) > 2)
    ]


def _may_be_status(table: Table) -> list[Column]:
    """The columns that could still say that a unit did not fail."""
    used = table.used
    if not table.is_open("status") or table.layout == "progressive":
        return []
    if {"failures", "survivors"} & used.keys() or table.options.layout == "complete":
        return []
    columns = table.free + [used[role] for role in ("mode",) if role in used]
    columns = [c for c in columns if not ("count" in c.roles and c.kind == "number")]
    if "end" not in used:
        return columns * table.has_only_failures
    ends = used["end"].cells
    is_closed = {cell: not is_open(cell) and cell not in ("-1", -1.0) for cell in set(ends)}
    if all(is_closed.values()):
        return columns
    # Open ends tell the survivors, unless a column names others.
    closed = [row for row, cell in enumerate(ends) if is_closed[cell]]
    return [c for c in columns if (own := set(_survivor_cells(c))) and own & set(c.at(closed))]


def survivors_in_words(table: Table) -> Findings:
    for column in _may_be_status(table):
        cells = _survivor_cells(column)
        if column.is_dated and BLANK in column.codes and re.search("fail|remov", column.words):
            cells = [""] * ("end" not in table.used)
        elif not cells and _holds_causes(table, column) and not column.codes <= YES | NO:
            cells = unclear_causes(column) * (len(column.codes) > 1)
        if cells:
            finding = f"holds {listed(cells, 3)}" if any(cells) else "is empty in some rows"
            yield Finding(
                f"{column.label} {finding}, but there is no status column. If just those units "
                f"did not fail, say {column.option('status')} --survivor-code "
                f"{code_list(cells[:20])}; {_IF_ALL}",
                refuses=True,
                row=column.cells.index(cells[0]),
            )
    status = table.used.get("status")
    if not status or "status" in table.options.columns:
        return
    for column in (c for c in (*table.free, table.used.get("mode")) if c and c.levels):
        alive = {c for c in _survivor_cells(column) if meaning_of(c) == RUNNING}
        alive = {
            c
            for c in alive
            if not re.search("service|operat|suspension|installed|test", code_of(c))
        }
        if alive and column is not status:
            failed = to_status(table, status) == KINDS.index(FAILED)
            for row in np.flatnonzero(failed & [cell in alive for cell in column.cells])[:1]:
                yield Finding(
                    f"{column.label} holds {listed(column.at([row]))} at line {table.lines[row]}, "
                    f"but {status.label} says that the unit failed. If one of them is right, name "
                    "it with --status-column",
                    refuses=not REMARK.search(column.words),
                    row=row,
                )


def _holds_causes(table: Table, column: Column) -> bool:
    return is_mode_column(table, column) or bool(_REASON.search(column.words))


def unused_flags(table: Table) -> Findings:
    columns = [column for column in _may_be_status(table) if not column.is_dated]
    for column in (c for c in columns if "survivors" in c.roles and c.is_whole and not c.is_binary):
        yield Finding(
            f"if {column.label} counts the survivors withdrawn at each failure, say "
            f"{column.option('removed')}; if it holds their times, {column.option('survivors')}; "
            f"and {_IF_ALL}",
            refuses=True,
        )
    likely = [column for column in columns if _is_like_status(table, column)]
    # In a language that is not known, a status is any column of very few values.
    possible = [c for c in columns if c.is_unlabelled and (len(c.codes) in (2, 3) or c.is_binary)]
    possible = [c for c in possible if c.kind == "text" or (c.is_whole and c.values.max() < 10)]
    possible += [c for c in columns if "status" in c.roles and not c.is_constant]
    # One word in every row may be that for "no", unless the life's heading speaks of failure.
    if not _OF_FAILURE.search(table.life.words):
        possible += [c for c in columns if c.is_unlabelled and c.is_constant and _is_word(c)]
    if found := likely or list(dict.fromkeys(possible)):
        yield Finding(
            f"{'all units were read as failed, but ' * (not likely)}{names(found, 'or')} could be "
            f"the status column. If so, name it, as in {found[0].option('status')} (with "
            f"--failure-code, unless 1 or yes is a failure); {_IF_ALL}",
            found,
            refuses=bool(likely),
        )
    elif table.has_only_failures and "status" not in table.options.declined:
        for column in (c for c in table.unused if c.kind == "empty" and STATE.search(c.words)):
            yield Finding(f"{column.label} is empty, so every unit was read as failed")
    if table.has_only_failures and not found and "end" not in table.used:
        for column in table.free:
            is_dropped = table.options.layout and "removed" in column.roles and column.is_whole
            if is_dropped or is_plainly_status(table, column):
                yield Finding(
                    f"{column.label} was not used, though it seems to say which units did not fail"
                )


def _is_word(column: Column) -> bool:
    """Not a code such as X200, and not a unit or a word that is known to mean a failure."""
    return column.kind == "text" and all(
        code.isalpha() and not is_unit(code) and code not in YES and meaning_of(code) != FAILED
        for code in column.codes
    )


def _is_like_status(table: Table, column: Column) -> bool:
    held, marks, words = column.codes, column.marks, column.words
    if column.levels is None:
        return column.kind == "number" and bool(_SUSPECT.search(words))
    if _holds_causes(table, column):
        return held <= YES | NO and bool(held & NO)
    if _SUSPECT.search(words) or GROUP.search(words) or STRESS.search(words):
        return bool(_SUSPECT.search(words))
    sense = heading_sense(words)
    if held <= (YES if sense == RUNNING else NO):
        # If it is the status, no unit failed at all, which a time to failure speaks against.
        is_possible = not _OF_FAILURE.search(table.life.words)
        return bool(sense or "failures" in column.roles or (column.is_unlabelled and is_possible))
    is_coded = marks <= YES | NO | TICKS or marks in ({"1", "2"}, {"0", "1", "2"}, {"-1", "1"})
    is_coded &= not (words.startswith(("number of", "no of")) and "2" in marks)
    is_coded |= "f" in held and marks <= set("frswcpnu") and len(marks) > 1
    meanings = set(map(meaning_of, marks))
    is_worded = meanings <= {FAILED, RUNNING} and (RUNNING in meanings or BLANK in held)
    is_worded &= not (REMARK.search(words) and marks <= WEAK)
    is_partly = len(held) > 1 and any(len(c) > 1 and meaning_of(c) == FAILED for c in marks)
    is_partly |= bool(STATE.search(words)) and RUNNING in meanings
    is_partly &= len(marks) <= 4 and not REMARK.search(words)
    return (is_coded and len(held) > 1) or is_worded or is_partly


def shared_last_time(table: Table) -> Findings:
    """A test that the clock stops leaves its survivors at one time, which is often round."""
    time, count = table.used.get("time"), table.used.get("count")
    if not time or not table.has_only_failures or table.is_told_all_failed:
        return
    units = np.nan_to_num(count.rough) if count else np.ones(len(table.lines))
    last = time.values.max(initial=0)
    shared, others = units[time.rough == last].sum(), time.rough < last
    is_round = 10 <= last < np.inf and last % 10 == 0 and float(f"{last:.2g}") == last
    if shared < (2 if is_round else 3):
        return
    # Coarse times are tied everywhere.
    usual = np.bincount(np.unique(time.rough[others], return_inverse=True)[1], units[others])
    # A table of counts should also thin out towards its end. A row for each lot does not.
    most = (0.5 if count else 1) if is_round else 2
    if not len(usual) or shared > np.median(usual) * most:
        text = as_text(float(last))
        yield Finding(
            f"{shared:,.0f} units share the largest time, {text}, and were read as failures. If "
            f"they were still running, write {text}+ or add a status column; {_IF_ALL}"
        )
