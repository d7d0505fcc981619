"""A bound on B10 from 5 failures among 20, beside SurPyval's: its time, and how often it holds."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from lifecap.answers.life import life_percentile
from lifecap.families.family import Family
from lifecap.families.weibull import FAMILY
from lifecap.samples.designs import ProgressiveDesign
from lifecap.samples.layouts import ProgressiveSample
from lifecap.samples.observations import Observations
from scripts.benchmark.measurement import Measurement, in_turns
from scripts.benchmark.peers import as_table, run_peer

_DESIGN, _LIFE = (
    ProgressiveDesign((0, 0, 0, 0, 15)),
    FAMILY.distribution({"shape": 2, "scale": 100}),
)
# Each gets the first so many of the same samples, as its speed allows.
_OURS, _UNNAMED, _RATIO, _BOOTSTRAP, _ROUNDS = 1000, 200, 300, 100, 5


class _Method:
    """Each call bounds the next part of the samples, and gives the seconds for one of them.

    `bound` gives those seconds and then the bounds, or None for a peer that is not installed.
    """

    def __init__(
        self, bound: Callable[[Observations], list[float] | None], samples: Observations, parts: int
    ) -> None:
        self.bounds: list[float] = []
        self._results = (bound(samples[own]) for own in np.array_split(range(len(samples)), parts))

    def __call__(self) -> Any:
        if (result := next(self._results)) is None:
            return None
        self.bounds += result[1:]
        return result[0]


def measure_bounds() -> Iterator[Measurement]:
    batch, work = _DESIGN.simulate(_LIFE, _OURS, np.random.default_rng(0)), "A 95% bound on B10"
    ours = _Method(partial(_by_lifecap, FAMILY), batch, _ROUNDS)
    theirs = _Method(partial(_by_surpyval, "lr"), batch[:_RATIO], _ROUNDS)
    row = in_turns(work, ours, "SurPyval's likelihood ratio", theirs, _ROUNDS)
    yield replace(row, note=_coverages(ours, theirs))
    theirs = _Method(partial(_by_surpyval, "bootstrap"), batch[:_BOOTSTRAP], 1)
    yield Measurement(work, row.seconds, "SurPyval's bootstrap", theirs(), _coverages(ours, theirs))
    ours = _Method(partial(_by_lifecap, None), batch[:_UNNAMED], 1)
    yield Measurement(f"{work} with no family", ours(), note=_coverages(ours))


def _by_lifecap(family: Family | None, samples: Observations) -> list[float]:
    started = time.process_time()
    bounds = [
        life_percentile(ProgressiveSample(times, _DESIGN.removed), family).lower_bound
        for times in np.exp(samples.log_time)
    ]
    return [(time.process_time() - started) / len(samples), *bounds]


def _by_surpyval(method: str, samples: Observations) -> list[float] | None:
    return run_peer(
        "SurPyval", as_table(samples.log_time, samples.failed, samples.survived), method
    )


def _coverages(*methods: _Method) -> str:
    texts = (coverage_text(method.bounds) for method in methods if method.bounds)
    return f"holds in {'; theirs in '.join(texts)}"


def coverage_text(bounds: Sequence[float]) -> str:
    given = np.array(bounds)[~np.isnan(bounds)]
    share, failed = np.mean(given <= _LIFE.quantile(0.1)), len(bounds) - len(given)
    error = np.sqrt(share * (1 - share) / len(given))
    return (
        f"{100 * share:.1f} ± {100 * error:.1f}% of {len(given):,}"
        + f" ({failed} failed)" * bool(failed)
    )
