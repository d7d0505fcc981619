"""Runs the cells of one group of the calibration grid."""

from functools import partial

from lifecap.simulation.calibration import Calibration
from lifecap.simulation.cells import build_question, layout_of, sampled
from lifecap.simulation.replication import in_batches, stream
from lifecap.simulation.study import Study
from scripts.chunks import Cell, simulate
from scripts.job import Job, Settings


def simulate_cells(job: Job) -> None:
    simulate(job, (_cell(given, job.settings) for given in job.settings["cells"]))


def study_of(given: Settings, section: Settings) -> Study:
    question = build_question(given["question"], given["tests"], given["options"])
    calibration = Calibration(section["level"], section["power_ratio"], given["draws"])
    return calibration.study(question, given["methods"])


def _cell(given: Settings, section: Settings) -> Cell:
    study = study_of(given, section)
    labels = given["labels"] | {
        "question": given["question"],
        "label": study.question.label,
        "sides": study.question.sides,
        "each_side": study.question.claims_each_side,
        "truths": {case: quantity.truth for case, quantity in study.quantities.items()},
        "units": int(study.question.draw(1, stream(0, "units"))[0].units[0]),
        "methods": given["methods"],
        "layout": " + ".join(dict.fromkeys(layout_of(design) for _, design in given["tests"])),
        "expected_failures": study.question.expected_failures(),
    }
    experiment = in_batches(partial(Calibration.measure, study=study), study.batch)
    return Cell([given["question"], sampled(given["tests"])], labels, experiment)
