"""Compares what the figures of two result folders plot."""

import math
import re
from collections.abc import Iterator
from typing import Any

from lifecap.tracking.cells import RELATIVE_ROUNDING, Row, matched, threshold
from lifecap.tracking.changes import (
    ADDED,
    CHANGED,
    IDENTICAL,
    NOISE,
    REMOVED,
    ROUNDING,
    Change,
    number_in,
)
from lifecap.tracking.folders import Folder
from lifecap.tracking.manifest import PLOTTED

_KEYS = ["figure", "panel", "series"]
_OF_EACH_AXIS = [f"{side}_{name}" for name in ("source", "mean", "sd") for side in "xy"]
_COMPARED = ["text", "points", *_OF_EACH_AXIS, "covariance"]
# A simulated curve without standard errors may move by this share of its axis.
_LEEWAY, _CURVE_POINTS = 0.25, 30


def compare_figures(old: Folder, new: Folder, noisy: set[str], level: float) -> Iterator[Change]:
    """`noisy` are the tables that moved by simulation noise, which their figures then follow."""
    before, after = (
        {
            figure: job
            for job in folder.manifest.get("jobs", ())
            for figure in job.get("figures", ())
        }
        for folder in (old, new)
    )
    resimulated = {
        figure for figure, job in after.items() if noisy & _files_behind(job, new.manifest["jobs"])
    }
    for key, (a, b) in matched(old.table(PLOTTED)[1], new.table(PLOTTED)[1], _KEYS).items():
        figure = (a or b).get("figure", "")
        is_noisy = figure in resimulated and figure in before
        # The same script with the same settings can only have followed its inputs.
        follows = is_noisy and all(
            before[figure][n] == after[figure][n] for n in ("code", "settings")
        )
        if not (a and b):
            status = NOISE if follows else ADDED if b else REMOVED
            yield Change(status, PLOTTED, key, "series", a.get("series", ""), b.get("series", ""))
            continue
        for column in _COMPARED:
            texts = a.get(column, ""), b.get(column, "")
            if not any(texts):
                continue
            status, size = _judge(a, b, column)
            if status == CHANGED and (follows or (is_noisy and _fits_noise(a, b, column, level))):
                status = NOISE
            yield Change(status, PLOTTED, key, column, *texts, size)


def _files_behind(job: dict[str, Any], jobs: list[dict[str, Any]]) -> set[str]:
    """The job's own outputs, and those of each job that made one of its inputs."""
    makers = [other for other in jobs if other["outputs"].keys() & job["inputs"].keys()]
    return {path for maker in (job, *makers) for path in maker["outputs"]}


def _judge(old: Row, new: Row, column: str) -> tuple[str, float]:
    texts = old.get(column, ""), new.get(column, "")
    if texts[0] == texts[1]:
        return IDENTICAL, 0.0
    a, b = map(number_in, texts)
    if column.endswith("source"):
        # A few values, or fixed positions that stay as they were, can be in a column by chance.
        has_moved = _judge(old, new, f"{column[0]}_mean")[0] == CHANGED
        return CHANGED if has_moved and _value(new, "points") > 2 else ROUNDING, 0.0
    if a is None or b is None or column == "text":
        return CHANGED, 0.0
    sides = "xy" if column == "covariance" else column[0] if column[1] == "_" else ""
    scale = math.prod(abs(_value(new, f"{s}_mean")) + _value(new, f"{s}_span") for s in sides)
    status = ROUNDING if abs(a - b) <= RELATIVE_ROUNDING * scale else CHANGED
    return status, abs(a - b) / max(abs(a), abs(b), 1e-300)


def _fits_noise(old: Row, new: Row, column: str, level: float) -> bool:
    """For a figure whose inputs were simulated again while its script changed too."""
    if column == "text":
        return len({re.sub(r"[-−\d.,e]*\d", "0", row.get(column, "")) for row in (old, new)}) == 1
    if column.endswith("source"):
        return False
    if column in ("points", "covariance"):
        return True
    side, gap = column[0], abs(_value(old, column) - _value(new, column))
    if old.get(f"{side}_source") and new.get(f"{side}_source"):
        error = math.sqrt(2) * max(_value(row, f"{side}_mc_se") for row in (old, new))
        return gap <= threshold(level) * error
    is_curve = _value(new, "points") >= _CURVE_POINTS and not new["series"].startswith("strokes")
    return not is_curve or gap <= _LEEWAY * max(_value(row, f"{side}_span") for row in (old, new))


def _value(row: Row, column: str) -> float:
    return number_in(row.get(column, "")) or 0.0
