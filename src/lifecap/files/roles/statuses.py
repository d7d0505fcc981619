"""Finds the column that tells failures from survivors, whatever its heading."""

import re

import numpy as np

from lifecap.files import codes
from lifecap.files.codes import FAILED, NO, RUNNING, TICKS, WEAK, YES, code_of, meaning_of
from lifecap.files.columns import Column
from lifecap.files.input_table import Table
from lifecap.files.source import FileError
from lifecap.files.status import describe, interpret, is_mode_column, legend_for, to_status
from lifecap.files.vocabulary import GROUP, STATE

_ASKS_IF_ALIVE = re.compile(
    r"((is|still|right) )*(running|working|alive|operating|in service|censored|suspended|surviv\w+)"
)


def find_status(table: Table) -> None:
    if table.is_open("status"):
        mode = [table.used["mode"]] if "mode" in table.used else []
        plain = (column for column in table.free + mode if is_plainly_status(table, column))
        found = _by_heading(table)
        # "State" may be Texas, while another column says who failed.
        if not any(_has_status_signs(c) or _is_readable(table, c) for c in found):
            found = _agreeing(table, list(plain)) or found
        elif not any(column.words == "status" for column in found):
            found = _agreeing(table, found)
        table.choose("status", found)
    if column := table.used.get("status"):
        meanings = interpret(table, column)
        is_usual = all(
            (meaning_of(cell) or {"1": FAILED, "0": RUNNING}.get(code_of(cell))) == meaning
            for cell, meaning in meanings.items()
        )
        if not (is_usual or table.options.failure_code or table.options.survivor_code):
            table.notes.append(f"In {column.label}, read {describe(meanings)}.")


def _by_heading(table: Table) -> list[Column]:
    found = [c for c in table.suggested("status") if not c.is_dated and c.kind != "clock"]
    # The runout of a shaft is a length.
    found = [c for c in found if not ("run" in c.words and c.kind == "number" and not c.is_whole)]
    found = [c for c in found if not ("survivors" in c.roles and len(np.unique(c.values)) > 2)]
    found += [c for c in table.free if c not in found and c.levels and legend_for(table, c)]
    # A status column that was never filled in leaves every unit in doubt.
    words = ("status", "state", "event", "failed", "censored")
    return found or [
        c for c in table.columns if c.words in words and c.kind == "empty" and table.is_free(c)
    ]


def _is_readable(table: Table, column: Column) -> bool:
    try:
        return column.levels is not None and bool(interpret(table, column))
    except FileError:
        return False


def _agreeing(table: Table, found: list[Column]) -> list[Column]:
    """One of several columns, if all that can be read say the same."""
    readable = [column for column in found if len(found) > 1 and _is_readable(table, column)]
    return readable[:1] if len({to_status(table, c).tobytes() for c in readable}) == 1 else found


def _has_status_signs(column: Column) -> bool:
    return any(map(meaning_of, column.marks)) or column.marks <= YES | NO | TICKS | {"2"}


def is_plainly_status(table: Table, column: Column) -> bool:
    """Whether its values can only be saying which units failed."""
    held, meanings = column.codes, set(map(meaning_of, column.marks))
    running = {code for code in column.marks if meaning_of(code) == RUNNING}
    if "end" in table.used and {"i", "r"} <= held <= set("lirfe"):
        return True
    if is_mode_column(table, column) and column.kind == "text":
        is_lettered = "c" in held and not {"a", "b"} & held
        return bool(running - {"c", "right"} or "none" in held or is_lettered)
    if meanings and None not in meanings and column.kind == "text":
        if running and meanings & {FAILED, codes.INTERVAL}:
            return bool(running - {"ok", "pass", "passed", "good"} or STATE.search(column.words))
        return bool(running - WEAK) and not GROUP.search(column.words)
    is_answer = meanings and column.marks <= TICKS | YES | NO - {"0"}
    return bool(is_answer and _ASKS_IF_ALIVE.fullmatch(column.words))
