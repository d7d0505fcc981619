"""Whole runs of the workflow and of the command, from clean, beside those of the last release."""

import io
import json
import os
import statistics
import subprocess
import sys
import tarfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from lifecap.errors import LifecapError
from lifecap.files.reader import example_path
from scripts.benchmark import plain_loop
from scripts.benchmark.measurement import ROOT, Measurement, process_seconds

RELEASE = "59a145e"
_CORES, _ROWS = 2, 1_000_000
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
    for target, work in (("papers", "The papers alone"), ("all", "The whole workflow")):
        started = time.perf_counter()
        ours = _snakemake(ROOT, scratch / target, target)
        wall, peak = time.perf_counter() - started, _peak(job_costs(scratch / target, ["*"]))
        theirs = _snakemake(release, scratch / f"release-{target}", target) if release else None
        yield Measurement(work, ours, RELEASE, theirs, f"{wall:.0f} s on {_CORES} cores, {peak}")
    study = _cpu(job_costs(scratch / "papers", ["strength_simulate"]))
    plain = plain_loop.study_seconds(config["strength"]["simulation"])
    yield Measurement("The stress-strength study", study, "a plain loop", plain)

    lives = 100 * np.random.default_rng(0).weibull(2, _ROWS) + 1e-3
    rows = np.c_[np.minimum(lives, 150), lives < 150]
    np.savetxt(scratch / "large.csv", rows, ["%.5f", "%d"], ",", header="time,status", comments="")
    for size, path, limit, repeats in (
        ("40 units", example_path("pumps.csv"), "500", 9),
        (f"{_ROWS:,} rows", scratch / "large.csv", "20", 3),
    ):
        ours = _index(ROOT, path, limit, repeats)
        theirs = _index(release, path, limit, repeats) if release else None
        yield Measurement(f"`lifecap index` with no family, {size}", ours, RELEASE, theirs)


def measure_scaling(scratch: Path, config: dict[str, Any]) -> Iterator[Measurement]:
    for factor in (1, 10):
        folder, changes = scratch / f"times-{factor}", _scaled(config, factor)
        changes["simulations"] = {"mine": _STUDY | {"replications": factor * _STUDY_REPLICATIONS}}
        _snakemake(ROOT, folder, "all", changes, "config/small.yaml")
        for work, rules in (
            (f"The small config's simulations at {factor}× the full counts", list(_SIMULATIONS)),
            (
                f"A user's study of {factor * _STUDY_REPLICATIONS:,} replications",
                ["simulation_cell"],
            ),
        ):
            costs = job_costs(folder, rules)
            yield Measurement(work, _cpu(costs), note=_peak(costs))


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


def _index(tree: Path, path: Path, limit: str, repeats: int) -> float:
    command: list[str | Path] = [sys.executable, "-m", "lifecap", "index", path, "--limit", limit]
    return statistics.median(
        process_seconds(command, env=_environment(tree)) for _ in range(repeats)
    )


def _snakemake(
    tree: Path, folder: Path, target: str, changes: dict[str, Any] | None = None, *configs: str
) -> float:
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
