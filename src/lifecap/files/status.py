"""Reads which units failed from a column of codes or words."""

import re
import shlex
from collections.abc import Iterable

import numpy as np

from lifecap.arrays import Array
from lifecap.files import codes
from lifecap.files.cells import MISSING, as_text, listed
from lifecap.files.codes import (
    BLANK,
    FAILED,
    INTERVAL,
    LEFT,
    NO,
    RUNNING,
    TICKS,
    YES,
    code_of,
    meaning_of,
    opposite,
)
from lifecap.files.columns import Column
from lifecap.files.input_table import Table
from lifecap.files.numbers import unreadable
from lifecap.files.vocabulary import MODE

KINDS = (RUNNING, FAILED, LEFT, INTERVAL)
# In a column of causes, these may or may not be failures.
_UNCLEAR_CAUSE = re.compile(
    rf"{codes.SURVIVAL}|\b(prevent|schedul|planned|pm|routine|upgrade|sold|retired|scrapped|lost"
    r"|removed|withdrawn|running|stopped|no|not|nil|nff|ok)"
    r"(\b|(?<=prevent)|(?<=schedul))"
)


def to_status(table: Table, column: Column) -> Array:
    """For each row, the place of its meaning in KINDS."""
    meanings = {cell: KINDS.index(own) for cell, own in interpret(table, column).items()}
    return np.fromiter(map(meanings.__getitem__, column.cells), np.int8, len(column.lines))


def interpret(table: Table, column: Column) -> dict[str | float, str]:
    """The meaning of each of the column's cells."""
    cells = column.levels or list(dict.fromkeys(column.cells))
    for cell in cells:
        if isinstance(cell, str) and re.fullmatch(r"#[A-Z/0]+[!?]?", cell):
            raise unreadable(column, cell)
    code = {cell: code_of(cell) for cell in cells}
    own = list(dict.fromkeys(code.values()))
    options = table.options
    if options.failure_code is not None or options.survivor_code is not None:
        meanings = _as_told(own, options.failure_code, options.survivor_code)
    elif is_mode_column(table, column) and not set(own) <= YES | NO:
        meanings = _as_causes(own)
    else:
        meanings = _as_written(table, column, own)
    unknown = [cell for cell in cells if code[cell] not in meanings]
    if not unknown:
        return {cell: meanings[code[cell]] for cell in cells}
    if "" in unknown:
        raise column.fault(
            "",
            "is empty, so it is unknown whether this unit failed. Fill it in; or, if empty always "
            "means the same, add the code blank to --failure-code or to --survivor-code",
        )
    shown = listed(cell for cell in cells if cell != "")
    ask = "say which codes are failures with --failure-code, with commas between them"
    if options.failure_code is not None and set(own) & _listed(options.failure_code):
        cause = (
            f"more than one code besides --failure-code {options.failure_code}. List every code "
            "for a failure, with commas, or name the others with --survivor-code"
        )
    elif options.failure_code is not None or options.survivor_code is not None:
        flag = "failure" if options.failure_code is not None else "survivor"
        cause = f"but never --{flag}-code {options.failure_code or options.survivor_code}"
    elif set(own) <= YES | NO:
        cause = f"which programs use in opposite senses; {ask}"
    else:
        cause = f"so the coding is ambiguous; {ask}, or which are not with --survivor-code"
    raise column.fault(unknown[0], f"holds {shown}, {cause}")


def is_mode_column(table: Table, column: Column) -> bool:
    return column is table.used.get("mode") or bool(MODE.search(column.words))


def code_list(cells: Iterable[str | float]) -> str:
    """Cells as --survivor-code takes them."""
    return shlex.quote(",".join(dict.fromkeys(map(code_of, cells))))


def _listed(text: str | None) -> set[str]:
    return set() if text is None else {code_of(code.strip()) for code in text.split(",")}


def _as_told(own: list[str], failure_code: str | None, survivor_code: str | None) -> dict[str, str]:
    failed, running = _listed(failure_code), _listed(survivor_code)
    told = dict.fromkeys(failed - running, FAILED) | dict.fromkeys(running - failed, RUNNING)
    others = [code for code in own if code not in failed | running]
    known = {code: meaning for code in others if (meaning := meaning_of(code))}
    if failure_code is None:
        if not running & set(own) and not all(known.get(code) == FAILED for code in others):
            return {}
        # An empty cell is a failure only in a column that marks nothing but survivors.
        has_failure_code = any(known.get(code) == FAILED or code in YES for code in others)
        rest = [code for code in others if code != BLANK or not has_failure_code]
        return dict.fromkeys(rest, FAILED) | {c: m for c, m in known.items() if len(c) > 1} | told
    if others == own and FAILED in known.values():
        return {}
    sided = {code: meaning for code, meaning in known.items() if meaning in (LEFT, INTERVAL)}
    others = [code for code in others if code not in sided and code != BLANK]
    if len(others) > 1 or survivor_code is not None:
        others = [code for code in others if known.get(code) == RUNNING or code in NO]
    return dict.fromkeys(others, RUNNING) | sided | told


