"""Lets a fit be called like a frozen SciPy distribution."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifecap.arrays import Array
from lifecap.errors import LifecapError


class CallableLife:
    """Each method takes a number or an array, in the data's unit of time."""

    @property
    def life(self) -> Any:
        """The fitted distribution."""
        raise NotImplementedError

    def sf(self, time: ArrayLike) -> Any:
        """The share of units that outlive `time`."""
        return np.exp(-self.life.cumhaz(_times(time)))[()]

    def cdf(self, time: ArrayLike) -> Any:
        """The share of units that fail by `time`."""
        return -np.expm1(-self.life.cumhaz(_times(time)))[()]

    def hazard(self, time: ArrayLike) -> Any:
        """The failure rate of the units alive at `time`."""
        times = _times(time)
        if not ((times > 0) & (times < np.inf)).all():
            raise LifecapError("The hazard needs finite times above 0.")
        return np.asarray(self.life.hazard(times))[()]

    def ppf(self, share: ArrayLike) -> Any:
        """The time by which `share` of the units fail."""
        shares = np.asarray(share, dtype=float)
        if not ((shares >= 0) & (shares <= 1)).all():
            raise LifecapError("A share must lie from 0 to 1. For B10 life, write 0.1.")
        return np.asarray(self.life.quantile(shares))[()]

    def mean(self) -> float:
        """The mean life; infinity if the tail is too heavy for one."""
        return float(self.life.mean())


def _times(time: ArrayLike) -> Array:
    times = np.asarray(time, dtype=float)
    if np.isnan(times).any():
        raise LifecapError("A time must be a number, not NaN.")
    return np.maximum(times, 0)
