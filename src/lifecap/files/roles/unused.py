"""Judges what is left when the roles are given: harmless, worth a warning, or in doubt."""

import re
import shlex

import numpy as np

from lifecap.files import vocabulary
from lifecap.files.cells import as_text, kind_of, listed
from lifecap.files.codes import RUNNING, SURVIVAL, code_of, meaning_of
from lifecap.files.columns import Column
from lifecap.files.dates import holds_dates
from lifecap.files.input_table import Table
from lifecap.files.roles.statuses import STATE, is_plainly_status
from lifecap.files.source import UNSTORED
from lifecap.files.vocabulary import GROUP, IDENTIFIER, MODE, REMARK, STRESS, life_unit
from lifecap.samples.sample import SampleSummary

# More groups than this, under a heading that does not speak of groups, are more likely readings.
_FEW_GROUPS = 12
# A stress that varies by less than this factor was measured, not set.
_NOTABLE_SPREAD = 1.2


def check_units(table: Table) -> None:
    """Every life must be in the same unit."""
    roles = ("time", "start", "end", "entry", "survivors")
    lives = [table.used[role] for role in roles if role in table.used]
    stated = {
        vocabulary.unit_in(column.heading): column for column in lives if column.kind == "number"
    }
    stated.pop(None, None)
    if len(stated) > 1:
        (unit, first), (other, second) = list(stated.items())[:2]
        raise table.refusal(
            f"{first.label} is in {unit}, but {second.label} in {other}; convert them to one unit"
        )
    for column in (c for c in table.free if c.levels and c.kind == "text"):
        cells = [as_text(cell) for cell in column.levels or () if kind_of(cell) != "empty"]
        units = {life_unit(cell) or cell.casefold(): cell for cell in reversed(cells)}
        is_named = re.search(r"\b(units?|uom|einheit|unite|measure)\b", column.words)
        is_spelt = any(len(cell) > 2 for cell in cells) or not column.words
        is_beside = len(units) > 1 or any(column.place == life.place + 1 for life in lives)
        is_beside &= not re.search("warrant|interval|schedul|plan", column.words)
        if not (is_named or (is_spelt and is_beside)) or not all(map(vocabulary.is_unit, cells)):
            continue
        if len(units) > 1:
            raise column.fault(
                next(
                    cell
                    for cell in cells
                    if (life_unit(cell) or cell.casefold())
                    != (life_unit(cells[0]) or cells[0].casefold())
                ),
                f"shows that the times mix units ({listed(cells)}); convert them to one unit",
            )
        table.notes.append(f"The times are in {next(iter(units))}, as {column.label} says.")


def splits_rows(column: Column) -> bool:
    """Whether a column sorts the rows into a few groups."""
    if column.levels is None or holds_dates(column) or column.kind == "clock":
        return False
    levels = {code_of(cell) for cell in column.levels if kind_of(cell) != "empty"}
    rows, words = len(column.lines), column.words
    if len(levels) < 2 or REMARK.search(words) or (column.is_serial and len(levels) == rows):
        return False
    if GROUP.search(words) or MODE.search(words):
        return len(levels) < rows
    if IDENTIFIER.search(words) and column.is_serial:
        return False
    filled = rows - column.cells.count("") if "" in column.levels else rows
    return len(levels) <= _FEW_GROUPS and 2 * len(levels) <= filled + bool(STRESS.search(words))


