"""One row of the benchmark, and how a call is timed."""

import statistics
import timeit
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    """`target` is the least gain over `beside`, or without that the most `seconds`."""

    work: str
    seconds: float
    target: float | None = None
    beside: str = ""
    beside_seconds: float | None = None
    peak_mb: float | None = None

    @property
    def gain(self) -> float | None:
        return self.beside_seconds and self.beside_seconds / self.seconds

    @property
    def outcome(self) -> str:
        if self.target is None:
            return ""
        if self.beside and self.gain is None:
            return "peer not installed"
        is_met = self.gain >= self.target if self.gain else self.seconds <= self.target
        return f"{self.target:,.0f}{'×' if self.beside else ' s'}: {'met' if is_met else 'missed'}"


def median_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The first call is not timed, since it loads code."""
    work()
    return statistics.median(timeit.repeat(work, number=1, repeat=repeats))
