"""Tables 9 to 20: coverage, risk and power, each simulated and exact."""

from collections.abc import Iterator
from functools import partial

from lifecap.families.gied import FAMILY
from lifecap.published import progressive
from lifecap.samples.designs import ProgressiveDesign
from lifecap.samples.schemes import parse_scheme
from lifecap.simulation.known_shape import KnownShapeStudy
from scripts.chunks import Cell, columns, gather, simulate
from scripts.job import Job, Settings
from scripts.ranges import values_of


def simulate_table(job: Job) -> None:
    simulate(job, _cells(job.settings))


def _cells(settings: Settings) -> Iterator[Cell]:
    table, kind = settings["table"], settings["kind"]
    baseline = FAMILY.distribution({"shape": 1, "lambda": table["lambda"]})
    limit = float(baseline.cumhaz(table["limit"]))
    make = {"coverage": _coverage, "risk": _risk, "power": _power}[kind]
    for number, scheme in settings["schemes"]:
        design = ProgressiveDesign(parse_scheme(scheme), table["group_size"])
        shared = [kind, design.removed, design.group_size, table["lambda"], table["limit"]]
        for cell in make(partial(KnownShapeStudy, design, baseline, limit), limit, settings):
            labels = {
                "table": table["table"],
                "scheme": number,
                **cell.labels,
                "m": design.failures,
            }
            yield Cell([*shared, cell.identity], labels, cell.experiment)


def _coverage(
    at_beta: partial[KnownShapeStudy], limit: float, settings: Settings
) -> Iterator[Cell]:
    index, prior = settings["table"]["index"], settings["table"]["prior"]
    alpha, batch, study = settings["alpha"], settings["batch"], at_beta((1 - index) / limit)
    bayes = progressive.exact_bayes_coverage(study.design.failures, study.beta, prior, alpha)
    exact = {}
    for name, chance in (("bayes", bayes), ("ml", 1 - alpha)):
        exact[f"{name}_coverage_exact"] = chance
        exact[f"{name}_smse_exact"] = chance * (1 - chance) / batch + (chance - 1 + alpha) ** 2
    yield Cell(index, exact, partial(study.coverage, prior=prior, alpha=alpha, batch=batch))


def _risk(at_beta: partial[KnownShapeStudy], limit: float, settings: Settings) -> Iterator[Cell]:
    prior, target = settings["table"]["prior"], settings["table"]["target"]
    for beta in values_of(settings["table"]["betas"]):
        study = at_beta(beta)
        mean, spread, rate = progressive.exact_risk(
            study.design.failures, beta, limit, prior, target
        )
        labels = {"beta": beta, "exact": mean, "exact_sd": spread, "rejection_rate_exact": rate}
        yield Cell(beta, labels, partial(study.risk, prior=prior, target=target))


def _power(at_beta: partial[KnownShapeStudy], limit: float, settings: Settings) -> Iterator[Cell]:
    target, alpha = settings["table"]["target"], settings["alpha"]
    for index in values_of(settings["table"]["indices"]):
        study = at_beta((1 - index) / limit)
        power = float(progressive.exact_power(study.design.failures, index, target, alpha))
        labels = {"c1": index, "exact": power, "exact_sd": (power * (1 - power)) ** 0.5}
        yield Cell(index, labels, partial(study.power, target=target, alpha=alpha))


def tabulate(job: Job) -> None:
    kind, rows = job.outputs[0].stem.removeprefix("gied_"), []
    for labels, tallies in gather(job):
        keys = {key: labels[key] for key in ("table", "scheme", "beta", "c1") if key in labels}
        rows.append(keys | columns(tallies, kind) | labels)
    job.write_table("*.csv", rows)
