"""The life of a unit that fails of whichever of its independent causes strikes first."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifecap.arrays import Array, Values, blocks, quiet
from lifecap.families.distribution import Distribution

_BISECTIONS = 55
# Steep wear after many early failures needs many nodes. Arrays of draws cannot afford them.
_NODES_ALONE, _NODES_EACH = 20_001, 281


@dataclass(frozen=True)
class Competing:
    """The causes may be arrays of distributions, which broadcast as those of a `Distribution`."""

    causes: Sequence[Distribution]

    def cumhaz_at_log(self, log_time: Values) -> Array:
        return np.asarray(sum(cause.cumhaz_at_log(log_time) for cause in self.causes))

    @quiet
    def cumhaz(self, time: Values) -> Array:
        return self.cumhaz_at_log(np.log(time))

    def hazard(self, time: Values) -> Array:
        return np.asarray(sum(cause.hazard(time) for cause in self.causes))

    @quiet
    def log_time_at(self, cumhaz: Values) -> Array:
        """Before the first cause gets there alone, but not before any has its equal share."""
        early, late = (
            np.min(np.broadcast_arrays(*(cause.log_time_at(own) for cause in self.causes)), axis=0)
            for own in (cumhaz / len(self.causes), cumhaz)
        )
        for _ in range(_BISECTIONS):
            middle = (early + late) / 2
            is_early = self.cumhaz_at_log(middle) < cumhaz
            early, late = np.where(is_early, middle, early), np.where(is_early, late, middle)
        return late

    @quiet
    def quantile(self, probability: Values) -> Array:
        return np.exp(self.log_time_at(-np.log1p(np.negative(probability))))

    @quiet
    def log_mean(self) -> Array:
        return np.log(self.mean())

    @quiet
    def mean(self) -> Array:
        """The area under the survival curve, in steps of the log-time that grow into both tails."""
        early, late = (self.log_time_at(cumhaz) for cumhaz in (0.1, 2.0))
        width, area = (late - early) / 3, np.zeros(late.shape)
        places, step = np.linspace(-7, 7, _NODES_EACH if late.ndim else _NODES_ALONE, retstep=True)
        for block in blocks(len(places), late.size):
            place = places[block].reshape(-1, *[1] * late.ndim)
            log_time = late + width * np.sinh(place)
            alive = np.fmax(np.exp(log_time - self.cumhaz_at_log(log_time)), 0)
            area += (alive * np.cosh(place)).sum(axis=0)
        has_mean = sum(cause.tail_index for cause in self.causes) > 1
        return np.where(has_mean, area * width * step, np.inf)
