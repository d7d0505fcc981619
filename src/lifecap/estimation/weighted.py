"""Summaries of weighted draws, one row for each sample."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, Values, quiet

_ALL_BUT_SIGN = 2**63 - 1


@quiet
def normalise(log_weight: Array) -> Array:
    """Weights that sum to 1 in each row. A row without any weight comes back as zeros."""
    log_weight = np.fmax(log_weight, -np.inf)
    log_weight -= log_weight.max(axis=-1, keepdims=True)
    weight = np.exp(log_weight, out=log_weight)
    weight *= 1 / weight.sum(axis=-1, keepdims=True)
    return np.fmax(weight, 0, out=weight)


@quiet
def effective_draws(weight: Array) -> Array:
    """Kish's effective sample size; 0 for a row without weight."""
    squares = np.vecdot(weight, weight)
    return np.where(squares > 0, 1 / squares, 0)


@dataclass(frozen=True)
class Weighted:
    """Draws of one quantity, sorted along each row, with weights that sum to 1."""

    values: Array
    weight: Array

    @classmethod
    def sort(cls, values: Array, weight: Array) -> "Weighted":
        return Ordered(values).weighed(weight)

    @cached_property
    def cumulative(self) -> Array:
        return np.cumsum(self.weight, axis=1)

    def quantile(self, probability: Values) -> Array:
        """The smallest draw with at least `probability` at or below it."""
        return self.quantiles(np.reshape(probability, (-1, 1)))[:, 0]

    def quantiles(self, probabilities: Array) -> Array:
        """Several quantiles of each row; `probabilities` broadcasts to (samples, any)."""
        return take_rows(self.values, search_rows(self.cumulative, probabilities))

    @quiet
    def quantile_error(self, probability: float) -> Array:
        """The Monte Carlo standard error of `quantile`, as if the draws were independent."""
        below = self.values <= self.quantile(probability)[:, None]
        spread = np.sqrt(np.vecdot(self.weight**2, (below - probability) ** 2))
        return (self.quantile(probability + spread) - self.quantile(probability - spread)) / 2

    def share_from(self, threshold: Values) -> Array:
        """The probability of a value at or above `threshold`."""
        return np.minimum(
            np.vecdot(self.weight, ~(self.values < np.reshape(threshold, (-1, 1)))), 1
        )

    @quiet
    def power_mean(self, exponent: float) -> Array:
        """E[value^exponent]^(1/exponent)."""
        powers = self.values**exponent
        if not np.isfinite(powers).all():
            powers = np.where(self.weight > 0, powers, 0)
        return np.vecdot(self.weight, powers) ** (1 / exponent)


class Ordered:
    """Draws of one quantity, sorted once for any number of weightings."""

    def __init__(self, values: Array) -> None:
        self._places = order_rows(values)
        self._places += values.shape[1] * np.arange(len(values))[:, None]
        self.values = np.take(values, self._places)

    def weighed(self, weight: Array) -> Weighted:
        return Weighted(self.values, np.take(weight, self._places))


def order_rows(values: Array) -> Array:
    """np.argsort(values, axis=1) in half the time, since NumPy sorts values far faster.

    Each value's last bits make way for its column. So values that agree to about eleven digits may
    stay in the order of their columns.
    """
    last_bits = (1 << (values.shape[1] - 1).bit_length()) - 1
    bits = np.asarray(values, dtype=float).view(np.int64)
    # Doubles are in the order of their bits, but for the negative ones, which are reversed here.
    keys = bits >> 63
    keys &= _ALL_BUT_SIGN
    keys ^= bits
    keys[np.isnan(values)] = _ALL_BUT_SIGN
    keys &= ~last_bits
    keys |= np.arange(values.shape[1])
    keys.sort(axis=1)
    return np.bitwise_and(keys, last_bits, out=keys)


def take_rows(values: Array, columns: Array) -> Array:
    """np.take_along_axis(values, columns, 1), several times faster."""
    return np.take(values, columns + values.shape[1] * np.arange(len(values))[:, None])


def search_rows(cumulative: Array, probabilities: Array) -> Array:
    """np.searchsorted in each row of cumulative probabilities, kept within the row."""
    rows, width = cumulative.shape
    row = np.arange(rows)[:, None]
    # Rows are lifted apart, so that one search serves them all.
    lifted = cumulative + 2 * row if rows > 1 else cumulative
    found = np.searchsorted(lifted.ravel(), np.clip(probabilities, 0, 1) + 2 * row)
    return np.minimum(found - width * row, width - 1)
