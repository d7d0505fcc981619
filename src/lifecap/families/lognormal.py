"""Lognormal: S(x) = 1 − Φ((ln x − mu)/sigma), with mu and sigma the mean and spread of ln x."""

from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import Normal

FAMILY = Family(
    name="lognormal",
    label="lognormal",
    kernel=Normal(),
    parameters=(
        Parameter("mu", "location", positive=False),
        Parameter("sigma", "log_slope", sign=-1),
    ),
    is_calibrated=True,
)
