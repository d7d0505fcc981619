"""When only a multiplier of the hazard is unknown: total time on test, and gamma bounds."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, quiet
from lifecap.estimation.family_model import FamilyModel
from lifecap.families.distribution import Distribution
from lifecap.samples.observations import Observations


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


def normalised_spacings(cumhaz: Array, leaving: Array) -> Array:
    """The exposure that the units at risk gather between consecutive times, in time order."""
    at_risk = np.cumsum(leaving[..., ::-1], axis=-1)[..., ::-1]
    return at_risk * np.diff(cumhaz, axis=-1, prepend=0)


def exposure(data: Observations, baseline: Distribution) -> Array:
    """T = Σ g(x) over all units of each sample, for a baseline cumulative hazard g."""
    data = data.net_of_entry
    return np.vecdot(data.leaving, baseline.cumhaz_at_log(data.log_time))


@quiet
def baseline(model: FamilyModel, shape: Array | None, centre: Array) -> Distribution:
    """The g of H = θ·g, scaled to g(centre) = 1, at the given first coordinate if that is free."""
    level = np.zeros(np.broadcast_shapes(centre.shape, () if shape is None else shape.shape))
    return model.distribution(
        np.array([level] if shape is None else [shape + level, level]), centre
    )
