"""Total time on test on the scale of a cumulative hazard, and the pivots built from it."""

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.estimation.model import Model
from lifecap.families.distribution import Distribution
from lifecap.samples.observations import Observations


def normalised_spacings(cumhaz: Array, leaving: Array) -> Array:
    """The exposure that the units at risk gather between consecutive times, in time order."""
    at_risk = np.cumsum(leaving[..., ::-1], axis=-1)[..., ::-1]
    return at_risk * np.diff(cumhaz, axis=-1, prepend=0)


def exposure(data: Observations, baseline: Distribution) -> Array:
    """T = Σ g(x) over all units of each sample, for a baseline cumulative hazard g."""
    data = data.net_of_entry
    return np.vecdot(data.leaving, baseline.cumhaz_at_log(data.log_time))


@quiet
def baseline(model: Model, shape: Array | None, centre: Array) -> Distribution:
    """The g of H = θ·g, scaled to g(centre) = 1, at the given first coordinate if that is free."""
    level = np.zeros(np.broadcast_shapes(centre.shape, () if shape is None else shape.shape))
    return model.distribution(
        np.array([level] if shape is None else [shape + level, level]), centre
    )
