"""Where long tables go in print, and how narrow ones are cut into panels."""

import subprocess

from browser import require
from lifecap.reporting.document import Bullets, Document, Heading, Paragraph, Span, Table
from lifecap.reporting.page_layout import arrange, floats, opening_lines
from lifecap.reporting.render import to_html, to_latex

NARROW = Table("Squares", ["n", "n²"], [[str(n), str(n * n)] for n in range(100)], "rr", long=True)
WIDE = Table("Table 2. Wide", ["heading"] * 12, [["0.12345"] * 12] * 150, "r" * 12, long=True)
BLOCKS = [Heading("One"), NARROW, WIDE, NARROW, Paragraph("The end.")]


def printed(blocks, folder):
    (folder / "a.tex").write_text(to_latex(Document("Title", "", blocks)), encoding="utf-8")
    command = [require("latexmk"), "-pdf", "-norc", "-interaction=nonstopmode", "a.tex"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    assert "Overfull" not in (folder / "a.log").read_text(errors="replace")
    assert b"Type 3" not in subprocess.check_output([require("pdffonts"), folder / "a.pdf"])
    command = [require("pdftotext"), "-layout", folder / "a.pdf", "-"]
    return subprocess.check_output(command, text=True)


def grouped(groups, size):
    rows = [row for n in range(groups) for row in ([f"Group {n}"], *[["a", str(n)]] * size)]
    return Table("Groups", ["Name", "Value"], rows, "lr")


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
    text = printed([*BLOCKS, Bullets(["An item: $ % & _ ^ ~ ° µ"])], tmp_path)
    assert "Table 2, continued" in text
    assert "The 3 long tables that belong here begin on page 1." in text


def test_no_page_holds_one_line_or_ends_with_a_heading_wherever_the_text_ends(tmp_path):
    blocks = []
    for lines in range(20, 50):
        blocks += [Heading("Chapter"), *[Paragraph("A line.")] * lines, Heading("Part", 2)]
        blocks += [grouped(2 + lines % 11, 3)]
    for page in printed(blocks, tmp_path).split("\f")[:-1]:
        *lines, _ = filter(None, map(str.strip, page.splitlines()))
        assert len(lines) > 1
        assert not lines[-1].startswith(("Chapter", "Part", "Group"))


def test_a_tall_table_becomes_floats_that_keep_its_groups_whole():
    table = grouped(20, 4)
    parts = [each.table.rows for each in floats([table])]
    assert [len(rows) for rows in parts] == [45, 45, 10]
    assert [row for rows in parts for row in rows] == table.rows


def test_a_formula_cannot_put_tags_into_html():
    page = to_html(Document("", "", [Paragraph((Span("math", r"\alpha < \text{<b>x}"),))]))
    assert "<b>" not in page
    assert "<mi>&#x003B1;</mi>" in page


def test_a_heading_asks_for_the_room_of_its_verdict_and_its_facts():
    facts = Table("", (), [["a", "b"]] * 15, "lp")
    blocks = arrange([Heading("Study", 2), Paragraph("It is met.", "met"), facts])
    assert opening_lines(blocks) > blocks[2].lines > opening_lines(blocks[:2])
