"""Finds the column that tells failures from survivors, whatever its heading."""

import re

import numpy as np

from lifecap.files import codes
from lifecap.files.cells import listed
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
    meaning_of,
)
from lifecap.files.columns import Column
from lifecap.files.dates import holds_dates
from lifecap.files.input_table import Table
from lifecap.files.source import Cell, FileError
from lifecap.files.status import (
    KINDS,
    code_list,
    describe,
    interpret,
    is_mode_column,
    legend_for,
    to_status,
    unclear_causes,
)
from lifecap.files.times import is_open
from lifecap.files.vocabulary import GROUP, REMARK, STRESS

_SUSPECT = re.compile("cens|status|susp|surviv|event")
STATE = re.compile(r"condition|state|status|outcome|result|disposition|fate|verdict")
_ASKS_IF_ALIVE = re.compile(
    r"((is|still|right) )*(running|working|alive|operating|in service|censored|suspended|surviv\w+)"
)
_REASON = re.compile(r"\b(reason|why|disposition|removal)\b")


def find_status(table: Table) -> None:
    if table.is_open("status"):
        _by_heading(table)
    if table.is_open("status"):
        _by_values(table)
    if "status" not in table.used:
        if table.is_open("status"):
            _refuse_doubts(table)
        return
    column = table.used["status"]
    meanings = interpret(table, column)
    is_usual = all(
        (meaning_of(cell) or {"1": FAILED, "0": RUNNING}.get(code_of(cell))) == meaning
        for cell, meaning in meanings.items()
    )
    if not is_usual and not (table.options.failure_code or table.options.survivor_code):
        table.notes.append(f"In {column.label}, read {describe(meanings)}.")
    if "status" not in table.options.columns:
        _check_agreement(table, column)


def _readable(table: Table, column: Column) -> bool:
    try:
        return column.levels is not None and bool(interpret(table, column))
    except FileError:
        return False


def _by_heading(table: Table) -> None:
    found = [c for c in table.suggested("status") if not holds_dates(c) and c.kind != "clock"]
    # The runout of a shaft is a length.
    found = [c for c in found if not ("run" in c.words and c.kind == "number" and not c.is_whole)]
    found = [c for c in found if not ("survivors" in c.roles and len(np.unique(c.values)) > 2)]
    found += [c for c in table.free if c not in found and c.levels and legend_for(table, c)]
    if not found:
        # A status column that was never filled in leaves every unit in doubt.
        found = [
            c
            for c in table.columns
            if c.kind == "empty" and c.words in ("status", "state", "event", "failed", "censored")
        ]
    readable = [column for column in found if _readable(table, column)]
    if len(found) > 1 and readable and not any(column.words == "status" for column in found):
        first = to_status(table, readable[0])
        if all(np.array_equal(first, to_status(table, other)) for other in readable[1:]):
            found = readable[:1]
    # "State" may be Texas, while another column says who failed.
    is_other = found and not readable and not any(map(_has_status_signs, found))
    if is_other and any(is_plainly_status(table, column) for column in table.free):
        return
    table.choose("status", found)


def _codes(column: Column) -> set[str]:
    return {code_of(cell) for cell in column.levels or ()}


def _has_status_signs(column: Column) -> bool:
    held = _codes(column) - {BLANK}
    return any(map(meaning_of, held)) or held <= YES | NO | TICKS | {"2"}


def is_plainly_status(table: Table, column: Column) -> bool:
    """Whether its values can only be saying which units failed."""
    held = _codes(column)
    meanings = {code: meaning_of(code) for code in held - {BLANK}}
    running = {code for code, meaning in meanings.items() if meaning == RUNNING}
    if column.kind != "text" and not (held - {BLANK} <= TICKS | YES | NO):
        return False
    if "end" in table.used and {"i", "r"} <= held <= set("lirfe"):
        return True
    if is_mode_column(table, column) and column.kind == "text":
        return bool(
            running - {"c", "right"} or "none" in held or ("c" in held and not {"a", "b"} & held)
        )
    if meanings and all(meanings.values()):
        has_failures = FAILED in meanings.values() or codes.INTERVAL in meanings.values()
        if has_failures and running:
            return bool(running - {"ok", "pass", "passed", "good"} or STATE.search(column.words))
        return bool(running - WEAK) and not GROUP.search(column.words)
    is_answer = bool(meanings) and held - {BLANK} <= TICKS | YES | NO - {"0"}
    return (
        is_answer
        and codes.heading_sense(column.words) == RUNNING
        and bool(
            re.fullmatch(
                _ASKS_IF_ALIVE,
                column.words,
            )
        )
    )


def _by_values(table: Table) -> None:
    mode = [table.used["mode"]] if "mode" in table.used else []
    found = [column for column in table.free + mode if is_plainly_status(table, column)]
    readable = [column for column in found if _readable(table, column)]
    if readable:
        first = to_status(table, readable[0])
        if all(np.array_equal(first, to_status(table, other)) for other in readable[1:]):
            found = readable[:1]
    table.choose("status", found)


