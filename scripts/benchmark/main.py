"""Measures every row side by side, prints them as a Markdown table and saves them as CSV."""

import tempfile
from dataclasses import asdict
from itertools import chain
from pathlib import Path

import yaml

from lifecap.files.atomic import write_atomically
from lifecap.files.tables import to_csv
from scripts.benchmark.accuracy import worst_errors
from scripts.benchmark.fits import measure_fits
from scripts.benchmark.runs import measure_runs
from scripts.job import Job

_UNITS = ((3600, "h"), (1, "s"), (1e-3, "ms"))


def main(job: Job) -> None:
    print("| Work | lifecap | Beside | Gain | Target |\n|---|---|---|---|---|", flush=True)
    rows, config = [], yaml.safe_load(Path("config/config.yaml").read_text())
    with tempfile.TemporaryDirectory() as scratch:
        for row in chain(measure_fits(Path(scratch)), measure_runs(Path(scratch), config)):
            cells = [
                row.work,
                _duration(row.seconds) + (f", {row.peak_mb:.0f} MB a job" if row.peak_mb else ""),
                f"{row.beside} {_duration(row.beside_seconds)}" if row.beside_seconds else "",
                f"{row.gain:,.0f}×" if row.gain else "",
                row.outcome,
            ]
            print(f"| {' | '.join(cells)} |", flush=True)
            rows.append(asdict(row) | {"gain": row.gain, "outcome": row.outcome})
    write_atomically(Path(job.settings["results"], "benchmark.csv"), to_csv(rows))
    errors = ", ".join(f"{name} {error:.3f}" for name, error in worst_errors(config).items())
    print(f"\nLargest numerical error of a stress-strength cell, in standard errors: {errors}")


def _duration(seconds: float) -> str:
    size, name = next((unit for unit in _UNITS if seconds >= unit[0]), _UNITS[-1])
    return f"{seconds / size:.3g} {name}"
