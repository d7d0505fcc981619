"""A design table as it is printed, in the report and in a manuscript."""

import math
from collections.abc import Callable
from typing import Any

from lifecap.reporting.document import Table
from lifecap.reporting.render import to_floats
from lifecap.reporting.wording import numbers
from scripts.designs import entries
from scripts.designs.entries import Entry
from scripts.job import Job

Row = dict[str, str]

_HEADINGS = {
    "power": "Wanted power",
    "width": "Wanted width",
    "confidence_level": "Confidence",
    "failures_allowed": "Allowed",
    "achieved_power": "Power",
    "achieved_width": "Mean width",
    "power_without_family": "No family",
    "expected_duration": "Duration",
    "target": "Target index",
    "target_variance": "Variance",
}
_TIMES = ("limit", "duration", "expected_duration", "total_time", "target_mean", "true_mean")
_ERRORS = {
    "achieved_power": "mc_se",
    "achieved_width": "mc_se",
    "power_without_family": "power_without_family_mc_se",
}
_PLANS = {
    "demonstration": "Demonstration tests",
    "failures": "The fewest failures",
    "inspections": "The cheapest inspection tests",
    "progressive": "The cheapest progressive tests",
    "stress-strength": "Sample sizes for a stress-strength interval",
}
_NOTES = {
    "Allowed": "Allowed is the most failures with which a demonstration test is passed.",
    "No family": "No family is the power if the analysis names none.",
    "Efficiency": "Efficiency is the best scheme's criterion divided by this one's.",
}


def main(job: Job) -> None:
    table = table_of(job.settings["entry"], job.read_table("table.csv"))
    job.write("table.tex", to_floats([table], job.settings["name"]))


def table_of(entry: Entry, rows: list[Row]) -> Table:
    is_ranking = "rank" in entry
    keys = list(entry.get("grid", ()))
    if is_ranking:
        # Sizes that all schemes share are plain from any one of them.
        shared = [key for key in ("groups", "failures") if len({row[key] for row in rows}) == 1]
        shown = [key for key in rows[0] if key not in shared]
    else:
        wanted = [*entries.SIZES[entry["plan"]], *_ERRORS]
        shown = [k for k in wanted if k not in (*keys, "times") and any(r.get(k) for r in rows)]
        shown = [k for k in shown if k != "removal" or any(float(r[k] or 0) for r in rows)]
    header = [_heading(key, entry.get("unit", "")) for key in (*keys, *shown)]
    columns = [[row[key] for row in rows] for key in keys] + [_column(key, rows) for key in shown]
    notes = [note for heading, note in _NOTES.items() if heading in header]
    if any("±" in cell for column in columns for cell in column):
        notes.append("Figures after ± are Monte Carlo standard errors.")
    if any("–" in column for column in columns):
        notes.append("A dash stands for what does not apply.")
    if not is_ranking and any(row["note"] and not row[entries.outcome_of(entry)] for row in rows):
        notes.append("A row of dashes has no plan that reaches the goal.")
    caption = _of_ranking(entry) if is_ranking else _PLANS[entry["plan"]]
    align = "".join(
        "l" if key in ("scheme", "family", *_ERRORS) else "r" for key in (*keys, *shown)
    )
    note = " ".join(filter(None, [_settings(entry), *notes]))
    return Table(caption, header, list(zip(*columns, strict=True)), align, note=note)


def _of_ranking(entry: Entry) -> str:
    target = "the index" if "percent" not in entry else f"the B{entry['percent']:g} life"
    by = f"the {entry['rank']} of the estimates' covariance"
    by = f"the variance of {target}" if entry["rank"] == "target" else by
    has_other = entry["rank"] != "target" and ("limit" in entry or "percent" in entry)
    which = "Removal schemes"
    if "schemes" not in entry:
        which = f"The best of {math.comb(entry['groups'] - 1, entry['failures'] - 1):,} schemes"
    return f"{which}, by {by}" + f", with the variance of {target}" * has_other


def _settings(entry: Entry) -> str:
    """What all rows share."""
    hidden = ("plan", "rank", "grid", "schemes", "top", "percent")
    usual = {} if "rank" in entry else {"confidence_level": 0.95}
    if entry.get("plan") in ("failures", "inspections", "progressive"):
        usual["power"] = 0.8
    parts = [
        f"{_words(key)} {_value(value)}" + f" {entry.get('unit', '')}".rstrip() * (key in _TIMES)
        for key, value in (usual | entries.computed(entry)).items()
        if key not in (*hidden, *entry.get("grid", ()))
    ]
    return f"With {'; '.join(parts)}." * bool(parts)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"({', '.join(f'{key} {_value(own)}' for key, own in value.items())})"
    return ("no", "yes")[value] if isinstance(value, bool) else str(value)


def _words(key: str) -> str:
    return key.replace("_", " ")


def _heading(key: str, unit: str) -> str:
    """`costs.time` is the time cost, and `parameters.shape` the shape."""
    *outer, last = key.split(".")
    words = [name for name in outer if name not in ("parameters", "fixed", "costs")]
    text = _HEADINGS.get(key) or _words(" ".join([*words, last, *["cost"] * ("costs" in outer)]))
    return text[0].upper() + text[1:] + f" ({unit})" * bool(unit and key in _TIMES)


def _column(key: str, rows: list[Row]) -> list[str]:
    if key == "scheme":
        return [row[key] or "–" for row in rows]
    if key in _ERRORS:
        errors = [float(row.get(_ERRORS[key]) or 0) for row in rows]
        return [
            f"{float(row[key]):.3f}" + f" ± {error:.3f}" * bool(error) if row[key] else "–"
            for row, error in zip(rows, errors, strict=True)
        ]
    form = _form(key, [float(row[key]) for row in rows if row[key]])
    return [form(float(row[key])) if row[key] else "–" for row in rows]


def _form(key: str, values: list[float]) -> Callable[[float], str]:
    """The same decimals all the way down. The duration of a demonstration keeps its digits."""
    if key in ("duration", "total_time"):
        return lambda value: numbers.time_text(value, "")
    finite = [value for value in values if 0 < value < math.inf] or [1.0]
    if min(finite) < 1e-4 or max(finite) >= 1e9:
        return "{:.3e}".format
    decimals = max(3 - math.floor(math.log10(min(finite))), 0)
    if all(value.is_integer() for value in finite) and key != "efficiency":
        decimals = 0
    return lambda value: f"{value:,.{decimals}f}".replace("inf", "∞")
