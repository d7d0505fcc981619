"""Rayleigh: S(x) = exp(−x²/2sigma²). The failure rate grows in step with age; sigma is the mode."""

import math

from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import SmallestExtremeValue

FAMILY = Family(
    name="rayleigh",
    label="Rayleigh",
    kernel=SmallestExtremeValue(),
    parameters=(Parameter("sigma", "location", offset=math.log(2) / 2),),
    slope=2.0,
    is_calibrated=True,
)
