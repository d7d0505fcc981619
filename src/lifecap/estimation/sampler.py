"""Adaptive importance sampling of a batch of densities in a few parameters, on a shifted lattice.

It knows nothing of lifetimes. Points have the shape (size, samples, draws).
"""

import numpy as np

from lifecap.arrays import EVERY_ROW, Array, Rows, quiet
from lifecap.estimation.lattice import heavy_tailed_points
from lifecap.estimation.matrices import cholesky
from lifecap.estimation.newton import LogDensity
from lifecap.estimation.weighted import effective_draws, normalise

_GOOD_EFFICIENCY = 0.45
_MAX_ADAPTATIONS = 5


@quiet
def importance_sample(
    log_density: LogDensity, peak: Array, covariance: Array, draws: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Points and their log-weights, starting from a normal approximation.

    `peak` has the shape (size, samples). A sample whose weights are uneven is drawn again from
    the mean and covariance that they give.
    """
    size, samples = peak.shape
    mean, covariance = peak.T.copy(), covariance.copy()

    def propose(rows: Rows) -> tuple[Array, Array]:
        factor = cholesky(covariance[rows])
        standard, log_weight = heavy_tailed_points(len(factor), size, draws, rng)
        points = factor @ standard
        points += mean[rows, :, None]
        log_weight += log_density(rows, points.swapaxes(0, 1))
        return points, np.where(log_weight < np.inf, log_weight, -np.inf)

    points, log_weight = propose(EVERY_ROW)
    rows = np.arange(samples)
    # Even a perfect start loses some efficiency with each further parameter.
    enough = _GOOD_EFFICIENCY * draws * 0.85 ** max(size - 2, 0)
    for _ in range(_MAX_ADAPTATIONS):
        weight = normalise(log_weight[rows] if len(rows) < samples else log_weight)
        effective = effective_draws(weight)
        if not (poor := effective < enough).any():
            break
        rows, weight, effective = rows[poor], weight[poor, None, :], effective[poor, None, None]
        mean[rows] = np.vecdot(weight, points[rows])
        deviation = points[rows] - mean[rows, :, None]
        # A few heavy draws say little about the spread, so the old one keeps a share.
        kept = 10 / (10 + effective)
        covariance[rows] = (
            kept * covariance[rows] + (1 - kept) * (weight * deviation) @ deviation.mT
        )
        points[rows], log_weight[rows] = propose(rows)
    return points.swapaxes(0, 1), log_weight


def normal_sample(peak: Array, covariance: Array, draws: int, rng: np.random.Generator) -> Array:
    """Points of equal weight from the normal approximation itself."""
    normal = rng.standard_normal((len(covariance), len(peak), draws))
    return (peak.T[:, :, None] + cholesky(covariance) @ normal).swapaxes(0, 1)