def _as_causes(own: list[str]) -> dict[str, str]:
    """Among causes of failure, every word is a failure unless it says otherwise."""
    meanings = {}
    for code in own:
        if (
            code == "c"
            and {"a", "b"} & set(own)
            and not any(meaning_of(c) for c in own if c != "c")
        ):
            meanings[code] = FAILED
        elif code in ("c", "s") and sum(len(other) == 1 for other in own) > 1 and "f" not in own:
            continue
        elif code in ("suspension", "right") and len(own) > 1:
            # A vehicle's suspension, or its right side, can fail too.
            if any(meaning_of(other) == RUNNING for other in own if other != code):
                continue
            meanings[code] = FAILED if "left" in own else RUNNING
        elif meaning_of(code) == RUNNING or code == "none":
            meanings[code] = RUNNING
        elif not (code in MISSING | {BLANK, "0", "n a", "?"} or _UNCLEAR_CAUSE.search(code)):
            meanings[code] = FAILED
    return meanings


def unclear_causes(column: Column) -> list[str | float]:
    """The cells of a column of causes that do not plainly name a failure."""
    cells = column.levels or []
    meanings = _as_causes(list(dict.fromkeys(map(code_of, cells))))
    return [cell for cell in cells if meanings.get(code_of(cell)) != FAILED]


def _as_written(table: Table, column: Column, own: list[str]) -> dict[str, str]:
    sense, held = codes.heading_sense(column.words), set(own)
    meanings = {code: meaning for code in own if (meaning := meaning_of(code))}
    if legend := legend_for(table, column):
        others = [code for code in own if code not in legend | meanings and code != BLANK]
        if len(others) == 1 and len(explained := set(legend.values())) == 1:
            legend[others[0]] = opposite(*explained)
        return meanings | legend
    if {"l", "i"} & held and held <= set("lirfe") and "start" in table.used:
        return {"l": LEFT, "i": INTERVAL, "r": RUNNING, "f": FAILED, "e": FAILED}
    marks = held - {BLANK}
    is_runout = bool(re.search("run ?out|durchl", column.words))
    if BLANK in held and marks:
        # Where only one kind of unit is marked, the unmarked ones are the other kind.
        is_tick = marks <= TICKS or (sense == RUNNING and marks <= YES - {"1"})
        if sense and (is_tick or (is_runout and marks <= YES)):
            return dict.fromkeys(marks, sense) | {BLANK: opposite(sense)}
        if all(meanings.get(code) == RUNNING and code not in codes.WEAK for code in marks):
            return meanings | {BLANK: FAILED}
    if "=" in column.heading:
        # A legend that could not be understood may well say the opposite of the custom.
        return meanings
    if sense is None and re.search("cens|susp|surviv|running|alive|not|^un|^no", column.words):
        return meanings
    answers = dict.fromkeys(held & YES, FAILED) | dict.fromkeys(held & NO, RUNNING)
    if sense != RUNNING:
        return meanings | answers
    is_plain = is_runout or not (held & {"0", "1"} or column.words in ("censor", "cens"))
    return meanings | {code: opposite(answers[code]) for code in answers if is_plain}


def legend_for(table: Table, column: Column) -> dict[str, str]:
    """The legend in the column's heading, or else in a title or a footnote."""
    held = {code_of(cell) for cell in column.levels or ()}
    legends = [codes.legend_in(column.heading, codes.heading_sense(column.words))]
    if "status" in column.roles or column is table.used.get("status"):
        around = [codes.legend_in(text) for _, text in table.remarks[:50] if "=" in text]
        legends.append({code: meaning for legend in around for code, meaning in legend.items()})
    return next((legend for legend in legends if legend.keys() & held), {})


def describe(meanings: dict[str | float, str]) -> str:
    def cells(*kinds: str) -> str:
        own = [as_text(cell) for cell, meaning in meanings.items() if meaning in kinds]
        return listed(own).replace("''", "an empty cell") or "nothing"

    return f"{cells(RUNNING)} as still running, and {cells(FAILED, LEFT, INTERVAL)} as failed"
