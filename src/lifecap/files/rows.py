"""Accounts for the rows that are not units: summaries, footnotes and further tables."""

import re

import numpy as np

from lifecap.files.cells import as_text, is_bare_number, is_value, kind_of, listed
from lifecap.files.codes import meaning_of
from lifecap.files.columns import Column
from lifecap.files.ledger import Ledger, describe_lines, row_text
from lifecap.files.source import Cell, FileError
from lifecap.files.vocabulary import REMARK, Grade, normalise, time_grade

_STATISTICS = (
    r"mean|average|avg|median|std|stdev|stddev|st\.? ?dev|standard (?:dev|err)[a-z]*|variance"
    "|sum|total|subtotal|mttf|mtbf|mittelwert|summe|gesamt|standardabweichung|moyenne|promedio"
)
# These are also names, levels and codes, so they count only beside other signs.
_LESSER = (
    "sd|s.d|min|max|minimum|maximum|count|n|range|cv|cov|var|se|sem|b\\d+|shape|scale|beta|eta|modulus"
    "|weibull|coefficient|characteristic|number|all|overall"
)
# A number after the word makes it a name, such as SUM-104.
_LABEL = rf"(?:(?:[^\W\d]+ )?(?:\w+ )?(?:{_STATISTICS})|{_LESSER})\b(?![-_ ]?\d)"
# More rows than this that are not units are no table of lives, and fail when they are read.
_MOST_ODD_ROWS = 20_000


def account_for_rows(ledger: Ledger) -> None:
    header = ledger.header
    if header.units:
        ledger.notes.append(f"Line {header.units[0]} gives the columns' units.")
    if not ledger.options.lines:
        _check_above(ledger)
        summaries = _summaries(ledger)
        others = _not_values(ledger, summaries)
        ledger.leave_out([*summaries, *others])
    if wide := ledger.lines[np.isin(ledger.lines, list(ledger.wide))][:1].tolist():
        raise FileError(
            f"the row has {ledger.wide[wide[0]]} cells, but there are {len(ledger.columns)} "
            "headings. Give every column a heading. If the numbers have commas in them, quote "
            "them or part the cells with semicolons",
            int(wide[0]),
        )
    if not len(ledger.lines):
        raise FileError("there are no data below the headings", header.line)


def _lives(ledger: Ledger) -> list[Column]:
    lives = [ledger.columns[place] for place in ledger.header.lives]
    apart = [c for c in ledger.columns if c.roles & {"survivors"} and c.kind == "number"]
    return [c for c in lives if c.kind != "text"] + [c for c in apart if not c.is_binary] or lives


def _check_above(ledger: Ledger) -> None:
    """Titles and settings may stand above the headings, but no rows of another table."""
    header = ledger.header
    rows = [(line, [cell for cell in cells if cell != ""]) for line, cells in header.above]
    for (line, first), (_, second), (_, third) in zip(rows, rows[1:], rows[2:], strict=False):
        pairs = zip(first, second, third, strict=False)
        is_headed = not any(map(is_value, first)) and any(
            time_grade(as_text(a)) > Grade.LOOSE and is_value(b) and is_value(c)
            for a, b, c in pairs
        )
        if is_headed or all(map(is_bare_number, [*second, *third])):
            raise _second_table(line, header.line, header.line)
    if rows:
        ledger.notes.append(f"Left out as a title: {describe_lines([line for line, _ in rows])}.")


def _second_table(first: int, second: int, line: int) -> FileError:
    return FileError(
        "a second table starts here. Join the two, with a column for what tells them apart; or, "
        f"if one holds the whole sample, read it with --lines {first}-{second - 1} or "
        f"--lines {second}-",
        line,
    )


