"""The remaining life of units that have reached an age."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lifecap.arrays import Array, Values, quiet

# The mean is a sum over these values of ln H, by the trapezoid rule.
_LOG_CUMHAZ, _STEP = np.linspace(-14, 4, 55, retstep=True)


@dataclass(frozen=True)
class Remaining:
    """Times count from `age`. `life` may be an array of distributions."""

    life: Any
    age: float

    @property
    def shape(self) -> tuple[int, ...]:
        return self.life.shape

    @quiet
    def cumhaz_at_log(self, log_time: Values) -> Array:
        later = self.life.cumhaz_at_log(np.logaddexp(np.log(self.age), log_time))
        # Where no unit can reach the age, none lasts any longer.
        return np.maximum(np.fmin(later - self._spent, np.inf), 0)

    @quiet
    def log_time_at(self, cumhaz: Values) -> Array:
        later = self.life.log_time_at(self._spent + cumhaz)
        return later + np.log(np.fmax(-np.expm1(np.log(self.age) - later), 0))

    @quiet
    def log_mean(self) -> Array:
        tail = getattr(self.life, "tail_index", np.inf)
        # A heavy tail makes the integrand decay more slowly, so the rule is stretched to match.
        total, stretch = np.full(np.shape(self._spent), -np.inf), -np.log1p(-1 / tail)
        for node in _LOG_CUMHAZ:
            cumhaz = np.exp(node + stretch)
            term = self.log_time_at(cumhaz) - cumhaz + node + stretch
            total = np.logaddexp(total, np.fmax(term, -np.inf))
        return np.where(tail > 1, total + np.log(_STEP), np.inf)

    @property
    def _spent(self) -> Array:
        return self.life.cumhaz_at_log(np.log(self.age))


def remaining(life: Any, age: float) -> Any:
    return Remaining(life, age) if age else life
