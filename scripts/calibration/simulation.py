"""Runs the cells of one group of the calibration grid."""

from functools import partial

from lifecap.estimation.model import Model
from lifecap.families.distribution import Distribution
from lifecap.families.registry import get_family
from lifecap.samples.designs import Design, InspectionDesign, ProgressiveDesign, TimeCensoredDesign
from lifecap.samples.schemes import parse_scheme
from lifecap.simulation.calibration import Calibration
from lifecap.simulation.replication import in_batches
from lifecap.simulation.trials import BATCH, LifeTest
from scripts.chunks import Cell, simulate
from scripts.job import Job, Settings

_LAYOUTS = {
    ProgressiveDesign: "progressive",
    TimeCensoredDesign: "time-censored",
    InspectionDesign: "inspections",
}


def simulate_cells(job: Job) -> None:
    study = Calibration(*(job.settings[key] for key in ("level", "power_ratio", "draws")))
    simulate(job, (_cell(study, given) for given in job.settings["cells"]))


def _cell(study: Calibration, given: Settings) -> Cell:
    tests = [_life_test(life, design) for life, design in given["tests"]]
    kind = "yield" if "yields" in given else "limit"
    values = given.get(f"{kind}s", [])

    def limit(test: LifeTest, value: float) -> float:
        return float(test.life.quantile(1 - value)) if kind == "yield" else value

    if given["question"] == "index":
        limits = [limit(tests[0], value) for value in values]
        experiment = partial(study.index, test=tests[0], limits=limits)
        cases = [f"{kind} {value:g}" for value in values]
    elif given["question"] == "components":
        limits = list(map(limit, tests, values * (len(tests) // len(values))))
        experiment = partial(study.components, tests=tests, limits=limits)
        cases = [f"{kind} {', '.join(f'{value:g}' for value in values)}"]
    else:
        experiment, cases = partial(study.strength, tests=tests), [""]
    labels = {key: given[key] for key in ("group", "life", "design", "example", "question")} | {
        "cases": cases,
        "layout": " + ".join(dict.fromkeys(_LAYOUTS[type(test.design)] for test in tests)),
        "expected_failures": min(test.design.expected_failures(test.life) for test in tests),
    }
    return Cell([given["question"], given["tests"]], labels, in_batches(experiment, BATCH))


def _life_test(life: Settings, design: Settings) -> LifeTest:
    family = get_family(life["family"])
    truth = family.distribution(life["parameters"])
    return LifeTest(_design(design, truth), truth, Model(family))


def _design(given: Settings, life: Distribution) -> Design:
    if "scheme" in given:
        return ProgressiveDesign(parse_scheme(given["scheme"]), given.get("group_size", 1))
    end = given["end"] if "end" in given else float(life.quantile(given["failing"]))
    if "inspections" not in given:
        return TimeCensoredDesign((end,), (given["units"],))
    removal = given.get("removal", 0.0)
    return InspectionDesign.evenly_spaced(end, given["inspections"], given["units"], removal)
