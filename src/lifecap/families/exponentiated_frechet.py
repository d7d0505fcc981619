"""Exponentiated Fréchet: S(x) = (1 − exp(−x^−delta))^theta.

theta multiplies the failure rate and delta sets its shape. There is no scale parameter.
"""

from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import LargestExtremeValue

FAMILY = Family(
    name="exponentiated_frechet",
    label="exponentiated Fréchet",
    kernel=LargestExtremeValue(),
    parameters=(Parameter("theta", "log_power"), Parameter("delta", "log_slope")),
    is_calibrated=True,
)
