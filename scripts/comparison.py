"""Sets every printed result beside the rebuilt one, and computes the verdict."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from scripts.job import Job, Settings

ROUNDING, NOISE = "matches to rounding", "within simulation noise"
EXPLAINED, DIFFERS, NOT_REBUILT = "explained by an erratum", "differs", "not rebuilt"

Row = dict[str, str]


@dataclass(frozen=True)
class Entry:
    """A printed number. `sd` is the spread of one replication, if the number is simulated."""

    paper: str
    table: str
    cell: str
    printed: str
    rebuilt: str = ""
    mc_se: str = ""
    replications: str = ""
    sd: float | None = None
    printed_replications: int = 0
    as_published: str = ""
    slack: float = 0.0
    erratum: str = ""
    note: str = ""


def locate(row: Mapping[str, Any], keys: list[str], column: str) -> tuple[str, str]:
    """The table and the cell, as the comparison names them."""
    if "example" in keys:
        return f"example {row['example']}", row["quantity"]
    place = ", ".join(f"{key}={_plain(row[key])}" for key in keys[1:] if row[key] != "")
    return str(row["table"]), place if column == "value" else f"{place}: {column}".lstrip(": ")


def _plain(value: Any) -> str:
    number = _number(str(value))
    return str(value) if number is None else f"{number:.12g}"


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def main(job: Job) -> None:
    settings, misprints = job.settings, set()
    entries: list[Entry] = []
    for path, layout in settings["layouts"].items():
        printed = job.read_table(f"published/{layout['printed']}.csv")
        entries += _entries(printed, job.read_table(path), layout, settings)
        if "estimator" in layout["keys"]:
            misprints |= _misprints(printed, layout["keys"], settings["misprint_factor"])
    # With this many standard errors, noise alone rarely makes even one cell of all differ.
    simulated = max(1, sum(entry.sd is not None for entry in entries))
    z = -statistics.NormalDist().inv_cdf(settings["false_alarm"] / 2 / simulated)
    job.write_table(
        "comparison.csv", (judge(e, z, (e.paper, e.table, e.cell) in misprints) for e in entries)
    )


def _entries(
    printed: list[Row], rebuilt: list[Row], layout: Settings, settings: Settings
) -> Iterator[Entry]:
    keys = layout["keys"]
    by_place = {locate(row, keys, ""): row for row in rebuilt}
    for row in printed:
        ours = by_place.get(locate(row, keys, ""))
        for column in (name for name in row if name not in keys):
            # The tidy form of Wu and Yeh's Table 1 repeats each yield, which they print once.
            if column == "yield" and row["d"] != printed[0]["d"]:
                continue
            head = (layout["part"], *locate(row, keys, column), row[column])
            if ours is None:
                yield Entry(*head)
                continue
            mc_se = ours.get(layout.get("errors", {}).get(column, ""), "")
            count, sd = ours["replications"] if mc_se else "", None
            if mc_se:
                # A run that saw no rare event has no spread, but the exact distribution does.
                answered = int(count) - int(ours.get("failed") or 0)
                sd = max(float(mc_se) * math.sqrt(answered), float(ours.get("exact_sd") or 0))
            variant = ours.get(f"{column}_as_published", "")
            yield Entry(
                *head,
                ours[column],
                mc_se,
                count,
                sd,
                settings["printed_replications"].get(layout["printed"], 0),
                variant or ours.get("as_published", ""),
                float(ours.get("slack") or 0),
                "extra-factor" if variant else ours.get("erratum", ""),
                "guessed-scheme" if ours.get("scheme_run") not in (None, row.get("scheme")) else "",
            )


def _misprints(printed: list[Row], keys: list[str], factor: float) -> set[tuple[str, str, str]]:
    """Errors that are many times off from those of the other estimators in their printed row."""
    lines = defaultdict(list)
    for row in printed:
        if row["measure"] in ("ab", "mse"):
            lines[row["table"], row["k"], row["scheme"]].append(row)
    return {
        ("strength", *locate(row, keys, "value"))
        for line in lines.values()
        for row in line
        if abs(math.log(float(row["value"]) / statistics.median(float(r["value"]) for r in line)))
        > math.log(factor)
    }


def judge(entry: Entry, z: float, is_misprint: bool = False) -> dict[str, Any]:
    tolerance = None
    if _number(entry.printed) is not None:
        tolerance = 0.5 * 10 ** -len(entry.printed.partition(".")[2])
        if entry.sd is not None:
            counts = (int(entry.replications), entry.printed_replications)
            tolerance += z * entry.sd * math.sqrt(sum(1 / count for count in counts))

    def agrees(value: str, slack: float = 0.0) -> bool:
        if tolerance is None or (number := _number(value)) is None:
            return value == entry.printed
        return abs(number - float(entry.printed)) <= (tolerance + slack) * (1 + 1e-9)

    erratum = entry.note
    if not entry.rebuilt:
        verdict = NOT_REBUILT
    elif agrees(entry.rebuilt):
        verdict = ROUNDING if entry.sd is None else NOISE
    elif agrees(entry.as_published, entry.slack):
        verdict, erratum = EXPLAINED, entry.erratum
    elif is_misprint:
        verdict, erratum = EXPLAINED, "misprint"
    else:
        verdict = DIFFERS
    head = {key: getattr(entry, key) for key in ("paper", "table", "cell", "printed", "rebuilt")}
    tail = {key: getattr(entry, key) for key in ("as_published", "mc_se", "replications")}
    return head | {"tolerance": tolerance, "verdict": verdict, "erratum": erratum} | tail
