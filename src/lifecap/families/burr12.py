"""Burr XII: S(x) = (1 + x^c)^−k.

k multiplies the failure rate and c sets its shape. There is no scale parameter.
"""

from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import Logistic

FAMILY = Family(
    name="burr12",
    label="Burr XII",
    kernel=Logistic(),
    parameters=(Parameter("c", "log_slope"), Parameter("k", "log_power")),
    is_calibrated=True,
)
