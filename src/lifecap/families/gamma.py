"""Gamma: the density is proportional to x^(shape − 1)·exp(−rate·x).

With a shape above 1 the failure rate rises towards `rate`, and below 1 it falls towards it.
"""

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, log1mexp
from lifecap.families.family import Family, Parameter
from lifecap.families.numerical_kernel import NumericalKernel

# Below this z, the first term of the series for the share failed is exact.
_SERIES = -40.0
# Beyond this cumulative hazard, the share alive is about to underflow.
_FAR = 700.0


class LogGamma(NumericalKernel):
    """The logarithm of a gamma variable of rate 1."""

    def cumhaz(self, z: Array) -> Array:
        z, shape = np.broadcast_arrays(z, *self.shapes)
        failed = np.array(special.gammainc(shape, np.exp(z)))
        if (early := z < _SERIES).any():
            failed[early] = np.exp(shape[early] * z[early] - special.gammaln(shape[early] + 1))
        cumhaz = np.array(-np.log1p(-failed))
        if (late := failed > 0.99).any():
            a, x = shape[late], np.exp(z[late])
            exact = -np.log(special.gammaincc(a, x))
            far = x - a * z[late] + special.gammaln(a) + np.log(x - a + 1)
            cumhaz[late] = np.where(exact < _FAR, exact, np.fmin(far, np.inf))
        return cumhaz

    def inverse(self, cumhaz: Array) -> Array:
        cumhaz, shape = np.broadcast_arrays(cumhaz, *self.shapes)
        z = np.array((log1mexp(cumhaz) + special.gammaln(shape + 1)) / shape)
        late = cumhaz > 4
        early = ~late & (z > _SERIES)
        z[early] = np.log(special.gammaincinv(shape[early], -np.expm1(-cumhaz[early])))
        within = np.minimum(cumhaz[late], _FAR)
        z[late] = np.log(special.gammainccinv(shape[late], np.exp(-within)) + cumhaz[late] - within)
        return z

    def log_density(self, z: Array) -> Array:
        (shape,) = self.shapes
        return shape * z - np.exp(z) - special.gammaln(shape)

    def log_moment(self, order: Values) -> Array:
        (shape,) = self.shapes
        return special.gammaln(shape + order) - special.gammaln(shape)


FAMILY = Family(
    name="gamma",
    label="gamma",
    kernel=LogGamma((2.0,)),
    parameters=(Parameter("shape", "shape"), Parameter("rate", "location", sign=-1)),
    is_calibrated=True,
)
