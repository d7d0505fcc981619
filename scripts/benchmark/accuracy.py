"""The numerical error of the stress-strength study, against its simulation error."""

from collections import defaultdict
from typing import Any

from lifecap.simulation.replication import replicate
from scripts.strength.simulation import study_of

_MORE_DRAWS = 16


def worst_errors(config: dict[str, Any]) -> dict[str, float]:
    """For each measure, the most that more draws move a cell, in its standard errors."""
    section, worst = config["strength"], defaultdict[str, float](float)
    simulation = section["simulation"]
    settings = section | {"setting": simulation["settings"][0]}
    settings["group_size"] = simulation["group_sizes"][-1]
    for scheme in simulation["schemes"][::4]:
        # Both runs see the same life tests, since those are drawn first.
        usual, finer = (
            replicate(
                study_of(settings | {"sampler": {"kind": "importance", "draws": draws}}, scheme),
                config["seed"],
                scheme,
                0,
                simulation["replications"],
            )
            for draws in (n * simulation["importance"]["draws"] for n in (1, _MORE_DRAWS))
        )
        for name, tally in usual.items():
            measure = name.rpartition("/")[2]
            worst[measure] = max(worst[measure], abs(tally.mean - finer[name].mean) / tally.mc_se)
    return dict(worst)
