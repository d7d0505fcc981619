"""Runs the cells of a study in blocks, each block on a random stream of its own.

A stream depends only on the seed, the cell's own description and the block's number. So results
do not depend on the other cells, on the order of jobs, or on how blocks are grouped into jobs.
"""

import hashlib
import json
import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np

from lifecap.arrays import Array

BLOCK = 1000
# Replications at a time: enough to hide Python's overhead, few enough to stay near the cache.
BATCH = 125

# Simulates so many replications and returns each measure's values, NaN where one failed.
Experiment = Callable[[int, np.random.Generator], Mapping[str, Array]]


@dataclass
class Tally:
    """Enough about a measure's values for their mean and its Monte Carlo standard error."""

    count: int = 0
    failed: int = 0
    total: float = 0.0
    squares: float = 0.0

    def add(self, values: Array) -> "Tally":
        values = np.asarray(values, dtype=float)
        good = values[np.isfinite(values)]
        self.count += len(good)
        self.failed += len(values) - len(good)
        self.total += float(good.sum())
        self.squares += float((good * good).sum())
        return self

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    @property
    def mean(self) -> float:
        return self.total / self.count

    @property
    def mc_se(self) -> float:
        spread = max(self.squares - self.total**2 / self.count, 0)
        return math.sqrt(spread / max(self.count - 1, 1) / self.count)


def stream(seed: int, cell: Any, block: int = 0) -> np.random.Generator:
    """`cell` is anything JSON can hold. 3 and 3.0 describe the same cell."""
    canonical = json.dumps(json.loads(json.dumps(cell), parse_int=float), sort_keys=True)
    digest = hashlib.sha256(canonical.encode()).digest()
    return np.random.default_rng([seed, int.from_bytes(digest[:16]), block])


def replicate(
    experiment: Experiment, seed: int, cell: Any, start: int, stop: int
) -> dict[str, Tally]:
    """Tally the replications from `start`, a multiple of BLOCK, up to `stop`."""
    tallies: dict[str, Tally] = defaultdict(Tally)
    for first in range(start, stop, BLOCK):
        outcome = experiment(min(BLOCK, stop - first), stream(seed, cell, first // BLOCK))
        for measure, values in outcome.items():
            tallies[measure].add(values)
    return dict(tallies)


def in_batches(experiment: Experiment, batch: int) -> Experiment:
    """The same experiment, run a few replications at a time so that its arrays stay small.

    A batch in which every replication failed may leave a measure out.
    """

    def batched(size: int, rng: np.random.Generator) -> dict[str, Array]:
        parts = [experiment(min(batch, size - first), rng) for first in range(0, size, batch)]
        names = dict.fromkeys(name for part in parts for name in part)
        return {n: np.concatenate([part[n] for part in parts if n in part]) for n in names}

    return batched