def _summaries(ledger: Ledger) -> list[int]:
    """The rows that hold a statistic of the others."""
    lives, count = _lives(ledger), len(ledger.lines)
    if not lives or count < 3:
        return []
    labelled: dict[int, Column] = {}
    for column in ledger.columns:
        between = ledger.columns[column.place + 1 : lives[0].place]
        if not any(other.kind == "empty" and not other.heading for other in between):
            rows = column.starting(_LABEL)
            if len(rows) < min(_MOST_ODD_ROWS, count - 1):
                labelled = dict.fromkeys(rows, column) | labelled
    # The table's last block, if a blank line sets a short one off.
    gaps = np.flatnonzero(np.diff(ledger.lines) > 1) + 1
    block = int(gaps[-1]) if 0 < len(gaps) < count / 3 and count - gaps[-1] <= 12 else count
    tail = range(max(2, min(block, count - 3)), count)
    cells = ledger.rows_at(sorted({0, 1, *labelled, *tail}))
    trailing = count
    while trailing - 1 in labelled or (
        trailing - 1 in cells and not any(map(is_value, cells[trailing - 1]))
    ):
        trailing -= 1
    usual = [p for p in range(len(ledger.columns)) if cells[0][p] != "" and cells[1][p] != ""]

    found, doubtful = set(), []
    for row, column in sorted(labelled.items()):
        label = as_text(cells[row][column.place])
        is_clear = bool(re.search(rf"\b(?:{_STATISTICS})\b", label, re.IGNORECASE))
        is_last = row >= min(trailing, block)
        has_gaps = any(cells[row][p] == "" for p in usual if ledger.columns[p] not in lives)
        has_next = any(map(is_value, cells[row][column.place + 1 : column.place + 2]))
        if column.place > lives[-1].place and column.place not in usual:
            # To the right of the lives stand remarks, and blocks with values of their own.
            is_summary = is_clear and is_last and not has_next and (has_gaps or row >= block)
        elif column.kind in ("number", "date"):
            is_summary = True
        elif _repeats(column, label):
            is_summary = is_clear and (
                has_gaps or row >= block or _are_statistics(lives, [row], row)
            )
        else:
            is_name = column.place in usual and not REMARK.search(column.words)
            is_summary = (is_clear and is_name and column.place < lives[0].place) or row >= block
            is_summary |= is_clear and (is_last or has_gaps)
        if is_summary:
            found.add(row)
        elif is_last and column.place < lives[0].place:
            doubtful.append(row)
    # Min and Max are statistics if they stand with others, or if they are the extremes.
    if (doubtful and max(found, default=-1) >= trailing) or _are_statistics(lives, doubtful):
        found.update(doubtful)
    _add_unlabelled(ledger, found, {row: cells[row] for row in (0, 1, *tail)}, block)
    if rows := sorted(found):
        names = listed(dict.fromkeys(row_text(cells[row]) for row in rows), 4)
        ledger.notes.append(
            f"Left out as summaries: {describe_lines(ledger.lines[rows])} ({names})."
        )
    return rows


def _add_unlabelled(
    ledger: Ledger, found: set[int], cells: dict[int, list[Cell]], block: int
) -> None:
    """Among the last rows, those that stand apart and hold a statistic, or follow one."""
    lives, first = _lives(ledger), ledger.columns[0]
    has_headings = any(row >= block and not any(map(is_value, own)) for row, own in cells.items())
    is_numbered = {row: any(map(str.isdigit, as_text(own[0]))) for row, own in cells.items()}
    for row in (r for r in cells if r > 1 and r not in found and any(map(is_value, cells[r]))):
        is_odd = first not in lives and is_numbered[0] and is_numbered[1] and not is_numbered[row]
        is_unnamed = first not in lives and cells[row][0] == "" != cells[0][0] and cells[1][0] != ""
        if not (is_odd or is_unnamed or row >= block):
            continue
        before = min([row, *(other for other in found if other in cells and other > 1)])
        follows = row - 1 in found and (is_odd or is_unnamed or row > block)
        if follows or _are_statistics(lives, [row], before):
            found.add(row)
        elif row >= block and is_odd and not has_headings and kind_of(cells[row][0]) == "text":
            line = int(ledger.lines[row])
            raise FileError(
                f"{row_text(cells[row])!r} could be a unit or a summary; read it too with "
                f"--lines 1-, or stop before it with --lines 1-{line - 1}",
                line,
            )


def _repeats(column: Column, label: str) -> bool:
    """Whether the column sorts units into classes, of which "average" may be one."""
    if column.levels is None or 2 * len(column.levels) > len(column.lines):
        return False
    return label.casefold() == "average" or column.cells.count(label) > 1


