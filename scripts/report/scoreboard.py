"""The first page's counts: the verdicts on cells and on whole columns, by paper and part."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from lifecap.reporting.document import Cell, Table
from scripts.papers.judging import DIFFERS, EXPLAINED, NOISE, NOT_REBUILT, ROUNDING
from scripts.papers.pooling import FAILS
from scripts.report.prose import table
from scripts.report.results import MARKS, Results, share_text


def scoreboard(results: Results, titles: Mapping[str, str]) -> Table:
    rows, previous = [], None
    cells = results.comparison[results.comparison["verdict"] != NOT_REBUILT]
    pooled = dict(list(_by_part(results, results.columns)))
    for (paper, part), own in _by_part(results, cells):
        counts = own["verdict"].value_counts()
        verdicts = [
            Cell(f"{counts[v]:,}", MARKS.get(v, "")) if v in counts else "–"
            for v in (ROUNDING, NOISE, EXPLAINED, DIFFERS)
        ]
        whole = _pooled(pooled[paper, part]) if (paper, part) in pooled else ["–", "–"]
        title = "" if paper == previous else titles[paper]
        previous = paper
        rows.append([title, part, *verdicts, *whole])
    header = ["Paper", "Part", "Match", "In noise", "Erratum", "Differ"]
    header += ["Columns failing", "Gap to show"]
    return table(
        "What reproduces: number by number, and column by column", header, rows, "llrrrrrr"
    )


def _pooled(columns: pd.DataFrame) -> list[Any]:
    failing = int((columns["verdict"] == FAILS).sum())
    gaps = columns["detectable_gap"].dropna()
    ends = dict.fromkeys(map(share_text, (gaps.min(), gaps.max())))
    shown = Cell(share_text(gaps.median()), below=" to ".join(ends) if len(ends) > 1 else "")
    return [Cell(f"{failing} of {len(columns)}", "differs" * bool(failing)), shown]


def _by_part(results: Results, rows: pd.DataFrame) -> Any:
    """Tables that share a file count as one part, as do a paper's examples."""
    names: dict[tuple[str, str], str] = {}
    for path, layout in results.layouts.items():
        if "table" in layout["keys"]:
            numbers = list(dict.fromkeys(row["table"] for row in results.job.read_table(path)))
            joint = " and " if len(numbers) == 2 else " to "
            span = f"s {numbers[0]}{joint}{numbers[-1]}" if numbers[1:] else f" {numbers[0]}"
            # A file that only adds a number to another file's tables comes first, and gives way.
            names |= {(layout["part"], number): f"Table{span}" for number in numbers}
    pairs = zip(rows["paper"], rows["table"], strict=True)
    return rows.assign(part=[names.get(pair, "Examples") for pair in pairs]).groupby(
        ["paper", "part"], sort=False
    )
