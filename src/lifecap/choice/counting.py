"""The route that assumes no family at all."""

import numpy as np

from lifecap.arrays import Array, Values, scatter
from lifecap.choice.assessment import EXACT, Assessment
from lifecap.choice.envelope import Envelope, Member
from lifecap.choice.model_free import Counted, count_failures
from lifecap.samples.observations import Observations

MODEL_FREE = "model-free"
# The counts contradict a bound when they would do so at this level.
CONTRADICTION_LEVEL = 0.95


class Counting(Assessment):
    """There is no lower bound on the yield at a limit that the test did not reach."""

    name = MODEL_FREE
    # Its bounds on a time are times in the data, which should keep their digits.
    time_tolerance = EXACT

    def __init__(self, data: Observations) -> None:
        self.data, self.answered = data, np.ones(len(data), dtype=bool)
        log_time, _, leaving = data.as_points
        self.centre = np.vecdot(leaving, log_time) / data.units

    def counted(self, log_limit: Values) -> Counted:
        return count_failures(self.data, log_limit)

    def estimate(self, log_limit: Values) -> Array:
        return self.counted(log_limit).estimate

    def worst(self, log_limit: Values) -> Envelope:
        return Envelope([counted_member(self.counted(log_limit), self.answered)])

    def least(self, log_limit: Values, level: float) -> Array:
        return self.counted(log_limit).certain.quantile(1 - level)


def counted_member(counted: Counted, rows: Array) -> Member:
    rows = rows & counted.exists
    return Member(MODEL_FREE, counted.worst[rows], rows, rows)


def counted_least(counted: Counted, rows: Array, level: float) -> Array:
    return scatter(counted.certain[rows].quantile(1 - level), rows)


def too_many_failed(counted: Counted, most: Array) -> Array:
    """Whether the counts contradict an upper bound on H."""
    return counted.certain.share_from(most) > CONTRADICTION_LEVEL


def too_few_failed(counted: Counted, least: Array) -> Array:
    return counted.exists & (counted.worst.share_from(least) < 1 - CONTRADICTION_LEVEL)
