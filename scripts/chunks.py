"""Simulations run in chunks. A chunk keeps only tallies, so that it stays small."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass, replace
from itertools import product
from typing import Any

from lifecap.simulation.replication import Experiment, Tally, replicate
from scripts.job import Job

Tallies = dict[str, Tally]


@dataclass(frozen=True)
class Cell:
    """`identity` alone sets the random stream. `labels` travel with the tallies to the table."""

    identity: Any
    labels: dict[str, Any]
    experiment: Experiment


def simulate(job: Job, cells: Iterable[Cell]) -> None:
    seed, start, stop = (job.settings[key] for key in ("seed", "start", "stop"))
    done = []
    for cell in cells:
        tallies = replicate(cell.experiment, seed, cell.identity, start, stop)
        done.append([cell.labels, {name: astuple(tally) for name, tally in tallies.items()}])
    job.write("*.json", json.dumps(done, allow_nan=False))


def gather(job: Job) -> list[tuple[dict[str, Any], Tallies]]:
    """Add up each cell's chunks. The chunks of one folder hold the same cells in the same order."""
    merged: dict[Any, tuple[dict[str, Any], Tallies]] = {}
    for path in (path for path in job.inputs if path.suffix == ".json"):
        for place, (labels, tallies) in enumerate(json.loads(path.read_bytes())):
            _, sums = merged.setdefault((path.parent, place), (labels, {}))
            for name, fields in tallies.items():
                sums[name] = sums.get(name, Tally()) + Tally(*fields)
    return list(merged.values())


def outcomes(job: Job) -> Iterator[tuple[dict[str, Any], Tallies, Tallies]]:
    """For each cell, case and method: its labels, its measures, and those of its samples."""
    for labels, tallies in gather(job):
        shared = {name: tally for name, tally in tallies.items() if "/" not in name}
        for (place, case), method in product(enumerate(labels["truths"]), labels["methods"]):
            own = {"case": case, "method": method, "truth": labels["truths"][case]}
            yield labels | own, _of_method(tallies, place, method), shared


def _of_method(tallies: Tallies, case: int, method: str) -> Tallies:
    """One method's measures on one case of a study. A replication without a value has failed."""
    prefix, total = f"{case}/{method}/", tallies["failures"].count
    own = {n.removeprefix(prefix): t for n, t in tallies.items() if n.startswith(prefix)}
    return {
        name: replace(tally, failed=total - tally.count)
        for name, tally in ({"coverage": Tally()} | own).items()
    }


def columns(tallies: Tallies, main: str | None = None) -> dict[str, float | None]:
    """Each measure's mean and standard error. That of the `main` measure is just `mc_se`."""
    row: dict[str, float | None] = {}
    for name, tally in tallies.items():
        error = "mc_se" if name == main else f"{name}_mc_se"
        row[name], row[error] = (tally.mean, tally.mc_se) if tally.count else (None, None)
    first = next(iter(tallies.values()))
    return row | {"replications": first.count + first.failed, "failed": first.failed}
