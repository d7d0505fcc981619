"""Weighted draws from the posterior of a model, for a batch of samples."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lifecap.arrays import Array, Rows, Values, quiet
from lifecap.estimation.kernel_table import log_likelihood_of_draws
from lifecap.estimation.matrices import invert
from lifecap.estimation.maximum import Maxima, expand_at
from lifecap.estimation.sampler import importance_sample, normal_sample
from lifecap.estimation.weighted import normalise
from lifecap.families.distribution import Distribution
from lifecap.samples.observations import Observations

# The log-density of a prior in the model's coordinates, for draws of shape (samples, draws).
Prior = Callable[[Observations, Distribution, Array], Values]

# With more distinct failure times than this, the posterior is taken as normal.
LARGE_SAMPLE = 2000
_WIDEST_VARIANCE = 9.0


@dataclass(frozen=True)
class Draws:
    """Weighted distributions of shape (samples, draws), and the centre of their coordinates."""

    life: Distribution
    log_weight: Array
    centre: Array

    @property
    def weight(self) -> Array:
        return normalise(self.log_weight)


@quiet
def recentred(data: Observations, maxima: Maxima) -> Maxima:
    """The same estimates, seen from where the data pin down H best.

    That is the mean log-time weighted by the units' exposure. There the level of H is nearly
    independent of the shape, and the posterior is closest to an ellipse.
    """
    life = maxima.distribution
    log_time, _, leaving = data.as_points
    exposure = leaving * np.minimum(life[:, None].cumhaz_at_log(log_time), 50)
    return expand_at(data, maxima.model, life, np.vecdot(exposure, log_time) / exposure.sum(axis=1))


def is_large(data: Observations) -> bool:
    rows = np.count_nonzero(data.failed[:1]) + np.count_nonzero(data.count[:1])
    return bool(rows > LARGE_SAMPLE)


@quiet
def sample_posterior(
    data: Observations, maxima: Maxima, prior: Prior, draws: int, rng: np.random.Generator
) -> Draws:
    """Draw from likelihood × prior, starting from the normal approximation at `maxima`."""
    model, centre = maxima.model, maxima.centre
    if not model.size or is_large(data):
        points = normal_sample(maxima.coordinates, maxima.covariance, draws, rng)
        life = model.distribution(points, centre[:, None])
        return Draws(life, np.zeros(life.shape), centre)

    data, covariance = data.with_pooled_survivors(), maxima.covariance
    few = data.for_draws()
    if model.free_shapes:
        # Near an edge the likelihood is all but flat, while the posterior is not.
        covariance = invert(invert(covariance)[0] + np.eye(model.size) / _WIDEST_VARIANCE)[0]

    def log_density(rows: Rows, points: Array) -> Array:
        part, life = data[rows], model.distribution(points, centre[rows, None])
        return log_likelihood_of_draws(few[rows], life) + prior(part, life, centre[rows])

    points, log_weight = importance_sample(log_density, maxima.coordinates, covariance, draws, rng)
    return Draws(model.distribution(points, centre[:, None]), log_weight, centre)
