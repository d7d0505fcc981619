"""The papers' route to the index: choose a shape from the data, then treat it as known."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.estimation.confidence import MAX_CUMHAZ
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.known_shape import Gamma, baseline, exposure
from lifecap.estimation.maximum import maximise
from lifecap.families.distribution import Distribution
from lifecap.methods.papers.gini import gini_root
from lifecap.methods.papers.inspection import InspectionTest
from lifecap.samples.designs import observed_removal
from lifecap.samples.observations import Observations


@dataclass(frozen=True)
class NormalHazard:
    """Wu and Yeh's test, in units in which the estimate of θ is 1 and H(L) is `estimate`."""

    test: InspectionTest
    estimate: Array

    def quantile(self, probability: float) -> Array:
        return np.fmin(self.estimate * self.test.upper_theta(1 - probability), MAX_CUMHAZ)

    def share_from(self, threshold: Values) -> Array:
        return self.test.p_value(np.ones(len(self.estimate)), self._theta_at(threshold))

    def can_reject(self, threshold: float, level: float) -> Array:
        return self.test.critical_theta(self._theta_at(threshold), level) > 0

    @quiet
    def _theta_at(self, threshold: Values) -> Array:
        """Finite even where the estimate underflows to 0."""
        return np.minimum(threshold / self.estimate, 1e100)

    @property
    def variance(self) -> Array:
        return self.estimate**2 / self.test.information(np.ones(len(self.estimate)))


@dataclass(frozen=True)
class PlugIn:
    """The fitted distributions of the samples of a batch that `answered` marks.

    A progressive sample of a family H = θ·g gets its shape from the Gini statistic. Elsewhere the
    papers give no rule, and the maximum likelihood shape takes its place.
    """

    data: Observations
    life: Distribution
    answered: Array
    by_gini: bool

    @classmethod
    @quiet
    def choose(cls, data: Observations, model: FamilyModel) -> "PlugIn":
        by_gini = data.failure_censored and model.size == 2 and model.has_free_multiplier
        # The range in which the root is sought is known only for the built-in kernels.
        by_gini = by_gini and model.is_analytic
        if not by_gini:
            maxima = maximise(data, model)
            answered = maxima.converged
            return cls(data[answered], maxima[answered].distribution, answered, by_gini)
        data = data.one_failure_per_time()
        shape, centre, answered = gini_root(data, model)
        level = np.log(data.failures / exposure(data, baseline(model, shape, centre)[:, None]))
        answered &= np.isfinite(level)
        life = model.distribution(np.array([shape, level]), centre)
        return cls(data[answered], life[answered], answered, by_gini)

    def estimate(self, log_limit: float) -> Array:
        return np.minimum(self.life.cumhaz_at_log(log_limit), MAX_CUMHAZ)

    @quiet
    def hazard(self, log_limit: float) -> Gamma | NormalHazard:
        """The distribution behind the bound on H(L)."""
        if self.data.has_intervals:
            return NormalHazard(self._test, self.estimate(log_limit))
        return Gamma(self.data.failures, self.estimate(log_limit) / self.data.failures)

    @cached_property
    def _test(self) -> InspectionTest:
        """A file does not say what share was meant to be removed, so the observed shares serve."""
        data = self.data
        times = self.life[:, None].cumhaz_at_log(data.log_end)
        return InspectionTest(times, observed_removal(data.count, data.survived), data.units)


@quiet
def total_standard_error(parts: Sequence[Any]) -> Array:
    """The standard error of ΣH in Wu and Yeh's normal approximation, from each `hazard`."""
    return np.clip(np.sqrt(sum(part.variance for part in parts)), 1e-300, MAX_CUMHAZ)
