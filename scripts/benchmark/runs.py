"""Whole runs of the workflow and of the command, from clean, beside those of the last release."""

import compileall
import io
import json
import os
import shutil
import statistics
import subprocess
import sys
import tarfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from py_compile import PycInvalidationMode
from typing import Any

import numpy as np

from lifecap.errors import LifecapError
from lifecap.files.reader import example_path
from scripts.benchmark import plain_loop
from scripts.benchmark.measurement import ROOT, Measurement, in_turns, process_seconds

RELEASE = "59a145e"
_CORES, _ROUNDS, _ROWS = 2, 3, 1_000_000
# The rules that simulate, each with the section of the config that sets its replications.
_SIMULATIONS: dict[str, list[tuple[str, ...]]] = {
    "gied_simulate": [("gied", kind) for kind in ("coverage", "risk", "power")],
    "frechet_simulate": [("frechet", "check")],
    "strength_simulate": [("strength", "simulation")],
    "calibration_simulate": [("calibration",)],
}
_STUDY = {
    "question": "index",
    "life": {"family": "weibull", "parameters": {"shape": 2, "scale": 100}},
    "limit": 30,
    "methods": ["ml", "default"],
    "designs": {
        "late": {"scheme": "0*9,10"},
        "hybrid": {"scheme": "1*10", "stop": "earlier", "end": 90},
    },
}
_STUDY_REPLICATIONS = 10_000


def measure_runs(scratch: Path, config: dict[str, Any]) -> Iterator[Measurement]:
    release = _export_release(scratch / "release")
    for tree in filter(None, (ROOT, release)):
        _compile(tree)
    yield _rebuild("The papers alone", "papers", scratch, release)
    yield _rebuild("The whole workflow", "all", scratch, release)
    study = _cpu(job_costs(scratch / "papers", ["strength_simulate"]))
    plain = plain_loop.study_seconds(config["strength"]["simulation"])
    yield Measurement("The stress-strength study", study, "a plain loop", plain)

    lives = 100 * np.random.default_rng(0).weibull(2, _ROWS) + 1e-3
    rows = np.c_[np.minimum(lives, 150), lives < 150]
    np.savetxt(scratch / "large.csv", rows, ["%.5f", "%d"], ",", header="time,status", comments="")
    for size, path, limit, rounds in (
        ("40 units", example_path("pumps.csv"), "500", 21),
        (f"{_ROWS:,} rows", scratch / "large.csv", "20", _ROUNDS),
    ):
        work = f"`lifecap index` with no family, {size}"
        yield _beside(release, work, partial(_index, path, limit), rounds)


def _rebuild(work: str, target: str, scratch: Path, release: Path | None) -> Measurement:
    walls = defaultdict(list)

    def seconds(tree: Path) -> float:
        started = time.perf_counter()
        used = _snakemake(tree, scratch / (target if tree == ROOT else "theirs"), target)
        walls[tree].append(time.perf_counter() - started)
        return used

    row, peak = _beside(release, work, seconds, _ROUNDS), _peak(job_costs(scratch / target, ["*"]))
    return replace(row, note=f"{statistics.fmean(walls[ROOT]):.0f} s on {_CORES} cores, {peak}")


def _beside(
    release: Path | None, work: str, seconds: Callable[[Path], float], rounds: int
) -> Measurement:
    theirs = partial(seconds, release) if release else lambda: None
    return in_turns(work, partial(seconds, ROOT), RELEASE, theirs, rounds)


def measure_scaling(scratch: Path, config: dict[str, Any]) -> Iterator[Measurement]:
    runs: dict[str, list[list[dict[str, Any]]]] = defaultdict(list)
    for factor in (1, 10) * _ROUNDS:
        folder, changes = scratch / "scaled", _scaled(config, factor)
        changes["simulations"] = {"mine": _STUDY | {"replications": factor * _STUDY_REPLICATIONS}}
        _snakemake(ROOT, folder, "all", changes, "config/small.yaml")
        papers = f"The small config's simulations at {factor}× the full counts"
        runs[papers].append(job_costs(folder, list(_SIMULATIONS)))
        own = f"A user's study of {factor * _STUDY_REPLICATIONS:,} replications"
        runs[own].append(job_costs(folder, ["simulation_cell"]))
    for work, each in runs.items():
        costs = [cost for run in each for cost in run]
        yield Measurement(work, _cpu(costs) / len(each), note=_peak(costs))


def job_costs(results: Path, rules: Sequence[str]) -> list[dict[str, Any]]:
    """What the jobs of these rules logged. A rule that was renamed must not drop out unseen."""
    costs = []
    for rule in rules:
        logs = [*results.glob(f"logs/{rule}.log"), *results.glob(f"logs/{rule}/**/*.log")]
        if not logs:
            raise LifecapError(f"The benchmark found no job of the rule {rule} in {results}.")
        costs += [json.loads(log.read_bytes()) for log in logs]
    return costs


def _export_release(folder: Path) -> Path | None:
    """None outside a full clone."""
    try:
        archive = subprocess.run(
            ["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        return None
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def _environment(tree: Path) -> dict[str, str]:
    return os.environ | {"PYTHONPATH": os.pathsep.join([str(tree / "src"), str(tree)])}


def _compile(tree: Path) -> None:
    """As after an installation, even where Python is told to write no bytecode."""
    for folder in ("src", "scripts"):
        compileall.compile_dir(
            tree / folder, force=True, quiet=1, invalidation_mode=PycInvalidationMode.CHECKED_HASH
        )


def _index(path: Path, limit: str, tree: Path) -> float:
    command: list[str | Path] = [sys.executable, "-m", "lifecap", "index", path, "--limit", limit]
    return process_seconds(command, env=_environment(tree))


def _snakemake(
    tree: Path, folder: Path, target: str, changes: dict[str, Any] | None = None, *configs: str
) -> float:
    shutil.rmtree(folder, ignore_errors=True)
    own = folder.with_suffix(".json")
    own.write_text(json.dumps({"results_dir": str(folder), **(changes or {})}))
    command: list[str | Path] = [sys.executable, "-m", "snakemake", target, "--cores", str(_CORES)]
    command += ["--nolock", "--drop-metadata", "--configfile", *configs, own]
    return process_seconds(command, cwd=tree, env=_environment(tree))


def _cpu(costs: list[dict[str, Any]]) -> float:
    return sum(cost["cpu_seconds"] for cost in costs)


def _peak(costs: list[dict[str, Any]]) -> str:
    return f"{max(cost['peak_mb'] or 0 for cost in costs):.0f} MB a job"


def _scaled(config: dict[str, Any], factor: int) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for keys in (keys for sections in _SIMULATIONS.values() for keys in sections):
        full, own = config, changes
        for key in keys:
            full, own = full[key], own.setdefault(key, {})
        own.update(replications=factor * full["replications"], chunk=full["chunk"])
    return changes
