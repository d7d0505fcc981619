"""A simulation's tables, for the report and for a manuscript alike."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from lifecap.reporting.document import Span, Table, Text, concat, plain
from scripts.simulations.digits import Value, even, exact
from scripts.simulations.wording import Wording

Row = Mapping[str, Any]
# The rows of one design and method, by their measure.
Line = dict[str, Row]

_USUAL_COLUMNS = ("bias", "mse", "coverage", "width", "power")
# More would not fit a journal's page.
_MOST_COLUMNS = 6
# A longer name of a row wraps.
_LONGEST_NAME = 24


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


def lines_of(rows: Iterable[Row]) -> dict[tuple[str, str], Line]:
    lines: dict[tuple[str, str], Line] = defaultdict(dict)
    for row in rows:
        lines[row["design"], row["method"]][row["measure"]] = row
    return dict(lines)


def value_of(line: Line, measure: str) -> Value:
    row = line.get(measure)
    return (
        (float(row["value"]), float(row["mc_se"]))
        if row and row["mc_se"] not in (None, "")
        else None
    )


def shown_measures(rows: Sequence[Row], wording: Wording) -> tuple[list[str], list[Text]]:
    """The columns that say something of their own, and a sentence on each that does not."""
    lines, notes = lines_of(rows).values(), []
    shown: dict[tuple[Value, ...], str] = {}
    for measure in wording.entry.get("columns", _USUAL_COLUMNS):
        values, name = tuple(value_of(line, measure) for line in lines), wording.measure(measure)
        if not any(values):
            notes += [concat(" ", name, " has no values.")] * ("columns" in wording.entry)
        elif values in shown:
            notes.append(concat(" ", name, " equals ", wording.measure(shown[values]), "."))
        else:
            shown[values] = measure
    return list(shown.values()), [*notes]


def result_tables(rows: Sequence[Row], wording: Wording) -> list[Table]:
    """Those of one life and case."""
    lines, first = lines_of(rows), rows[0]
    designs, methods = (list(dict.fromkeys(key[n] for key in lines)) for n in (0, 1))
    measures, notes = shown_measures(rows, wording)
    decimals = wording.entry.get("decimals")
    columns = [_column(list(lines.values()), measure, wording, decimals) for measure in measures]
    parts = -(-len(columns) // _MOST_COLUMNS) or 1
    size = -(-len(columns) // parts)
    blocks = [columns[n * size : (n + 1) * size] for n in range(parts)]
    failed = [_failed(line, measures) for line in lines.values()]
    if set(failed) == {"0"}:
        notes.insert(0, " No replication failed.")
    else:
        blocks[-1].append(["Failed", *failed])
    caption = concat("Estimates of ", wording.subject(first["life"], first["case"]))
    if len(methods) == 1:
        notes.insert(0, concat(" The method is: ", wording.method(methods[0]), "."))
        names = ["Design", *map(wording.name, designs)]
    else:
        names = ["Method", *(wording.method(method) for _, method in lines)]
    wraps = max(len(plain(name)) for name in names) > _LONGEST_NAME and len(blocks[0]) > 4
    tables = []
    for block in blocks:
        header, *body = zip(names, *block, strict=True)
        grouped: list[Sequence[Text]] = []
        for (design, method), cells in zip(lines, body, strict=True):
            grouped += [[wording.name(design)]] * (method == methods[0] != methods[-1]) + [cells]
        note = concat(_note(first, measures), *notes)
        align = ("p" if wraps else "l") + "r" * len(block)
        tables.append(Table(caption, header, grouped, align, note=note))
    return tables


def design_table(rows: Sequence[Row], wording: Wording) -> Table:
    """The cases and methods of one life share their samples."""
    lives: dict[str, dict[str, Line]] = defaultdict(lambda: defaultdict(dict))
    for row in rows:
        lives[row["life"]][row["design"]][row["measure"]] = row
    lines = [line for designs in lives.values() for line in designs.values()]
    columns = [_column(lines, measure, wording) for measure in ("failures", "duration")]
    header, *numbers = zip(*columns, strict=True)
    body: list[Sequence[Text]] = []
    for life, designs in lives.items():
        body += [[wording.name(life)]] * (len(lives) > 1)
        body += [[wording.name(name), wording.design(name), *numbers.pop(0)] for name in designs]
    caption = "The designs, with the mean number of failures and the mean duration of a test"
    wraps = max(len(plain(row[0])) for row in body) > _LONGEST_NAME
    return Table(caption, ["Design", "Definition", *header], body, "pprr" if wraps else "lprr")


def _column(
    lines: Sequence[Line], measure: str, wording: Wording, decimals: int | None = None
) -> list[Text]:
    """A heading and its cells."""
    cells, power = even([value_of(line, measure) for line in lines], decimals)
    unit = (Span("math", f"/10^{{{power}}}"),) * bool(power)
    return [concat(wording.measure(measure), unit), *cells]


def _note(row: Row, measures: Sequence[str]) -> str:
    level, is_interval = f"{100 * float(row['level']):g}%", int(row["sides"]) == 2
    bounds = f" The intervals are two-sided, at {level}." if is_interval else ""
    if not is_interval and {"coverage", "width", "power"} & set(measures):
        width = ", and the width is its distance from the estimate" * ("width" in measures)
        bounds = f" The bound is the one-sided lower {level} bound{width}."
    if {"lower_coverage", "upper_coverage", "lower_bound"} & set(measures):
        bounds += f" A lower or upper bound is one-sided, at {level}."
    truth = exact(float(row["truth"]))
    return (
        f"The true value is {truth}.{bounds} Each figure is from {int(row['replications']):,} "
        "replications, with its Monte Carlo standard error in brackets, in units of the last digit."
    )


def _failed(line: Line, measures: Sequence[str]) -> str:
    """Some measures can fail alone, such as the width of an interval without an end."""
    counts = [int(line[name]["failed"]) for name in measures if value_of(line, name)]
    counts = counts or [int(line["bias"]["failed"])]
    return "–".join(f"{count:,}" for count in sorted({min(counts), max(counts)}))
