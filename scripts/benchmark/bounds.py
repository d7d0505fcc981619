"""A bound on B10 from 5 failures among 20, beside SurPyval's: its time, and how often it holds."""

import time
from collections.abc import Iterator, Sequence

import numpy as np

from lifecap.families.weibull import FAMILY
from lifecap.inference.life import life_percentile
from lifecap.samples.designs import ProgressiveDesign
from lifecap.samples.layouts import ProgressiveSample
from scripts.benchmark.measurement import Measurement
from scripts.benchmark.peers import as_table, run_peer

_DESIGN, _LIFE = (
    ProgressiveDesign((0, 0, 0, 0, 15)),
    FAMILY.distribution({"shape": 2, "scale": 100}),
)
# Each gets the first so many of the same samples, as its speed allows.
_OURS, _THEIRS = 1000, {"lr": ("likelihood ratio", 300), "bootstrap": ("bootstrap", 30)}


def measure_bounds() -> Iterator[Measurement]:
    batch = _DESIGN.simulate(_LIFE, _OURS, np.random.default_rng(0))
    started = time.process_time()
    bounds = [
        life_percentile(ProgressiveSample(times, _DESIGN.removed), FAMILY).lower_bound
        for times in np.exp(batch.log_time)
    ]
    seconds = (time.process_time() - started) / _OURS
    for method, (name, count) in _THEIRS.items():
        some, note = batch[:count], f"holds in {coverage_text(bounds)}"
        printed = run_peer("SurPyval", as_table(some.log_time, some.failed, some.survived), method)
        if printed:
            note += f"; theirs in {coverage_text(printed[1:])}"
        theirs = printed[0] if printed else None
        yield Measurement("A 95% bound on B10", seconds, f"SurPyval's {name}", theirs, note)


def coverage_text(bounds: Sequence[float]) -> str:
    given = np.array(bounds)[~np.isnan(bounds)]
    share, failed = np.mean(given <= _LIFE.quantile(0.1)), len(bounds) - len(given)
    error = np.sqrt(share * (1 - share) / len(given))
    return (
        f"{100 * share:.1f} ± {100 * error:.1f}% of {len(given):,}"
        + f" ({failed} failed)" * bool(failed)
    )
