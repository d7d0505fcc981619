"""Measures every row side by side, prints them as a Markdown table and saves them as CSV."""

import tempfile
from dataclasses import asdict
from itertools import chain
from pathlib import Path
from typing import Any

import yaml

from lifecap.files.atomic import write_atomically
from lifecap.files.tables import to_csv
from scripts.benchmark.accuracy import worst_errors
from scripts.benchmark.bounds import measure_bounds
from scripts.benchmark.fits import measure_accelerated, measure_fits
from scripts.benchmark.growth import measure_growth
from scripts.benchmark.measurement import ROOT, Measurement
from scripts.benchmark.runs import measure_runs, measure_scaling
from scripts.job import Job
from scripts.startup.parts import default_configs

_UNITS = ((3600, "h"), (1, "s"), (1e-3, "ms"))


def main(job: Job) -> None:
    print("| Work | lifecap | Beside | Gain | Also |\n|---|---|---|---|---|", flush=True)
    config: dict[str, Any] = {}
    for path in default_configs(ROOT):
        config |= yaml.safe_load(path.read_bytes())
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        runs = measure_runs(folder, config), measure_scaling(folder, config), measure_growth(folder)
        for row in chain(measure_fits(), measure_accelerated(), measure_bounds(), *runs):
            print(table_row(row), flush=True)
            rows.append(asdict(row) | {"gain": row.gain})
    write_atomically(Path(job.settings["results"], "benchmark.csv"), to_csv(rows))
    errors = ", ".join(f"{name} {error:.3f}" for name, error in worst_errors(config).items())
    print(f"\nLargest numerical error of a stress-strength cell, in standard errors: {errors}")


def table_row(row: Measurement) -> str:
    beside = row.beside and f"{row.beside} is not at hand"
    if row.beside_seconds:
        beside = f"{row.beside}, {_duration(row.beside_seconds)}"
    gain = "" if row.gain is None else f"{_factor(row.gain)}×"
    if row.least_gain and row.most_gain:
        gain += f" ({_factor(row.least_gain)}–{_factor(row.most_gain)})"
    return f"| {' | '.join([row.work, _duration(row.seconds), beside, gain, row.note])} |"


def _factor(gain: float) -> str:
    return f"{gain:,.{2 * (gain < 10)}f}"


def _duration(seconds: float) -> str:
    size, name = next((unit for unit in _UNITS if seconds >= unit[0]), _UNITS[-1])
    return f"{seconds / size:.3g} {name}"
