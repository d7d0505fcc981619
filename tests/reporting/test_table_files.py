"""A result's table as CSV and as LaTeX."""

import csv
import subprocess

import pytest

from browser import require
from lifecap.errors import LifecapError
from lifecap.reporting.table_files import listing_table, write_table

NAME = r"=1+1 & $x$ \input{a}"
WIDE = (
    "Wide",
    ["Method", "Estimate", "Standard error", "95% interval", "95% lower bound", "Coverage"],
    [["Bootstrap, percentile", "0.9864", "0.0102", "0.9574 to 0.9986", "0.9672", "too bold " * 3]],
)


class Answer:
    def records(self):
        return [
            {"method": NAME, "interval": [0.25, 0.5], "parameters": {"shape": 2.0}},
            {"method": "b", "interval": None, "parameters": {"shape": 3.0}},
        ]

    def listings(self):
        return [("Estimates", ["Method", "Value"], [[NAME, "1.5"], ["[b]", "–"]]), WIDE]

    def to_dict(self):
        return {}

    def headline(self):
        return ""

    def facts(self):
        return []


def test_the_csv_has_a_column_for_each_number_and_no_formula(tmp_path):
    write_table(Answer(), tmp_path / "a.CSV")
    assert list(csv.reader((tmp_path / "a.CSV").read_text().splitlines())) == [
        ["method", "interval.lower", "interval.upper", "parameters.shape"],
        [f"'{NAME}", "0.25", "0.5", "2.0"],
        ["b", "", "", "3.0"],
    ]


@pytest.mark.parametrize("preamble", ["", r"\usepackage{booktabs}"])
def test_the_latex_compiles_in_a_manuscript_and_keeps_text_as_text(tmp_path, preamble):
    write_table(Answer(), tmp_path / "a.tex")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}" + preamble + r"\begin{document}\input{a}\end{document}"
    )
    command = [require("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    assert b"Overfull" not in subprocess.check_output(command, cwd=tmp_path)
    text = subprocess.check_output([require("pdftotext"), tmp_path / "paper.pdf", "-"], text=True)
    assert "Table 1: Estimates" in text
    assert NAME.replace(" ", "") in text.replace(" ", "")


def test_another_ending_is_refused(tmp_path):
    with pytest.raises(LifecapError, match=r"\.csv or \.tex, not 'a.xlsx'"):
        write_table(Answer(), tmp_path / "a.xlsx")


def test_a_first_column_that_repeats_itself_heads_groups_of_rows():
    rows = [[name, method, "-1.5 to 2"] for name in ("a", "b") for method in ("x-1", "y")]
    table = listing_table(("", ["Parameter", "Method", "Interval"], rows))
    assert (table.header, table.align) == (["Method", "Interval"], "lr")
    assert table.rows[:2] == [["Parameter: a"], ["x-1", "−1.5 to 2"]]
    assert len(table.rows) == 6
