"""Runs other programs on the same samples. They are optional, and not in the lock."""

import subprocess
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

from lifecap.arrays import Array
from lifecap.errors import LifecapError
from scripts.benchmark.measurement import ROOT

_HERE, _PYTHON = Path(__file__).parent, ROOT / ".venv-peers/bin/python"
# For each peer: a command that succeeds if it is installed, and the one that times it.
_PEERS: dict[str, tuple[list[str | Path], list[str | Path]]] = {
    "lifelines": ([_PYTHON, "-c", "import lifelines"], [_PYTHON, _HERE / "lifelines_fit.py"]),
    "SurPyval": ([_PYTHON, "-c", "import surpyval"], [_PYTHON, _HERE / "surpyval_bound.py"]),
    "survreg": (["Rscript", "-e", "library(survival)"], ["Rscript", _HERE / "survreg.R"]),
}


def run_peer(name: str, table: Array, *arguments: str) -> list[float] | None:
    """The numbers that the peer prints, of which the first is its seconds for one sample."""
    if not _is_installed(name):
        return None
    _, command = _PEERS[name]
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "samples.csv")
        header = ",".join(["sample", "time", "status", "count", "stress"][: table.shape[1]])
        np.savetxt(path, table, "%.17g", ",", header=header, comments="")
        return list(map(float, subprocess.check_output([*command, path, *arguments]).split()))


@cache
def _is_installed(name: str) -> bool:
    try:
        return not subprocess.run(_PEERS[name][0], capture_output=True, check=False).returncode
    except OSError:
        return False


def fit_seconds(
    name: str, table: Array, loglik: float, *arguments: str, fits: int = 1
) -> float | None:
    """For so many `fits`. The peer must reach the same peak on the first sample."""
    if (printed := run_peer(name, table, *arguments)) is None:
        return None
    require_agreement(name, printed[1], loglik)
    return printed[0] * fits


def require_agreement(name: str, theirs: float, ours: float) -> None:
    if not abs(theirs - ours) < 1e-3:
        raise LifecapError(f"{name} reaches the log-likelihood {theirs}, and lifecap {ours}.")


def as_table(log_time: Array, failed: Array, survived: Array, *more: Array) -> Array:
    """The rows that the peers read, from arrays with one row for each sample."""
    sample = np.broadcast_to(np.arange(len(log_time))[:, None], log_time.shape)
    rows = np.vstack(
        [
            np.stack(
                np.broadcast_arrays(sample, np.exp(log_time), status, count, *more), -1
            ).reshape(-1, 4 + len(more))
            for status, count in ((1, failed), (0, survived))
        ]
    )
    return rows[rows[:, 3] > 0]
