"""The confidence distribution of a regression, and the life that it gives under one condition.

The prior is flat in the slopes. With that of one sample it is the right Haar prior, so bounds are
exact for a log-location-scale family if every level was stopped at a failure.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, Rows, quiet, scatter
from lifecap.estimation.confidence import (
    CENTRAL,
    OPTIMISTIC,
    PESSIMISTIC,
    Bounds,
    ConfidenceDistribution,
)
from lifecap.estimation.importance import LARGE_SAMPLE, Draws
from lifecap.estimation.kernel_table import log_likelihood_of_draws
from lifecap.estimation.matrices import invert
from lifecap.estimation.priors import MatchingPrior, log_weight_of_failures
from lifecap.estimation.sampler import importance_sample, normal_sample
from lifecap.estimation.weighted import Weighted, normalise
from lifecap.families.distribution import Distribution
from lifecap.regression.levels import Levels, scaled
from lifecap.regression.maximum import Regression
from lifecap.regression.surface import Plane
from lifecap.samples.observations import Observations


class RegressionConfidence:
    """Weighted draws for the tests of a batch that have a fit. `answered` marks those."""

    def __init__(self, fits: Regression, draws: int, rng: np.random.Generator) -> None:
        self.answered, self.size, self.rng = fits.converged, draws, rng
        self.estimates = fits if self.answered.all() else fits[self.answered]

    @cached_property
    @quiet
    def fit(self) -> Regression:
        """The estimates, seen from where the data pin down H best. `points` are in these terms."""
        fit = self.estimates
        if len(fit.levels) == 1:
            fit = replace(fit, levels=Levels([data.for_draws() for data in fit.levels.each]))
        levels = fit.levels
        log_time, failed, leaving = levels.pieces.as_points
        lives = levels.lives(fit.middle_life, fit.log_scales(fit.covariates)[:, levels.level])
        exposure = leaving * np.fmin(lives[:, None].cumhaz_at_log(log_time), 50)
        # A trace of the failures keeps every axis spanned.
        return fit.seen_from(Plane.through(levels, fit.covariates, exposure + failed / 100))

    @property
    def points(self) -> Array:
        return self._drawn[0]

    def weight(self, against: Array, caution: float) -> Array:
        """Weights for bounds on `against` @ (ln life at covariates 0, slopes).

        When the clock stops a test, a bound must allow for one more failure on its cautious side.
        That lies at the levels whose failures lower the quantity with a `caution` of 1, and at
        those whose failures raise it with 0.
        """
        log_weight = self._drawn[1]
        if not self.fit.levels.failure_censored:
            lowering, raising = (self._one_more(sign * against) for sign in (1, -1))
            log_weight = log_weight + caution * lowering + (1 - caution) * raising
        return normalise(log_weight)

    @property
    def plain_weight(self) -> Array:
        """Without any allowance for further failures."""
        return normalise(self._drawn[1])

    @quiet
    def contrast(self, change: Array, level: float, weight: Array | None = None) -> Bounds:
        """One-sided bounds on change @ slopes, laid out over the whole batch."""
        if not self.answered.any():
            return Bounds(*np.full((5, len(self.answered)), np.nan))
        values, against = change @ self.fit.slopes_at(self.points), np.r_[0, change]
        low, high = (
            Weighted.sort(values, self.weight(against, caution) if weight is None else weight)
            for caution in (PESSIMISTIC, OPTIMISTIC)
        )
        parts = self.estimates.slopes @ change, low.quantile(1 - level), high.quantile(level)
        errors = low.quantile_error(1 - level), high.quantile_error(level)
        return Bounds(*(scatter(part, self.answered) for part in (*parts, *errors)))

    def at(self, place: Array) -> "ConfidenceAt":
        """What the tests say about the life under one row of covariates."""
        fit = self.estimates
        pooled = fit.levels.pooled(fit.slopes @ (fit.covariates - place).T)
        maxima = fit.maxima_at(place)
        return ConfidenceAt(pooled, maxima, self.answered, self.size, self.rng, self, place)

    @cached_property
    @quiet
    def _drawn(self) -> tuple[Array, Array]:
        fit = self.fit
        peak, covariance, pieces = (
            fit.peaks.point,
            fit.peaks.covariance,
            self.estimates.levels.pieces,
        )
        first = slice(len(self.estimates.levels.level))
        rows = np.count_nonzero(pieces.failed[first]) + np.count_nonzero(pieces.count[first])
        if rows > LARGE_SAMPLE or not len(covariance):
            points = normal_sample(peak, covariance, self.size, self.rng)
            return points, np.zeros(points.shape[1:])
        matching, returned = MatchingPrior(fit.model), self._returned_freedom()

        def log_density(rows: Rows, points: Array) -> Array:
            data, life = self._pooled[rows], fit.surface.life(points, rows)
            centre = fit.plane.centre[rows]
            density = fit.surface.log_likelihood(rows, points, log_likelihood_of_draws)
            density += matching(data, life, centre) - fit.covariates.shape[1] * np.log(life.slope)
            if fit.model.size > 1 and not data.failure_censored:
                density += returned[rows, None] * np.log(life.growth_at_log(centre[:, None]))
            # Half a failure at the middle moves the draws to where the weights will look.
            return density + log_weight_of_failures(data, life, centre, CENTRAL)

        points, log_weight = importance_sample(log_density, peak, covariance, self.size, self.rng)
        life = fit.surface.life(points)
        log_weight -= log_weight_of_failures(self._pooled, life, fit.plane.centre, CENTRAL)
        return points, np.fmax(log_weight, -np.inf)

    @cached_property
    def _lives(self) -> Distribution:
        return self.fit.surface.life(self.points)

    @cached_property
    def _pooled(self) -> Observations:
        """All units, moved along the plane to its middle."""
        return self.fit.levels.pooled(np.vecdot(self._places, self.fit.plane.rise[:, None]))

    @cached_property
    def _places(self) -> Array:
        return self.fit.plane.standardise(self.fit.covariates)

    @cached_property
    def _shares(self) -> Array:
        """Each level's share of the information."""
        expected = np.minimum(self.fit.expected_failures, self.fit.levels.units)
        expected = expected + self.fit.levels.failures / 100
        return expected / expected.sum(axis=1, keepdims=True)

    @cached_property
    def _influence(self) -> tuple[Array, Array]:
        """The levels as rows of (1, place), and those times the inverse information."""
        design = np.concatenate([np.ones((*self._shares.shape, 1)), self._places], axis=2)
        return design, design @ invert((design.mT * self._shares[:, None]) @ design)[0]

    def _returned_freedom(self) -> Array:
        """For the slopes, what the prior of one sample returns to the shape for its scale.

        A level stopped by the clock spends no failure on setting its end.
        """
        levels, slopes = self.fit.levels, self.fit.covariates.shape[1]
        leverage = self._shares * (np.vecdot(*self._influence) - 1)
        censored = np.vecdot(leverage, 1 - levels.failures / levels.units)
        return np.maximum(
            censored, np.minimum(slopes + 2 - self._pooled.bracketed_failures, slopes)
        )

    @quiet
    def _one_more(self, against: Array) -> Array:
        """The log-weight of a failure among the levels that lower a quantity, if there are any.

        It is shared out as they share in the quantity's variance.
        """
        plane = self.fit.plane
        along = ((against[1:] - against[0] * plane.middle)[:, None] @ plane.axes)[:, 0]
        target = np.c_[np.full(len(along), against[0]), along]
        pull = np.vecdot(self._influence[1], target[:, None])
        part = self._shares * np.where(pull > 1e-9 * np.abs(pull).max(axis=1)[:, None], pull**2, 0)
        total = part.sum(axis=1, keepdims=True)
        place = np.nan_to_num(part / total)[:, None] @ self._places
        life = self._lives
        fall = (place @ self.points[self.fit.model.size :].swapaxes(0, 1))[:, 0]
        there = scaled(life, fall / life.slope)
        return np.where(total > 0, log_weight_of_failures(self._pooled, there, plane.centre, 1), 0)


@dataclass(frozen=True)
class ConfidenceAt(ConfidenceDistribution):
    """Like that of one sample. `data` holds all units, moved to this condition."""

    posterior: RegressionConfidence = field(repr=False)
    place: Array

    @property
    def is_closed_form(self) -> bool:
        return False

    @cached_property
    @quiet
    def draws(self) -> Draws:
        life = self.posterior.fit.life_at(self.place, self.posterior.points)
        return Draws(life, np.log(self.weight(CENTRAL)), self.maxima.centre)

    def weight(self, extra_failures: float) -> Array:
        if extra_failures not in self._weights:
            against = np.r_[1, self.place]
            self._weights[extra_failures] = self.posterior.weight(against, extra_failures)
        return self._weights[extra_failures]
