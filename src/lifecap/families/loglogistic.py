"""Log-logistic: S(x) = 1/(1 + (x/scale)^shape). The scale is the median life."""

from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import Logistic

FAMILY = Family(
    name="loglogistic",
    label="log-logistic",
    kernel=Logistic(),
    parameters=(Parameter("shape", "log_slope"), Parameter("scale", "location")),
    is_calibrated=True,
)
