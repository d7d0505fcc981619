"""Generalized inverted exponential: S(x) = (1 − exp(−lambda/x))^shape.

lambda is the scale, and the shape multiplies the failure rate.
"""

from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import LargestExtremeValue

FAMILY = Family(
    name="gied",
    label="generalized inverted exponential",
    kernel=LargestExtremeValue(),
    parameters=(Parameter("shape", "log_power"), Parameter("lambda", "location")),
    is_calibrated=True,
)
