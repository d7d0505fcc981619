"""The results as the report's templates see them: numbers, tables and figures."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import pandas as pd

from lifecap.reporting.document import Cell, Paragraph, Picture, Table, Text, markup
from scripts.comparison import locate
from scripts.drawing import read_frame
from scripts.job import Job, Settings
from scripts.papers.judging import DIFFERS, EXPLAINED, NOISE, ROUNDING
from scripts.papers.pooling import FAILS, POWER
from scripts.report.prose import HELPERS, fixed, percent, percent_with_error, table, with_error

MARKS = {DIFFERS: "differs", EXPLAINED: "explained", FAILS: "differs"}
_SHORT = {ROUNDING: "matches", NOISE: "within noise", EXPLAINED: "erratum", DIFFERS: "differs"}
# More would only repeat the noise, and overflow the page.
_MOST_DIGITS = 5
_POOLED = ["paper", "table", "column", "cells", "cells_passing", "detectable_gap", "verdict"]


class Results:
    def __init__(self, job: Job, config: Settings) -> None:
        self.job, self.config = job, config
        self.layouts: Settings = job.settings["layouts"]
        self._tables: dict[str, list[dict[str, str]]] = {}

    @property
    def context(self) -> dict[str, Any]:
        """The names that every template can use."""
        return {"results": self, "config": self.config, "figure": self.figure, **HELPERS}

    def frame(self, name: str) -> pd.DataFrame:
        return read_frame(self.job, f"{name}.csv")

    def figure(self, stem: str, caption: str) -> Picture:
        svg = self.job.input(f"{stem}.svg").read_bytes()
        return Picture(markup(caption), svg, pdf_path=f"../figures/{stem}.pdf")

    def _rows(self, path: str) -> list[dict[str, str]]:
        if path not in self._tables:
            self._tables[path] = self.job.read_table(path)
        return self._tables[path]

    @cached_property
    def comparison(self) -> pd.DataFrame:
        return pd.DataFrame(self._rows("comparison.csv"))

    @cached_property
    def columns(self) -> pd.DataFrame:
        """The pooled verdicts, of which there are none if no printed table is simulated."""
        if not self._rows("comparison_columns.csv"):
            return pd.DataFrame(columns=_POOLED)
        return pd.read_csv(self.job.input("comparison_columns.csv"), dtype={"table": str})

    @cached_property
    def _compared(self) -> dict[tuple[str, str, str], Any]:
        return {(r.paper, r.table, r.cell): r for r in self.comparison.itertuples()}

    def compared(self, path: str, row: Mapping[Any, Any], column: str) -> Any:
        """The comparison's row for a cell of a result table, or None if it was not printed."""
        layout = self.layouts[path]
        return self._compared.get((layout["part"], *locate(row, layout["keys"], column)))

    def count(self, **where: str) -> int:
        """How many rows of the comparison have these values."""
        return int((self.comparison[list(where)] == pd.Series(where)).all(axis=1).sum())

    def example(self, paper: str, name: str, column: str = "value") -> dict[str, Any]:
        rows = self._rows(f"examples/{paper}.csv")
        return {r["quantity"]: _parsed(r[column]) for r in rows if r["example"] == name}

    def answer_table(self, paper: str, name: str, methods: Mapping[str, str]) -> Table:
        """The indices that an example got by `methods`, as yields."""
        values, errors = self.example(paper, name), self.example(paper, name, "mc_se")
        rows = []
        for method in (method for method in methods if f"{method}_verdict" in values):
            index, bound = (values[f"{method}_{part}"] for part in ("index", "bound"))
            estimate, lower = (math.exp(c - 1) if c != "" else math.nan for c in (index, bound))
            error = errors[f"{method}_bound"]
            shown = percent_with_error(lower, lower * error) if error else percent(lower)
            rows.append([methods[method], percent(estimate), shown, values[f"{method}_verdict"]])
        return table("", ["Method", "Yield", "Lower bound", "Target"], rows, "lrrl")

    def warnings(self, paper: str, name: str, methods: Mapping[str, str]) -> list[Paragraph]:
        """An example's warnings, each once. `methods` words the names of the methods."""
        sources: dict[str, dict[str, None]] = defaultdict(dict)
        subjects: dict[str, dict[str, None]] = defaultdict(dict)
        for quantity, warning in self.example(paper, name).items():
            if quantity.startswith("warning/"):
                # The same warning often comes for each component.
                subject, text = re.findall(r"(?s)^(?:(\w+(?: \d+)?): )?(.*)", warning)[0]
                method = methods[quantity.split("/")[1]]
                sources[text][method[0].lower() + method[1:]] = subjects[text][subject] = None
        grouped: dict[str, list[str]] = defaultdict(list)
        for text in sources:
            about = ", ".join(filter(None, subjects[text]))
            grouped["; ".join(sources[text])].append(f"{about}: {text}" if about else text)
        return [
            Paragraph(f"lifecap warns ({which}): {' '.join(texts)}", "warning")
            for which, texts in grouped.items()
        ]

    def example_table(
        self, paper: str, name: str, caption: str, labels: Mapping[str, str]
    ) -> Table:
        values, errors = self.example(paper, name), self.example(paper, name, "mc_se")
        rows: list[list[Text | Cell]] = []
        for quantity, label in labels.items():
            if quantity not in values:
                continue
            value, entry = (
                values[quantity],
                self._compared.get((paper, f"example {name}", quantity)),
            )
            shown = with_error(value, errors[quantity]) if errors[quantity] else _general(value)
            if entry is None:
                rows.append([markup(label), "", shown, "", ""])
                continue
            verdict, slip = _SHORT[entry.verdict], ""
            if entry.verdict == EXPLAINED:
                verdict, slip = entry.erratum, _general(_parsed(entry.as_published))
            marked = Cell(shown, MARKS.get(entry.verdict, ""))
            rows.append([markup(label), entry.printed, marked, slip, verdict])
        header = ["Quantity", "Printed", "Rebuilt", "With the slip", "Verdict or erratum"]
        if any(row[3] for row in rows):
            return table(caption, header, rows, "lrrrl")
        return table(caption, [*header[:3], "Verdict"], [r[:3] + r[4:] for r in rows], "lrrl")

    def column_table(self, paper: str, name: Callable[[str], str] = str) -> Table:
        """The pooled tests of a paper's columns. `name` words the comparison's name of a column."""
        rows = [
            [
                row.table,
                name(row.column),
                f"{row.cells_passing}/{row.cells}",
                with_error(100 * row.gap, 100 * row.gap_mc_se, 1),
                share_text(row.detectable_gap),
                Cell(row.verdict.split()[0], MARKS.get(row.verdict, "")),
            ]
            for row in self.columns[self.columns["paper"] == paper].itertuples()
        ]
        caption = (
            "Each column as a whole: the cells that pass singly, the print's relative gap, "
            f"and the gap that would show {percent(POWER, 0)} of the time"
        )
        header = ["Table", "Column", "Pass", "Gap %", "Shows", "Verdict"]
        return table(caption, header, rows, "llrrrl", long=True)

    def pivot(
        self,
        name: str,
        number: Any,
        caption: str,
        down: Sequence[str],
        across: Sequence[str],
        values: Mapping[str, str],
        digits: int = 4,
        heading: Callable[[str], str] = str,
    ) -> Table:
        """A printed table, rebuilt. `values` maps columns to headings, which may quote `across`."""
        path = f"tables/{name}.csv"
        lines: dict[tuple[str, ...], dict[str, Cell]] = {}
        for row in self._rows(path):
            if row["table"] != str(number):
                continue
            line = lines.setdefault(tuple(_general(_parsed(row[key])) for key in down), {})
            for column, pattern in values.items():
                label = pattern.format(**{key: _general(_parsed(row[key])) for key in across})
                line[label] = self._cell(row, column, path, digits)
        headings = list(dict.fromkeys(label for line in lines.values() for label in line))
        rows: list[list[Text | Cell]] = [
            [*keys, *(line.get(label, "") for label in headings)] for keys, line in lines.items()
        ]
        marks = [cell.mark for line in lines.values() for cell in line.values()]
        notes = [
            f"{marks.count(mark):,} {text}"
            for mark, text in (("differs", "differing"), ("explained", "explained by an erratum"))
            if mark in marks
        ]
        caption = f"Table {number}. {caption}" + (f" ({', '.join(notes)})" if notes else "")
        header = [key.replace("_", " ") for key in down] + list(map(heading, headings))
        return table(caption, header, rows, "l" * len(down) + "r" * len(headings), long=True)

    def _cell(self, row: dict[str, str], column: str, path: str, digits: int) -> Cell:
        entry, layout = self.compared(path, row, column), self.layouts[path]
        if entry:
            digits = min(len(entry.printed.partition(".")[2]), _MOST_DIGITS)
        if not row[column]:
            return Cell("no answer")
        text = fixed(float(row[column]), digits)
        if error := row.get(layout.get("errors", {}).get(column, "")):
            text += f"({round(float(error) * 10**digits)})"
        other = row.get(f"{column}_exact", row.get("exact"))
        below = [fixed(float(other), digits)] if other else []
        if entry and entry.verdict != ROUNDING:
            below.append(entry.printed)
        mark = MARKS.get(entry.verdict, "") if entry else ""
        return Cell(
            text, mark, " | ".join(n.removeprefix("0") if len(below) > 1 else n for n in below)
        )


def share_text(share: float) -> str:
    """A relative gap, to about two digits."""
    if share > 1:
        return ">100%"
    return "<0.1%" if share < 0.001 else percent(share, int(share < 0.0995))


def _parsed(text: str) -> Any:
    try:
        return float(text)
    except ValueError:
        return text


def _general(value: Any) -> str:
    if isinstance(value, str):
        return value
    return f"{value:.7g}".replace("inf", "∞").replace("-", "−")
