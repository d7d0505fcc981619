"""The difference between two result folders as an HTML page."""

from pathlib import Path

from lifecap.files.atomic import write_atomically
from lifecap.reporting.document import Block, Bullets, Cell, Document, Heading, Paragraph, Table
from lifecap.reporting.render import to_html
from lifecap.tracking.changes import REAL, STATUSES, Difference

_OPEN_ROWS, _MOST_ROWS = 40, 50_000
_HEADER = ["Status", "Table", "Row", "Column", "Old", "New", "Change"]


def write_diff_report(difference: Difference, path: Path) -> None:
    by_table: list[list[str | Cell]] = [
        [
            table,
            *(
                Cell(f"{c[s]:,}", "differs" * (s in REAL)) if c.get(s) else Cell("")
                for s in STATUSES
            ),
        ]
        for table, c in difference.counts.items()
    ]
    blocks: list[Block] = [
        Paragraph(difference.headline, "missed" if difference.has_real_change else "met"),
        Table("Cells by table", ["Table", *STATUSES], by_table, "l" + "r" * len(STATUSES)),
    ]
    if difference.shifts:
        blocks += [
            Heading("Columns that moved as a whole", 2),
            Bullets(list(map(str, difference.shifts))),
        ]
    for part, entries in difference.context.items():
        blocks += [
            Heading(part.capitalize(), 2),
            Bullets(entries) if entries else Paragraph("No change."),
        ]
    if rows := [change.cells() for change in difference.changes[:_MOST_ROWS]]:
        blocks += [
            Heading("Cells, largest change first"),
            Table("", _HEADER, rows[:_OPEN_ROWS], "lpplppr"),
        ]
    if rest := rows[_OPEN_ROWS:]:
        caption = f"The next {len(rest):,} of {len(difference.changes):,}"
        blocks.append(Table(caption, _HEADER, rest, "lpplppr", long=True))
    subtitle = f"{difference.old} → {difference.new}"
    write_atomically(path, to_html(Document("Changes in the results", subtitle, blocks)))
