"""The results as the report's templates see them: numbers, tables and figures."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import pandas as pd

from lifecap.reporting.document import Cell, Picture, Table, Text, markup
from scripts.comparison import DIFFERS, EXPLAINED, NOISE, NOT_REBUILT, ROUNDING, locate
from scripts.drawing import read_frame
from scripts.job import Job
from scripts.report.prose import fixed, with_error

PAPERS = {
    "gied": "Yi and Wijekularathna",
    "frechet": "Wu and Yeh",
    "strength": "Krishna, Dube and Garg",
}
_MARKS = {DIFFERS: "differs", EXPLAINED: "explained"}
_SHORT = {ROUNDING: "matches", NOISE: "within noise", EXPLAINED: "erratum", DIFFERS: "differs"}


def table(
    caption: str,
    header: Sequence[str],
    rows: Sequence[Sequence[Any]],
    align: str,
    long: bool = False,
) -> Table:
    cells = [[c if isinstance(c, Cell | str | tuple) else f"{c:g}" for c in row] for row in rows]
    return Table(markup(caption), list(map(markup, header)), cells, align, long)


class Results:
    def __init__(self, job: Job) -> None:
        self._job = job

    def frame(self, name: str) -> pd.DataFrame:
        return read_frame(self._job, f"{name}.csv")

    def figure(self, stem: str, caption: str) -> Picture:
        svg = self._job.input(f"{stem}.svg").read_bytes()
        return Picture(markup(caption), svg, pdf_path=f"../figures/{stem}.pdf")

    @cached_property
    def comparison(self) -> pd.DataFrame:
        return pd.DataFrame(self._job.read_table("comparison.csv"))

    @cached_property
    def _compared(self) -> dict[tuple[str, str, str], Any]:
        return {(r.paper, r.table, r.cell): r for r in self.comparison.itertuples()}

    def count(self, **where: str) -> int:
        """How many rows of the comparison have these values."""
        return int((self.comparison[list(where)] == pd.Series(where)).all(axis=1).sum())

    def example(self, paper: str, name: str, column: str = "value") -> dict[str, Any]:
        rows = self._job.read_table(f"examples/{paper}.csv")
        return {r["quantity"]: _parsed(r[column]) for r in rows if r["example"] == name}

    def scoreboard(self) -> Table:
        rows = []
        for (paper, part), own in self._by_part():
            counts = own["verdict"].value_counts()
            cells = [
                Cell(f"{counts[v]:,}", _MARKS.get(v, "")) if v in counts else "–" for v in _SHORT
            ]
            rows.append([PAPERS[paper], part, f"{len(own):,}", *cells])
        header = ["Paper", "Part", "Numbers", "Match", "Within noise", "Erratum", "Differ"]
        return table("What reproduces", header, rows, "llrrrrr")

    def _by_part(self) -> Any:
        """Tables that share a file count as one part, as do a paper's examples."""
        rebuilt = self.comparison[self.comparison["verdict"] != NOT_REBUILT]
        names: dict[tuple[str, str], str] = {}
        for layout_path, layout in self._job.settings["layouts"].items():
            if "table" in layout["keys"] and "truth" not in layout_path:
                numbers = list(dict.fromkeys(r["table"] for r in self._job.read_table(layout_path)))
                joint = " and " if len(numbers) == 2 else " to "
                span = f"s {numbers[0]}{joint}{numbers[-1]}" if numbers[1:] else f" {numbers[0]}"
                names |= {(layout["part"], number): f"Table{span}" for number in numbers}
        pairs = zip(rebuilt["paper"], rebuilt["table"], strict=True)
        return rebuilt.groupby(["paper", [names.get(p, "Examples") for p in pairs]], sort=False)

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
            marked = Cell(shown, _MARKS.get(entry.verdict, ""))
            rows.append([markup(label), entry.printed, marked, slip, verdict])
        header = ["Quantity", "Printed", "Rebuilt", "With the slip", "Verdict or erratum"]
        if any(row[3] for row in rows):
            return table(caption, header, rows, "lrrrl")
        return table(caption, [*header[:3], "Verdict"], [r[:3] + r[4:] for r in rows], "lrrl")

    def pivot(
        self,
        name: str,
        number: Any,
        caption: str,
        down: Sequence[str],
        across: Sequence[str],
        values: Mapping[str, str],
        digits: int = 4,
    ) -> Table:
        """A printed table, rebuilt. `values` maps columns to headings, which may quote `across`."""
        path = f"tables/{name}.csv"
        layout = self._job.settings["layouts"][path]
        lines: dict[tuple[str, ...], dict[str, Cell]] = {}
        for row in self._job.read_table(path):
            if row["table"] != str(number):
                continue
            for column, heading in values.items():
                label = heading.format(**{key: _general(_parsed(row[key])) for key in across})
                line = lines.setdefault(tuple(_general(_parsed(row[key])) for key in down), {})
                line[label] = self._cell(row, column, layout, digits)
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
        header = [key.replace("_", " ") for key in down] + list(map(_heading, headings))
        return table(caption, header, rows, "l" * len(down) + "r" * len(headings), long=True)

    def _cell(self, row: dict[str, str], column: str, layout: dict[str, Any], digits: int) -> Cell:
        entry = self._compared.get((layout["part"], *locate(row, layout["keys"], column)))
        digits = len(entry.printed.partition(".")[2]) if entry else digits
        if not row[column]:
            return Cell("no answer")
        text = fixed(float(row[column]), digits)
        if error := row.get(layout.get("errors", {}).get(column, "")):
            text += f"({round(float(error) * 10**digits)})"
        exact = row.get(f"{column}_exact", row.get("exact"))
        below = [fixed(float(exact), digits)] if exact else []
        if entry and entry.verdict != ROUNDING:
            below.append(entry.printed)
        mark = _MARKS.get(entry.verdict, "") if entry else ""
        return Cell(
            text, mark, " | ".join(n.removeprefix("0") if len(below) > 1 else n for n in below)
        )


def _heading(label: str) -> str:
    """Columns of the stress-strength tables are named estimator/prior/q/measure."""
    if label.count("/") != 3:
        return label
    estimator, prior, q, measure = label.split("/")
    parts = ["ML" if estimator == "mle" else f"Prior{prior}", f"q={q}" * bool(q)]
    return " ".join(filter(None, [*parts, {"al": "length", "cp": "coverage"}.get(measure)]))


def _parsed(text: str) -> Any:
    try:
        return float(text)
    except ValueError:
        return text


def _general(value: Any) -> str:
    if isinstance(value, str):
        return value
    return f"{value:.7g}".replace("inf", "∞").replace("-", "−")
