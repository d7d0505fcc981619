"""Fits tables to the printed page, from estimates of their columns' widths."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby, zip_longest

from lifecap.reporting.document import (
    Block,
    Cell,
    Heading,
    Span,
    Table,
    Text,
    as_cell,
    plain,
    spans,
)

# Shares of the line's width: a digit and the space between columns, in short and long tables.
_CHARACTER, _GUTTER = {False: 0.0104, True: 0.0083}, {False: 0.017, True: 0.010}
_NARROW, _NARROW_WIDTH, _SMALL_TYPE, _BETWEEN_PANELS = " .,()|/ijlt", 0.6, 0.82, 0.02
_PADDING, _MOST_PADDING, _LINE_POINTS = 2.4, 6.0, 483
_FEWEST_ROWS, _MOST_PANELS = 4, 6
# A table of up to this many lines of body text is not split between pages.
_KEPT_WHOLE = 31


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
    def lines(self) -> int:
        """The lines of body text that must be left on a page for the table to start there."""
        rows = sum(1 + 0.8 * any(as_cell(cell).below for cell in row) for row in self.table.rows)
        height = round(rows * (0.68 if self.table.long else 0.92)) + 4
        return max(height, 7) if height <= _KEPT_WHOLE else 14

    @property
    def short_caption(self) -> str:
        return re.split(r"[.:;] ", plain(self.table.caption))[0]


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


def floats(tables: Iterable[Table]) -> list[Printed]:
    """Tables for a manuscript."""
    return [Printed(table, _columns(table)) for table in tables]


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


def _length(cell: Text | Cell) -> float:
    """The width of a cell, in digits."""
    cell = as_cell(cell)
    main, below = (
        sum(_NARROW_WIDTH if character in _NARROW else 1 for character in text)
        for text in (plain(cell.text), cell.below)
    )
    return max(main, _SMALL_TYPE * below)


def _widths(table: Table) -> list[float]:
    lines = [*([table.header] if table.header else []), *table.rows]
    longest = [max(map(_length, column)) for column in zip(*lines, strict=True)]
    return [
        _GUTTER[table.long] + _CHARACTER[table.long] * length
        for length in longest or [0] * len(table.align)
    ]


def _columns(table: Table) -> str:
    """Columns that wrap share the width that the others are likely to leave."""
    pairs = list(zip(table.align, _widths(table), strict=True))
    taken = sum(_GUTTER[table.long] if align == "p" else width for align, width in pairs)
    total = sum(width**0.7 for align, width in pairs if align == "p")
    free = max(0.2, 1 - taken)
    return "".join(
        rf">{{\raggedright\arraybackslash}}p{{{free * width**0.7 / total:.3f}\linewidth}}"
        if align == "p"
        else align
        for align, width in pairs
    )