def warn_of_unused(table: Table, summary: SampleSummary) -> None:
    status = table.used.get("status")
    if status and MODE.search(status.words) and "mode" not in table.used:
        _warn_of_causes(table, status)
    pooled: list[tuple[Column, bool]] = []
    for column in table.free:
        is_stress = column.kind == "number" and bool(STRESS.search(column.words))
        if UNSTORED in (column.levels or ()):
            table.warnings.append(f"{column.label} holds formulas without stored values.")
        elif _is_dropped_role(table, column):
            table.warnings.append(
                f"{column.label} was not used, though it seems to say which units did not fail."
            )
        elif "remaining" in column.roles and column.is_whole:
            if column.values.max() > summary.units:
                table.warnings.append(
                    f"{column.label} speaks of {column.values.max():,.0f} units, but the rows "
                    f"hold {summary.units:,}. Units that did not fail need rows too."
                )
        elif _repeats_status(column):
            continue
        elif MODE.search(column.words) and column.levels:
            _warn_of_causes(table, column)
        elif splits_rows(column) or (is_stress and _is_spread(column)):
            pooled.append((column, is_stress))
        elif (time := table.used.get("time")) and column.words == time.words != "":
            table.warnings.append(f"{column.label} has the heading of the lives, but was not used.")
    for column in table.unused:
        if column.kind == "empty" and STATE.search(column.words) and not summary.withdrawn:
            table.warnings.append(f"{column.label} is empty, so every unit was read as failed.")
    for line, text in table.remarks:
        if not summary.withdrawn and re.search(SURVIVAL, text, re.IGNORECASE):
            table.warnings.append(
                f"every unit was read as failed, but line {line} says {text[:80]!r}."
            )
            break
        if re.search(r"\b(remaining|other|rest|further|more)\b", text, re.IGNORECASE) and re.search(
            SURVIVAL, text, re.IGNORECASE
        ):
            table.warnings.append(f"line {line} was not read as units, but says {text[:80]!r}.")
            break
    if pooled:
        table.warnings.append(_pooled(*pooled[0]) if len(pooled) == 1 else _all_pooled(pooled))


def _is_dropped_role(table: Table, column: Column) -> bool:
    if {"status", "failures", "survivors"} & table.used.keys():
        return False
    is_withdrawals = "removed" in column.roles and "removed" not in table.used and column.is_whole
    is_named = "status" in column.roles and not holds_dates(column) and not column.is_constant
    is_told = {"status", "removed"} & table.options.declined
    return "end" not in table.used and (
        is_plainly_status(table, column) or (not is_told and (is_withdrawals or is_named))
    )


def _repeats_status(column: Column) -> bool:
    cells = [cell for cell in column.levels or () if cell != ""]
    return "status" in column.roles or (
        bool(cells)
        and all(len(code_of(c)) > 1 and meaning_of(c) for c in cells)
        and not GROUP.search(column.words)
    )


def _is_spread(column: Column) -> bool:
    values = column.values
    if re.search("ambient|room", column.words) or not len(values):
        return False
    return bool(np.ptp(values) > (_NOTABLE_SPREAD - 1) * np.abs(values).min())


def _name(column: Column) -> str:
    """How an option names the column."""
    heading = column.label[1:-1]
    is_usable = column.label[0] == "'" and column.heading.startswith(heading) and len(heading) < 40
    return heading if is_usable and ":" not in heading else str(column.place + 1)


def _all_pooled(columns: list[tuple[Column, bool]]) -> str:
    advice = "`lifecap compare FILE --by COLUMN` tests whether one of them matters"
    if stresses := [column for column, is_stress in columns if is_stress]:
        option = shlex.quote(f"{_name(stresses[0])}:LAW:USE")
        advice += f", and --accelerate {option} answers at one level"
    labels = ", ".join(column.label for column, _ in columns)
    return f"units were pooled as if alike, though they differ in {labels}. {advice}."


def _pooled(column: Column, is_stress: bool) -> str:
    levels = [cell for cell in column.levels or () if cell != ""]
    finding = f"holds {listed(levels)}" if splits_rows(column) else "varies"
    compare = f"`lifecap compare FILE --by {shlex.quote(_name(column))}` tests whether they differ"
    accelerate = f"--accelerate {shlex.quote(f'{_name(column)}:LAW:USE')} answers at one level"
    advice = accelerate if is_stress else compare
    if not is_stress and column.kind == "number" and not GROUP.search(column.words):
        advice = f"{compare}; if it is a stress, {accelerate}"
    if column.kind == "text" and len(levels) == 2 and not GROUP.search(column.words):
        advice += f"; if it says which units failed, say {column.option('status')}"
    return f"{column.label} {finding}, and these units were pooled as if alike. {advice}."


def _warn_of_causes(table: Table, column: Column) -> None:
    causes = {
        code_of(cell): cell
        for cell in column.levels or ()
        if kind_of(cell) != "empty"
        and meaning_of(cell) != RUNNING
        and code_of(cell) not in ("none", "0")
    }
    if len(causes) > 1:
        table.warnings.append(
            f"{column.label} holds {listed(causes.values())}, and these causes of failure were "
            f"pooled. --mode-column {shlex.quote(_name(column))} fits each."
        )
