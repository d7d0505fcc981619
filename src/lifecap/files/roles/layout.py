"""The one decision: which column has which role, and which layout they make."""

import numpy as np

from lifecap.files.input_table import Table
from lifecap.files.roles.counts import find_count, find_lots, find_tallies, is_inspected
from lifecap.files.roles.lives import find_lives
from lifecap.files.roles.statuses import find_status

# For each layout: the roles of which it needs one, as often as listed, and those that it can use.
_ROLES = {
    "complete": (["time"], "count entry survivors"),
    "right-censored": (["time", "status survivors failures"], "count entry removed"),
    "progressive": (["time", "removed"], "status failures"),
    "inspections": (["failures", "removed remaining"], ""),
    "inspected-once": (["time", "failures", "count removed"], ""),
    "intervals": ([], "status count entry"),
    "durations": ([], "status count survivors"),
}


def choose_layout(table: Table) -> str:
    options, used = table.options, table.used
    if options.layout == "warranty":
        return "warranty"
    find_lives(table)
    if find_lots(table):
        layout = "inspected-once"
    else:
        find_tallies(table)
        layout = options.layout or _infer(table)
    if layout in ("intervals", "durations") and "failures" in used and table.is_open("count"):
        used["count"] = used.pop("failures")
    if "failures" not in used and layout == "progressive":
        table.choose("status", table.suggested("status"))
    elif "failures" not in used and options.layout != "complete":
        find_status(table)
    if "count" in _ROLES[layout][1] and "failures" not in used:
        find_count(table)
    if layout == "complete" and not options.layout and {"status", "survivors"} & used.keys():
        layout = "right-censored"
    _check_roles(table, layout)
    return layout


def _infer(table: Table) -> str:
    used = table.used
    if "time" not in used:
        if used["start"].is_dated or used["end"].is_dated:
            return "durations"
        return "inspections" if {"removed", "remaining"} & used.keys() else "intervals"
    if is_inspected(table):
        return "inspections"
    if "failures" not in used:
        return "progressive" if "removed" in used else "complete"
    if "removed" not in used or "removed" in {*used["removed"].roles, *table.options.columns}:
        return "inspections"
    failures, steps = used["failures"].values, np.diff(np.unique(used["time"].values))
    if failures.max(initial=0) <= 1 or (np.mean(failures <= 1) > 0.7 and len(set(steps)) > 1):
        table.notes.append("The failures were counted at their exact times, not at inspections.")
        return "right-censored"
    raise table.refusal(
        f"the failures in {used['failures'].label} could have been found at inspections of the "
        "same units (say --layout inspections), or of other units in each row (--layout "
        "inspected-once), or have happened at just those times (--layout right-censored)"
    )


def _check_roles(table: Table, layout: str) -> None:
    used, named, (needed, optional) = table.used, table.options.layout, _ROLES[layout]
    if "survivors" in used and {"failures", "removed"} & used.keys():
        raise table.refusal("survivors are given either by their times or by counts, not by both")
    for role, *others in map(str.split, needed):
        # Marks in the times may stand for a status.
        if used.keys() & {role, *others} or (role == "status" and used["time"].plain is None):
            continue
        advice = f"add it, or name it with --{role}-column"
        if failures := role == "removed" and used.get("failures"):
            advice += (
                ". Its last row holds the units still running at the end. If each row is other "
                "units, looked at once, say --layout inspected-once and count them with "
                "--count-column. If "
            ) + (
                f"1 is a failure, say {failures.option('status')}"
                if failures.is_binary
                else f"all units failed, at just those times, say {failures.option('count')}"
            )
        raise table.refusal(f"the {layout} layout needs a {role} column; {advice}")
    usable = " ".join([*needed, optional, "time start end mode"]).split()
    extra = {role: column for role, column in used.items() if role not in usable}
    if not named and layout in ("progressive", "inspections"):
        for role in filter(table.is_open, ("count", "status")):
            for column in table.suggested(role):
                is_other = (
                    column.words in ("n", "number", "units") or "hz" in column.heading.lower()
                )
                if not (is_other or column.is_dated or column.roles & {"failures", "survivors"}):
                    extra[role] = column
    for role, column in extra.items():
        if role == "entry" or not named or role in table.options.columns:
            raise table.refusal(
                f"the {layout} layout has no use for {column.label} as the {role} column; if "
                f"it does not bear on the lives, say --{role}-column none"
            )
        del used[role]
