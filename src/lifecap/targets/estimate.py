"""What a method makes of a target, for each sample of a batch. A sample without one gets NaN."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, quiet, scatter
from lifecap.estimation.confidence import Bounds
from lifecap.models.envelope import share_by_search
from lifecap.notices import Notice

AtLevel = Callable[[float], Array]
Increasing = Callable[[Any], Any]


@dataclass(frozen=True)
class Remarks:
    """What a method has to tell about a batch of one.

    `lives` are the distributions behind the estimate, if they are not those of maximum likelihood.
    `details` are the method's own fields of a result.
    """

    description: Notice | None = None
    warnings: Sequence[Notice] = ()
    lives: Sequence[Any] = ()
    details: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Estimate:
    """`lower` and `upper` give one-sided bounds at a level. A method may lack either.

    `errors` gives their Monte Carlo standard errors. `interval` is for a two-sided interval that is
    not equal-tailed. `p_value` is the method's own test that the truth is at most a goal. `real` is
    the same estimate on the target's real scale, where it was found there; it keeps the digits of
    a probability near 1. `remarks` takes the level and the goal, and may raise FitError.
    """

    value: Array
    lower: AtLevel | None = None
    upper: AtLevel | None = None
    errors: Callable[[float], tuple[Array, Array]] | None = None
    interval: Callable[[float], tuple[Array, Array]] | None = None
    p_value: AtLevel | None = None
    standard_error: Callable[[], Array] | None = None
    real: "Estimate | None" = None
    remarks: Callable[[float, float | None], Remarks] = lambda level, goal: Remarks()

    @classmethod
    def of_draws(cls, value: Array, low: Any, high: Any = None) -> "Estimate":
        """From the distribution behind the lower bound, and that behind the upper if it differs."""
        high = high or low
        return cls(
            value,
            lambda level: low.quantile(1 - level),
            high.quantile,
            lambda level: (low.quantile_error(1 - level), high.quantile_error(level)),
        )

    @classmethod
    def of_bounds(cls, at_level: Callable[[float], Bounds], level: float) -> "Estimate":
        """The estimate is the same at any level, so it is read at the one that will be needed."""
        bounds = cache(at_level)
        return cls(
            bounds(level).estimate,
            lambda level: bounds(level).lower,
            lambda level: bounds(level).upper,
            lambda level: (bounds(level).lower_error, bounds(level).upper_error),
        )

    @classmethod
    def normal(cls, value: Array, error: Array) -> "Estimate":
        return cls(
            value,
            lambda level: value - special.ndtri(level) * error,
            lambda level: value + special.ndtri(level) * error,
            standard_error=lambda: error,
        )

    def ends(self, level: float) -> tuple[Array, Array] | None:
        """The two-sided interval."""
        if self.interval:
            return self.interval(level)
        if not (self.lower and self.upper):
            return None
        return self.lower((1 + level) / 2), self.upper((1 + level) / 2)

    def test(self, goal: float) -> Array | None:
        """The p-value. By default, one less the level at which the lower bound is the goal."""
        if self.p_value or not (lower := self.lower):
            return self.p_value(goal) if self.p_value else None
        assert len(self.value) == 1
        return 1 - share_by_search(lambda p: lower(1 - p[0, 0])[:, None], goal, 1)

    def mapped(self, change: Increasing) -> "Estimate":
        """The estimate of an increasing function of the target."""
        lower, upper, errors = self.lower, self.upper, self.errors

        @quiet
        def moved(error: Array, at: Values) -> Array:
            return np.nan_to_num(error * (change(at + 1e-6) - change(at - 1e-6)) / 2e-6, nan=0)

        def moved_errors(level: float) -> tuple[Array, Array]:
            assert errors and lower and upper
            low, high = errors(level)
            return moved(low, lower(level)), moved(high, upper(level))

        return replace(
            self._each(quiet(change)),
            errors=errors and moved_errors,
            p_value=None,
            standard_error=None,
            real=self,
        )

    def scattered(self, rows: Array) -> "Estimate":
        """Laid out over a batch of which this holds the marked rows."""
        if rows.all():
            return self
        return self._each(lambda values: scatter(values, rows))

    def _each(self, change: Increasing) -> "Estimate":
        def after(function: Any) -> Any:
            return function and (lambda *given: change(function(*given)))

        def after_both(function: Any) -> Any:
            return function and (lambda level: tuple(map(change, function(level))))

        return Estimate(
            change(self.value),
            after(self.lower),
            after(self.upper),
            after_both(self.errors),
            after_both(self.interval),
            after(self.p_value),
            after(self.standard_error),
            self.real and self.real._each(change),
            self.remarks,
        )
