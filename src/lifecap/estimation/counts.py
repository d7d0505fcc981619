"""The number of failures among independent units, each with its own chance."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from lifecap.arrays import Array, quiet
from lifecap.estimation.weighted import order_rows, search_rows, take_rows

# A mixture keeps one draw in so many, up to a most. They stand for strata of equal width in normal
# scores, which reach beyond the highest confidence level.
_DRAWS_FOR_A_NODE, _MOST_NODES, _FURTHEST_SCORE = 8, 256, 4.5


@dataclass(frozen=True)
class Count:
    """Σp, Σp(1 − p) and Σp²(1 − p) over the units' chances p. Each has the shape (samples, draws).

    Its distribution is taken as the shifted binomial with the same first three moments (Peköz,
    Röllin, Čekanavičius and Shwartz, 2009). That is exact when all the chances are equal.
    """

    mean: Array
    variance: Array
    third: Array

    @staticmethod
    def sums(chance: Array, units: Array) -> Array:
        """The three fields for so many units of one chance. They add up over cohorts."""
        mean = units * chance
        variance = mean * (1 - chance)
        return np.array([mean, variance, variance * chance])

    @quiet
    def cdf(self, count: Array) -> Array:
        chance = np.nan_to_num(self.third / self.variance, nan=0.5).clip(1e-12, 1 - 1e-12)
        trials = self.variance / (chance * (1 - chance))
        shifted = count - self.mean + trials * chance
        inside = 1 - special.betainc(shifted + 1, trials - shifted, chance)
        return np.where(shifted >= trials, 1, np.where(shifted <= -1, 0, inside))

    def quantile(self, probability: float, units: Array, weight: Array | None = None) -> Array:
        """The least count that is not exceeded with this probability, mixed over the draws."""
        nodes, share = (self, np.ones(1)) if weight is None else self._strata(weight)
        low, high = np.full(len(units), -1.0), np.round(units)
        while (is_open := high - low > 1).any():
            middle = np.floor((low + high) / 2)
            is_enough = nodes.cdf(middle[:, None]) @ share >= probability
            low = np.where(is_open & ~is_enough, middle, low)
            high = np.where(is_open & is_enough, middle, high)
        return high

    def _strata(self, weight: Array) -> tuple["Count", Array]:
        """The middle draw of each stratum of the mean, and the strata's probabilities."""
        size = min(max(weight.shape[1] // _DRAWS_FOR_A_NODE, 32), _MOST_NODES)
        edges = special.ndtr(np.linspace(-_FURTHEST_SCORE, _FURTHEST_SCORE, size + 1))
        order = order_rows(self.mean)
        cumulative = np.cumsum(take_rows(weight, order), axis=1)
        kept = take_rows(order, search_rows(cumulative, (edges[1:] + edges[:-1]) / 2))
        fields = (take_rows(each, kept) for each in (self.mean, self.variance, self.third))
        return Count(*fields), np.diff(edges) / (edges[-1] - edges[0])
