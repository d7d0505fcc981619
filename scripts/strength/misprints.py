"""Printed errors that no simulation could have given."""

import math
from collections import defaultdict
from typing import Any

from scripts.papers.judging import half_digit

_ESTIMATE = ("delta", "k", "n", "m", "scheme", "estimator", "prior", "q")


def mark_misprints(printed: list[dict[str, str]], rebuilt: list[dict[str, Any]]) -> None:
    """Write the proof of each misprint into the `misprint` of its rebuilt row.

    No error exceeds c = max(δ, 1 − δ), so AB² ≤ MSE ≤ c·AB. That proves one number of a pair wrong,
    and the one that lies further from its rebuilt value is taken.
    """
    ours = {(_estimate(row), row["measure"]): row for row in rebuilt}
    pairs: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    for row in printed:
        if row["measure"] in ("ab", "mse") and (_estimate(row), row["measure"]) in ours:
            pairs[_estimate(row)][row["measure"]] = row["value"]
    for estimate, pair in pairs.items():
        if proof := contradiction(pair["ab"], pair["mse"], float(estimate[0])):
            distance = {
                measure: abs(math.log(float(value) / ours[estimate, measure]["value"]))
                for measure, value in pair.items()
            }
            ours[estimate, max(distance, key=distance.__getitem__)]["misprint"] = proof


def contradiction(ab: str, mse: str, delta: float) -> str:
    """The inequality that the two break however they were rounded, or nothing."""
    largest = max(delta, 1 - delta)
    if float(mse) - half_digit(mse) > largest * (float(ab) + half_digit(ab)):
        return f"MSE {mse} > {largest:.4g} × AB {ab}"
    if float(mse) + half_digit(mse) < max(float(ab) - half_digit(ab), 0) ** 2:
        return f"MSE {mse} < the square of AB {ab}"
    return ""


def _estimate(row: dict[str, Any]) -> tuple[str, ...]:
    return tuple(str(row[key]) for key in _ESTIMATE)
