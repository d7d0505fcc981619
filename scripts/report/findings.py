"""Summaries that the report's prose and short tables are computed from."""

import statistics
from typing import Any

import pandas as pd

from lifecap.reporting.document import Cell, Table
from scripts.calibration.figures import QUESTIONS
from scripts.calibration.table import HIGH, LOW, NO_ANSWER
from scripts.report.prose import fixed, percent_with_error, with_error
from scripts.report.results import table

MISSES = (LOW, HIGH, NO_ANSWER)


def extremes(rows: pd.DataFrame, column: str, error: str) -> str:
    """The range of a simulated share, each end with its standard error."""
    if (rows := rows.dropna(subset=column)).empty:
        return "–"
    ends = dict.fromkeys((rows[column].idxmin(), rows[column].idxmax()))
    return " to ".join(percent_with_error(rows.at[i, column], rows.at[i, error]) for i in ends)


def mirror_check(
    comparison: pd.DataFrame, false_alarm: float, printed_count: int
) -> dict[str, int]:
    """Swapping strength and stress must leave these cells alone. How often does it not?"""
    rows = comparison[
        (comparison["paper"] == "strength")
        & comparison["cell"].str.contains("estimator=")
        & (comparison["mc_se"] != "")
        & ~comparison["cell"].str.contains(r"q=(?!-1,)")
    ].astype(dict.fromkeys(("printed", "rebuilt", "mc_se", "replications"), float))
    pairs = [own for _, own in rows.groupby(rows["cell"].str.partition(",")[2]) if len(own) == 2]
    z = -statistics.NormalDist().inv_cdf(false_alarm / 2 / max(len(pairs), 1))

    def apart(column: str) -> int:
        count = 0
        for own in pairs:
            runs = printed_count if column == "printed" else own["replications"]
            noise = float((own["mc_se"] ** 2 * own["replications"] / runs).sum()) ** 0.5
            count += abs(own[column].iloc[0] - own[column].iloc[1]) > z * noise + 1e-4
        return count

    return {"pairs": len(pairs), "printed": apart("printed"), "rebuilt": apart("rebuilt")}


def calibration_summary(rows: pd.DataFrame) -> Table:
    lines: list[list[Any]] = []
    for (question, layout), own in rows.groupby(["question", "layout"], sort=False):
        published, default = (own[own["method"] == method] for method in ("published", "default"))
        missed = int(default["verdict"].isin(MISSES).sum())
        ranges = (extremes(part, "coverage", "coverage_mc_se") for part in (published, default))
        misses = Cell(str(missed), "differs" * bool(missed))
        lines.append([f"{QUESTIONS[question]}, {layout}", len(default), *ranges, misses])
    lines.sort(key=lambda line: line[0])
    header = ["Question and data", "Cells", "Published", "Default", "Misses"]
    return table(
        "Coverage, from the lowest cell to the highest, and the default's misses",
        header,
        lines,
        "prrrr",
    )


def calibration_cells(rows: pd.DataFrame, caption: str, long: bool = False) -> Table:
    def line(row: Any) -> list[Any]:
        shares = (
            with_error(100 * getattr(row, n), 100 * getattr(row, f"{n}_mc_se"), 1)
            for n in ("coverage", "size", "power")
        )
        mark = "differs" if row.verdict in MISSES else ""
        case = "" if pd.isna(row.case) else f", {row.case}"
        return [
            f"{row.life}; {row.design}{case}",
            row.method,
            Cell(next(shares), mark),
            *shares,
            with_error(row.width, row.width_mc_se),
            fixed(row.failed, 0),
        ]

    header = ["Life; design", "Method", "Coverage %", "Size %", "Power %", "Width", "Failed"]
    return table(caption, header, list(map(line, rows.itertuples())), "plrrrrr", long)


HELPERS = {
    "table": table,
    "extremes": extremes,
    "mirror_check": mirror_check,
    "calibration_summary": calibration_summary,
    "calibration_cells": calibration_cells,
    "misses": MISSES,
}
