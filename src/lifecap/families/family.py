"""How a family's named parameters map to the slope, location and power of a distribution."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifecap import checks
from lifecap.arrays import Values, quiet
from lifecap.errors import LifecapError
from lifecap.families.distribution import Distribution
from lifecap.families.kernels import Kernel

# "intercept" is slope · location, for families that are written with exp(intercept).
Role = Literal["log_slope", "location", "intercept", "log_power"]


@dataclass(frozen=True)
class Parameter:
    """A named parameter p whose role has the value offset + sign · ln p.

    Without `positive`, p itself takes the place of ln p.
    """

    name: str
    role: Role
    sign: int = 1
    offset: float = 0.0
    positive: bool = True

    def to_role(self, value: Values) -> Values:
        return self.offset + self.sign * (np.log(value) if self.positive else value)

    @quiet
    def from_role(self, role_value: Values) -> Values:
        value = self.sign * (role_value - self.offset)
        return np.exp(value) if self.positive else value


@dataclass(frozen=True)
class Family:
    """A kernel with one or two named parameters.

    Roles without a parameter are constant: the slope is `slope`, the location 0, the power 1.
    """

    name: str
    label: str
    kernel: Kernel
    parameters: tuple[Parameter, ...]
    slope: float = 1.0
    # Whether the calibration study measures the coverage of its default bounds.
    is_calibrated: bool = False

    @property
    def parameter_names(self) -> tuple[str, ...]:
        return tuple(parameter.name for parameter in self.parameters)

    @property
    def has_scale(self) -> bool:
        """Whether a change of the unit of time stays within the family."""
        return any(parameter.role in ("location", "intercept") for parameter in self.parameters)

    def checked(self, values: Mapping[str, float]) -> dict[str, float]:
        """Validate values for some or all of the parameters."""
        for name in values:
            checks.one_of(f"A parameter of the {self.name} family", name, self.parameter_names)
        return {
            p.name: (checks.positive if p.positive else checks.finite)(p.name, values[p.name])
            for p in self.parameters
            if p.name in values
        }

    def distribution(self, values: Mapping[str, float]) -> Distribution:
        """The member of the family with these parameter values."""
        values = self.checked(values)
        if missing := [name for name in self.parameter_names if name not in values]:
            raise LifecapError(f"The {self.name} family needs a value for {', '.join(missing)}.")
        roles = {p.role: p.to_role(values[p.name]) for p in self.parameters}
        slope = np.exp(roles["log_slope"]) if "log_slope" in roles else self.slope
        location = roles.get("location", roles.get("intercept", 0.0) / slope)
        return Distribution(self.kernel, slope, location, roles.get("log_power", 0.0))

    def values(self, distribution: Distribution) -> dict[str, Values]:
        """The parameter values of a member, or of an array of members."""
        return {p.name: p.from_role(role_value(distribution, p.role)) for p in self.parameters}


def role_value(distribution: Distribution, role: Role) -> Values:
    match role:
        case "log_slope":
            return np.log(distribution.slope)
        case "location":
            return distribution.location
        case "intercept":
            return distribution.slope * distribution.location
        case "log_power":
            return distribution.log_power
