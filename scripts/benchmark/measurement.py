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


# Does some work and gives its CPU seconds, or None for a peer that is not installed.
Timer = Callable[[], float | None]


@dataclass(frozen=True)
class Measurement:
    """Times are mean CPU seconds. `least_gain` and `most_gain` are those of single rounds."""

    work: str
    seconds: float
    beside: str = ""
    beside_seconds: float | None = None
    note: str = ""
    least_gain: float | None = None
    most_gain: float | None = None

    @property
    def gain(self) -> float | None:
        return self.beside_seconds and self.beside_seconds / self.seconds


def in_turns(
    work: str, ours: Callable[[], float], beside: str, theirs: Timer, rounds: int = 11
) -> Measurement:
    """A shared machine's speed can halve from one minute to the next, so the two take turns."""
    pairs = [(ours(), theirs()) for _ in range(rounds)]
    seconds = statistics.fmean(own for own, _ in pairs)
    if not (timed := [(own, other) for own, other in pairs if other]):
        return Measurement(work, seconds, beside)
    gains = [other / own for own, other in timed]
    others = statistics.fmean(other for _, other in timed)
    return Measurement(work, seconds, beside, others, "", min(gains), max(gains))


def median_seconds(work: Callable[[], object], repeats: int = 3) -> float:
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
