"""Confidence distributions: what a batch of samples says about its lifetime distributions.

Every default bound, test and interval is a quantile or tail area of these. docs/methods.md gives
the reasoning, and the calibration study measures the result.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.gompertz_lomax import joined_at_edge
from lifecap.estimation.importance import Draws, recentred, sample_posterior
from lifecap.estimation.known_shape import Gamma, baseline, exposure
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.estimation.priors import MatchingPrior, log_weight_of_failures
from lifecap.estimation.weighted import Ordered, Weighted, normalise
from lifecap.families.distribution import Distribution
from lifecap.families.remaining import remaining
from lifecap.samples.observations import Observations

DEFAULT_DRAWS = 2**15
# A cumulative hazard this large is a yield of 0. The cap keeps indices finite.
MAX_CUMHAZ = 1e300

# When the clock stops a test, the number of failures is random and discrete. A bound holds if it
# allows for one more failure on its cautious side, as the binomial bound of Clopper and Pearson
# does. Two-sided intervals take half a failure.
PESSIMISTIC, CENTRAL, OPTIMISTIC = 1.0, 0.5, 0.0

# Bounds, tests and alternatives ask at the same few limits, and sorting the draws is slow.
_LIMITS_KEPT = 4

HazardDistribution = Gamma | Weighted


@dataclass(frozen=True)
class Bounds:
    """An estimate with two one-sided bounds, and the Monte Carlo errors of those."""

    estimate: Array
    lower: Array
    upper: Array
    lower_error: Array
    upper_error: Array

    @quiet
    def exp(self) -> "Bounds":
        lower, upper = np.exp(self.lower), np.exp(self.upper)
        errors = (np.fmax(lower * self.lower_error, 0), np.fmax(upper * self.upper_error, 0))
        return Bounds(np.exp(self.estimate), lower, upper, *errors)


@dataclass(frozen=True)
class ConfidenceDistribution:
    """The samples of a batch that can be answered for. `answered` marks them in the batch."""

    data: Observations
    maxima: Maxima
    answered: Array
    size: int
    rng: np.random.Generator
    _weights: dict[float, Array] = field(default_factory=dict, init=False, repr=False)
    _ordered: dict[tuple[bytes, float], Ordered] = field(
        default_factory=dict, init=False, repr=False
    )

    @classmethod
    @quiet
    def gather(
        cls, data: Observations, model: FamilyModel, draws: int, rng: np.random.Generator
    ) -> "ConfidenceDistribution":
        model = joined_at_edge(model)
        maxima = maximise(data, model)
        unfailed = data.failures == 0
        if model.size == 1 and (model.free_location or model.free_power) and unfailed.any():
            # These have no estimate but do have a bound. A failure at the end locates it.
            stand_in = data[unfailed].with_failure_before(data.log_time[unfailed].max(axis=1))
            located = maximise(stand_in, model)
            maxima.centre[unfailed] = located.centre
            maxima.coordinates[:, unfailed] = located.coordinates
            maxima.converged[unfailed] = located.converged
        answered = maxima.converged
        if not answered.all():
            data, maxima = data[answered], maxima[answered]
        return cls(data, maxima, answered, draws, rng)

    def only(self, rows: Array) -> "ConfidenceDistribution":
        """Without the samples of the batch that are not marked, so that none is drawn for."""
        if (own := rows[self.answered]).all():
            return self
        return ConfidenceDistribution(
            self.data[own], self.maxima[own], self.answered & rows, self.size, self.rng
        )

    @property
    def is_closed_form(self) -> bool:
        return self.maxima.model.has_known_shape and not self.data.count.any()

    @cached_property
    def draws(self) -> Draws:
        """Draws from the central confidence distribution."""
        matching = MatchingPrior(self.maxima.model)

        def prior(data: Observations, life: Distribution, centre: Array) -> Values:
            return matching(data, life, centre) + log_weight_of_failures(
                data, life, centre, CENTRAL
            )

        start = recentred(self.data, self.maxima)
        return sample_posterior(self.data, start, prior, self.size, self.rng)

    def estimate(self, log_limit: Values, age: float = 0.0) -> Array:
        """The maximum likelihood estimate of H at the limit."""
        cumhaz = np.minimum(
            remaining(self.maxima.distribution, age).cumhaz_at_log(log_limit), MAX_CUMHAZ
        )
        return np.where((self.data.failures > 0) | (self.maxima.model.size == 0), cumhaz, 0)

    @quiet
    def hazard(
        self, log_limit: Values, extra_failures: float = PESSIMISTIC, age: float = 0.0
    ) -> HazardDistribution:
        """The confidence distribution of H at the limit, or at one limit for each sample.

        With an `age`, both count from there.
        """
        data, model = self.data, self.maxima.model
        if self.is_closed_form:
            known = baseline(model, None, self.maxima.centre)
            scale = remaining(known, age).cumhaz_at_log(log_limit) / exposure(data, known[:, None])
            extra = 0 if data.failure_censored else extra_failures
            return Gamma(data.failures + extra, np.minimum(scale, MAX_CUMHAZ))
        cumhaz = self._ordered_at(log_limit, age).weighed(self.weight_at(age, extra_failures))
        if extra_failures == OPTIMISTIC and model.size and not data.failures.all():
            return replace(cumhaz, values=cumhaz.values * (data.failures[:, None] > 0))
        return cumhaz

    def _ordered_at(self, log_limit: Values, age: float) -> Ordered:
        limits = np.reshape(log_limit, (-1, 1)).astype(float)
        if (key := (limits.tobytes(), age)) not in self._ordered:
            if len(self._ordered) == _LIMITS_KEPT:
                del self._ordered[next(iter(self._ordered))]
            cumhaz = np.fmin(remaining(self.draws.life, age).cumhaz_at_log(limits), MAX_CUMHAZ)
            self._ordered[key] = Ordered(cumhaz)
        return self._ordered[key]

    @quiet
    def weight_at(self, age: float, extra_failures: float) -> Array:
        """For the remaining life. No design fixes how many of the failures come after an age."""
        weight = self.weight(extra_failures)
        if not (age and extra_failures and self.data.failure_censored):
            return weight
        by_clock = replace(self.data, failure_censored=False)
        tilt = log_weight_of_failures(by_clock, self.draws.life, self.draws.centre, extra_failures)
        return normalise(np.log(weight) + tilt)

    def weight(self, extra_failures: float) -> Array:
        """The weights of `draws` that allow for so many more failures, for any quantity."""
        if self.data.failure_censored:
            # The design fixed the number of failures, so all allowances are alike.
            extra_failures = CENTRAL
        if extra_failures not in self._weights:
            life, centre = self.draws.life, self.draws.centre
            tilt = log_weight_of_failures(self.data, life, centre, extra_failures - CENTRAL)
            self._weights[extra_failures] = normalise(self.draws.log_weight + tilt)
        return self._weights[extra_failures]
