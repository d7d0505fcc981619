"""Censored Weibull fits beside SciPy, lifelines and R, which must all reach the same shape."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import stats

from lifecap.arrays import Array
from lifecap.errors import LifecapError
from lifecap.estimation.maximum import maximise
from lifecap.estimation.model import Model
from lifecap.families.weibull import FAMILY
from lifecap.inference.fitting import fit
from lifecap.samples.designs import ProgressiveDesign
from lifecap.samples.layouts import ProgressiveSample, RightCensoredSample
from scripts.benchmark.measurement import Measurement, median_seconds

_HERE = Path(__file__).parent
_PEERS_PYTHON = _HERE.parents[1] / ".venv-peers/bin/python"
# For each peer: a command that succeeds if it is installed, and the one that times it.
_PEERS: dict[str, tuple[list[str | Path], list[str | Path]]] = {
    "lifelines": (
        [_PEERS_PYTHON, "-c", "import lifelines"],
        [_PEERS_PYTHON, _HERE / "lifelines_fit.py"],
    ),
    "survreg": (["Rscript", "-e", "library(survival)"], ["Rscript", _HERE / "survreg.R"]),
}
_DESIGN, _BATCH, _ROWS = ProgressiveDesign((1,) * 25), 10_000, 100_000
# The peers fit so many samples of the batch, and their time is scaled.
_FEW, _SOME = 20, 500


def measure_fits(scratch: Path) -> Iterator[Measurement]:
    rng, life = np.random.default_rng(0), FAMILY.distribution({"shape": 2, "scale": 100})
    batch = _DESIGN.simulate(life, _BATCH, rng)
    times = np.exp(batch.log_time)

    def ours(x: Array) -> float:
        return fit(ProgressiveSample(x, _DESIGN.removed), FAMILY).parameters["shape"]

    def scipys(x: Array) -> float:
        return stats.weibull_min.fit(stats.CensoredData(x, right=x), floc=0)[0]

    def as_table(count: int) -> Array:
        rows = [[i, x, status, 1] for i in range(count) for x in times[i] for status in (0, 1)]
        return np.array(rows)

    shape, work = ours(times[0]), "One censored fit, m = 25"
    one = median_seconds(lambda: list(map(ours, times[:_SOME]))) / _SOME
    _require_agreement("SciPy", scipys(times[0]), shape)
    theirs = median_seconds(lambda: list(map(scipys, times[:_FEW])), 3) / _FEW
    yield Measurement(work, one, 30, "SciPy", theirs)
    yield Measurement(work, one, 1, "lifelines", _peer("lifelines", as_table(_FEW), shape, scratch))

    seconds = median_seconds(lambda: maximise(batch, Model(FAMILY)).standard_errors())
    each = _peer("survreg", as_table(_SOME), shape, scratch)
    yield Measurement(f"{_BATCH:,} such fits", seconds, 50, "survreg", each and each * _BATCH)

    lives, stops = life.quantile(rng.random(_ROWS)), rng.uniform(20, 200, _ROWS)
    seen, failed = np.minimum(lives, stops), lives <= stops

    def large() -> float:
        return fit(RightCensoredSample(seen, failed), FAMILY).parameters["shape"]

    table = np.c_[np.zeros(_ROWS), seen, failed, np.ones(_ROWS)]
    seconds, each = median_seconds(large, 15), _peer("survreg", table, large(), scratch)
    yield Measurement(f"One fit of {_ROWS:,} rows", seconds, 5, "survreg", each)


def _peer(name: str, table: Array, shape: float, scratch: Path) -> float | None:
    """The peer's seconds for one fit, or None if it is not installed."""
    probe, command = _PEERS[name]
    try:
        subprocess.run(probe, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    path = scratch / "samples.csv"
    np.savetxt(path, table, "%.17g", ",", header="sample,time,status,count", comments="")
    seconds, theirs = map(float, subprocess.check_output([*command, path]).split())
    _require_agreement(name, theirs, shape)
    return seconds


def _require_agreement(name: str, theirs: float, ours: float) -> None:
    if not abs(theirs / ours - 1) < 1e-3:
        raise LifecapError(f"{name} finds the shape {theirs}, and lifecap {ours}.")
