"""Likelihood-ratio tests between groups, corrected so that they hold for few failures.

Each statistic is divided by its mean over its degrees of freedom, as Bartlett did for variances.
That mean depends on little but the numbers of failures. It is taken from a Weibull test that was
stopped early, for which it has a closed form.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, quiet
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.regression.levels import Levels
from lifecap.regression.maximum import Regression, regress
from lifecap.tuning import FAILURES_FOR_NONE

# Beyond this, groups have too few units each, and a fit with a scale for each takes too long.
MOST_GROUPS = 100
_FEWEST_FOR_A_SHAPE = 2


@dataclass(frozen=True)
class Deviance:
    """Twice the gain in log-likelihood, before and after correction. NaN if a fit is missing."""

    statistic: Array
    freedom: Array
    corrected: Array

    @property
    def p_value(self) -> Array:
        """NaN where there is nothing to test."""
        tail = special.chdtrc(np.maximum(self.freedom, 1), np.maximum(self.corrected, 0))
        return np.where(self.freedom > 0, tail, np.nan)

    @property
    def plain_p_value(self) -> Array:
        """From large-sample theory alone."""
        return Deviance(self.statistic, self.freedom, self.statistic).p_value

    def plus(self, later: "Deviance") -> "Deviance":
        """Both steps as one test, or the first alone where the later cannot be taken."""
        taken = ~np.isnan(later.p_value)
        pairs = zip(vars(self).values(), vars(later).values(), strict=True)
        return Deviance(*(first + np.where(taken, second, 0) for first, second in pairs))


@dataclass(frozen=True)
class Tested:
    """One test under each family. The largest p-value of those that `count` stands."""

    each: Sequence[Deviance]
    counts: Array

    @cached_property
    def _p_values(self) -> Array:
        return np.where(self.counts, [deviance.p_value for deviance in self.each], np.nan)

    @property
    def p_value(self) -> Array:
        return np.fmax.reduce(self._p_values)

    def setter(self, row: int = 0) -> int:
        return int(np.fmax(self._p_values[:, row], -1).argmax())


class Groups:
    """Fits of one model with a scale for each group, and with a shape for each as well."""

    def __init__(self, levels: Levels, model: FamilyModel) -> None:
        self.levels, self.model = levels, model
        self._has_shape = model.size > 1

    @cached_property
    def pooled(self) -> Maxima:
        return maximise(self.levels.pooled(), self.model)

    @cached_property
    def separate(self) -> list[Maxima]:
        return [maximise(data, self.model) for data in self.levels.each]

    @cached_property
    def common_shape(self) -> Regression:
        """The fit with a scale for each group."""
        return self._with_common_shape(self._has_scale)

    @property
    def common_shape_loglik(self) -> Array:
        return np.where(self._has_scale.any(axis=1), self.common_shape.loglik, 0)

    @quiet
    def same_scale(self) -> Deviance:
        """One life for all, against a scale for each group."""
        pooled, levels = self.pooled, self.levels
        expected = levels.expected_failures(pooled.distribution, np.zeros(levels.units.shape))
        return self._scale_for_each(np.where(pooled.converged, pooled.loglik, np.nan), expected, 1)

    def on_the_law(self, fit: Regression) -> Deviance:
        """Scales that follow the law, against a scale for each level."""
        loglik = np.where(fit.converged, fit.loglik, np.nan)
        return self._scale_for_each(loglik, fit.expected_failures, 1 + fit.covariates.shape[1])

    @quiet
    def curvature(self, fit: Regression | None, terms: Array) -> Deviance:
        """A law that is straight in `terms`, against one with their squares too.

        `fit` is that of the law, or None if all its slopes are fixed.
        """
        apart = terms - terms.mean(axis=0)
        bends = [len(np.unique(column)) > 2 for column in terms.T]
        covariates = np.hstack([apart, apart[:, bends] ** 2])
        straight = fit or self.pooled
        gain = regress(self.levels, covariates, self.model).loglik - straight.loglik
        statistic = np.where(straight.converged, np.maximum(2 * gain, 0), np.nan)
        scales = 1 + (fit.covariates.shape[1] if fit else 0)
        freedom, failures = 1 + covariates.shape[1] - scales, self.levels.failures.sum(axis=1)
        mean = np.full(len(failures), float(freedom))
        if self._has_shape:
            mean += _mean_in_shape(failures, scales + freedom) - _mean_in_shape(failures, scales)
        return Deviance(statistic, np.full(len(failures), freedom), statistic * freedom / mean)

    @quiet
    def same_shape(self) -> Deviance:
        """One shape against one for each group, among those that can be fitted on their own."""
        levels = self.levels
        if not self._has_shape:
            return Deviance(*np.zeros((3, len(levels))))
        own = self.has_own_shape
        apart = np.where(own, np.array([fit.loglik for fit in self.separate]).T, 0).sum(axis=1)
        is_same = (own == self._has_scale).all()
        together = (self.common_shape if is_same else self._with_common_shape(own)).loglik
        together = np.where(own.any(axis=1), together, 0)
        failures, spent = levels.failures * own, self._spent * own
        # With half the counts, it is the mean for complete lognormal samples, which can be larger.
        failures, spent = np.array([failures, failures / 2]), np.array([spent, spent / 2])
        mean = np.where(own, _mean_in_shape(failures, spent), 0).sum(axis=2)
        mean = (mean - _mean_in_shape(failures.sum(axis=2), spent.sum(axis=2))).max(axis=0)
        statistic, freedom = np.maximum(2 * (apart - together), 0), own.sum(axis=1) - 1
        return Deviance(statistic, freedom, statistic * freedom / mean)

    @cached_property
    def has_own_shape(self) -> Array:
        fitted = np.array([fit.converged for fit in self.separate]).T
        return fitted & (self.levels.failures >= _FEWEST_FOR_A_SHAPE)

    @cached_property
    def _has_scale(self) -> Array:
        """A group without failures, or with nothing else, fits perfectly at an extreme scale."""
        pieces = self.levels.pieces
        seen_alive = self.levels.by_level(pieces.bracketed_failures + pieces.survived.sum(axis=1))
        return (self.levels.failures > 0) & (seen_alive > 0)

    @cached_property
    def _spent(self) -> Array:
        """The failures that each group's scale takes from the shape."""
        levels = self.levels
        stopped = np.array([data.failure_censored for data in levels.each])
        return np.where(stopped, 1, np.sqrt(levels.failures / levels.units))

    def _with_common_shape(self, kept: Array) -> Regression:
        levels = self.levels
        if not kept.all():
            levels = levels.only(kept, self.pooled.centre)
        return regress(levels, np.eye(kept.shape[1])[:, 1:], self.model)

    @quiet
    def _scale_for_each(self, loglik: Array, expected: Array, scales: int) -> Deviance:
        """`loglik` and the `expected` failures belong to a fit with fewer `scales`."""
        levels = self.levels
        failures, unfailed = levels.failures, levels.failures == 0
        statistic = np.maximum(2 * (self.common_shape_loglik - loglik), 0)
        given = np.minimum(expected, FAILURES_FOR_NONE)
        excess = np.where(unfailed & (given > 0), 2 * given * (1 + np.log(expected / given)), 0)
        freedom, total = np.full(len(levels), failures.shape[1] - scales), failures.sum(axis=1)
        each = _mean_in_scale(np.maximum(failures if levels.failure_censored else expected, 1))
        mean = each.sum(axis=1) - scales * _mean_in_scale(np.maximum(total / scales, 1))
        if self._has_shape:
            spent = self._spent.sum(axis=1)
            before = spent * scales / np.count_nonzero(failures, axis=1)
            mean += _mean_in_shape(total, spent) - _mean_in_shape(total, before)
        corrected = (statistic - excess.max(axis=1)) * np.minimum(freedom / mean, 1)
        return Deviance(statistic, freedom, corrected)


def _mean_in_scale(failures: Array) -> Array:
    """The mean deviance of an exponential's scale at its true value."""
    return 2 * failures * (np.log(failures) - special.digamma(failures))


def _mean_in_shape(failures: Array, spent: Values) -> Array:
    """The same for a shape whose estimate is failures·shape/Gamma(failures − spent)."""
    left = np.maximum(failures - spent, 0.5)
    return 2 * failures * (np.log(failures) - special.digamma(left)) + 2 * (left - failures)
