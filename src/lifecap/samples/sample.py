"""What every sample offers, whatever its layout."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lifecap.arrays import Array
from lifecap.errors import LifecapError
from lifecap.samples.observations import Observations


@dataclass(frozen=True)
class SampleSummary:
    """How a sample was understood. `withdrawn` counts every unit that left the test alive."""

    layout: str
    units: int
    failures: int
    withdrawn: int
    group_size: int = 1

    def __str__(self) -> str:
        groups = f" in groups of {self.group_size}" if self.group_size > 1 else ""
        return (
            f"{self.units:,} unit{'s' * (self.units != 1)}{groups}, {self.failures:,} failed, "
            f"{self.withdrawn:,} withdrawn or still running ({self.layout})"
        )


class Spans(NamedTuple):
    """Any sample as rows of an `IntervalSample`. `row` is the sample's own row behind each."""

    start: Array
    end: Array
    counts: Array
    row: Array
    entry: Array


class Sample:
    """The base of all samples. `observations` is the sample as a batch of one."""

    layout: str
    observations: Observations
    group_size = 1
    # How its file was understood, if `read_sample` made it.
    source: Any = None

    @property
    def spans(self) -> Spans:
        raise NotImplementedError

    def take(self, rows: Array) -> "Sample":
        """The sample that these of its rows make up."""
        raise LifecapError(
            f"The rows of this {type(self).__name__} cannot be split. Build one sample for each "
            "group, and give them to GroupedSample."
        )

    @property
    def summary(self) -> SampleSummary:
        units, failures = int(self.observations.units[0]), int(self.observations.failures[0])
        return SampleSummary(self.layout, units, failures, units - failures, self.group_size)

    @property
    def time_range(self) -> tuple[float, float]:
        """The earliest and latest time at which anything was seen."""
        data = self.observations
        seen = np.r_[data.log_time.ravel(), data.log_start.ravel(), data.log_end.ravel()]
        seen = seen[np.isfinite(seen)]
        return float(np.exp(seen.min())), float(np.exp(seen.max()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.summary})"