def _are_statistics(lives: list[Column], rows: list[int], before: int | None = None) -> bool:
    """Whether each row holds the sum or the mean of those above; with a label, or an extreme."""
    for column in lives:
        if not rows or column.kind != "number":
            continue
        above = column.rough[: rows[0] if before is None else before]
        above = above[np.isfinite(above)]
        if len(above) < 3 or above.min() == above.max():
            continue
        statistics = [above.sum(), above.mean(), above.std(ddof=1)]
        if before is None:
            statistics += [above.min(), above.max(), len(above), np.ptp(above)]
        roundings = [np.round(statistics, digits) for digits in range(7)]
        if all(np.isclose(roundings, column.rough[row], 1e-7, 0).any() for row in rows):
            return True
    return False


def _not_values(ledger: Ledger, summaries: list[int]) -> list[int]:
    """Rows without a life that can be left out. The others fail when they are read."""
    lives, lines = _lives(ledger), ledger.lines
    odd = np.setdiff1d(np.arange(len(lines)), summaries, assume_unique=True)
    for column in lives:
        if column.kind == "number":
            odd = odd[np.isnan(column.rough[odd])]
        if len(odd):
            cells = column.cells
            odd = np.array([r for r in odd.tolist() if not _has_value(cells[r])], dtype=int)
    if not lives or not 0 < len(odd) < min(_MOST_ODD_ROWS, len(lines)):
        return []
    rows = ledger.rows_at(odd.tolist())
    last = int(np.setdiff1d(np.arange(len(lines)), [*odd, *summaries]).max(initial=-1))
    headings = [normalise(heading) for heading in ledger.header.headings]
    headed = [column.place for column in ledger.columns if column.heading or column in lives]
    repeated, remarks = [], []
    for row, cells in rows.items():
        texts = [as_text(cell) for cell in cells if cell != ""]
        after_gap = row > 0 and lines[row] - lines[row - 1] > 1
        is_wordy = not any(map(is_value, cells))
        if all(cells[place] == "" for place in headed):
            remarks.append(row)
        elif [normalise(as_text(cell)) for cell in cells] == headings and is_wordy:
            same = [as_text(cell) for cell in cells] == ledger.header.headings
            if row - 1 in rows or not same or ledger.header.units:
                raise _table_at(ledger, row, rows)
            repeated.append(row)
        elif is_wordy and row < last:
            is_heading = any(time_grade(text) > Grade.LOOSE for text in texts)
            if row + 1 not in rows and (
                is_heading or (len(texts) > 1 and (after_gap or row - 1 in rows))
            ):
                raise _table_at(ledger, row, rows)
            if len(texts) == 1 and meaning_of(texts[0]) and (after_gap or len(cells) > 1):
                raise FileError(
                    f"{texts[0][:40]!r} has no time, and seems to head the rows below it; say "
                    "which units failed in a status column instead",
                    int(lines[row]),
                )
        elif row > last and _is_footnote(texts, is_set_off=lines[row] - lines[last] > row - last):
            remarks.append(row)
    for row in remarks:
        ledger.remarks.append((int(lines[row]), row_text(rows[row])))
    if remarks:
        ledger.notes.append(f"Left out as remarks: {describe_lines(lines[remarks])}.")
    if repeated:
        ledger.warnings.append(
            f"the headings stand again at {describe_lines(lines[repeated])}, and the tables were "
            f"pooled; --lines {ledger.header.line}-{lines[repeated[0]] - 1} reads the first alone."
        )
    return [*remarks, *repeated]


def _has_value(cell: Cell) -> bool:
    return isinstance(cell, float) or cell[-1:].isdigit() & cell[:1].isdigit() or is_value(cell)


def _table_at(ledger: Ledger, row: int, odd: dict[int, list[Cell]]) -> FileError:
    first = row
    while first - 1 in odd:
        first -= 1
    return _second_table(ledger.header.line or 1, int(ledger.lines[first]), int(ledger.lines[row]))


def _is_footnote(texts: list[str], *, is_set_off: bool) -> bool:
    """Words below the table. A unit whose time is missing or misspelt is not one."""
    if any(meaning_of(text) for text in texts):
        return False
    is_sentence = bool(re.match(r"[*+†>(]\s*\S|.*\w\s*[:=]|(\S+ ){3}", texts[0]))
    return is_sentence or (
        is_set_off and len(" ".join(texts).split()) > 1 and not any(map(is_value, texts))
    )
