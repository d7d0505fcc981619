"""Weibull: S(x) = exp(−(x/scale)^shape).

A shape above 1 means wear-out, below 1 early failures. 63% of units fail by the time `scale`.
"""

from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import SmallestExtremeValue

FAMILY = Family(
    name="weibull",
    label="Weibull",
    kernel=SmallestExtremeValue(),
    parameters=(Parameter("shape", "log_slope"), Parameter("scale", "location")),
    is_calibrated=True,
    symbols=(("β", "beta"), ("η", "eta")),
)
