"""What an entry under `designs` asks for. This is read before any job, so it loads no planner."""

from copy import deepcopy
from itertools import product
from typing import Any

from lifecap.errors import LifecapError

Entry = dict[str, Any]

# The keys that say what is assumed about the product.
VALUE_KEYS = ("family", "parameters", "fixed", "limit", "true_index", "true_yield")
_COUNTED = ["failures_allowed", "cost", "expected_duration"]
# For each kind of plan, the attributes that say how large the test is.
SIZES = {
    "demonstration": ["units", "duration", "failures_allowed", "total_time"],
    "failures": ["units", "failures", "failures_allowed"],
    "inspections": ["units", "inspections", "times", "removal", *_COUNTED],
    "progressive": ["units", "groups", "group_size", "failures", "scheme", *_COUNTED],
    "stress-strength": ["strength_units", "stress_units", "cost"],
}


def computed(entry: Entry) -> Entry:
    """Without what is only shown, so that a new title starts no simulation."""
    return {key: value for key, value in entry.items() if key not in ("title", "unit")}


def cells_of(entry: Entry) -> list[tuple[Entry, Entry]]:
    """Each point of the grid, and the plan's settings there. `costs.time` names an inner key."""
    grid, cells = entry.get("grid", {}), []
    for values in product(*grid.values()):
        point = dict(zip(grid, values, strict=True))
        settings = deepcopy({k: v for k, v in computed(entry).items() if k != "grid"})
        for path, value in point.items():
            *outer, key = path.split(".")
            holder = settings
            for name in outer:
                if not isinstance(holder := holder.setdefault(name, {}), dict):
                    raise LifecapError(f"The grid names {path}, but {name} holds no keys.")
            if key in holder:
                raise LifecapError(f"{path} is given both in the grid and outside it.")
            holder[key] = value
        cells.append((point, settings))
    return cells


def outcome_of(entry: Entry) -> str:
    """The column with what a plan achieves. The grid may hold what it was asked to."""
    return "achieved_width" if entry["plan"] == "stress-strength" else "achieved_power"


def layout_of(entry: Entry) -> Entry:
    """How the diff reads the table. A size that was found by simulation can move with the seed."""
    if "rank" in entry:
        return {"keys": ["scheme"]}
    keys = list(entry["grid"])
    if entry["plan"] == "demonstration":
        return {"keys": keys}
    errors = {outcome_of(entry): "mc_se"}
    if entry["plan"] != "stress-strength":
        errors["power_without_family"] = "power_without_family_mc_se"
    found = [name for name in SIZES[entry["plan"]] if name not in keys]
    return {"keys": keys, "errors": errors, "derived": [*found, "replications", "failed", "note"]}
