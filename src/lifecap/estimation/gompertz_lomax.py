"""Bounds for the Gompertz and Lomax families, which end at the exponential distribution.

Small samples often point beyond that edge. Refusing them, or cutting the confidence distribution
off at the edge, makes bounds hold too seldom. So each family is continued through the edge by the
other. A bound that holds throughout the joined family holds in both halves.
"""

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.estimation.family_model import FamilyModel
from lifecap.families.distribution import Distribution
from lifecap.families.gompertz_lomax import GompertzLomaxKernel
from lifecap.tuning import GOMPERTZ_LOMAX_LANDMARKS

# Closer to the exponential than this, the prior would lose its digits.
_LEAST_BEND = 1e-7


class GompertzLomaxModel(FamilyModel):
    """The coordinates are asinh(bend) and ln H(c).

    The bend is rate·c on the Gompertz side, and −c/scale on Lomax's, for the centre c as a time.
    """

    def __init__(self, model: FamilyModel) -> None:
        super().__init__(model.family)
        self.is_analytic = False

    @property
    def landmarks(self) -> Array:
        return np.array(GOMPERTZ_LOMAX_LANDMARKS)

    @quiet
    def distribution(self, coordinates: Array, centre: Values) -> Distribution:
        kernel = GompertzLomaxKernel((coordinates[0] > 0,))
        z = np.log(np.maximum(np.abs(np.sinh(coordinates[0])), _LEAST_BEND))
        return Distribution(kernel, 1.0, centre - z, coordinates[1] - np.log(kernel.cumhaz(z)))

    @quiet
    def coordinates(self, life: Distribution, centre: Array) -> Array:
        z, level = super().coordinates(life, centre)
        return np.array([np.arcsinh(np.exp(z)) * np.where(life.kernel.shapes[0], 1, -1), level])

    def log_stretch(self, life: Distribution, centre: Array) -> Values:
        return np.log1p(np.exp(-2 * life.standardise(centre))) / 2


def joined_at_edge(model: FamilyModel) -> FamilyModel:
    """The model in which confidence distributions are found."""
    return (
        GompertzLomaxModel(model) if model.size == 2 and model.family.ends_at_exponential else model
    )
