"""Fits tables to the printed page, from estimates of their columns' widths."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, zip_longest
from typing import Any

from lifecap.reporting.document import (
    Block,
    Cell,
    Heading,
    Paragraph,
    Span,
    Table,
    Text,
    as_cell,
    concat,
    plain,
    spans,
)

# Shares of the line's width: a digit and the space between columns, in short and long tables.
_CHARACTER, _GUTTER = {False: 0.0104, True: 0.0083}, {False: 0.017, True: 0.010}
_NARROW, _NARROW_WIDTH, _SMALL_TYPE, _BETWEEN_PANELS = " .,()|/ijlt", 0.6, 0.82, 0.02
_WIDE, _WIDE_EXTRA = "mw%−±", 0.6
_PADDING, _MOST_PADDING, _LINE_POINTS = 2.4, 6.0, 483
_FEWEST_ROWS, _MOST_PANELS = 4, 6
# The share of the line below which a column that wraps is hard to read.
_FEW_WORDS = 0.2
# A table estimated at this share of the line fits, however the estimate errs.
_SURE_FIT = 0.9
# A table of up to this many lines of body text is not split between pages. One with groups
# of rows can be split between them.
_KEPT_WHOLE, _GROUPS_KEPT_WHOLE = 31, 22
# What the line of LaTeX's article class holds in two sizes of type, as shares of the report's line.
_MANUSCRIPT_LINE = {"footnotesize": 0.77, "scriptsize": 0.82}
_FLOAT_ROWS = 46


@dataclass(frozen=True)
class Pointer:
    """Stands in the text for a run of long tables, which are numbered through the document."""

    caption: Text
    first: int
    last: int
    kind = "pointer"


@dataclass(frozen=True)
class Printed:
    """A table with the column specification of its `longtable`, and points beside each cell."""

    table: Table
    columns: str
    number: int = 0
    padding: float = _PADDING
    kind = "table"

    @property
    def height(self) -> int:
        """In lines of body text."""
        table = self.table
        rows = sum(
            1 + 0.8 * any(as_cell(cell).below for cell in row) + 0.3 * table.is_heading(row)
            for row in table.rows
        )
        words = len(plain(table.note)) + len(plain(table.caption)) * (not table.long)
        around = 4 if table.caption or table.header else 2
        return round(rows * (0.68 if table.long else 0.92) + words / 110) + around

    @property
    def may_break(self) -> bool:
        return self.table.long or not self._is_kept_whole

    @property
    def _is_kept_whole(self) -> bool:
        has_groups = any(map(self.table.is_heading, self.table.rows))
        return self.height <= (_GROUPS_KEPT_WHOLE if has_groups else _KEPT_WHOLE)

    @property
    def lines(self) -> int:
        """The lines of body text that must be left on a page for the table to start there."""
        return max(self.height, 7) if self._is_kept_whole else 16

    def is_tied(self, place: int) -> bool:
        """Whether the page must not end after this row: near an end, or within a small group."""
        rows, count = self.table.rows, len(self.table.rows)
        starts = [n for n, row in enumerate(rows) if self.table.is_heading(row)]
        first = max((n for n in starts if n <= place), default=0)
        last = min((n for n in starts if n > place), default=count) - 1
        if place == last:
            return place == count - 1
        return min(place - first, last - place - 1) < (5 if starts else 2)

    @property
    def short_caption(self) -> str:
        return re.split(r"[.:;] ", plain(self.table.caption))[0]

    @property
    def continuation(self) -> str:
        return f"{self.short_caption}, continued" if len(self.short_caption) < 80 else "Continued"


@dataclass(frozen=True)
class Float:
    """A table for a manuscript. `shares` has the width of each column that wraps, and else 0.

    `header` has the lines of each column's heading.
    """

    table: Table
    header: list[list[Text]]
    shares: list[float]
    size: str


def arrange(blocks: list[Block]) -> list[Block | Pointer | Printed]:
    """The text, and then the long tables under their chapters' titles."""
    text: list[Block | Pointer | Printed] = []
    appendix: list[Block | Printed] = []
    title: Text | None = None
    count = 0
    for is_long, run in groupby(blocks, lambda block: isinstance(block, Table) and block.long):
        if not is_long:
            for block in run:
                text.append(Printed(block, _columns(block)) if isinstance(block, Table) else block)
                title = block.text if isinstance(block, Heading) and block.level == 1 else title
            continue
        tables = [block for block in run if isinstance(block, Table)]
        if title is not None:
            appendix.append(Heading((Span("text", "Long tables: "), *spans(title))))
            title = None
        text.append(Pointer(tables[0].caption, count + 1, count + len(tables)))
        appendix += [_in_panels(table, count + i) for i, table in enumerate(tables, 1)]
        count += len(tables)
    return text + appendix


def opening_lines(blocks: Sequence[Any]) -> int:
    """The room for the heading that comes first. Its table stays with it, as does a verdict's."""
    heading, *rest = blocks[:3]
    least, above = 14 if heading.level == 1 else 8, 4
    if rest and isinstance(rest[0], Paragraph) and rest[0].tone:
        above += 2 + len(plain(rest.pop(0).text)) // 95
    return max(least, above + rest[0].lines) if rest and isinstance(rest[0], Printed) else least


