"""The most cautious of several confidence distributions, which is itself one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, scatter
from lifecap.estimation.total import Quantiles
from lifecap.estimation.weighted import Weighted

# Normal scores beyond this stand for probabilities that a double cannot tell from 0 or 1.
_FURTHEST_SCORE = 8.0
_BISECTIONS = 40


@dataclass(frozen=True)
class Member:
    """One model's distribution for the marked `rows` of a batch. It has a say where it `counts`."""

    name: str
    distribution: Quantiles
    rows: Array
    counts: Array

    def laid_out(self, values: Array) -> Array:
        values = scatter(values, self.rows)
        values[~self.counts] = np.nan
        return values

    def quantiles(self, probabilities: Array) -> Array:
        own = (
            probabilities[self.rows] if len(probabilities) == len(self.rows) > 1 else probabilities
        )
        return self.laid_out(self.distribution.quantiles(own))


@dataclass(frozen=True)
class Envelope:
    """For each sample the largest quantile among the members, or the smallest. NaN without any."""

    members: Sequence[Member]
    is_upper: bool = True

    @classmethod
    def empty(cls, size: int) -> "Envelope":
        """For a batch in which no sample has an answer."""
        nowhere = np.zeros(size, dtype=bool)
        return cls([Member("", Weighted(np.empty((0, 1)), np.empty((0, 1))), nowhere, nowhere)])

    def quantile(self, probability: float) -> Array:
        return self.quantiles(np.array([[probability]]))[:, 0]

    def quantiles(self, probabilities: Array) -> Array:
        return self._extreme([member.quantiles(probabilities) for member in self.members])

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
        each = np.array([m.quantiles(np.array([[probability]]))[row, 0] for m in self.members])
        return self.members[int(np.nanargmax(each if self.is_upper else -each))]

    def quantile_error(self, probability: float) -> Array:
        """The Monte Carlo standard error of the member that sets each quantile."""
        bound, errors = self.quantile(probability), []
        for member in self.members:
            sets_it = member.quantiles(np.array([[probability]]))[:, 0] == bound
            own: Any = member.distribution.quantile_error(probability) if sets_it.any() else 0
            errors.append(np.where(sets_it, scatter(own, member.rows), 0))
        return np.max(errors, axis=0)

    def _extreme(self, each: list[Array]) -> Array:
        return (np.fmax if self.is_upper else np.fmin).reduce(each)


def of_rows(values: Values, rows: Array) -> Values:
    """One value for all samples stays as it is."""
    return np.asarray(values)[rows] if np.ndim(values) else values


def share_by_search(quantiles: Callable[[Array], Array], threshold: Values, size: int) -> Array:
    """The probability of a value at or above `threshold`, by bisection on the quantiles."""
    low, high = np.full(size, -_FURTHEST_SCORE), np.full(size, _FURTHEST_SCORE)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        is_below = quantiles(special.ndtr(middle)[:, None])[:, 0] < threshold
        low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
    return np.where(low == -_FURTHEST_SCORE, 1, special.ndtr(-low))
