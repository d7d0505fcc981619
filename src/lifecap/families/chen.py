"""Chen: S(x) = exp(−lambda·(exp(x^beta) − 1)).

With beta below 1 the failure rate is a bathtub. There is no scale parameter.
"""

from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import DoubleExponential

FAMILY = Family(
    name="chen",
    label="Chen",
    kernel=DoubleExponential(),
    parameters=(Parameter("lambda", "log_power"), Parameter("beta", "log_slope")),
    is_calibrated=True,
)
