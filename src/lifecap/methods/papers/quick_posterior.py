"""The inverse Weibull posterior under Prior0, for the 144,000 samples of the paper's study.

The likelihood is made of two sums of smooth functions of the log-times. Gauss's rule for each
sample's own points gives them from a few nodes, whatever the number of failures, and
tables give the functions.
"""

from functools import cache

import numpy as np

from lifecap.arrays import Array, Rows, blocks, quiet
from lifecap.estimation.importance import Draws
from lifecap.estimation.kernel_table import look_up, tabulate
from lifecap.estimation.maximum import Maxima
from lifecap.estimation.sampler import importance_sample
from lifecap.families.inverse_weibull import FAMILY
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


@cache
def _tables() -> tuple[Array, Array]:
    """What a failure and a survivor at z take off the log-likelihood, but for terms linear in z."""
    return tabulate(lambda z: np.exp(-z)), tabulate(FAMILY.kernel.cumhaz)


class QuickPosterior:
    """For exact failures and survivors. `start` holds the estimates and the coordinates' centre."""

    def __init__(self, data: Observations, start: Maxima) -> None:
        self._start, self._failures = start, data.failures[:, None]
        centred = data.log_time - start.centre[:, None]
        self._log_times = np.vecdot(data.failed, centred)[:, None]
        self._sums = []
        for table, units in zip(_tables(), (data.failed, data.survived), strict=True):
            nodes, weights = gauss_rule(centred, units, _NODES)
            self._sums.append((table, np.stack([nodes, np.ones(nodes.shape)], 2), weights[:, None]))

    @quiet
    def log_density(self, samples: Array, points: Array) -> Array:
        """Up to a constant, at (ln shape, z at the centre), in which Prior0 is flat."""
        lines = np.stack([np.exp(points[0]), points[1]], axis=1)
        result = self._failures[samples] * (points[0] - points[1])
        result -= self._log_times[samples] * lines[:, 0]
        for block in blocks(len(samples), _NODES * lines.shape[2]):
            own = samples[block]
            # Draws beyond the tables have no likelihood to speak of, with or without these sums.
            for table, nodes, weights in self._sums:
                result[block] -= (weights[own] @ look_up(table, nodes[own], lines[block]))[:, 0]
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
