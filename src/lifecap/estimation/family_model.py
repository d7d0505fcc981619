"""A family with some parameters fixed, and well-conditioned coordinates for the others."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.families.distribution import Distribution
from lifecap.families.family import Family
from lifecap.families.kernels import SmallestExtremeValue

# The attribute that holds each role's fixed value.
_HELD = {
    "log_slope": "known_slope",
    "location": "_location",
    "intercept": "_intercept",
    "log_power": "known_log_power",
}


class FamilyModel:
    """The free parameters of a family, seen from a centre c among the log-times.

    The coordinates are those that are free among the kernel's shapes, ln(slope), z(c) and ln H(c),
    in that order. They are nearly uncorrelated and do not depend on the unit of time. A kernel
    with shapes has no natural z, so unless the power is free too, ln H(c) sets its location.
    """

    def __init__(self, family: Family, fixed: Mapping[str, float] | None = None) -> None:
        self.family = family
        self.kernel = family.kernel
        self.fixed = family.checked(fixed or {})
        self.free = tuple(p for p in family.parameters if p.name not in self.fixed)
        self.size = len(self.free)
        roles = {parameter.role for parameter in self.free}
        self.free_slope = "log_slope" in roles
        self.free_location = bool(roles & {"location", "intercept"})
        self.free_power = "log_power" in roles
        self.free_shapes = tuple(p for p in self.free if p.role == "shape")
        # Whether the likelihood has derivatives in closed form.
        self.is_analytic = self.kernel.is_analytic
        self._located_by_level = not (self.is_analytic or self.free_power)

        known = {
            p.role: float(p.to_role(self.fixed[p.name]))
            for p in family.parameters
            if p.name in self.fixed
        }
        self.known_slope = (
            float(np.exp(known["log_slope"])) if "log_slope" in known else family.slope
        )
        self._location = known.get("location", 0.0)
        self._intercept = known.get("intercept", 0.0)
        self.known_log_power = known.get("log_power", 0.0)

    @property
    def has_free_multiplier(self) -> bool:
        """Whether the last coordinate multiplies H: H(x) = θ·g(x) with θ free."""
        return self.free_power or (
            self.free_location and isinstance(self.kernel, SmallestExtremeValue)
        )

    @property
    def has_known_shape(self) -> bool:
        """Whether a multiplier of H is all that is unknown."""
        return self.size == 1 and self.has_free_multiplier

    @property
    def landmarks(self) -> Array:
        """Where the matching prior takes its quantiles, in deviations of the log-times."""
        return np.linspace(-1, 1, self.size) * np.sqrt(self.size / 2)

    def holding(self, life: Distribution, names: Sequence[str]) -> "FamilyModel":
        """With these fixed parameters at the values that they have in an array of lives."""
        held: Any = copy(self)
        held.fixed, roles = dict(self.fixed), self.family.role_values(life)
        for parameter in (p for p in self.family.parameters if p.name in names):
            value = roles[parameter.name]
            held.fixed[parameter.name] = parameter.from_role(value)
            if parameter.role != "shape":
                is_slope = parameter.role == "log_slope"
                setattr(held, _HELD[parameter.role], np.exp(value) if is_slope else value)
        return held

    def values(self, life: Distribution) -> dict[str, float]:
        """The parameters of a batch of one, with the fixed ones exactly as given."""
        values = self.family.values(life[0])
        return {name: self.fixed.get(name, float(value)) for name, value in values.items()}

    @quiet
    def distribution(self, coordinates: Array, centre: Values) -> Distribution:
        """The distributions at `coordinates`, whose first axis runs over the free parameters."""
        kernel, rest = self.kernel, coordinates[len(self.free_shapes) :]
        if kernel.shapes:
            free = iter(coordinates)
            kernel = kernel.with_shapes(
                tuple(
                    self.fixed[p.name] if p.name in self.fixed else p.from_role(next(free))
                    for p in self.family.shape_parameters
                )
            )
        slope = np.exp(rest[0]) if self.free_slope else self.known_slope
        location: Values
        if self.free_location:
            z = rest[int(self.free_slope)]
            if self._located_by_level:
                z = kernel.inverse(np.exp(z - self.known_log_power))
            location = centre - z / slope
        else:
            location = self._location + self._intercept / slope
        log_power: Values = self.known_log_power
        if self.free_power:
            z = np.asarray(slope * (centre - location))
            log_power = coordinates[-1] - np.log(kernel.cumhaz(z))
        if not self.size:
            location = np.full(coordinates.shape[1:], location)
        return Distribution(kernel, slope, location, log_power)

    @quiet
    def coordinates(self, life: Distribution, centre: Array) -> Array:
        """The inverse of `distribution`."""
        rows = [self.family.role_values(life)[p.name] for p in self.free_shapes]
        if self.free_slope:
            rows.append(np.log(life.slope))
        if self.free_location and not self._located_by_level:
            rows.append(life.standardise(centre))
        if self.free_power or (self.free_location and self._located_by_level):
            rows.append(np.log(life.cumhaz_at_log(centre)))
        return np.array(np.broadcast_arrays(centre, *rows))[1:]

    def log_stretch(self, life: Distribution, centre: Array) -> Values:
        """ln |d(the free roles)/d(coordinates)|, with the intercept counted as a location."""
        if not self.free_location:
            return 0.0
        return -np.log(life.growth_at_log(centre) if self._located_by_level else life.slope)

    @quiet
    def jacobian(self, life: Distribution, centre: Array) -> Array:
        """d(slope, z(c), log_power)/d(coordinates), of shape (samples, 3, size)."""
        jacobian = np.zeros((len(centre), 3, self.size))
        if self.free_slope:
            jacobian[:, 0, 0] = life.slope
            if not self.free_location:
                jacobian[:, 1, 0] = life.slope * (centre - self._location)
        if self.free_location:
            jacobian[:, 1, int(self.free_slope)] = 1
        if self.free_power:
            cumhaz, log_hazard = self.kernel.cumhaz_and_log_hazard(life.standardise(centre))
            jacobian[:, 2] = -(np.exp(log_hazard) / cumhaz)[:, None] * jacobian[:, 1]
            jacobian[:, 2, -1] = 1
        return jacobian

    def role_gradients(self, life: Distribution, centre: Array) -> Array:
        """d(the free roles)/d(slope, z(c), log_power), of shape (samples, size, 3)."""
        gradients = np.zeros((len(centre), self.size, 3))
        for place, parameter in enumerate(self.free):
            gradient = gradients[:, place]
            match parameter.role:
                case "log_slope":
                    gradient[:, 0] = 1 / life.slope
                case "location":
                    gradient[:, 0] = (centre - life.location) / life.slope
                    gradient[:, 1] = -1 / life.slope
                case "intercept":
                    gradient[:, 0], gradient[:, 1] = centre, -1
                case "log_power":
                    gradient[:, 2] = 1
        return gradients
