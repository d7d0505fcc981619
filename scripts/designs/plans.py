"""One of the planners, run at each point of a grid."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

from lifecap import checks
from lifecap.errors import LifecapError, PlanError
from lifecap.planning.demonstration import plan_demonstration
from lifecap.planning.failures import plan_failures
from lifecap.planning.inspections import MAX_COMPONENTS, plan_inspections
from lifecap.planning.progressive import plan_progressive
from lifecap.planning.search import Costs
from lifecap.planning.strength import plan_stress_strength
from lifecap.planning.values import PlanningValues
from lifecap.simulation.replication import stream
from scripts.designs import entries
from scripts.designs.entries import VALUE_KEYS, Entry
from scripts.job import Job

_PLANNERS: dict[str, Callable[..., Any]] = {
    "demonstration": plan_demonstration,
    "failures": plan_failures,
    "inspections": plan_inspections,
    "progressive": plan_progressive,
    "stress-strength": plan_stress_strength,
}


def main(job: Job) -> None:
    entry, seed = job.settings["entry"], job.settings["seed"]
    job.write_table("table.csv", (_row(entry, *cell, seed) for cell in entries.cells_of(entry)))


def planner_for(settings: Entry) -> partial[Any]:
    """The planner with its arguments. Raises LifecapError for a key that it does not take."""
    options = dict(settings)
    kind, arguments = options.pop("plan"), []
    if kind == "stress-strength":
        arguments = [
            _bound(PlanningValues, options.pop(role, {}), role)() for role in ("strength", "stress")
        ]
    elif kind != "demonstration":
        own = {key: options.pop(key) for key in VALUE_KEYS if key in options}
        values: Any = _bound(PlanningValues, own, "the plan")()
        if kind == "inspections" and "components" in options:
            count = checks.whole("components", options.pop("components"), most=MAX_COMPONENTS)
            values = [values] * count
        arguments = [values]
    if "costs" in options:
        options["costs"] = _bound(Costs, options["costs"], "costs")()
    return _bound(_PLANNERS[kind], options, f"a plan of the kind {kind}", *arguments)


def _bound(function: Callable[..., Any], options: Any, name: str, *arguments: Any) -> partial[Any]:
    parameters = list(inspect.signature(function).parameters.values())[len(arguments) :]
    keys = [each.name for each in parameters if each.name != "rng"]
    if not isinstance(options, dict):
        raise LifecapError(f"{name} must hold keys, such as {keys[0]}.")
    for key, value in options.items():
        checks.one_of(f"A key of {name}", key, keys)
        if key in ("parameters", "fixed") and not isinstance(value, dict):
            raise LifecapError(f"{key} must give values by name, such as {key}.shape.")
    if missing := [p.name for p in parameters if p.default is p.empty and p.name not in options]:
        raise LifecapError(f"Give {missing[0]} for {name}.")
    return partial(function, *arguments, **options)


def _row(entry: Entry, point: Entry, settings: Entry, seed: int) -> Entry:
    """A goal out of reach is a result, so its row stays, with the reason."""
    planner, kind, plan = planner_for(settings), entry["plan"], None
    # The seed depends on this plan alone, so that a larger grid leaves its row as it is.
    rng = {} if kind == "demonstration" else {"rng": int(stream(seed, settings).integers(2**31))}
    with checks.naming_errors(", ".join(f"{key} {value}" for key, value in point.items())):
        try:
            plan = planner(**rng)
        except PlanError as error:
            note = str(error)
    found = plan.to_dict() if plan else {}
    if "times" in found:
        found["times"] = ", ".join(f"{time:.10g}" for time in found["times"])
    columns = {name: name for name in entries.SIZES[kind] if name not in point}
    columns[entries.outcome_of(entry)] = "width" if kind == "stress-strength" else "power"
    if kind != "demonstration":
        columns |= {"mc_se": "mc_se", "replications": "replications"}
        columns["failed"] = "failed_replications"
    if kind not in ("demonstration", "stress-strength"):
        columns |= {name: name for name in ("power_without_family", "power_without_family_mc_se")}
    row = point | {column: found.get(name) for column, name in columns.items()}
    return row | {"note": " ".join(plan.warnings) if plan else note}
