"""Posterior distributions by adaptive importance sampling on a shifted lattice."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.estimation.lattice import heavy_tailed_points
from lifecap.estimation.lookup import log_likelihood_of_draws
from lifecap.estimation.maximum import Maxima, expand_at
from lifecap.estimation.model import Model
from lifecap.estimation.weighted import effective_draws, normalise
from lifecap.families.distribution import Distribution
from lifecap.samples.observations import Observations

# The log-density of a prior in the model's coordinates, for draws of shape (samples, draws).
Prior = Callable[[Observations, Distribution, Array], Values]

_GOOD_EFFICIENCY = 0.45
_MAX_ADAPTATIONS = 5
# With more distinct failure times than this, the posterior is taken as normal.
LARGE_SAMPLE = 2000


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
    model = maxima.model
    centre = maxima.centre
    mean, covariance = maxima.coordinates.T.copy(), maxima.covariance.copy()
    if not model.size or is_large(data):
        normal = rng.standard_normal((len(data), model.size, draws))
        points = mean[:, :, None] + _cholesky(covariance) @ normal
        life = model.distribution(points.swapaxes(0, 1), centre[:, None])
        return Draws(life, np.zeros(life.shape), centre)

    data = data.with_pooled_survivors()
    points, log_weight = _propose(data, model, prior, centre, mean, covariance, draws, rng)
    rows = np.arange(len(data))
    for _ in range(_MAX_ADAPTATIONS):
        weight = normalise(log_weight[rows])
        effective = effective_draws(weight)
        if not (poor := effective < _GOOD_EFFICIENCY * draws).any():
            break
        rows, weight, effective = rows[poor], weight[poor, None, :], effective[poor, None, None]
        mean[rows] = np.vecdot(weight, points[rows])
        deviation = points[rows] - mean[rows, :, None]
        # A few heavy draws say little about the spread, so the old one keeps a share.
        kept = 10 / (10 + effective)
        covariance[rows] = (
            kept * covariance[rows] + (1 - kept) * (weight * deviation) @ deviation.mT
        )
        points[rows], log_weight[rows] = _propose(
            data[rows], model, prior, centre[rows], mean[rows], covariance[rows], draws, rng
        )
    return Draws(model.distribution(points.swapaxes(0, 1), centre[:, None]), log_weight, centre)


def _propose(
    data: Observations,
    model: Model,
    prior: Prior,
    centre: Array,
    mean: Array,
    covariance: Array,
    draws: int,
    rng: np.random.Generator,
) -> tuple[Array, Array]:
    standard, log_weight = heavy_tailed_points(len(data), model.size, draws, rng)
    points = mean[:, :, None] + _cholesky(covariance) @ standard
    life = model.distribution(points.swapaxes(0, 1), centre[:, None])
    log_weight += log_likelihood_of_draws(data, life) + prior(data, life, centre)
    return points, np.where(log_weight < np.inf, log_weight, -np.inf)


def _cholesky(covariance: Array) -> Array:
    """Factors of matrices of order up to 2. Unlike LAPACK, one bad matrix does not stop all."""
    factor = np.zeros_like(covariance)
    if covariance.shape[1] > 0:
        factor[:, :, 0] = covariance[:, :, 0] / np.sqrt(covariance[:, :1, 0])
    if covariance.shape[1] > 1:
        factor[:, 1, 1] = np.sqrt(covariance[:, 1, 1] - factor[:, 1, 0] ** 2)
    return factor
