"""The asymptotic power against simulated inspection tests."""

from functools import partial
from itertools import product

import numpy as np

from lifecap.simulation.papers.inspection_power import passes_test
from scripts.chunks import Cell, columns, gather, simulate
from scripts.frechet.power import baseline_of, design_of, power
from scripts.job import Job
from scripts.ranges import values_of


def simulate_designs(job: Job) -> None:
    test, cells = job.settings["test"], []
    for design, index in product(job.settings["designs"], values_of(job.settings["indices"])):
        keys = {key: design[key] for key in ("d", "alpha", "m", "n", "p")} | {"c1": index}
        asymptotic = {
            name: float(power(test, design, np.array(index), as_published=flag))
            for name, flag in (("power", False), ("power_as_published", True))
        }
        experiment = partial(
            passes_test,
            baseline=baseline_of(test),
            design=design_of(test, design),
            components=design["d"],
            limit=test["limit"],
            target=test["target"],
            true_index=index,
            alpha=design["alpha"],
        )
        cells.append(Cell(["inspection power", test, keys], keys | asymptotic, experiment))
    simulate(job, cells)


def tabulate(job: Job) -> None:
    rows = (labels | columns(tallies, "simulated") for labels, tallies in gather(job))
    job.write_table("*.csv", rows)
