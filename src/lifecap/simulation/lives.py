"""True lives that belong to no family: normal, with an onset, with weak units, or with causes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, quiet
from lifecap.families.competing import Competing
from lifecap.families.distribution import Distribution

# The table of the inverse spans these cumulative hazards, in steps of 0.004 in their logarithm.
_CUMHAZ = np.exp(np.linspace(-36, 4, 10_001))


class TrueLife:
    """What designs need of a life, from its cumulative hazard."""

    def cumhaz_at_log(self, log_time: Values) -> Array:
        raise NotImplementedError

    def _log_times(self) -> Array:
        """Log-times close enough together wherever the hazard changes."""
        raise NotImplementedError

    @quiet
    def cumhaz(self, time: Values) -> Array:
        return self.cumhaz_at_log(np.log(time))

    def cdf(self, time: Values) -> Array:
        return -np.expm1(-self.cumhaz(time))

    def quantile(self, probability: Values) -> Array:
        return np.exp(self.log_time_at(-np.log1p(np.negative(probability))))

    @quiet
    def log_time_at(self, cumhaz: Values) -> Array:
        return np.asarray(np.interp(np.log(cumhaz), *self._inverse))

    @cached_property
    @quiet
    def _inverse(self) -> tuple[Array, Array]:
        log_time = np.unique(self._log_times())
        log_cumhaz = np.log(self.cumhaz_at_log(log_time))
        known = np.isfinite(log_cumhaz) & np.isfinite(log_time)
        return log_cumhaz[known], log_time[known]


@dataclass(frozen=True)
class NormalLife(TrueLife):
    """A normal distribution, without its part below 0."""

    mean: float
    sd: float

    def cumhaz_at_log(self, log_time: Values) -> Array:
        above = special.log_ndtr((self.mean - np.exp(log_time)) / self.sd)
        return special.log_ndtr(self.mean / self.sd) - above

    def _log_times(self) -> Array:
        late = self.mean + self.sd * np.linspace(-8, 9, 5001)
        return np.log(np.r_[np.geomspace(1e-9, 1, 5001) * self.mean, late[late > 0]])


@dataclass(frozen=True)
class WithOnset(TrueLife):
    """No unit fails before the time `onset`, at which the life `after` begins."""

    after: Distribution
    onset: float

    @quiet
    def cumhaz_at_log(self, log_time: Values) -> Array:
        return self.after.cumhaz(np.maximum(np.exp(log_time) - self.onset, 0))

    def log_time_at(self, cumhaz: Values) -> Array:
        return np.logaddexp(np.log(self.onset), self.after.log_time_at(cumhaz))


@dataclass(frozen=True)
class WithWeakUnits(TrueLife):
    """A `share` of the units last only `factor` times as long as the sound ones."""

    sound: Distribution
    share: float
    factor: float

    @quiet
    def cumhaz_at_log(self, log_time: Values) -> Array:
        sound = self.sound.cumhaz_at_log(log_time)
        weak = self.sound.cumhaz_at_log(log_time - np.log(self.factor))
        return sound - np.log1p(self.share * np.expm1(np.fmin(sound - weak, 0)))

    def _log_times(self) -> Array:
        return self.sound.log_time_at(_CUMHAZ) + np.log([1.0, self.factor])[:, None]


@dataclass(frozen=True)
class FirstOf(TrueLife):
    """Competing causes, with an inverse that is quick enough to draw from."""

    causes: Sequence[Distribution]

    @property
    def exact(self) -> Competing:
        return Competing(self.causes)

    def cumhaz_at_log(self, log_time: Values) -> Array:
        return self.exact.cumhaz_at_log(log_time)

    def _log_times(self) -> Array:
        return np.array([cause.log_time_at(_CUMHAZ) for cause in self.causes])
