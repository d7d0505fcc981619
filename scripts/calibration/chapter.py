"""The tables of the calibration chapter."""

from typing import Any

import pandas as pd

from lifecap.reporting.document import Cell, Table
from scripts.calibration.figures import QUESTIONS
from scripts.calibration.table import HIGH, LOW, NO_ANSWER
from scripts.report.prose import extremes, fixed, table, with_error
from scripts.report.results import Results

MISSES = (LOW, HIGH, NO_ANSWER)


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
    "calibration_summary": calibration_summary,
    "calibration_cells": calibration_cells,
    "misses": MISSES,
}


def context(results: Results) -> dict[str, Any]:
    return {"cells": results.frame("tables/calibration"), **HELPERS}
