"""The Gompertz and Lomax families, joined at the exponential that both tend to."""

import numpy as np

from lifecap.arrays import Array, Values
from lifecap.families.kernels import DoubleExponential, Logistic
from lifecap.families.numerical_kernel import NumericalKernel

RISING, FALLING = DoubleExponential(), Logistic()


class GompertzLomaxKernel(NumericalKernel):
    """The Gompertz kernel where the one shape is true, and Lomax's where it is false."""

    @property
    def rises(self) -> Values:
        return self.shapes[0]

    @property
    def tail_rate(self) -> Array:
        return np.where(self.rises, RISING.tail_rate, FALLING.tail_rate)

    def cumhaz(self, z: Array) -> Array:
        return np.where(self.rises, RISING.cumhaz(z), FALLING.cumhaz(z))

    def inverse(self, cumhaz: Array) -> Array:
        return np.where(self.rises, RISING.inverse(cumhaz), FALLING.inverse(cumhaz))

    def cumhaz_and_log_hazard(self, z: Array) -> tuple[Array, Array]:
        cumhaz = self.cumhaz(z)
        return cumhaz, z + np.where(self.rises, np.exp(z), -cumhaz)
