"""What a fit says about one life, whatever it assumes. A sample without an answer gets NaN."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.errors import LifecapError
from lifecap.estimation.confidence import Bounds
from lifecap.families.distribution import Distribution
from lifecap.models.beta_product import RiskTable
from lifecap.models.envelope import Envelope

Quantity = Callable[[Distribution], Array]

# A bound further than this many e-folds from where the search began counts as 0 or infinity.
_FURTHEST = 200.0
_MOST_STEPS = 80
# The tolerance of a search in log-time along a curve that has no Monte Carlo error.
EXACT = 1e-9


class FittedLife(ABC):
    """One life's confidence distribution, for each sample of a batch.

    A log-limit is one for all samples, or one for each.
    """

    name = ""
    is_one_family = False
    # A counted life has a `table`. Its bounds move in steps, unless it `is_joined`.
    is_counted = is_joined = False
    table: RiskTable | None = None
    answered: Array
    # Where searches for a time begin, and how closely they close in on a jump.
    centre: Array
    time_tolerance = 1e-3

    @abstractmethod
    def estimate(self, log_limit: Values) -> Array:
        """The estimate of H at the limit."""

    @abstractmethod
    def upper_hazard(self, log_limit: Values) -> Envelope:
        """The distribution of H that gives its upper bounds, and p-values."""

    @abstractmethod
    def lower_hazard(self, log_limit: Values, level: float) -> Array:
        """The lower bound on H."""

    def at_age(self, age: float) -> "FittedLife":
        """The remaining life of the units that have reached an age."""
        if not age:
            return self
        if age not in self._ages:
            self._ages[age] = self._remaining(age)
        return self._ages[age]

    @cached_property
    def _ages(self) -> dict[float, "FittedLife"]:
        return {}

    @abstractmethod
    def _remaining(self, age: float) -> "FittedLife": ...

    def extrapolates(self, log_limit: Values, level: float) -> Array:
        """Whether the upper bound on H gains from an assumption before the first failure."""
        return np.zeros(len(self.answered), dtype=bool)

    def fits(self) -> Sequence[tuple[Any, Array]]:
        """The fit of each family that has a say, with the samples in which it fits best."""
        return ()

    def candidates(self) -> Sequence["FittedLife"]:
        """For a batch of one: the fits among which a bound is the most cautious, the best first."""
        return [fit for fit, _ in sorted(self.fits(), key=lambda pair: ~pair[1][0])] or [self]

    def quantity(self, of: Quantity, level: float) -> Bounds:
        """Any function of the distribution."""
        raise LifecapError("That needs a family, or data to which one can be fitted.")

    def mean(self, level: float) -> Bounds:
        """Infinity stands for a mean that does not exist."""
        return self.quantity(lambda life: life.log_mean(), level).exp()

    def percentile(self, share: float, level: float) -> Bounds:
        """The time by which `share` of the units fail: where the bounds on H reach that share."""
        # A count can stay at exactly this share between two failures. Aim below, to get the first.
        estimate = self._passing(self.estimate, share * (1 - EXACT / 10), self.centre, EXACT)
        earliest = self._earliest(share, level)
        lower, _ = self.log_time_at(
            lambda y: self.upper_hazard(np.maximum(y, earliest)).quantile(level), share, estimate
        )
        upper = self._passing(lambda y: self.lower_hazard(y, level), share, estimate)
        errors = np.zeros(len(lower))
        if len(lower) == 1 and np.isfinite(lower[0]):
            errors += self._error_in_log_time(lower, level)
        return Bounds(estimate, lower, upper, errors, errors).exp()

    def log_time_at(
        self, cumhaz: Callable[[Array], Array], share: float, start: Array, tolerance: float = 0.0
    ) -> tuple[Array, Array]:
        """Log-times just before and after `share` of the units have failed by a curve of H."""
        start = np.where(self.answered, np.where(np.isfinite(start), start, self.centre), np.nan)
        return _crossing(cumhaz, -np.log1p(-share), start, tolerance or self.time_tolerance)

    def _earliest(self, share: float, level: float) -> Values:
        """A log-time that the lower bound on a percentile is known to exceed."""
        return -np.inf

    def _passing(
        self, cumhaz: Callable[[Array], Array], share: float, start: Array, tolerance: float = 0.0
    ) -> Array:
        """The first log-time by which the estimate of H, or its lower bound, has passed a share."""
        return self.log_time_at(cumhaz, share, start, tolerance)[1]

    @quiet
    def _error_in_log_time(self, log_time: Array, level: float) -> float:
        """The error of the bound on H, over the slope of that bound."""
        worst, step = self.upper_hazard(log_time), 0.05
        if not (error := worst.quantile_error(level) / worst.quantile(level))[0] > 0:
            return 0.0
        slope = (
            np.log(worst.quantile(level) / self.upper_hazard(log_time - step).quantile(level))
            / step
        )
        return float(np.nan_to_num((error / slope)[0], posinf=0))


@quiet
def _crossing(
    curve: Callable[[Array], Array], cumhaz: float, start: Array, tolerance: float
) -> tuple[Array, Array]:
    """Log-times just before and after a rising curve passes `cumhaz`. The curve may jump."""
    early, late = np.full(len(start), -np.inf), np.full(len(start), np.inf)
    below, above = early.copy(), late.copy()
    active, trial = np.isfinite(start), np.nan_to_num(start)
    for step in range(_MOST_STEPS):
        # A bound that does not exist is no support, so NaN counts as too high.
        gap = np.log(curve(trial) / cumhaz)
        is_early, is_hit = gap <= 0, active & (np.abs(gap) < tolerance / 100)
        early = np.where(is_hit | (active & is_early), trial, early)
        late = np.where(is_hit | (active & ~is_early), trial, late)
        below, above = np.where(is_early, gap, below), np.where(is_early, above, gap)
        active &= (late - early > tolerance) & (np.abs(trial - start) < _FURTHEST)
        if not active.any():
            break
        # ln H is nearly straight in ln t. Every third step halves, which closes in on a jump.
        part = np.nan_to_num(below / (below - above), nan=0.5)
        part = np.where((step % 3 == 2) | (part <= 0) | (part >= 1), 0.5, part.clip(0.01, 0.99))
        outward = trial + np.where(is_early, 0.5, -0.5) * 2**step
        moved = np.where(np.isfinite(late - early), early + part * (late - early), outward)
        trial = np.where(active, moved, trial)
    early, late = np.where(late == np.inf, late, early), np.where(early == -np.inf, early, late)
    return np.where(np.isnan(start), np.nan, early), np.where(np.isnan(start), np.nan, late)
