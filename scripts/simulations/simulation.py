"""Runs cells of a user's study, or of the calibration."""

from functools import partial

from lifecap.simulation.calibration import calibration_measures
from lifecap.simulation.cells import layout_of, sampled
from lifecap.simulation.replication import in_batches, stream
from scripts.chunks import Cell, simulate
from scripts.job import Job, Settings
from scripts.simulations.entries import study_of


def simulate_cells(job: Job) -> None:
    simulate(job, map(_cell, job.settings["cells"]))


def _cell(cell: Settings) -> Cell:
    study, tests = study_of(cell), sampled(cell["tests"])
    scenario = study.scenario
    labels = cell["labels"] | {
        "question": cell["question"],
        "label": scenario.label or scenario.main.label,
        "truths": scenario.truths,
        "methods": cell["methods"],
        "level": study.level,
        "sides": 2 if study.is_two_sided else 1,
    }
    if not cell.get("is_calibration"):
        return Cell(tests, labels, in_batches(study, study.batch))
    labels |= {
        "each_side": scenario.main.claims_each_side,
        "units": int(scenario.draw(1, stream(0, "units"))[0].units[0]),
        "layout": " + ".join(dict.fromkeys(layout_of(design) for _, design in cell["tests"])),
        "expected_failures": scenario.expected_failures(),
    }
    experiment = in_batches(partial(calibration_measures, study), study.batch)
    return Cell([cell["question"], tests], labels, experiment)
