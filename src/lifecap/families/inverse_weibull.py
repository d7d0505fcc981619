"""Inverse Weibull: S(x) = 1 − exp(−lambda·x^−shape).

The failure rate rises and then falls. lambda^(1/shape) is the scale.
"""

from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import LargestExtremeValue

FAMILY = Family(
    name="inverse_weibull",
    label="inverse Weibull",
    kernel=LargestExtremeValue(),
    parameters=(Parameter("shape", "log_slope"), Parameter("lambda", "intercept")),
    is_calibrated=True,
)
