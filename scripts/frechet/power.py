"""Table 1, the components' targets, and Tables A1 to A9, the asymptotic power."""

import math
from itertools import product

import numpy as np

from lifecap.arrays import Array
from lifecap.families.distribution import Distribution
from lifecap.families.exponentiated_frechet import FAMILY
from lifecap.methods.papers.inspection import InspectionTest, component_index, overall_power
from lifecap.samples.designs import InspectionDesign
from scripts.job import Job, Settings
from scripts.ranges import values_of


def baseline_of(test: Settings) -> Distribution:
    return FAMILY.distribution({"theta": 1, "delta": test["delta"]})


def design_of(test: Settings, cell: Settings) -> InspectionDesign:
    return InspectionDesign.evenly_spaced(test["end"], cell["m"], cell["n"], cell["p"])


def power(test: Settings, cell: Settings, indices: Array, *, as_published: bool = False) -> Array:
    """`cell` has the paper's d, alpha, m, n and p."""
    times = baseline_of(test).cumhaz(np.array(design_of(test, cell).times))
    each = InspectionTest(times, cell["p"], cell["n"], as_published)
    return overall_power(each, cell["d"], test["limit"], test["target"], indices, cell["alpha"])


def main(job: Job) -> None:
    targets, test, grid = (job.settings[key] for key in ("targets", "test", "power"))
    job.write_table(
        "frechet_targets.csv",
        (
            {
                "table": 1,
                "overall_index": index,
                "yield": math.exp(index - 1),
                "d": d,
                "component_index": component_index(index, d),
            }
            for index, d in product(values_of(targets["indices"]), targets["components"])
        ),
    )
    rows, indices = [], np.array(values_of(grid["indices"]))
    for table, m, n, p in product(
        *(grid[k] for k in ("tables", "inspections", "units", "removals"))
    ):
        cell = {key: table[key] for key in ("table", "d", "alpha")} | {"m": m, "n": n, "p": p}
        powers = (power(test, cell, indices, as_published=flag) for flag in (False, True))
        rows += [
            cell | {"c1": index, "power": correct, "power_as_published": variant}
            for index, correct, variant in zip(indices, *powers, strict=True)
        ]
    job.write_table("frechet_power.csv", rows)
