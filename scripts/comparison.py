"""Sets every printed result beside the rebuilt one, as the tables' layouts describe them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from lifecap.errors import LifecapError
from scripts.job import Job, Settings
from scripts.papers.judging import Entry, number
from scripts.papers.pooling import compare

Row = dict[str, str]


def locate(row: Mapping[str, Any], keys: list[str], column: str) -> tuple[str, str]:
    """The table and the cell, as the comparison names them."""
    if "example" in keys:
        return f"example {row['example']}", row["quantity"]
    return str(row["table"]), _name(row, keys[1:], column)


def _name(row: Mapping[str, Any], keys: Sequence[str], column: str = "value") -> str:
    place = ", ".join(f"{key}={_plain(row[key])}" for key in keys if row[key] != "")
    return place if column == "value" else f"{place}: {column}".lstrip(": ")


def _plain(value: Any) -> str:
    parsed = number(str(value))
    return str(value) if parsed is None else f"{parsed:.12g}"


def main(job: Job) -> None:
    entries: list[Entry] = []
    for path, layout in job.settings["layouts"].items():
        printed = job.read_table(f"published/{layout['printed']}.csv")
        count = job.settings["printed_replications"].get(
            layout["printed"], layout.get("in_print", {}).get("replications", 0)
        )
        entries += entries_of(printed, job.read_table(path), layout, count)
    cells, columns = compare(entries, job.settings["false_alarm"])
    job.write_table("comparison.csv", cells)
    job.write_table("comparison_columns.csv", columns)


def entries_of(
    printed: list[Row], rebuilt: list[Row], layout: Settings, printed_replications: int
) -> Iterator[Entry]:
    keys, how = layout["keys"], layout.get("in_print", {})
    by_place = {locate(row, keys, ""): row for row in rebuilt}
    for row in printed:
        ours = by_place.get(locate(row, keys, ""))
        for column in (name for name in row if name not in keys):
            if (key := how.get("repeated", {}).get(column)) and row[key] != printed[0][key]:
                continue
            entry = Entry(layout["part"], *locate(row, keys, column), row[column])
            if ours is None:
                yield entry
                continue
            variant = ours.get(f"{column}_as_published", "")
            entry = replace(
                entry,
                rebuilt=ours[column],
                as_published=variant or ours.get("as_published", ""),
                slack=float(ours.get("slack") or 0),
                erratum=how["slip"] if variant else ours.get("erratum", ""),
                note=ours.get("doubt", ""),
                is_misprint=bool(ours.get("misprint")),
                printed_replications=printed_replications,
            )
            mc_se = ours.get(layout.get("errors", {}).get(column, ""))
            yield _simulated(entry, mc_se, ours, column, how) if mc_se else entry


def _simulated(entry: Entry, mc_se: str, ours: Row, column: str, how: Settings) -> Entry:
    if not entry.printed_replications:
        raise LifecapError(
            f"Table {entry.table} of {entry.paper} is simulated, so its layout needs "
            "in_print.replications: the count behind the printed values."
        )
    answered = int(ours["replications"]) - int(ours.get("failed") or 0)
    return replace(
        entry,
        mc_se=mc_se,
        replications=ours["replications"],
        # A run that saw no rare event has no spread, but the exact distribution does.
        sd=max(float(mc_se) * math.sqrt(answered), float(ours.get("exact_sd") or 0)),
        column=_name(ours, how["columns"], column) if "columns" in how else "",
        exact=ours.get(f"{column}_exact", ours.get("exact", "")),
        draws=_name(ours, how.get("same_draws", [])),
        correlation=how.get("correlation", {}).get(column, 0.0),
    )
