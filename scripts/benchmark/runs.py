"""Whole runs of the workflow and of the command, each from clean in a scratch folder."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from lifecap.files.reader import example_path
from lifecap.samples.schemes import parse_scheme
from scripts.benchmark import plain_loop
from scripts.benchmark.measurement import Measurement, median_seconds

_CORES = 2
_SIMULATIONS = [
    *(("gied", kind) for kind in ("coverage", "risk", "power")),
    ("frechet", "check"),
    ("strength", "simulation"),
    ("calibration",),
]
Costs = list[dict[str, Any]]


def measure_runs(scratch: Path, config: dict[str, Any]) -> Iterator[Measurement]:
    seconds, costs = _snakemake(scratch / "all", "all")
    yield Measurement("Whole workflow", seconds, 180, peak_mb=_peak(costs))
    study = [cost for cost in costs if cost["script"].startswith("strength.simulation")]
    plain = _plain_loop_seconds(config["strength"]["simulation"])
    yield Measurement("Stress-strength study, CPU", _cpu(study), 2000, "plain loop", plain)
    seconds, costs = _snakemake(scratch / "papers", "papers")
    yield Measurement("The papers alone", seconds, 90, peak_mb=_peak(costs))

    for factor in (1, 10):
        _, costs = _snakemake(
            scratch / f"{factor}", "all", _scaled(config, factor), "config/small.yaml"
        )
        costs = [c for c in costs if any(w in c["script"] for w in ("simulat", "check", "table"))]
        work = f"The small config's simulations at {factor}× the full counts, CPU"
        yield Measurement(work, _cpu(costs), peak_mb=_peak(costs))

    command: list[str | Path] = [sys.executable, "-m", "lifecap", "index", "--limit", "500"]
    command.append(example_path("pumps.csv"))
    seconds = median_seconds(lambda: subprocess.run(command, capture_output=True, check=True))
    yield Measurement("`lifecap index`, ranking all families", seconds, 2)


def _snakemake(
    folder: Path, target: str, changes: dict[str, Any] | None = None, *configs: str
) -> tuple[float, Costs]:
    """The wall time, and what each job logged."""
    own = folder.with_suffix(".json")
    own.write_text(json.dumps({"results_dir": str(folder), **(changes or {})}))
    options = ["--cores", str(_CORES), "--nolock", "--drop-metadata", "--quiet", "all"]
    started = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "snakemake", target, *options, "--configfile", *configs, own],
        check=True,
    )
    seconds = time.perf_counter() - started
    return seconds, [json.loads(log.read_bytes()) for log in folder.glob("logs/**/*.log")]


def _cpu(costs: Costs) -> float:
    return sum(cost["cpu_seconds"] for cost in costs)


def _peak(costs: Costs) -> float | None:
    return max(cost["peak_mb"] or 0 for cost in costs) or None


def _scaled(config: dict[str, Any], factor: int) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for keys in _SIMULATIONS:
        full, own = config, changes
        for key in keys:
            full, own = full[key], own.setdefault(key, {})
        own.update(replications=factor * full["replications"], chunk=full["chunk"])
    return changes


def _plain_loop_seconds(simulation: dict[str, Any]) -> float:
    """One replication of a few designs under both priors, scaled to the whole study."""
    rng, setting, schemes = (
        np.random.default_rng(0),
        simulation["settings"][0],
        simulation["schemes"],
    )
    roles, k, timed = ("strength", "stress"), simulation["group_sizes"][0], schemes[::4]
    truths = [np.array(list(setting[role].values())) for role in roles]
    priors = np.array([list(setting[f"{role}_prior"].values()) for role in roles])
    started = time.process_time()
    for scheme in timed:
        removed = np.array(parse_scheme(scheme))
        samples = [plain_loop.draw_sample(truth, removed, k, rng) for truth in truths]
        for prior in (0 * priors, priors):
            survivors = k * (removed + 1) - 1
            plain_loop.posterior_mean(samples, survivors, prior, rng=rng, **simulation["gibbs"])
    designs = len(schemes) * len(simulation["settings"]) * len(simulation["group_sizes"])
    return (time.process_time() - started) / len(timed) * designs * simulation["replications"]