def survivor_cells(column: Column) -> list[Cell]:
    """The cells that speak of a unit that did not fail."""
    if column.kind != "text":
        return []
    if column.levels is None:
        return list(dict.fromkeys(column.at(column.starting(f"[^\x01]*?(?:{SURVIVAL})"))))
    return [
        cell
        for cell in column.levels
        if re.search(SURVIVAL, str(cell)[:500], re.IGNORECASE)
        or (meaning_of(cell) == RUNNING and code_of(cell) not in WEAK and len(code_of(cell)) > 2)
    ]


def _refuse_doubts(table: Table) -> None:
    """Without a status every unit counts as failed, so nothing may hint otherwise."""
    # Open ends, marks or a column of their own already tell the survivors.
    has_survivors = "survivors" in table.used or "end" in table.used
    time = table.used.get("time")
    has_survivors |= bool(time and time.starting(r"[>≥]|[^\x01]*[+*](?:\x01|$)"))
    mode = [table.used["mode"]] if "mode" in table.used else []
    for column in table.free + mode:
        held, words = _codes(column), column.words
        marks = held - {BLANK}
        if "count" in column.roles and column.kind == "number":
            continue
        if holds_dates(column):
            if not has_survivors and BLANK in held and re.search("fail|remov", words):
                raise _marked(table, column, [""], "is empty in some rows")
            continue
        if has_survivors and not _has_closed_survivors(table, column):
            continue
        if cells := survivor_cells(column):
            raise _marked(table, column, cells, f"holds {listed(cells, 3)}")
        if column.levels is None:
            if _SUSPECT.search(words) and column.kind == "number":
                raise table.could_be("status", column)
            continue
        if is_mode_column(table, column) or _REASON.search(words):
            if held == {"0", "1"} or (len(held) > 1 and held <= YES | NO):
                raise table.could_be("status", column)
            if len(held) > 1 and (unclear := unclear_causes(column)):
                finding = f"holds {listed(unclear, 3)}" if any(unclear) else "is empty in some rows"
                raise _marked(table, column, unclear, finding)
            continue
        if (
            column.kind == "number"
            and "survivors" in column.roles
            and not column.is_binary
            and column.is_whole
        ):
            raise table.refusal(
                f"if {column.label} counts the survivors withdrawn at each failure, say "
                f"{column.option('removed')}; if it holds their times, "
                f"{column.option('survivors')}; and if neither, --status-column none"
            )
        if (GROUP.search(words) or STRESS.search(words)) and not _SUSPECT.search(words):
            continue
        meanings = {meaning_of(code) for code in marks}
        is_coded = len(held) > 1 and (
            marks <= YES | NO | TICKS or marks in ({"1", "2"}, {"0", "1", "2"}, {"-1", "1"})
        )
        is_coded &= not (words.startswith(("number of", "no of")) and "2" in marks)
        is_worded = meanings <= {FAILED, RUNNING} and (RUNNING in meanings or BLANK in held)
        is_worded &= not (REMARK.search(words) and marks <= WEAK)
        is_partly = len(held) > 1 and any(len(c) > 1 and meaning_of(c) == FAILED for c in marks)
        is_partly |= bool(STATE.search(words)) and RUNNING in meanings
        is_partly &= len(marks) <= 4 and not REMARK.search(words)
        is_lettered = "f" in held and marks <= set("frswcpnu") and len(marks) > 1
        if is_coded or is_worded or is_partly or is_lettered or _SUSPECT.search(words):
            raise table.could_be("status", column)


def _has_closed_survivors(table: Table, column: Column) -> bool:
    """Whether a status could still matter: no end is open, or it names survivors that have one."""
    end = table.used.get("end")
    if end is None or "survivors" in table.used:
        return False
    cells = end.cells
    is_closed = {cell: not is_open(cell) and cell not in ("-1", -1.0) for cell in set(cells)}
    if all(is_closed.values()):
        return True
    named = set(survivor_cells(column))
    return any(is_closed[a] and b in named for a, b in zip(cells, column.cells, strict=True))


def _marked(table: Table, column: Column, cells: list[Cell], finding: str) -> FileError:
    return column.fault(
        cells[0],
        f"{finding}, but there is no status column. If just those units did not fail, say "
        f"{column.option('status')} --survivor-code {code_list(cells[:20])}; if all failed, "
        "--status-column none",
    )


def _check_agreement(table: Table, status: Column) -> None:
    """Another column must not call a unit a survivor that the status calls failed."""
    failed = None
    for column in table.free + [table.used[r] for r in ("mode",) if r in table.used]:
        if column is status or column.levels is None or not (cells := survivor_cells(column)):
            continue
        failed = to_status(table, status) == KINDS.index(FAILED) if failed is None else failed
        alive = {
            c
            for c in cells
            if meaning_of(c) == RUNNING
            and not re.search("service|operat|suspension|installed|test", code_of(c))
        }
        rows = np.flatnonzero(failed & np.array([cell in alive for cell in column.cells]))
        if not len(rows):
            continue
        held = listed(column.at([rows[0]]))
        cause = f"holds {held}, but {status.label} says that the unit failed"
        if REMARK.search(column.words):
            table.warnings.append(f"at line {column.lines[rows[0]]}, {column.label} {cause}.")
        else:
            raise column.fault_at(rows[0], f"{cause}; choose the right one with --status-column")
