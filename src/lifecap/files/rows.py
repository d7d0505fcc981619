"""Accounts for the rows that are not units: summaries, footnotes and further tables."""

import re

import numpy as np

from lifecap.files.cells import as_text, is_bare_number, is_value
from lifecap.files.codes import meaning_of
from lifecap.files.columns import Column
from lifecap.files.input_table import Table, describe_lines, row_text
from lifecap.files.source import Cell, FileError
from lifecap.files.summaries import MOST_ODD_ROWS, find_summaries
from lifecap.files.vocabulary import Grade, normalise, time_grade


def account_for_rows(table: Table) -> None:
    header = table.header
    if header.units:
        table.notes.append(f"Line {header.units[0]} gives the columns' units.")
    _check_above(table)
    summaries = find_summaries(table, _lives(table))
    table.leave_out([*summaries, *_not_values(table, summaries)])
    if wide := table.lines[np.isin(table.lines, list(table.wide))][:1].tolist():
        raise FileError(
            f"the row has {table.wide[wide[0]]} cells, but there are {len(table.columns)} "
            "headings. Give every column a heading. If the numbers have commas in them, quote "
            "them or part the cells with semicolons",
            int(wide[0]),
        )
    if not len(table.lines):
        raise FileError("there are no data below the headings", header.line)


def _lives(table: Table) -> list[Column]:
    lives = [table.columns[place] for place in table.header.lives]
    apart = [c for c in table.columns if c.roles & {"survivors"} and c.kind == "number"]
    return [c for c in lives if c.kind != "text"] + [c for c in apart if not c.is_binary] or lives


def _check_above(table: Table) -> None:
    """Titles and settings may stand above the headings, but no rows of another table."""
    header = table.header
    rows = [(line, [cell for cell in cells if cell != ""]) for line, cells in header.above]
    for (_, first), (_, second), (_, third) in zip(rows, rows[1:], rows[2:], strict=False):
        pairs = zip(first, second, third, strict=False)
        is_headed = not any(map(is_value, first)) and any(
            time_grade(as_text(a)) > Grade.LOOSE and is_value(b) and is_value(c)
            for a, b, c in pairs
        )
        if is_headed or all(map(is_bare_number, [*second, *third])):
            last = max(own for own, cells in rows if any(map(is_value, cells)))
            raise _second_table(last + 1, header.line)
    if rows:
        table.notes.append(f"Left out as a title: {describe_lines([line for line, _ in rows])}.")


def _second_table(second: int, line: int) -> FileError:
    return FileError(
        "a second table starts here. Join the two, with a column for what tells them apart; or, "
        f"if one holds the whole sample, read it with --lines 1-{second - 1} or "
        f"--lines {second}-",
        line,
    )


def _not_values(table: Table, summaries: list[int]) -> list[int]:
    """Rows without a life that can be left out. The others fail when they are read."""
    lives, lines = _lives(table), table.lines
    odd = np.setdiff1d(np.arange(len(lines)), summaries, assume_unique=True)
    for column in lives:
        if column.kind == "number":
            odd = odd[np.isnan(column.rough[odd])]
        if len(odd) and column.plain is None:
            cells = column.cells
            odd = np.array([r for r in odd.tolist() if not _has_value(cells[r])], dtype=int)
    if not lives or not 0 < len(odd) < min(MOST_ODD_ROWS, len(lines)):
        return []
    rows = table.rows_at(odd.tolist())
    last = int(np.setdiff1d(np.arange(len(lines)), [*odd, *summaries]).max(initial=-1))
    headings = [normalise(heading) for heading in table.header.headings]
    headed = [column.place for column in table.columns if column.heading or column in lives]
    repeated, remarks = [], []
    for row, cells in rows.items():
        texts = [as_text(cell) for cell in cells if cell != ""]
        after_gap = row > 0 and lines[row] - lines[row - 1] > 1
        is_wordy = not any(map(is_value, cells))
        if all(cells[place] == "" for place in headed):
            remarks.append(row)
        elif [normalise(as_text(cell)) for cell in cells] == headings and is_wordy:
            same = [as_text(cell) for cell in cells] == table.header.headings
            if row - 1 in rows or not same or table.header.units:
                raise _table_at(table, row, rows)
            repeated.append(row)
        elif is_wordy and row < last:
            is_heading = any(time_grade(text) > Grade.LOOSE for text in texts)
            if row + 1 not in rows and (
                is_heading or (len(texts) > 1 and (after_gap or row - 1 in rows))
            ):
                raise _table_at(table, row, rows)
            if len(texts) == 1 and meaning_of(texts[0]) and (after_gap or len(cells) > 1):
                raise FileError(
                    f"{texts[0][:40]!r} has no time, and seems to head the rows below it; say "
                    "which units failed in a status column instead",
                    int(lines[row]),
                )
        elif row > last and _is_footnote(texts, is_set_off=lines[row] - lines[last] > row - last):
            remarks.append(row)
    for row in remarks:
        table.remarks.append((int(lines[row]), row_text(rows[row])))
    if remarks:
        table.notes.append(f"Left out as remarks: {describe_lines(lines[remarks])}.")
    if repeated:
        table.warnings.append(
            f"the headings stand again at {describe_lines(lines[repeated])}, and the tables were "
            f"pooled; --lines {table.header.line}-{lines[repeated[0]] - 1} reads the first alone."
        )
    return [*remarks, *repeated]


def _has_value(cell: Cell) -> bool:
    return isinstance(cell, float) or cell[-1:].isdigit() & cell[:1].isdigit() or is_value(cell)


def _table_at(table: Table, row: int, odd: dict[int, list[Cell]]) -> FileError:
    first = row
    while first - 1 in odd:
        first -= 1
    return _second_table(int(table.lines[max(0, first - 1)]) + 1, int(table.lines[row]))


def _is_footnote(texts: list[str], *, is_set_off: bool) -> bool:
    """Words below the table. A unit whose time is missing or misspelt is not one."""
    if any(meaning_of(text) for text in texts):
        return False
    is_sentence = bool(re.match(r"[*+†>(]\s*\S|.*\w\s*[:=]|(\S+ ){3}", texts[0]))
    return is_sentence or (
        is_set_off and len(" ".join(texts).split()) > 1 and not any(map(is_value, texts))
    )