def floats(tables: Iterable[Table]) -> list[Float]:
    """A float cannot span pages, so a tall table becomes several, cut between its groups."""
    found = []
    for table in tables:
        fitted = _float(table)
        pages: list[list[Sequence[Text | Cell]]] = [[]]
        for group in _groups(table):
            if pages[-1] and len(pages[-1]) + len(group) > _FLOAT_ROWS:
                pages.append([])
            pages[-1] += group
        later = replace(table, caption=concat(table.caption, ", continued"), note="")
        for place, rows in enumerate(pages):
            found.append(replace(fitted, table=replace(later if place else table, rows=rows)))
    return found


def _float(table: Table) -> Float:
    """A wide table gets smaller type and headings in two lines. If need be, its texts wrap."""
    size, header = "footnotesize", [[name] for name in table.header]
    if sum(_least_widths(table)) > _MANUSCRIPT_LINE[size]:
        size, header = "scriptsize", list(map(_in_two_lines, table.header))
    longer = [max(lines, key=lambda text: len(plain(text))) for lines in header]
    measured = replace(table, header=longer)
    if sum(_least_widths(measured)) > _MANUSCRIPT_LINE[size]:
        pairs = zip(table.align, _widths(measured), strict=True)
        align = ("p" if own == "l" and width > _FEW_WORDS / 2 else own for own, width in pairs)
        measured = replace(measured, align="".join(align))
    return Float(table, header, _shares(measured, _MANUSCRIPT_LINE[size]), size)


def _in_two_lines(heading: Text) -> list[Text]:
    first, _, last = plain(heading).rpartition(" ")
    return [first, last] if first and all(s.kind == "text" for s in spans(heading)) else [heading]


def _groups(table: Table) -> list[list[Sequence[Text | Cell]]]:
    """Each heading with its rows. Without headings, each row by itself."""
    groups: list[list[Sequence[Text | Cell]]] = []
    for row in table.rows:
        if table.is_heading(row) or not (groups and table.is_heading(groups[-1][0])):
            groups.append([])
        groups[-1].append(row)
    return groups


def _in_panels(table: Table, number: int) -> Printed:
    """A narrow table is cut into panels that stand side by side, so that it fills the line."""
    room = (1 + _BETWEEN_PANELS) / (sum(_widths(table)) + _BETWEEN_PANELS)
    panels = min(int(room), len(table.rows) // _FEWEST_ROWS, _MOST_PANELS)
    if "p" in table.align:
        return Printed(table, _columns(table), number)
    if panels < 2 or not table.header:
        return Printed(table, rf"@{{\extracolsep{{\fill}}}}{table.align}@{{}}", number)
    height = -(-len(table.rows) // panels)
    parts = [table.rows[start : start + height] for start in range(0, len(table.rows), height)]
    rows = [
        [cell for row in line for cell in row]
        for line in zip_longest(*parts, fillvalue=[""] * len(table.align))
    ]
    # Only the space between the panels stretches.
    first, rest = table.align[0], table.align[1:]
    later = rf"@{{\extracolsep{{\fill}}}}{first}!{{\extracolsep{{0pt}}}}{rest}"
    folded = replace(table, header=list(table.header) * len(parts), rows=rows)
    # Half of what is to spare goes between the columns.
    spare = _LINE_POINTS * (1 - len(parts) / room) / 2
    padding = min(_PADDING + spare / (2 * len(folded.header)), _MOST_PADDING)
    return Printed(folded, f"@{{}}{table.align}{later * (len(parts) - 1)}@{{}}", number, padding)


def _length(cell: Text | Cell, is_long: bool) -> float:
    """The width of a cell, in digits. Long tables hold little but digits."""
    cell = as_cell(cell)
    main, below = (
        sum(_NARROW_WIDTH if character in _NARROW else 1 for character in text)
        for text in (plain(cell.text), cell.below)
    )
    if not is_long:
        main += _WIDE_EXTRA * sum(c.isupper() or c in _WIDE for c in plain(cell.text))
    return max(main, _SMALL_TYPE * below)


def _widths(table: Table) -> list[float]:
    lines = [*([table.header] if table.header else []), *table.rows]
    lines = [line for line in lines if not table.is_heading(line)]
    longest = [max(_length(c, table.long) for c in column) for column in zip(*lines, strict=True)]
    return [
        _GUTTER[table.long] + _CHARACTER[table.long] * length
        for length in longest or [0] * len(table.align)
    ]


def _least_widths(table: Table) -> list[float]:
    pairs = zip(table.align, _widths(table), strict=True)
    return [min(width, _FEW_WORDS) if align == "p" else width for align, width in pairs]


def _shares(table: Table, line: float = 1) -> list[float]:
    """Columns that wrap share what the others are likely to leave of the line. The others get 0.

    So do all in a captioned table that clearly fits without wrapping.
    """
    pairs = list(zip(table.align, _widths(table), strict=True))
    if table.caption and sum(width for _, width in pairs) < _SURE_FIT * line:
        return [0] * len(pairs)
    taken = sum(_GUTTER[table.long] if align == "p" else width for align, width in pairs)
    total = sum(width**0.7 for align, width in pairs if align == "p")
    free = max(0.2, 1 - taken / line)
    return [free * width**0.7 / total if align == "p" else 0 for align, width in pairs]


def _columns(table: Table) -> str:
    return "".join(
        rf">{{\raggedright\arraybackslash}}p{{{share:.3f}\linewidth}}"
        if share
        else align.replace("p", "l")
        for align, share in zip(table.align, _shares(table), strict=True)
    )
