"""Gompertz: S(x) = exp(−eta·(exp(rate·x) − 1)).

The failure rate starts at eta·rate and grows exponentially.
"""

from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import DoubleExponential

FAMILY = Family(
    name="gompertz",
    label="Gompertz",
    kernel=DoubleExponential(),
    parameters=(Parameter("eta", "log_power"), Parameter("rate", "location", sign=-1)),
    is_calibrated=True,
)
