"""The gamma distributions that arise when only a multiplier of the hazard is unknown."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, quiet


@dataclass(frozen=True)
class Gamma:
    """One gamma distribution for each sample. A shape of 0 stands for a point mass at 0."""

    shape: Values
    scale: Array

    @property
    def mean(self) -> Array:
        return self.shape * self.scale

    @property
    def variance(self) -> Array:
        return self.shape * self.scale**2

    def quantile(self, probability: float) -> Array:
        return self.quantiles(np.array([[probability]]))[:, 0]

    @quiet
    def quantiles(self, probabilities: Array) -> Array:
        """The same quantiles, given as one row, of every distribution."""
        # A batch has few distinct shapes, and the inverse is slow.
        shapes, place = np.unique(np.atleast_1d(self.shape), return_inverse=True)
        standard = special.gammaincinv(shapes[:, None], probabilities)[place]
        return np.fmax(standard * self.scale[:, None], 0)

    @quiet
    def share_from(self, threshold: Values) -> Array:
        """The probability of a value at or above `threshold`."""
        return special.gammaincc(self.shape, threshold / self.scale)

    def quantile_error(self, probability: float) -> Array:
        """Nothing here is simulated."""
        return np.zeros(len(self.scale))

    @quiet
    def share_below(self, threshold: Values) -> Array:
        return special.gammainc(self.shape, threshold / self.scale)
