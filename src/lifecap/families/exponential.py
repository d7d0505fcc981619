"""Exponential: S(x) = exp(−rate·x). The failure rate is constant."""

from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import SmallestExtremeValue

FAMILY = Family(
    name="exponential",
    label="exponential",
    kernel=SmallestExtremeValue(),
    parameters=(Parameter("rate", "location", sign=-1),),
    is_calibrated=True,
)
