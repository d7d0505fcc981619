"""Where long tables go in print, and how narrow ones are cut into panels."""

import subprocess

from browser import require
from lifecap.reporting.document import Document, Heading, Paragraph, Table
from lifecap.reporting.page_layout import arrange
from lifecap.reporting.render import to_latex

NARROW = Table("Squares", ["n", "n²"], [[str(n), str(n * n)] for n in range(100)], "rr", long=True)
WIDE = Table("Table 2. Wide", ["heading"] * 12, [["0.12345"] * 12] * 150, "r" * 12, long=True)
BLOCKS = [Heading("One"), NARROW, WIDE, NARROW, Paragraph("The end.")]


def test_a_run_of_long_tables_leaves_one_pointer_in_the_text():
    kinds = [block.kind for block in arrange(BLOCKS)]
    assert kinds == ["heading", "pointer", "paragraph", "heading", "table", "table", "table"]


def test_panels_keep_every_row_in_order_and_a_wide_table_stays_as_it_is():
    narrow, wide = (printed.table for printed in arrange(BLOCKS)[-3:-1])
    assert len(narrow.rows) < 20
    read = [row[start : start + 2] for start in range(0, 12, 2) for row in narrow.rows]
    assert [pair for pair in read if any(pair)] == NARROW.rows
    assert wide == WIDE


def test_the_tables_fit_the_line_and_say_where_they_continue(tmp_path):
    (tmp_path / "a.tex").write_text(to_latex(Document("Title", "", BLOCKS)), encoding="utf-8")
    command = [require("latexmk"), "-pdf", "-norc", "-interaction=nonstopmode", "a.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert "Overfull" not in (tmp_path / "a.log").read_text(errors="replace")
    text = subprocess.check_output([require("pdftotext"), tmp_path / "a.pdf", "-"], text=True)
    assert "Table 2, continued" in text
    assert "The 3 long tables that belong here begin on page 1." in text
