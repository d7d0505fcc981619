"""What the schema cannot check of the config's design tables."""

import math
from contextlib import suppress

from lifecap.errors import LifecapError, PlanError
from scripts.designs import entries
from scripts.startup.problems import Config, Problems, refusal

_MOST_PLANS = 2000


def problems(config: Config) -> Problems:
    for name, entry in config["designs"].items():
        yield from refusal(f"designs.{name}", _check, entry)


def _check(entry: Config) -> None:
    # Imported here, so that a config without design tables starts sooner.
    from scripts.designs import plans, schemes

    if ("plan" in entry) == ("rank" in entry):
        raise LifecapError("Give either plan, for a grid of plans, or rank, for removal schemes.")
    if "rank" in entry:
        schemes.checked(entries.computed(entry))
        return
    if "grid" not in entry:
        raise LifecapError("Give the grid: the keys that vary, each with its values.")
    if math.prod(map(len, entry["grid"].values())) > _MOST_PLANS:
        raise LifecapError(f"The grid has more than {_MOST_PLANS:,} points.")
    for _, settings in entries.cells_of(entry):
        planner = plans.planner_for(settings)
        if entry["plan"] == "demonstration":
            # Nothing is simulated, so the plan itself is the check.
            with suppress(PlanError):
                planner()
