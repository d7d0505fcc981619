"""A lifetime distribution, or an array of them, with all parameters known."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, blocks, quiet, spread
from lifecap.families.kernels import Kernel

# A trapezoid rule for integrals over H from 0 to ∞ whose integrand decays like exp(−H).
_STEP = 0.2
_PLACES = np.arange(-3, 5.1, _STEP)[:, None]
_LOG_NODES = _PLACES - np.exp(-_PLACES)
_LOG_WEIGHTS = _LOG_NODES + np.log(_STEP * (1 + np.exp(-_PLACES)))


@dataclass(frozen=True)
class Distribution:
    """H(x) = exp(log_power) · G(slope · (ln x − location)), with G from `kernel`.

    The three fields and the kernel's shapes broadcast against each other and against the methods'
    arguments.
    """

    kernel: Kernel
    slope: Values
    location: Values
    log_power: Values = 0.0

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast(self.slope, self.location, self.log_power, *self.kernel.shapes).shape

    @property
    def has_unit_power(self) -> bool:
        return not getattr(self.log_power, "ndim", 0) and bool(self.log_power == 0)

    def __getitem__(self, index: Any) -> "Distribution":
        """Index the array of distributions. Scalar fields stay scalar."""
        shape = self.shape
        return self._map(lambda f: spread(f, shape)[index] if np.ndim(f) else f)

    def flattened(self, shape: tuple[int, ...]) -> "Distribution":
        """The distributions broadcast to `shape`, in one row."""
        return self._map(lambda field: spread(field, shape).ravel())

    def _map(self, change: Callable[[Values], Values]) -> "Distribution":
        kernel = self.kernel.with_shapes(tuple(map(change, self.kernel.shapes)))
        log_power = 0.0 if self.has_unit_power else change(self.log_power)
        return Distribution(kernel, change(self.slope), change(self.location), log_power)

    def standardise(self, log_time: Values) -> Array:
        return np.asarray(self.slope * np.subtract(log_time, self.location))

    @quiet
    def cumhaz_at_log(self, log_time: Values) -> Array:
        cumhaz = self.kernel.cumhaz(self.standardise(log_time))
        return cumhaz if self.has_unit_power else np.exp(self.log_power) * cumhaz

    @quiet
    def growth_at_log(self, log_time: Values) -> Array:
        """d ln H/d ln x: the shape of the Weibull distribution that touches this one there."""
        cumhaz, log_hazard = self.kernel.cumhaz_and_log_hazard(self.standardise(log_time))
        return self.slope * np.exp(log_hazard) / cumhaz

    @quiet
    def log_time_at(self, cumhaz: Values) -> Array:
        """The logarithm of the time at which the cumulative hazard reaches `cumhaz`."""
        reduced = np.asarray(cumhaz if self.has_unit_power else cumhaz * np.exp(-self.log_power))
        return np.asarray(self.kernel.inverse(reduced) / self.slope + self.location)

    @quiet
    def cumhaz(self, time: Values) -> Array:
        return self.cumhaz_at_log(np.log(time))

    def survival(self, time: Values) -> Array:
        return np.exp(-self.cumhaz(time))

    def cdf(self, time: Values) -> Array:
        return -np.expm1(-self.cumhaz(time))

    @quiet
    def quantile(self, probability: Values) -> Array:
        return np.exp(self.log_time_at(-np.log1p(np.negative(probability))))

    # SciPy's names.
    sf, ppf = survival, quantile

    @quiet
    def hazard(self, time: Values) -> Array:
        _, log_hazard = self.kernel.cumhaz_and_log_hazard(self.standardise(np.log(time)))
        return np.exp(log_hazard + self.log_power) * self.slope / time

    def density(self, time: Values) -> Array:
        return self.hazard(time) * self.survival(time)

    @property
    def tail_index(self) -> Array:
        """The moments below this order exist."""
        return np.asarray(self.kernel.tail_rate * self.slope * np.exp(self.log_power))

    @quiet
    def mean(self) -> Array:
        """The mean life; infinite where the tail is too heavy for one."""
        return np.exp(self.log_mean())

    @quiet
    def log_mean(self) -> Array:
        """The logarithm of `mean`, quick enough for arrays of draws."""
        moment = self.kernel.log_moment(1 / self.slope) if self.has_unit_power else None
        if moment is not None:
            return np.where(self.tail_index > 1, moment + self.location, np.inf)
        lives = self.flattened(self.shape)
        result = np.full(lives.shape, np.inf)
        # A heavy tail makes the integrand decay more slowly, so the rule is stretched to match.
        stretch = np.broadcast_to(-np.log1p(-1 / lives.tail_index), lives.shape)
        finite = np.flatnonzero(stretch < np.inf)
        for block in blocks(len(finite), len(_PLACES)):
            rows = finite[block]
            cumhaz = np.exp(_LOG_NODES + stretch[rows])
            terms = np.fmax(lives[rows].log_time_at(cumhaz) - cumhaz + _LOG_WEIGHTS, -np.inf)
            top = terms.max(axis=0)
            result[rows] = np.log(np.exp(terms - top).sum(axis=0)) + top + stretch[rows]
        return result.reshape(self.shape)

    @quiet
    def mean_and_sd(self) -> tuple[float, float] | None:
        """The moments of a single distribution, or None if its variance is not finite."""
        if self.tail_index <= 2:
            return None
        # In ln H the integrands are smooth and decay fast, which suits the trapezoid rule.
        # Logarithms keep tails that barely have a variance from overflowing.
        step = 0.05
        log_cumhaz = np.arange(-45, 25, step)
        log_weight = log_cumhaz - np.exp(log_cumhaz) + np.log(step)
        log_time = self.log_time_at(np.exp(log_cumhaz))
        log_mean = special.logsumexp(log_time + log_weight)
        excess = log_time - log_mean
        log_deviation = np.maximum(excess, 0) + np.log(-np.expm1(-np.abs(excess)))
        log_sd = log_mean + special.logsumexp(2 * log_deviation + log_weight) / 2
        mean, sd = float(np.exp(log_mean)), float(np.exp(log_sd))
        return (mean, sd) if np.isfinite(mean) and 0 < sd < np.inf else None
