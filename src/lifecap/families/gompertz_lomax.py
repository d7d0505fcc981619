"""The Gompertz and Lomax families, joined at the exponential that both tend to."""

from collections.abc import Callable

import numpy as np

from lifecap.arrays import Array, Values, spread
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
        return self._on_each_side(RISING.cumhaz, FALLING.cumhaz, z)

    def inverse(self, cumhaz: Array) -> Array:
        return self._on_each_side(RISING.inverse, FALLING.inverse, cumhaz)

    def cumhaz_and_log_hazard(self, z: Array) -> tuple[Array, Array]:
        if np.all(self.rises) and np.shape(z) == np.broadcast_shapes(
            np.shape(z), np.shape(self.rises)
        ):
            return RISING.cumhaz_and_log_hazard(z)
        cumhaz = self.cumhaz(z)
        return cumhaz, z + np.where(self.rises, np.exp(z), -cumhaz)

    def _on_each_side(self, rising: Callable, falling: Callable, given: Array) -> Array:
        """Neighbouring draws mostly lie on one side, and then the other need not be worked out."""
        count, size = np.count_nonzero(self.rises), np.size(self.rises)
        if 0 < count < size:
            return np.where(self.rises, rising(given), falling(given))
        found = rising(given) if count else falling(given)
        return spread(found, np.broadcast_shapes(np.shape(found), np.shape(self.rises))) + 0.0
