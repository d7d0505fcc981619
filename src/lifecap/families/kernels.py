"""Standard distributions of log-lifetime, each given by its cumulative hazard G(z)."""

from abc import ABC, abstractmethod
from typing import ClassVar, Self

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, log1mexp, log1p

# exp(300) can still be squared, which the Hessian needs.
_LARGEST_EXPONENT = 300.0


class Kernel(ABC):
    """A distribution on the real line. Those in this file have no `shapes` of their own."""

    shapes: tuple[Values, ...] = ()
    # Whether it has `log_hazard_slopes`.
    is_analytic: ClassVar[bool] = True
    # Whether it is one curve, and gentle enough to be read from a table.
    is_tabulated: ClassVar[bool] = True
    # Roughly the spread of z among the failures of a censored test. It only speeds up fits.
    spread: ClassVar[float] = 1.0

    @property
    def tail_rate(self) -> Values:
        """The limit of G'(z) as z → ∞. It decides which moments of the lifetime exist."""
        return np.inf

    def with_shapes(self, shapes: tuple[Values, ...]) -> Self:
        return self

    @abstractmethod
    def cumhaz(self, z: Array) -> Array:
        """G(z) = −ln P(Z > z)."""

    @abstractmethod
    def inverse(self, cumhaz: Array) -> Array:
        """The z at which G(z) = cumhaz."""

    def cumhaz_and_log_hazard(self, z: Array) -> tuple[Array, Array]:
        """G(z) and ln G'(z), which share most of their work. Define this or `log_density`."""
        cumhaz = self.cumhaz(z)
        return cumhaz, self.log_density(z) + cumhaz

    def log_density(self, z: Array) -> Array:
        cumhaz, log_hazard = self.cumhaz_and_log_hazard(z)
        return log_hazard - cumhaz

    def log_hazard_slopes(self, z: Array, hazard: Array) -> tuple[Values, Values]:
        """The first two derivatives of ln G'(z), given G'(z)."""
        raise NotImplementedError(f"{type(self).__name__} has no analytic derivatives.")

    def log_moment(self, order: Values) -> Array | None:
        """ln E[exp(order·Z)] where that is finite, if it has a closed form."""
        return None


class SmallestExtremeValue(Kernel):
    """G(z) = exp(z)."""

    spread = 1.2

    def cumhaz(self, z: Array) -> Array:
        return np.exp(z)

    def inverse(self, cumhaz: Array) -> Array:
        return np.log(cumhaz)

    def cumhaz_and_log_hazard(self, z: Array) -> tuple[Array, Array]:
        return np.exp(z), z

    def log_hazard_slopes(self, z: Array, hazard: Array) -> tuple[float, float]:
        return 1.0, 0.0

    def log_moment(self, order: Values) -> Array:
        return special.gammaln(1 + order)


class LargestExtremeValue(Kernel):
    """G(z) = −ln(1 − exp(−exp(−z)))."""

    spread = 0.7
    tail_rate = 1.0

    def cumhaz(self, z: Array) -> Array:
        return self._cumhaz(z, np.exp(-z))

    def inverse(self, cumhaz: Array) -> Array:
        # z ↦ G(z) is its own inverse once exp(−z) stands for z.
        z = -np.log(-log1mexp(cumhaz))
        return np.where(cumhaz > 40, cumhaz, z) if np.max(cumhaz, initial=0) > 40 else z

    def cumhaz_and_log_hazard(self, z: Array) -> tuple[Array, Array]:
        inverse_time = np.exp(-z)
        cumhaz = self._cumhaz(z, inverse_time)
        log_hazard = cumhaz - z
        log_hazard -= np.minimum(inverse_time, np.exp(_LARGEST_EXPONENT))
        return cumhaz, log_hazard

    def log_hazard_slopes(self, z: Array, hazard: Array) -> tuple[Array, Array]:
        inverse_time = np.exp(np.minimum(-z, _LARGEST_EXPONENT))
        first = inverse_time - 1 + hazard
        return first, hazard * first - inverse_time

    def log_moment(self, order: Values) -> Array:
        return special.gammaln(1 - order)

    @staticmethod
    def _cumhaz(z: Array, inverse_time: Array) -> Array:
        # Unlike a minus sign, this cannot give −0, whose reciprocal is −∞.
        cumhaz = np.abs(log1mexp(inverse_time))
        # exp(−z) underflows long after G(z) has become z.
        return cumhaz if np.max(z, initial=0) <= 700 else np.where(z > 700, z, cumhaz)


class Logistic(Kernel):
    """G(z) = ln(1 + exp(z))."""

    spread = 1.3
    tail_rate = 1.0

    def cumhaz(self, z: Array) -> Array:
        # Several times faster than np.logaddexp, which is not vectorised.
        return np.maximum(z, 0) + log1p(np.exp(-np.abs(z)))

    def inverse(self, cumhaz: Array) -> Array:
        return cumhaz + log1mexp(cumhaz)

    def cumhaz_and_log_hazard(self, z: Array) -> tuple[Array, Array]:
        cumhaz = self.cumhaz(z)
        return cumhaz, z - cumhaz

    def log_hazard_slopes(self, z: Array, hazard: Array) -> tuple[Array, Array]:
        return 1 - hazard, hazard * (hazard - 1)

    def log_moment(self, order: Values) -> Array:
        return -np.log(np.sinc(order))


class Normal(Kernel):
    """G(z) = −ln Φ(−z)."""

    def cumhaz(self, z: Array) -> Array:
        return -special.log_ndtr(-z)

    def inverse(self, cumhaz: Array) -> Array:
        return -special.ndtri_exp(-cumhaz)

    def cumhaz_and_log_hazard(self, z: Array) -> tuple[Array, Array]:
        cumhaz = self.cumhaz(z)
        return cumhaz, cumhaz - 0.5 * (z * z + np.log(2 * np.pi))

    def log_hazard_slopes(self, z: Array, hazard: Array) -> tuple[Array, Array]:
        return hazard - z, hazard * (hazard - z) - 1

    def log_moment(self, order: Values) -> Array:
        return np.square(order) / 2


class DoubleExponential(Kernel):
    """G(z) = exp(exp(z)) − 1."""

    is_tabulated = False

    def cumhaz(self, z: Array) -> Array:
        return np.expm1(np.exp(z))

    def inverse(self, cumhaz: Array) -> Array:
        return np.log(np.log1p(cumhaz))

    def cumhaz_and_log_hazard(self, z: Array) -> tuple[Array, Array]:
        time = np.exp(z)
        return np.expm1(time), z + time

    def log_hazard_slopes(self, z: Array, hazard: Array) -> tuple[Array, Array]:
        time = np.exp(z)
        return 1 + time, time
