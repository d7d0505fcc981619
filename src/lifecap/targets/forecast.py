"""How many of a sample's survivors, and of units yet to be shipped, fail within a horizon.

This number is random even when the life is known, so its bounds are prediction bounds. It depends
on the sample's survivors as well as on the life, which is why it has no `value`.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.estimation.confidence import OPTIMISTIC, PESSIMISTIC
from lifecap.estimation.counts import Count
from lifecap.estimation.weighted import Weighted
from lifecap.models.family import FamilyFit
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model
from lifecap.samples.observations import Observations
from lifecap.targets.estimate import Estimate
from lifecap.targets.target import Target, listed

MAX_PERIODS = 120
# With no period given, a whole horizon up to the first is cut into ones, and others into tenths.
_MOST_BY_ONES, _DEFAULT_PERIODS = 60, 10
# Very many distinct ages are pooled, as coarsely as moves the expected count by under this share.
_POOLING_ERROR, _BINS = 1e-4, (32, 64, 128, 256, 512, 1024)


@dataclass(frozen=True)
class Cohorts:
    """So many `units` of each age, in arrays of shape (samples, cohorts).

    Units that are yet to be shipped have an age below 0.
    """

    ages: Array
    units: Array

    @quiet
    def chances(self, life: Any, cohort: int, times: Array) -> Array:
        """That a unit fails within each of `times` from now. The shape is (times, samples, any)."""
        ages = self.ages[:, cohort, None] + np.r_[0, times][:, None, None]
        cumhaz = np.where(ages > 0, life.cumhaz(ages), 0)
        # Where H has overflowed, the unit fails at once.
        return np.maximum(np.fmin(-np.expm1(cumhaz[0] - cumhaz[1:]), 1), 0)

    def counts(self, life: Any, ends: Array) -> tuple[list[Count], list[Count]]:
        """The failures up to each of `ends`, and those since the end before it."""
        totals = within = np.zeros(())
        for cohort in range(self.ages.shape[1]):
            chances, units = self.chances(life, cohort, ends), self.units[:, cohort, None]
            totals = totals + Count.sums(chances, units)
            if len(ends) > 1:
                within = within + Count.sums(np.diff(chances, axis=0, prepend=0).clip(0), units)
        within = within if len(ends) > 1 else totals
        return list(map(Count, *totals)), list(map(Count, *within))


@dataclass(frozen=True)
class FutureFailures(Target):
    """`ends` are those of the periods, from now. Each of `shipments` starts with its period."""

    ends: tuple[float, ...]
    shipments: tuple[float, ...]

    label = "Forecast"
    has_goal = takes_causes = False
    takes_any_truth = True

    @classmethod
    def checked(cls, horizon: Any, period: Any = None, shipments: Any = None) -> "FutureFailures":
        horizon = checks.positive("The horizon", horizon)
        if period is None:
            is_by_ones = shipments is not None or (horizon <= _MOST_BY_ONES and not horizon % 1)
            period = 1 if is_by_ones else horizon / _DEFAULT_PERIODS
        period = checks.positive("The period", period)
        if (ratio := horizon / period * (1 - 1e-9)) > MAX_PERIODS:
            raise LifecapError(
                f"A forecast has at most {MAX_PERIODS} periods, and a horizon of {horizon:g} holds "
                f"more periods of {period:g}. Give a longer period, or a shorter horizon."
            )
        count = max(math.ceil(ratio), 1)
        given = shipments if np.ndim(shipments) == 0 else list(shipments)
        shipped = [0.0] if given is None else listed("The shipments", given, _units)
        if len(shipped) not in (1, count):
            raise LifecapError(
                f"Give one number of shipments for all periods, or one for each of the {count}, "
                f"not {len(shipped)}."
            )
        ends = (*(float(f"{n * period:.13g}") for n in range(1, count)), horizon)
        return cls(ends, tuple(shipped * (count // len(shipped))))

    @classmethod
    def cases(
        cls, tests: Sequence[Any], horizon: Any = None, period: Any = None, shipments: Any = None
    ) -> dict[str, Any]:
        if horizon is None:
            raise LifecapError("The question forecast needs horizon.")
        horizons = listed("horizon", horizon, checks.positive)
        return {f"horizon {each:g}": cls.checked(each, period, shipments) for each in horizons}

    @property
    def starts(self) -> tuple[float, ...]:
        return (0.0, *self.ends[:-1])

    def value(self, lives: Sequence[Any]) -> Array:
        raise LifecapError("A forecast takes only the methods default and plug-in.")

    def cohorts(self, data: Observations) -> Cohorts:
        """The survivors, and then the shipments."""
        width = max(np.count_nonzero(data.survived, axis=1).max(), 1)
        alive = np.argsort(data.survived == 0, axis=1, kind="stable")[:, :width]
        log_age, units = (np.take_along_axis(a, alive, 1) for a in (data.log_time, data.survived))
        if not data.log_time.shape[1]:
            log_age = units = np.zeros((len(data), 1))
        later = np.array([np.negative(self.starts), self.shipments])
        later = np.repeat(later[:, None, later[1] > 0], len(data), axis=1)
        return Cohorts(np.hstack([np.exp(log_age), later[0]]), np.hstack([units, later[1]]))

    def confidence(self, lives: Sequence[FittedLife], model: Model, level: float) -> Estimate:
        return self._predicted(lives[0], self.ends[-1:], _mixed)[0]

    def plug_in(self, life: FittedLife) -> Estimate:
        """As if the best fit were the truth."""
        return self._predicted(life, self.ends[-1:], _plugged_in, only_best=True)[0]

    def by_period(self, life: FittedLife) -> list[tuple[Estimate, Estimate]]:
        """For each period, the failures up to its end, and those within it."""
        found = self._predicted(life, self.ends, _mixed)
        return list(zip(found[: len(self.ends)], found[len(self.ends) :], strict=True))

    def _predicted(
        self,
        life: FittedLife,
        ends: Sequence[float],
        predict: Callable[[FamilyFit, Cohorts, Array], list[Estimate]],
        only_best: bool = False,
    ) -> list[Estimate]:
        fits, are_best = zip(*life.fits(), strict=True)
        each = [
            [own.scattered(fit.rows) for own in predict(fit, self._pooled(fit), np.array(ends))]
            for fit in fits
        ]
        has_say = np.array(are_best) if only_best else np.array([fit.rows for fit in fits])
        return [_widest(own, np.array(are_best), has_say) for own in zip(*each, strict=True)]

    @quiet
    def _pooled(self, fit: FamilyFit) -> Cohorts:
        data, life = fit.confidence.data, fit.confidence.maxima.distribution
        if len(data) > 1 or np.count_nonzero(data.survived) <= 4 * _BINS[0]:
            return self.cohorts(data)
        times = np.array([[self.ends[0]], [self.ends[-1]]])

        def expected(own: Observations) -> Array:
            ages = np.exp(own.log_time[0])
            chances = np.fmin(-np.expm1(life.cumhaz(ages) - life.cumhaz(ages + times)), 1)
            return np.asarray(chances @ own.survived[0])

        # Tied ages are merged first, so that they count as one.
        log_age, place = np.unique(data.log_time[data.survived > 0], return_inverse=True)
        alive = Observations.build(
            (log_age, 0.0, np.bincount(place, data.survived[data.survived > 0]))
        )
        exact = expected(alive)
        for pooled in map(alive.with_pooled_survivors, _BINS):
            if np.allclose(expected(pooled), exact, rtol=_POOLING_ERROR):
                break
        return self.cohorts(pooled)


def _units(name: str, value: Any) -> float:
    return checks.whole(name, value, least=0, most=10**12)


def _fitted_counts(fit: FamilyFit, cohorts: Cohorts, ends: Array) -> list[Count]:
    """Without failures the estimated rate is 0, whatever stands in for the fit."""
    units = cohorts.units * _has_rate(fit)[:, None]
    life = fit.confidence.maxima.distribution[:, None]
    totals, within = Cohorts(cohorts.ages, units).counts(life, ends)
    return totals + within


def _has_rate(fit: FamilyFit) -> Array:
    return np.asarray((fit.confidence.data.failures > 0) | (fit.model.size == 0))


def _plugged_in(fit: FamilyFit, cohorts: Cohorts, ends: Array) -> list[Estimate]:
    units = cohorts.units.sum(axis=1)

    def predict(count: Count) -> Estimate:
        return Estimate(
            count.mean[:, 0],
            lambda level: count.quantile(1 - level, units),
            lambda level: count.quantile(level, units),
        )

    return list(map(predict, _fitted_counts(fit, cohorts, ends)))


def _mixed(fit: FamilyFit, cohorts: Cohorts, ends: Array) -> list[Estimate]:
    """Each draw's count, weighted as cautiously as for any other bound on that side."""
    best, worst = map(fit.confidence.weight, (OPTIMISTIC, PESSIMISTIC))
    units = cohorts.units.sum(axis=1)

    def predict(fitted: Count, drawn: Count) -> Estimate:
        return Estimate(
            fitted.mean[:, 0],
            cache(lambda level: drawn.quantile(1 - level, units, best) * _has_rate(fit)),
            cache(lambda level: drawn.quantile(level, units, worst)),
            # The errors of the bounds on the expected count, which chance only smooths.
            lambda level: (
                Weighted.sort(drawn.mean, best).quantile_error(1 - level),
                Weighted.sort(drawn.mean, worst).quantile_error(level),
            ),
        )

    totals, within = cohorts.counts(fit.confidence.draws.life, ends)
    return list(map(predict, _fitted_counts(fit, cohorts, ends), totals + within))


def _widest(each: Sequence[Any], are_best: Array, has_say: Array) -> Estimate:
    """The estimate of the family that fits best, between the most cautious bounds."""

    def among(values: list[Array], marks: Array = has_say) -> Array:
        return np.where(marks, values, np.nan)

    def errors(level: float) -> tuple[Array, Array]:
        low, high = np.fmax.reduce([own.errors(level) for own in each])
        return low, high

    return Estimate(
        np.fmax.reduce(among([own.value for own in each], are_best)),
        lambda level: np.fmin.reduce(among([own.lower(level) for own in each])),
        lambda level: np.fmax.reduce(among([own.upper(level) for own in each])),
        each[0].errors and errors,
    )
