"""What the chapter says of Tables 3 to 8 as a whole, computed from the print and the rebuild."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from scripts.papers.judging import NOISE, threshold
from scripts.report.results import Results

_DESIGN = ["delta", "k", "scheme"]
_INTERVALS = {"al": "length", "cp": "coverage"}
# Printed coverage this far above what its row allows is some four standard errors off.
_COVERAGE_MARGIN = 0.03


def context(results: Results) -> dict[str, Any]:
    cells = cells_of(results)
    z = threshold(results.config["comparison"]["false_alarm"], 1)
    passing = cells[(cells["estimator"] == "bayes") & (cells["verdict"] == NOISE)]
    return {
        "study": results.frame("tables/stress_strength_simulation"),
        "mirror": mirror_check(cells, results.config["comparison"]["false_alarm"]),
        "passing": {
            "cells": len(passing),
            "z": z,
            "far": int((passing["score"].abs() > z).sum()),
            "below": int((passing["score"] < 0).sum()),
        },
        "mse_ratio": {column: _mse_ratios(cells, column) for column in ("printed", "value")},
        "overcover": {column: _overcover(cells, column) for column in ("printed", "value")},
        "coverage_margin": _COVERAGE_MARGIN,
        "heading": heading,
        "column_name": column_name,
    }


def cells_of(results: Results) -> pd.DataFrame:
    """The rebuilt rows that have a printed value, with it, its error, the gap and the verdict."""
    rows = pd.DataFrame(results.job.read_table("tables/stress_strength_simulation.csv"))
    entries = [
        results.compared("tables/stress_strength_simulation.csv", row, "value")
        for row in rows.to_dict("records")
    ]
    rows["printed"] = [entry and entry.printed for entry in entries]
    rows["verdict"] = [entry and entry.verdict for entry in entries]
    rows = rows[rows["printed"].notna() & (rows["value"] != "")]
    rows = rows.astype(dict.fromkeys(("printed", "value", "mc_se", "replications"), float))
    runs = results.config["comparison"]["printed_replications"]["stress_strength_simulation"]
    rows["printed_se"] = rows["mc_se"] * np.sqrt(rows["replications"] / runs)
    rows["score"] = (rows["printed"] - rows["value"]) / np.hypot(rows["mc_se"], rows["printed_se"])
    return rows


def mirror_check(cells: pd.DataFrame, false_alarm: float) -> dict[str, Any]:
    """Swapping strength and stress must leave these cells alone. How often does it not?"""
    keys = ["k", "scheme", "estimator", "prior", "q", "measure"]
    cells = cells[cells["q"].isin(["", "-1"])]
    pairs = cells.merge(cells, on=keys).query("delta_x < delta_y")
    z = threshold(false_alarm, len(pairs))

    def apart(column: str, error: str) -> int:
        noise = np.hypot(pairs[f"{error}_x"], pairs[f"{error}_y"])
        return int(((pairs[f"{column}_x"] - pairs[f"{column}_y"]).abs() > z * noise + 1e-4).sum())

    lengths = pairs.query("estimator == 'mle' and measure == 'al'")
    return {
        "pairs": len(pairs),
        "printed": apart("printed", "printed_se"),
        "rebuilt": apart("value", "mc_se"),
        "length_ratios": lengths["printed_x"] / lengths["printed_y"],
    }


def _by_design(cells: pd.DataFrame, column: str, **where: str) -> pd.Series:
    chosen = cells[(cells[list(where)] == pd.Series(where)).all(axis=1)]
    return chosen.set_index(_DESIGN)[column]


def _mse_ratios(cells: pd.DataFrame, column: str) -> pd.Series:
    """The MSE of the posterior mean under Prior0, as a share of the ML estimate's."""
    bayes = _by_design(cells, column, measure="mse", prior="0", q="-1")
    return (bayes / _by_design(cells, column, measure="mse", estimator="mle")).dropna()


def _overcover(cells: pd.DataFrame, column: str) -> pd.Series:
    """Whether each interval covers more than a normal error with its row's MSE and length could."""
    excess = []
    for prior, q in (("", ""), ("0", "-1"), ("1", "-1")):
        length, coverage = (_by_design(cells, column, measure=m, prior=prior) for m in _INTERVALS)
        spread = np.sqrt(_by_design(cells, column, measure="mse", prior=prior, q=q))
        excess.append(coverage - (2 * special.ndtr(length / 2 / spread) - 1))
    return pd.concat(excess).dropna() > _COVERAGE_MARGIN


def heading(label: str) -> str:
    """The heading of a column that is named estimator/prior/q/measure."""
    estimator, prior, q, measure = label.split("/")
    parts = ["ML" if estimator == "mle" else f"Prior{prior}", f"q={q}" * bool(q)]
    return " ".join(filter(None, [*parts, _INTERVALS.get(measure)])).replace("-", "−")


def column_name(column: str) -> str:
    """The same for the comparison's name of a column."""
    named = dict(pair.split("=") for pair in column.split(", "))
    return heading("/".join(named.get(key, "") for key in ("estimator", "prior", "q", "measure")))
