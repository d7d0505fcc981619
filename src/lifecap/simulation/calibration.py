"""The calibration study's measures, from those of the runner.

The size is that of the test at the true value. An index's width is taken between yields, because
H has too long a tail for a mean. The price of naming no family is the median ratio of the two
bounds on H or on the life, which each batch of replications gives once.
"""

import numpy as np

from lifecap.arrays import quiet
from lifecap.simulation.study import WITHOUT_FAMILY, Measures, Study
from lifecap.targets.target import INDEX

_DROPPED = (
    "estimate",
    "bias",
    "absolute_error",
    "mse",
    "lower_bound",
    "standard_error",
    "duration",
)


@quiet
def calibration_measures(study: Study, size: int, rng: np.random.Generator) -> Measures:
    measures, is_index = study(size, rng), study.scenario.main.scale is INDEX
    for name in [name for name in measures if name.endswith("/coverage")]:
        case, method, _ = name.split("/")
        own, named = f"{case}/{method}/", measures.get(f"{case}/default/lower_bound")
        measures[f"{own}size"], bound = 1 - measures[name], measures[f"{own}lower_bound"]
        if is_index:
            # An index too far below 0 to be recorded is a yield of 0.
            yields = np.nan_to_num(np.exp([measures[f"{own}estimate"] - 1, bound - 1]))
            measures[f"{own}width"] = yields[0] - yields[1] + 0 * measures[name]
        if method in WITHOUT_FAMILY and named is not None:
            ratios = (1 - bound) / (1 - named) if is_index else bound / named
            if not np.isnan(ratios).all():
                measures[f"{own}price"] = np.array([np.nanmedian(ratios)])
    return {n: values for n, values in measures.items() if n.split("/")[-1] not in _DROPPED}
