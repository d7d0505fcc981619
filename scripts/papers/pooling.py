"""The verdict on each simulated column as a whole.

A cell's allowance is wide, so a column can be wrong while every cell passes. Two tests pool the
cells' gaps, each in its own standard errors: one for a common shift, and one for too much scatter.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import special

from lifecap.arrays import Array
from scripts.papers.judging import NOISE, Entry, half_digit, judge_cells, threshold

AGREES, FAILS = "agrees as a whole", "fails as a whole"
# A gap counts as detectable if the shift test finds it this often.
POWER = 0.9

Judged = tuple[Entry, dict[str, Any]]


def compare(
    entries: Sequence[Entry], false_alarm: float
) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """A row for each entry, and one for each column. Each list has that chance of a false alarm.

    The rebuilt cells of a column must be independent or exact. Columns may depend on each other.
    """
    cells = judge_cells(entries, false_alarm)
    columns: dict[tuple[str, str, str], list[Judged]] = defaultdict(list)
    for entry, row in zip(entries, cells, strict=True):
        # A cell with a slip or a doubt of its own must not condemn its column.
        if entry.column and entry.sd is not None and not row["erratum"]:
            columns[entry.paper, entry.table, entry.column].append((entry, row))
    z = threshold(false_alarm, 2 * len(columns))
    return cells, [
        dict(zip(("paper", "table", "column"), name, strict=True)) | _judge_column(own, z)
        for name, own in columns.items()
    ]


def _judge_column(judged: list[Judged], z: float) -> dict[str, Any]:
    """Gaps are shares of the rebuilt values, and positive where the print is further from 0."""
    entries = [entry for entry, _ in judged]
    rebuilt = np.array([float(entry.exact or entry.rebuilt) for entry in entries])
    error, correlation = _noise(entries)
    scores = (np.array([float(entry.printed) for entry in entries]) - rebuilt) / error
    # Cells from the same random numbers together count as one.
    sharing = Counter(entry.draws for entry in entries)
    weight = np.array([1 / sharing[entry.draws] if entry.draws else 1.0 for entry in entries])
    weight *= np.where(rebuilt < 0, -1, 1)
    weight /= np.sqrt(weight @ correlation @ weight)
    shift, scatter = weight @ scores, _scatter_score(scores, correlation)

    # The shift's score if every printed value were twice the rebuilt one.
    per_gap = weight @ (rebuilt / error) or np.nan
    allowed = [
        row["tolerance"] / abs(value)
        for (_, row), value in zip(judged, rebuilt, strict=True)
        if value
    ]
    # The scatter's test is one-sided, so the same chance is a smaller score.
    fails = abs(shift) > z or scatter > -special.ndtri(2 * special.ndtr(-z))
    return {
        "cells": len(entries),
        "cells_passing": sum(row["verdict"] == NOISE for _, row in judged),
        "gap": float(shift / per_gap),
        "gap_mc_se": float(1 / per_gap),
        "shift_score": float(shift),
        "scatter_score": float(scatter),
        "detectable_gap": float((z + special.ndtri(POWER)) / per_gap),
        "cell_allowance": float(np.median(allowed)) if allowed else None,
        "verdict": FAILS if fails else AGREES,
    }


def _noise(entries: list[Entry]) -> tuple[Array, Array]:
    """The standard error of each gap, rounding included, and the gaps' correlations."""
    variance = np.array([entry.sd for entry in entries], dtype=float) ** 2
    printed = variance / [entry.printed_replications for entry in entries]
    printed += np.array([half_digit(entry.printed) for entry in entries]) ** 2 / 3
    ours = variance * [0 if entry.exact else 1 / int(entry.replications) for entry in entries]
    draws = np.array([entry.draws for entry in entries])
    same = (draws[:, None] == draws) & (draws != "")
    error = np.sqrt(printed + ours)
    share = np.sqrt(printed) / error
    correlation = np.where(same, 1, entries[0].correlation) * np.outer(share, share)
    np.fill_diagonal(correlation, 1)
    return error, correlation


def _scatter_score(scores: Array, correlation: Array) -> float:
    """Σ score² as a normal score, by the chi-squared distribution with the same three moments."""
    squared = correlation @ correlation
    second, third = np.trace(squared), (squared * correlation).sum()
    degrees = second**3 / third**2
    statistic = degrees + (scores @ scores - len(scores)) * np.sqrt(degrees / second)
    tail = special.chdtrc(degrees, max(statistic, 0))
    return float(-special.ndtri(np.clip(tail, 1e-300, 1 - 1e-9)))
