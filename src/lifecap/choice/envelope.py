"""The most cautious of several confidence distributions, which is itself one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifecap.arrays import Array, Values, scatter
from lifecap.estimation.total import Confidence, TotalHazard
from lifecap.estimation.weighted import Weighted


@dataclass(frozen=True)
class Member:
    """One model's distribution for the marked `rows` of a batch. It has a say where it `counts`."""

    name: str
    distribution: Confidence
    rows: Array
    counts: Array

    def laid_out(self, values: Array) -> Array:
        values = scatter(values, self.rows)
        values[~self.counts] = np.nan
        return values


@dataclass(frozen=True)
class Envelope:
    """For each sample the largest quantile among the members, or the smallest. NaN without any."""

    members: Sequence[Member]
    is_upper: bool = True

    def quantile(self, probability: float) -> Array:
        return self.quantiles(np.array([[probability]]))[:, 0]

    def quantiles(self, probabilities: Array) -> Array:
        return self._extreme(self._each_quantiles(probabilities))

    def share_from(self, threshold: Values) -> Array:
        """The probability of a value at or above `threshold`."""
        return self._extreme(
            [
                m.laid_out(m.distribution.share_from(of_rows(threshold, m.rows)))
                for m in self.members
            ]
        )

    def setter(self, probability: float, row: int = 0) -> Member:
        """The member that sets one sample's quantile."""
        each = np.array(self._each_quantiles(np.array([[probability]])))[:, row, 0]
        return self.members[int(np.nanargmax(each if self.is_upper else -each))]

    def quantile_error(self, probability: float) -> float:
        """The Monte Carlo standard error of a single sample's quantile."""
        own = self.setter(probability).distribution
        if isinstance(own, Envelope):
            return own.quantile_error(probability)
        if isinstance(own, Weighted | TotalHazard):
            return float(own.quantile_error(probability)[0])
        return 0.0

    def _each_quantiles(self, probabilities: Array) -> list[Array]:
        return [m.laid_out(m.distribution.quantiles(probabilities)) for m in self.members]

    def _extreme(self, each: list[Array]) -> Array:
        return (np.fmax if self.is_upper else np.fmin).reduce(each)


def of_rows(values: Values, rows: Array) -> Values:
    """One value for all samples stays as it is."""
    return np.asarray(values)[rows] if np.ndim(values) else values
