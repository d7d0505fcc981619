"""Tables 9 to 20: coverage, risk and power, each simulated and exact.

The cells of a printed row share their random numbers. Each row has its own.
"""

from collections.abc import Iterator
from functools import partial

from lifecap.families.gied import FAMILY
from lifecap.methods.papers import progressive
from lifecap.samples.designs import ProgressiveDesign
from lifecap.samples.schemes import parse_scheme
from lifecap.simulation.papers.known_shape import KnownShapeStudy
from lifecap.simulation.replication import Experiment
from scripts.chunks import Cell, columns, gather, simulate
from scripts.job import Job, Settings
from scripts.ranges import values_of

# The labels and exact values of a printed row's cells, and the experiment behind them all.
Row = tuple[list[dict[str, float]], Experiment]


def simulate_table(job: Job) -> None:
    simulate(job, _cells(job.settings))


def _cells(settings: Settings) -> Iterator[Cell]:
    table, kind = settings["table"], settings["kind"]
    baseline = FAMILY.distribution({"shape": 1, "lambda": table["lambda"]})
    limit = float(baseline.cumhaz(table["limit"]))
    make = {"coverage": _coverage, "risk": _risk, "power": _power}[kind]
    for number, scheme in settings["schemes"]:
        design = ProgressiveDesign(parse_scheme(scheme), table["group_size"])
        identity = [kind, design.removed, design.group_size, table["lambda"], table["limit"]]
        row, experiment = make(
            partial(KnownShapeStudy, design, table["lambda"], limit), limit, settings
        )
        head = {"table": table["table"], "scheme": number}
        labels = {"row": [head | cell | {"m": design.failures} for cell in row]}
        if kind == "coverage":
            identity.append(table["index"])
        yield Cell(identity, labels, experiment)


def _coverage(at_beta: partial[KnownShapeStudy], limit: float, settings: Settings) -> Row:
    index, prior = settings["table"]["index"], settings["table"]["prior"]
    alpha, batch, study = settings["alpha"], settings["batch"], at_beta((1 - index) / limit)
    bayes = progressive.exact_bayes_coverage(study.design.failures, study.beta, prior, alpha)
    exact = {}
    for name, chance in (("bayes", bayes), ("ml", 1 - alpha)):
        exact[f"{name}_coverage_exact"] = chance
        exact[f"{name}_smse_exact"] = chance * (1 - chance) / batch + (chance - 1 + alpha) ** 2
    return [exact], partial(study.coverage, prior=prior, alpha=alpha, batch=batch)


def _risk(at_beta: partial[KnownShapeStudy], limit: float, settings: Settings) -> Row:
    prior, target = settings["table"]["prior"], settings["table"]["target"]
    betas, study, row = values_of(settings["table"]["betas"]), at_beta(1.0), []
    for beta in betas:
        mean, spread, rate = progressive.exact_risk(
            study.design.failures, beta, limit, prior, target
        )
        row.append({"beta": beta, "exact": mean, "exact_sd": spread, "rejection_rate_exact": rate})
    return row, partial(study.risks, betas=betas, prior=prior, target=target)


def _power(at_beta: partial[KnownShapeStudy], limit: float, settings: Settings) -> Row:
    target, alpha = settings["table"]["target"], settings["alpha"]
    indices, study, row = values_of(settings["table"]["indices"]), at_beta(1 / limit), []
    for index in indices:
        power = float(progressive.exact_power(study.design.failures, index, target, alpha))
        row.append({"c1": index, "exact": power, "exact_sd": (power * (1 - power)) ** 0.5})
    betas = [(1 - index) / limit for index in indices]
    return row, partial(study.powers, betas=betas, target=target, alpha=alpha)


def tabulate(job: Job) -> None:
    kind, rows = job.outputs[0].stem.removeprefix("gied_"), []
    for labels, tallies in gather(job):
        for place, cell in enumerate(labels["row"]):
            own = {
                name.partition("/")[0]: tally
                for name, tally in tallies.items()
                if name.partition("/")[2] in ("", str(place))
            }
            keys = {key: cell[key] for key in ("table", "scheme", "beta", "c1") if key in cell}
            rows.append(keys | columns(own, kind) | cell)
    job.write_table("*.csv", rows)
