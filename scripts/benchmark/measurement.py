"""One row of the benchmark, and how work is timed."""

import resource
import statistics
import subprocess
import time
import timeit
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lifecap.errors import LifecapError

ROOT = Path(__file__).parents[2]


@dataclass(frozen=True)
class Measurement:
    """Times are CPU seconds. `beside_seconds` is None for a peer that is not installed."""

    work: str
    seconds: float
    beside: str = ""
    beside_seconds: float | None = None
    note: str = ""

    @property
    def gain(self) -> float | None:
        return self.beside_seconds and self.beside_seconds / self.seconds


def median_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The first call is not timed, since it loads code."""
    work()
    return statistics.median(timeit.repeat(work, timer=time.process_time, number=1, repeat=repeats))


def process_seconds(command: Sequence[str | Path], **options: Any) -> float:
    """The CPU time of a command and of all that it starts."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    if done.returncode:
        raise LifecapError(f"{' '.join(map(str, command))} failed:\n{done.stderr[-2000:]}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
