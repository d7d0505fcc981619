"""Generalized exponential: S(x) = 1 − (1 − exp(−rate·x))^shape.

With a whole shape, it is the life of so many exponential parts in parallel.
"""

import numpy as np

from lifecap.arrays import Array, log1mexp
from lifecap.families.family import Family, Parameter
from lifecap.families.numerical_kernel import NumericalKernel

# Beyond these, exp(z) or exp(−x) is about to underflow, and the leading term is exact.
_FAR = 700.0


class LogParallelExponential(NumericalKernel):
    """P(Z ≤ z) = (1 − exp(−exp(z)))^shape."""

    def cumhaz(self, z: Array) -> Array:
        (shape,), x = self.shapes, np.exp(z)
        cumhaz = np.abs(log1mexp(-shape * _log_part_failed(z, x)))
        return np.where(x > _FAR, x - np.log(shape), cumhaz)

    def inverse(self, cumhaz: Array) -> Array:
        (shape,) = self.shapes
        log_part_failed = log1mexp(cumhaz) / shape
        x = np.where(
            cumhaz + np.log(shape) > _FAR, cumhaz + np.log(shape), -log1mexp(-log_part_failed)
        )
        return np.where(log_part_failed < -_FAR, log_part_failed, np.log(x))

    def log_density(self, z: Array) -> Array:
        (shape,), x = self.shapes, np.exp(z)
        return np.log(shape) + (shape - 1) * _log_part_failed(z, x) + z - x


def _log_part_failed(z: Array, x: Array) -> Array:
    return log1mexp(x) if np.min(z, initial=0) > -_FAR else np.where(z < -_FAR, z, log1mexp(x))


FAMILY = Family(
    name="generalized_exponential",
    label="generalized exponential",
    kernel=LogParallelExponential((2.0,)),
    parameters=(Parameter("shape", "shape"), Parameter("rate", "location", sign=-1)),
    is_calibrated=True,
)
