"""Runs one life under one design."""

from lifecap.simulation.cells import sampled
from lifecap.simulation.replication import in_batches
from scripts.chunks import Cell, simulate
from scripts.job import Job
from scripts.simulations.entries import study_of


def simulate_cell(job: Job) -> None:
    cell, study = job.settings, study_of(job.settings)
    labels = cell["labels"] | {
        "truths": {case: quantity.truth for case, quantity in study.quantities.items()},
        "methods": cell["methods"],
        "level": study.level,
        "sides": 2 if study.is_two_sided else 1,
    }
    simulate(job, [Cell(sampled(cell["tests"]), labels, in_batches(study, study.batch))])
