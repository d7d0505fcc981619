"""Lomax: S(x) = (1 + x/scale)^−alpha.

The failure rate starts at alpha/scale and falls, as in a mixture of exponential lives.
"""

from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import Logistic

FAMILY = Family(
    name="lomax",
    label="Lomax",
    kernel=Logistic(),
    parameters=(Parameter("alpha", "log_power"), Parameter("scale", "location")),
    is_calibrated=True,
)
