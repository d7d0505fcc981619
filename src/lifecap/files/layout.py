"""Gives the columns their roles, and decides which layout they make."""

import numpy as np

from lifecap.files.dates import holds_dates
from lifecap.files.input_table import Table
from lifecap.files.roles.counts import find_count, find_tallies, is_inspected
from lifecap.files.roles.lives import find_lives
from lifecap.files.roles.statuses import find_status
from lifecap.files.roles.unused import check_units

# The roles that each layout can use, beside the columns of the lives.
_ROLES = {
    "complete": {"count", "entry", "survivors"},
    "right-censored": {"status", "count", "entry", "survivors", "failures", "removed"},
    "progressive": {"removed", "status", "failures"},
    "inspections": {"failures", "removed", "remaining"},
    "intervals": {"status", "count", "entry"},
    "durations": {"status", "count", "survivors"},
}


def choose_layout(table: Table) -> str:
    options, used = table.options, table.used
    for role, wanted in options.columns.items():
        used[role] = table.named(wanted, f"--{role}-column")
    table.labels = {name: table.named(name, "--by or --accelerate") for name in options.by}
    taken = [*used.values(), *table.labels.values()]
    if len(set(taken)) < len(taken):
        raise table.refusal("one column is named for two roles")
    if options.mode_column is not None:
        used["mode"] = table.named(options.mode_column, "--mode-column")
    if options.layout == "warranty":
        return "warranty"

    find_lives(table)
    find_tallies(table)
    layout = options.layout or _infer(table)
    if layout in ("intervals", "durations") and "failures" in used and table.is_open("count"):
        used["count"] = used.pop("failures")
    if layout == "progressive":
        if "failures" not in used:
            table.choose("status", table.suggested("status"))
    elif "failures" not in used and options.layout != "complete":
        find_status(table)
    if "count" in _ROLES[layout] and "failures" not in used:
        find_count(table)
    if layout == "complete" and not options.layout and {"status", "survivors"} & used.keys():
        layout = "right-censored"
    _check_roles(table, layout)
    check_units(table)
    return layout


def _infer(table: Table) -> str:
    used = table.used
    if "time" not in used:
        if holds_dates(used["start"]) or holds_dates(used["end"]):
            return "durations"
        return "inspections" if {"removed", "remaining"} & used.keys() else "intervals"
    if "failures" not in used:
        if "removed" in used and not is_inspected(table):
            return "progressive"
        return "inspections" if is_inspected(table) and "start" not in used else "complete"
    if is_inspected(table) or "removed" not in used or "removed" in used["removed"].roles:
        return "inspections"
    failures = used["failures"].values
    if "removed" in table.options.columns:
        return "inspections"
    steps = np.diff(np.unique(used["time"].values))
    if failures.max(initial=0) <= 1 or (np.mean(failures <= 1) > 0.7 and np.ptp(steps) > 0):
        table.notes.append("The failures were counted at their exact times, not at inspections.")
        return "right-censored"
    raise table.refusal(
        f"the failures in {used['failures'].label} could have been found at inspections, or have "
        "happened at just those times; say which with --layout inspections or "
        "--layout right-censored"
    )


def _check_roles(table: Table, layout: str) -> None:
    used, named = table.used, table.options.layout
    if "time" not in used and layout in ("complete", "right-censored", "progressive"):
        raise table.refusal(f"the {layout} layout needs a time column; name it with --time-column")
    if "survivors" in used and {"failures", "removed"} & used.keys():
        raise table.refusal("survivors are given either by their times or by counts, not by both")
    needs: dict[str, list[tuple[str, ...]]] = {
        "right-censored": [("status", "survivors", "failures")],
        "progressive": [("removed",)],
        "inspections": [("failures",), ("removed", "remaining")],
    }
    for choices in needs.get(layout, []):
        if used.keys() & set(choices) or (
            layout == "right-censored" and used["time"].plain is None
        ):
            continue
        advice = f"add it, or name it with --{choices[0]}-column"
        if "failures" in used:
            failures = used["failures"]
            role = "status" if failures.is_binary else "count"
            reading = (
                "1 is a failure" if failures.is_binary else "all units failed, at just those times"
            )
            advice = (
                "add one whose last row holds the units still running at the end, or name it "
                f"with --removed-column. If {reading}, say {failures.option(role)}"
            )
        raise table.refusal(f"the {layout} layout needs a {choices[0]} column; {advice}")
    extra = {
        r: c for r, c in used.items() if r not in {*_ROLES[layout], "time", "start", "end", "mode"}
    }
    if not named and layout in ("progressive", "inspections"):
        for role in ("count", "status"):
            for column in table.suggested(role) * table.is_open(role):
                is_other = (
                    column.words in ("n", "number", "units") or "hz" in column.heading.casefold()
                )
                if not (
                    is_other or holds_dates(column) or column.roles & {"failures", "survivors"}
                ):
                    extra[role] = column
    for role, column in extra.items():
        if role == "entry" or not named or role in table.options.columns:
            raise table.refusal(
                f"the {layout} layout has no use for {column.label} as the {role} column; if "
                f"it does not bear on the lives, say --{role}-column none"
            )
        del used[role]
