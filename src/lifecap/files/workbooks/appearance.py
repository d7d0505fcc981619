"""Says where hidden or merged cells bear on the sample, and refuses where they leave doubt."""

import re
from itertools import islice

import numpy as np

from lifecap.files.cells import is_value
from lifecap.files.codes import SURVIVAL
from lifecap.files.input_table import Table, describe_lines
from lifecap.files.source import FileError, Reading

_COUNTS = ("count", "failures", "removed", "remaining")


def account_for_appearance(table: Table) -> None:
    reading, lines = table.header.reading, table.lines
    look, warnings = reading.appearance, table.warnings
    if look.is_hidden and table.options.sheet is None:
        warnings.append(f"the data come from the hidden sheet {reading.sheet!r}.")
    if look.hidden_lines and not table.options.lines:
        hidden = np.zeros(len(lines), bool)
        for own in look.hidden_lines:
            hidden[_rows_in(lines, own)] = True
        if hidden.any():
            warnings.append(
                f"hidden rows were read with the others: {describe_lines(lines[hidden])}. To "
                "leave them out, delete them or list the other lines with --lines."
            )
    for role, column in [*table.used.items(), *(("", c) for c in table.labels.values())]:
        if any(column.place in own for own in look.hidden_columns):
            warnings.append(f"{column.label} was used, though the sheet hides it.")
        if column.place in look.empty_formulas:
            warnings.append(f"{column.label} has formulas without a value, read as empty cells.")
        filled = []
        for own, columns in look.merged:
            covered = lines[_rows_in(lines, own)] if column.place in columns else lines[:0]
            if len(covered) and (
                column.place > columns.start or (len(covered) > 1 and role in _COUNTS)
            ):
                raise FileError(
                    f"{column.label} has a merged cell, whose value could be meant for one cell "
                    "or for each; unmerge it, and fill every cell",
                    int(covered[0]),
                )
            filled += covered.tolist() * (len(covered) > 1)
        if filled:
            said = f"a merged cell was read for each of its rows: {describe_lines(sorted(filled))}."
            if role in ("time", "start", "end", "survivors"):
                warnings.append(f"in {column.label}, {said}")
            else:
                table.notes.append(f"In {column.label}, {said}")


def account_for_sheets(table: Table, readings: list[Reading]) -> None:
    """Name the other sheets, and warn of any that may hold the survivors."""
    for other in readings:
        if not other.sheet or other is table.header.reading:
            continue
        cells = [cell for _, row in islice(other.rows(), 30) for cell in row if cell != ""]
        words = " ".join([other.sheet, *(cell for cell in cells[:5] if isinstance(cell, str))])
        if re.search(SURVIVAL, words, re.IGNORECASE) and any(map(is_value, cells)):
            table.doubts.append(f"the sheet {other.sheet!r} was not read, but may hold survivors.")
        elif cells:
            table.notes.append(f"The sheet {other.sheet!r} was not read.")


def _rows_in(lines: np.ndarray, own: range) -> slice:
    first, last = np.searchsorted(lines, [own.start, min(own.stop, 2**31 - 1)])
    return slice(first, last)
