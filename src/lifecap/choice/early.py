"""Cuts a sample short after its earliest failures.

A family that fits the bulk of the data can still be wrong about the early tail. A Weibull fitted to
the failures around the limit alone follows that tail, whatever comes later.
"""

from dataclasses import dataclass

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.families.distribution import Distribution
from lifecap.samples.observations import Observations

# More would reach into the bulk of a small sample, and fewer would leave the shape open.
_FEWEST_KEPT = 3


def failures_kept(before_limit: Array) -> Array:
    """Half as many again; in large samples, where bias outweighs noise, three standard errors."""
    beyond = np.minimum(before_limit / 2, 3 * np.sqrt(before_limit))
    return np.ceil(before_limit + beyond)


@dataclass(frozen=True)
class FailureOrder:
    """For each sample, the sorted log-times by which failures were known, and how many."""

    log_time: Array
    cumulative: Array

    @classmethod
    def of(cls, data: Observations) -> "FailureOrder":
        failed = np.hstack([data.failed, data.count])
        log_time = np.where(failed > 0, np.hstack([data.log_time, data.log_end]), np.inf)
        order = np.argsort(log_time, axis=1, kind="stable")
        log_time, failed = (np.take_along_axis(part, order, axis=1) for part in (log_time, failed))
        return cls(log_time, np.cumsum(failed, axis=1))

    def count(self, log_time: Values) -> Array:
        known = self.log_time <= np.reshape(log_time, (-1, 1))
        return self.cumulative.max(axis=1, where=known, initial=0)

    def time_of(self, failure: Array) -> Array:
        """When so many failures were known; infinity if never."""
        return self.log_time.min(axis=1, where=self.cumulative >= failure[:, None], initial=np.inf)

    def cut(self, log_limit: Values) -> Array:
        """The log-time at which to stop for this limit; infinity if every failure is needed."""
        return self.cut_after(failures_kept(self.count(log_limit)))

    def cut_after(self, failures: Array) -> Array:
        # A shape needs failures at two times.
        fewest = np.maximum(self.count(self.log_time[:, 0]) + 1, _FEWEST_KEPT)
        cut = self.time_of(np.maximum(failures, fewest))
        return np.where(self.count(cut) < self.cumulative[:, -1], cut, np.inf)


@quiet
def stopped_at(data: Observations, log_cut: Array, life: Distribution) -> Observations:
    """Each sample as if its test had ended at its cut. `life` splits intervals that span it."""
    cut, life = log_cut[:, None], life[:, None]
    seen, begun = data.log_time <= cut, data.log_start < cut
    start = np.where(begun, data.log_start, -np.inf)
    end, before = np.minimum(data.log_end, cut), life.cumhaz_at_log(start)
    share = np.expm1(before - life.cumhaz_at_log(end))
    share /= np.expm1(before - life.cumhaz_at_log(data.log_end))
    count = data.count * begun * np.where(data.log_end <= cut, 1, np.fmax(share, 0))
    failed, survived = data.failed * seen, data.survived * seen
    running = data.units - (failed + survived).sum(axis=1) - count.sum(axis=1)
    if data.has_entry:
        running -= (data.entered * (data.log_entry >= cut)).sum(axis=1)
    points, spans = (failed + survived).any(axis=0), count.any(axis=0)
    stopped = Observations.build(
        (
            np.hstack([np.minimum(data.log_time, cut)[:, points], cut]),
            np.hstack([failed[:, points], np.zeros(cut.shape)]),
            np.hstack([survived[:, points], np.maximum(running, 0)[:, None]]),
        ),
        (start[:, spans], end[:, spans], count[:, spans]),
        failure_censored=not (data.has_intervals or data.has_entry),
    )
    if not data.has_entry:
        return stopped
    return stopped.with_entry(data.log_entry, data.entered * (data.log_entry < cut))
