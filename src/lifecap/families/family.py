"""How a family's named parameters map to the slope, location, power and shapes of a life."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.arrays import Array, Values, quiet
from lifecap.errors import LifecapError
from lifecap.families.distribution import Distribution
from lifecap.families.gompertz_lomax import FALLING, RISING, GompertzLomaxKernel
from lifecap.families.kernels import Kernel

# "intercept" is slope · location, for families that are written with exp(intercept).
# Parameters in the role "shape" are the kernel's own, in order.
Role = Literal["log_slope", "location", "intercept", "log_power", "shape"]


@dataclass(frozen=True)
class Parameter:
    """A named parameter p whose role has the value offset + sign · ln p.

    Without `positive`, p itself takes the place of ln p; or, if it has `bounds`, the logarithm of
    its distance from one, or its log-odds between both.
    """

    name: str
    role: Role
    sign: int = 1
    offset: float = 0.0
    positive: bool = True
    bounds: tuple[float, float] | None = None

    @classmethod
    def within(cls, name: str, low: float, high: float) -> "Parameter":
        """A shape that lies strictly between two values, which may be infinite."""
        if not low < high:
            raise LifecapError(f"The range of {name} must run from a low value to a higher one.")
        is_plain = high == np.inf and low in (0, -np.inf)
        bounds = None if is_plain else (float(low), float(high))
        return cls(name, "shape", positive=is_plain and low == 0, bounds=bounds)

    def checked(self, value: float) -> float:
        number = (checks.positive if self.positive else checks.finite)(self.name, value)
        if self.bounds and not self.bounds[0] < number < self.bounds[1]:
            low, high = self.bounds
            raise LifecapError(
                f"{self.name} must lie between {low:g} and {high:g}, not {number:g}."
            )
        return number

    def to_role(self, value: Values) -> Values:
        if self.bounds:
            low, high = self.bounds
            above, below = value - low if low > -np.inf else 1, high - value if high < np.inf else 1
            value = np.log(above / below)
        return self.offset + self.sign * (np.log(value) if self.positive else value)

    @quiet
    def from_role(self, role_value: Values) -> Values:
        value = self.sign * (role_value - self.offset)
        if not self.bounds:
            return np.exp(value) if self.positive else value
        low, high = self.bounds
        if np.isfinite(high - low):
            return low + (high - low) * special.expit(value)
        return low + np.exp(value) if low > -np.inf else high - np.exp(-value)


@dataclass(frozen=True)
class Family:
    """A kernel with named parameters.

    Roles without a parameter are constant: the slope is `slope`, the location 0, the power 1.
    """

    name: str
    label: str
    kernel: Kernel
    parameters: tuple[Parameter, ...]
    slope: float = 1.0
    # Whether the calibration study measures the coverage of its default bounds.
    is_calibrated: bool = False
    # Whether its parameters together can change the unit of time, though none is a location.
    shapes_hold_scale: bool = False
    # The Greek letters by which engineers know its parameters, each with its name, in their order.
    symbols: tuple[tuple[str, str], ...] = ()

    @property
    def parameter_names(self) -> tuple[str, ...]:
        return tuple(parameter.name for parameter in self.parameters)

    @property
    def has_scale(self) -> bool:
        """Whether a change of the unit of time stays within the family."""
        located = any(p.role in ("location", "intercept") for p in self.parameters)
        return located or self.shapes_hold_scale

    @property
    def shape_parameters(self) -> tuple[Parameter, ...]:
        return tuple(p for p in self.parameters if p.role == "shape")

    @property
    def ends_at_exponential(self) -> bool:
        """Whether this is the Gompertz or the Lomax family, under any name."""
        return (
            type(self.kernel) in (type(RISING), type(FALLING))
            and {p.role for p in self.parameters} == {"location", "log_power"}
            and self.slope == 1
        )

    def is_beyond_edge(self, distribution: Distribution) -> Array:
        """Which distributions belong to the family's continuation, and not to the family."""
        if not isinstance(distribution.kernel, GompertzLomaxKernel):
            return np.zeros(distribution.shape, dtype=bool)
        return np.not_equal(distribution.kernel.rises, isinstance(self.kernel, type(RISING)))

    def by_own_names(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """With each symbol replaced by its parameter's name."""
        pairs = zip(self.symbols, self.parameter_names, strict=False)
        names = {alias: name for aliases, name in pairs for alias in aliases}
        renamed = {names.get(key, key): value for key, value in values.items()}
        if len(renamed) < len(values):
            raise LifecapError(f"A parameter is given twice among {', '.join(values)}.")
        return renamed

    def checked(self, values: Mapping[str, float]) -> dict[str, float]:
        """Validate values for some or all of the parameters."""
        values = self.by_own_names(values)
        for name in values:
            checks.one_of(f"A parameter of the {self.name} family", name, self.parameter_names)
        return {p.name: p.checked(values[p.name]) for p in self.parameters if p.name in values}

    def distribution(self, values: Mapping[str, float]) -> Distribution:
        """The member of the family with these parameter values."""
        values = self.checked(values)
        if missing := [name for name in self.parameter_names if name not in values]:
            raise LifecapError(f"The {self.name} family needs a value for {', '.join(missing)}.")
        roles = {p.role: p.to_role(values[p.name]) for p in self.parameters}
        slope = np.exp(roles["log_slope"]) if "log_slope" in roles else self.slope
        location = roles.get("location", roles.get("intercept", 0.0) / slope)
        kernel = self.kernel.with_shapes(tuple(values[p.name] for p in self.shape_parameters))
        return Distribution(kernel, slope, location, roles.get("log_power", 0.0))

    def values(self, distribution: Distribution) -> dict[str, Values]:
        """The parameter values of a member, or of an array of members.

        Beyond the family's edge they are those of the edge: 0 or infinite.
        """
        roles = self.role_values(distribution)
        return {p.name: p.from_role(roles[p.name]) for p in self.parameters}

    @quiet
    def role_values(self, distribution: Distribution) -> dict[str, Values]:
        if isinstance(distribution.kernel, GompertzLomaxKernel):
            edge = np.where(self.is_beyond_edge(distribution), np.inf, 0)
            location, log_power = distribution.location + edge, distribution.log_power + edge
            distribution = replace(distribution, location=location, log_power=log_power)
        shapes = iter(distribution.kernel.shapes)
        return {
            p.name: p.to_role(next(shapes)) if p.role == "shape" else _value(distribution, p.role)
            for p in self.parameters
        }


def _value(distribution: Distribution, role: Role) -> Values:
    match role:
        case "log_slope":
            return np.log(distribution.slope)
        case "location":
            return distribution.location
        case "intercept":
            return distribution.slope * distribution.location
        case _:
            return distribution.log_power
