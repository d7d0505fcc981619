"""Says which differences between the units an answer passes over. They are no misreadings."""

import re
import shlex

import numpy as np

from lifecap.files.cells import kind_of, listed
from lifecap.files.codes import RUNNING, code_of, meaning_of
from lifecap.files.columns import Column
from lifecap.files.input_table import Table
from lifecap.files.source import UNSTORED
from lifecap.files.vocabulary import GROUP, MODE, STRESS

# A stress that varies by less than this factor was measured, not set.
_NOTABLE_SPREAD = 1.2


def warn_of_pooling(table: Table) -> None:
    """All lots and stresses share one warning."""
    pooled, stresses = [], []
    status = [table.used["status"]] if table.used.keys() & {"status", "mode"} == {"status"} else []
    for column in status + table.free:
        is_stress = column.kind == "number" and STRESS.search(column.words)
        if UNSTORED in (column.levels or ()):
            table.warnings.append(f"{column.label} holds formulas without stored values.")
        elif MODE.search(column.words):
            _warn_of_causes(table, column)
        elif column in status or column.roles & {"status", "remaining"} or _is_worded(column):
            continue
        elif column.splits_rows or (is_stress and _is_spread(column)):
            pooled.append(column)
            stresses += [column] * bool(is_stress)
    if not pooled:
        return
    by = shlex.quote(pooled[0].name) if len(pooled) == 1 else "COLUMN"
    advice = [f"`lifecap compare FILE --by {by}` tests whether they differ"] * (pooled != stresses)
    advice += [
        f"--accelerate {shlex.quote(c.name + ':LAW:USE')} answers at one level"
        for c in stresses[:1]
    ]
    finding = (
        f"units were pooled as if alike, though they differ in {', '.join(c.label for c in pooled)}"
    )
    if len(pooled) == 1:
        levels = listed(cell for cell in pooled[0].levels or () if cell != "")
        held = f"holds {levels}" if pooled[0].splits_rows else "varies"
        finding = f"{pooled[0].label} {held}, and these units were pooled as if alike"
    table.warnings.append(f"{finding}. {', and '.join(advice)}.")


def _is_worded(column: Column) -> bool:
    """Whether it only repeats the status."""
    is_known = [len(code) > 1 and meaning_of(code) for code in column.marks]
    return bool(is_known) and all(is_known) and not GROUP.search(column.words)


def _is_spread(column: Column) -> bool:
    values = column.values
    if re.search("ambient|room", column.words) or not len(values):
        return False
    return bool(np.ptp(values) > (_NOTABLE_SPREAD - 1) * np.abs(values).min())


def _warn_of_causes(table: Table, column: Column) -> None:
    cells = [c for c in column.levels or () if kind_of(c) != "empty" and meaning_of(c) != RUNNING]
    causes = {code_of(cell): cell for cell in cells if code_of(cell) not in ("none", "0")}
    if len(causes) > 1:
        table.warnings.append(
            f"{column.label} holds {listed(causes.values())}, and these causes of failure were "
            f"pooled. --mode-column {shlex.quote(column.name)} fits each."
        )
