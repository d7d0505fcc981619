"""The inverse Weibull posterior under Prior0, for the 144,000 samples of the paper's study.

The likelihood is made of two sums of smooth functions of the log-times. Gauss's rule for each
sample's own points gives them from a few nodes, whatever the number of failures.
"""

import numpy as np

from lifecap.arrays import Array, Rows, quiet
from lifecap.estimation.importance import Draws
from lifecap.estimation.maximum import Maxima
from lifecap.estimation.sampler import importance_sample
from lifecap.samples.observations import Observations

# With these the log-likelihood is good to about 0.001, as from the general sampler's table.
_NODES = 5


@quiet
def gauss_rule(points: Array, weights: Array, size: int) -> tuple[Array, Array]:
    """For each row, `size` points and weights with the same first 2·size moments (Golub-Welsch)."""
    used = weights.any(axis=0)
    points, weights = points[:, used], weights[:, used]
    if points.shape[1] <= size:
        return points, weights
    total = weights.sum(axis=1, keepdims=True)
    jacobi = np.zeros((len(points), size + 1, size + 1))
    current, previous = np.nan_to_num(np.sqrt(weights / total)), np.zeros(points.shape)
    for k in range(size):
        jacobi[:, k, k] = np.vecdot(points * current, current)
        following = (points - jacobi[:, k, k, None]) * current - previous
        jacobi[:, k + 1, k] = norm = np.sqrt(np.vecdot(following, following))
        # With fewer distinct points than nodes this ends at 0, and the other nodes get no weight.
        current, previous = np.nan_to_num(following / norm[:, None]), norm[:, None] * current
    nodes, vectors = np.linalg.eigh(jacobi[:, :size, :size])
    return nodes, total * vectors[:, 0] ** 2


class QuickPosterior:
    """For exact failures and survivors. `start` holds the estimates and the coordinates' centre."""

    def __init__(self, data: Observations, start: Maxima) -> None:
        self._start, self._failures = start, data.failures[:, None]
        centred = data.log_time - start.centre[:, None]
        self._sum = np.vecdot(data.failed, centred)[:, None]
        (failed_at, failed), (survived_at, survived) = (
            gauss_rule(centred, weights, _NODES) for weights in (data.failed, data.survived)
        )
        # With a column of ones, −z at all nodes and draws is one product.
        nodes = np.hstack([failed_at, survived_at])
        self._nodes, self._split = -np.stack([nodes, np.ones(nodes.shape)], 2), failed.shape[1]
        self._weights = np.hstack([-failed, survived])

    @quiet
    def log_density(self, samples: Array, points: Array) -> Array:
        """Up to a constant, at (ln shape, z at the centre), in which Prior0 is flat."""
        lines = np.stack([np.exp(points[0]), points[1]], axis=1)
        result = self._failures[samples] * (points[0] - points[1])
        result -= self._sum[samples] * lines[:, 0]
        for place, sample in enumerate(samples):
            terms = self._nodes[sample] @ lines[place]
            alive = np.exp(terms, out=terms)[self._split :]
            # Digits are lost only where the likelihood is negligible.
            np.exp(np.negative(alive, out=alive), out=alive)
            np.log(np.subtract(1, alive, out=alive), out=alive)
            result[place] += self._weights[sample] @ terms
        return np.fmax(result, -np.inf)

    def draw(self, rows: slice, draws: int, rng: np.random.Generator) -> Draws:
        start, samples = self._start[rows], np.arange(rows.start, rows.stop)

        def log_density(chosen: Rows, points: Array) -> Array:
            return self.log_density(samples[chosen], points)

        points, log_weight = importance_sample(
            log_density, start.coordinates, start.covariance, draws, rng
        )
        life = start.model.distribution(points, start.centre[:, None])
        return Draws(life, log_weight, start.centre)
