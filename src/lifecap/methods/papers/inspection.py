"""Wu and Yeh: the normal test of the index from inspection data, for H = θ·g with g known."""

from dataclasses import dataclass, field

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, quiet


def component_index(overall_index: Values, components: int) -> Values:
    """The index that each of several equally good components needs."""
    return (overall_index + components - 1) / components


def component_level(alpha: float, components: int) -> float:
    """The paper's level for each component. It gives alpha only if all sit on the boundary."""
    return float(alpha ** (1 / components))


@quiet
def is_estimate_below(theta: float, times: Array, failures: Array, removed: Array) -> Array:
    """Whether each sample's ML estimate is below `theta`, given the transformed `times`.

    The log-likelihood is concave, so its slope at `theta` tells that without a fit.
    """
    length = np.diff(times, prepend=0)
    each_failure = np.where(length > 0, length / np.expm1(theta * length), 0) - (times - length)
    return (failures @ each_failure < removed @ times) & (theta > 0)


@dataclass(frozen=True)
class InspectionTest:
    """The test for `units` units, inspected at the transformed times g(tⱼ) along the last axis.

    `as_published` adds the stray factor (1 − qⱼ) with which the paper's tables were computed.
    """

    transformed_times: Array
    removal: Values
    units: Values
    as_published: bool = False
    _upper: dict[float, Array] = field(default_factory=dict, init=False, repr=False)

    @quiet
    def information(self, theta: Values) -> Array:
        length = np.diff(self.transformed_times, prepend=0)
        rate = np.asarray(theta)[..., None]
        stay = np.exp(-rate * length)
        kept = stay * (1 - self.removal)
        reached = np.cumprod(np.concatenate([np.ones_like(kept[..., :1]), kept[..., :-1]], -1), -1)
        # An interval of no length on the transformed scale carries no information.
        terms = np.where(length > 0, length**2 / np.expm1(rate * length), 0) * reached
        return self.units * (terms * stay if self.as_published else terms).sum(axis=-1)

    @quiet
    def standard_error(self, theta: Values) -> Array:
        return 1 / np.sqrt(self.information(theta))

    def critical_theta(self, null_theta: Values, level: float) -> Array:
        """The test rejects when the estimate is below this. At 0 or less it never can."""
        return null_theta + special.ndtri(level) * self.standard_error(null_theta)

    def power(self, null_theta: Values, true_theta: Values, level: float) -> Array:
        margin = self.critical_theta(null_theta, level) - true_theta
        return special.ndtr(margin / self.standard_error(true_theta))

    @quiet
    def p_value(self, estimate: Array, null_theta: Values) -> Array:
        return special.ndtr((estimate - null_theta) * np.sqrt(self.information(null_theta)))

    @quiet
    def upper_theta(self, level: float) -> Array:
        """For an estimate of 1: the smallest θ that is rejected, or infinity if none is."""
        if level in self._upper:
            return self._upper[level]
        low, high = np.ones(self.transformed_times.shape[:-1]), np.array(np.inf)
        for theta in 1.15 ** np.arange(1, 50):
            high = np.where(np.isinf(high) & (self.critical_theta(theta, level) > 1), theta, high)
            low = np.where(np.isinf(high), theta, low)
            if np.isfinite(high).all():
                break
        for _ in range(36):
            middle = (low + high) / 2
            rejects = self.critical_theta(middle, level) > 1
            low, high = np.where(rejects, low, middle), np.where(rejects, middle, high)
        return self._upper.setdefault(level, high)


def overall_power(
    test: InspectionTest,
    components: int,
    limit: float,
    target: float,
    true_index: Values,
    alpha: float,
) -> Array:
    """The asymptotic chance that all of several like components pass."""
    null_theta = (1 - component_index(target, components)) / limit
    true_theta = (1 - component_index(true_index, components)) / limit
    return test.power(null_theta, true_theta, component_level(alpha, components)) ** components
