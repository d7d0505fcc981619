"""The tables of the calibration chapter."""

import math
from typing import Any

import pandas as pd

from lifecap.reporting.document import Cell, Table
from scripts.calibration.table import MISSES, NO_TARGET, OURS, REPORTED
from scripts.report.prose import extremes, fixed, with_error
from scripts.report.results import Results
from scripts.simulations.describing import described

_METHODS = {"default": "named", "unnamed": "none named", "ml-log": "Wald", "ml": "raw Wald"}
_SIDES = {"lower_coverage": "Lower bound", "upper_coverage": "Upper bound"}
_SHARES = {
    "lower_coverage": "Lower %",
    "upper_coverage": "Upper %",
    "interval": "Interval %",
    "test_size": "Size %",
    "power": "Power %",
}


def context(results: Results) -> dict[str, Any]:
    return names_for(results.frame("tables/calibration"))


def names_for(cells: pd.DataFrame) -> dict[str, Any]:
    """What the templates use. A measure that no cell has is an empty column."""
    optional = ["lower_coverage", "upper_coverage", "power", "width", "price", "test_size"]
    columns = [n + end for n in [*optional, "every_component_size"] for end in ("", "_mc_se")]
    cells = cells.reindex(columns=list(dict.fromkeys([*cells.columns, *columns])))
    cells = cells.fillna({"case": "", "target": ""})
    ours = cells[cells["method"].isin(OURS)]
    return {
        "cells": cells,
        "ours": ours,
        "judged": _with_target(ours),
        "misses": MISSES,
        "coverage_ranges": coverage_ranges,
        "each_cell": each_cell,
        "prices": prices,
        "definitions": definitions,
    }


def coverage_ranges(rows: pd.DataFrame) -> Table:
    lines: list[list[Any]] = []
    for label, asked in rows.groupby("label", sort=False):
        for layout, laid_out in asked.groupby("layout", sort=False):
            for place, (method, own) in enumerate(laid_out.groupby("method", sort=False)):
                missed, judged = int(own["verdict"].isin(MISSES).sum()), len(_with_target(own))
                mark = "differs" * (missed > 0 and method in OURS)
                lines.append(
                    [
                        "" if place else f"{label}, {layout}",
                        _METHODS.get(method, method),
                        *(extremes(own, n, f"{n}_mc_se").replace("%", "") for n in _SIDES),
                        Cell(f"{missed} of {judged}" if judged else "–", mark),
                    ]
                )
    header = ["Question and data", "Method", *(f"{side} %" for side in _SIDES.values()), "Misses"]
    failures = " to ".join(
        dict.fromkeys(f"{n:.0f}" for n in rows["expected_failures"].agg(["min", "max"]))
    )
    return Table(
        f"From the lowest cell to the highest; {failures} failures", header, lines, "llllr"
    )


def each_cell(rows: pd.DataFrame, caption: str, long: bool = False) -> Table:
    interval = rows[["coverage", "coverage_mc_se"]].where(rows["sides"] == 2, axis=0)
    rows = rows.assign(interval=interval["coverage"], interval_mc_se=interval["coverage_mc_se"])
    shares = {name: heading for name, heading in _SHARES.items() if rows[name].count()}
    lines: list[list[Any]] = []
    previous = ""
    for row in rows.to_dict("records"):
        missed = row["verdict"] in MISSES
        method = _METHODS.get(row["method"], row["method"])
        lines.append(
            [
                _place(row) if _place(row) != previous else "",
                Cell(
                    method, "differs" * missed, row["verdict"] * (missed and row["method"] in OURS)
                ),
                *(with_error(100 * row[n], 100 * row[f"{n}_mc_se"], 1) for n in shares),
                _width(row["width"], row["width_mc_se"]),
                fixed(row["failed"], 0),
            ]
        )
        previous = _place(row)
    header = ["Life; design", "Method", *shares.values(), "Width", "Failed"]
    return Table(caption, header, lines, "pl" + "r" * (len(header) - 2), long)


def prices(rows: pd.DataFrame) -> Table:
    lines = [
        [
            _place(row),
            fixed(-row["units"] * math.expm1(row["truth"] - 1), 1)
            if row["question"] == "index"
            else "",
            with_error(row["price"], row["price_mc_se"], 2),
        ]
        for row in rows.to_dict("records")
    ]
    caption = "The bound on H, or on a life, with no family named over that with the true one"
    header = ["Life; design", "Units that would fail before the limit", "Ratio"]
    return Table(caption, header, lines, "lrr", len(lines) > 16)


def definitions(cells: pd.DataFrame, section: dict[str, Any]) -> Table:
    rows = []
    for kind, column in (("lives", "life"), ("designs", "design")):
        used = set(cells[column].str.split(r" [+×] ", regex=True).explode())
        rows += [[column, n, described(given)] for n, given in section[kind].items() if n in used]
    caption = "The lives and designs; failing is the share expected to fail by the end"
    return Table(caption, ["Kind", "Name", "Definition"], rows, "llp", long=True)


def _with_target(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[~rows["verdict"].isin([NO_TARGET, REPORTED])]


def _place(row: dict[str, Any]) -> str:
    names = "; ".join(dict.fromkeys((row["life"], row["design"])))
    return ", ".join(filter(None, (names, row["case"])))


def _width(width: float, error: float) -> str:
    """A mean that a few vast intervals make is no figure."""
    return with_error(width, error, 4 if width < 1 else 1) if width < 1e5 else "–"
