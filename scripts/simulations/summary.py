"""A study's main measures as text, in one table for each life and case."""

import csv
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HEADINGS = {
    "bias": "Bias",
    "mse": "MSE",
    "coverage": "Coverage",
    "width": "Width",
    "power": "Power",
}

Row = Mapping[str, Any]


@dataclass(frozen=True)
class DesignLines:
    failures: str
    duration: str
    lines: list[list[str]]


@dataclass(frozen=True)
class Summary:
    life: str
    subject: str
    caption: str
    header: list[str]
    designs: dict[str, DesignLines]


def read_rows(path: Path) -> list[dict[str, str]]:
    """Names come back as the user wrote them, without the apostrophe that guards spreadsheets."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [{key: re.sub(r"^'(?= *[-=+@])", "", text) for key, text in row.items()} for row in rows]


def by_subject(rows: Iterable[Row]) -> list[list[Row]]:
    """The rows of each life and case."""
    groups = defaultdict(list)
    for row in rows:
        groups[row["life"], row["case"]].append(row)
    return list(groups.values())


def summaries(rows: Iterable[Row]) -> list[Summary]:
    return list(map(_summary, by_subject(rows)))


def _summary(rows: list[Row]) -> Summary:
    first, present = rows[0], {row["measure"] for row in rows}
    shown = [measure for measure in HEADINGS if measure in present]
    nested: dict[str, dict[str, dict[str, Row]]] = defaultdict(lambda: defaultdict(dict))
    for row in rows:
        nested[row["design"]][row["method"]][row["measure"]] = row
    designs = {}
    for design, methods in nested.items():
        lines = [
            [method, *(_text(own.get(name)) for name in shown), _failed(own, shown)]
            for method, own in methods.items()
        ]
        own = next(iter(methods.values()))
        designs[design] = DesignLines(_text(own["failures"]), _text(own["duration"]), lines)
    subject = ", ".join(filter(None, (first["life"], first["case"])))
    statement = "interval" if int(first["sides"]) == 2 else "lower bound"
    caption = (
        f"The true value{f' ({subject})' * bool(subject)} is {float(first['truth']):.6g}. "
        f"Coverage and width are those of the {100 * float(first['level']):g}% {statement}, in "
        f"{int(first['replications']):,} replications. Brackets hold the Monte Carlo standard "
        "error, in units of the last digit."
    )
    return Summary(
        first["life"],
        subject,
        caption,
        ["Method", *map(HEADINGS.__getitem__, shown), "Failed"],
        designs,
    )


def _failed(own: dict[str, Row], shown: list[str]) -> str:
    """Some measures can fail alone, such as the width of an interval without an end."""
    counts = [int(own[name]["failed"]) for name in shown if name in own and _has_value(own[name])]
    counts = counts or [int(own["bias"]["failed"])]
    return "–".join(f"{count:,}" for count in sorted({min(counts), max(counts)}))


def _has_value(row: Row) -> bool:
    return row["mc_se"] not in (None, "")


def _text(row: Row | None) -> str:
    return concise(float(row["value"]), float(row["mc_se"])) if row and _has_value(row) else "–"


def concise(value: float, error: float) -> str:
    """0.9512 ± 0.0068 is 0.951(7). An error that begins with a 1 keeps two digits."""
    if error <= 1e-7 * abs(value):
        return f"{value:.6g}".replace("-", "−")
    last = math.floor(math.log10(error / 1.95))
    lead = math.floor(math.log10(max(abs(value), error)))
    power = lead if last > 0 or lead < -4 else 0
    digits = f"{value / 10.0**power:.{max(power - last, 0)}f}"
    digits = digits if float(digits) else digits.lstrip("-")
    return f"{digits}({error / 10.0**last:.0f}){f'e{power}' * bool(power)}".replace("-", "−")
