"""Whole runs of the workflow and of the command, from clean."""

import compileall
import json
import shutil
import statistics
import sys
import time
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from py_compile import PycInvalidationMode
from typing import Any

import numpy as np

from lifecap.errors import LifecapError
from lifecap.files.reader import example_path
from scripts.benchmark import plain_loop
from scripts.benchmark.measurement import ROOT, Measurement, in_turns, process_seconds

_CORES, _ROUNDS, _ROWS = 2, 2, 1_000_000
_IMPORT = [sys.executable, "-c", "import numpy, scipy.special"]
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
    _compile()
    yield _rebuild("The papers alone", "papers", scratch)
    yield _rebuild("The whole workflow", "all", scratch)
    study = _cpu(job_costs(scratch / "papers", ["strength_simulate"]))
    plain = plain_loop.study_seconds(config["strength"]["simulation"])
    yield Measurement("The stress-strength study", study, "a plain loop", plain)

    lives = 100 * np.random.default_rng(0).weibull(2, _ROWS) + 1e-3
    rows = np.c_[np.minimum(lives, 150), lives < 150]
    np.savetxt(scratch / "large.csv", rows, ["%.5f", "%d"], ",", header="time,status", comments="")
    pumps, large = str(example_path("pumps.csv")), str(scratch / "large.csv")
    for work, words, rounds in (
        ("`lifecap life` with the family named", ["life", pumps, "--family", "weibull"], 11),
        ("`lifecap index` with no family", ["index", pumps, "--limit", "500"], 11),
        (f"The same on {_ROWS:,} rows", ["index", large, "--limit", "20"], 3),
    ):
        ours = partial(process_seconds, [sys.executable, "-m", "lifecap", *words])
        yield in_turns(work, ours, "importing SciPy", partial(process_seconds, _IMPORT), rounds)


def _rebuild(work: str, target: str, scratch: Path) -> Measurement:
    started = time.perf_counter()
    seconds = statistics.fmean(_snakemake(scratch / target, target) for _ in range(_ROUNDS))
    wall, peak = (time.perf_counter() - started) / _ROUNDS, job_costs(scratch / target, ["*"])
    return Measurement(work, seconds, note=f"{wall:.0f} s on {_CORES} cores, {_peak(peak)}")


def measure_scaling(scratch: Path, config: dict[str, Any]) -> Iterator[Measurement]:
    for factor in (1, 10):
        folder, changes = scratch / "scaled", _scaled(config, factor)
        changes["simulations"] = {"mine": _STUDY | {"replications": factor * _STUDY_REPLICATIONS}}
        _snakemake(folder, "all", changes, "config/small.yaml")
        own = f"A user's study of {factor * _STUDY_REPLICATIONS:,} replications"
        for work, rules in (
            (f"The small config's simulations at {factor}× the full counts", list(_SIMULATIONS)),
            (own, ["simulation_cell"]),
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


def _compile() -> None:
    """As after an installation, even where Python is told to write no bytecode."""
    for folder in ("src", "scripts"):
        compileall.compile_dir(
            ROOT / folder, force=True, quiet=1, invalidation_mode=PycInvalidationMode.CHECKED_HASH
        )


def _snakemake(
    folder: Path, target: str, changes: dict[str, Any] | None = None, *configs: str
) -> float:
    shutil.rmtree(folder, ignore_errors=True)
    own = folder.with_suffix(".json")
    own.write_text(json.dumps({"results_dir": str(folder), **(changes or {})}))
    command: list[str | Path] = [sys.executable, "-m", "snakemake", target, "--cores", str(_CORES)]
    command += ["--nolock", "--drop-metadata", "--configfile", *configs, own]
    return process_seconds(command, cwd=ROOT)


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
