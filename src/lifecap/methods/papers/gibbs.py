"""Krishna, Dube and Garg's sampler: Metropolis-Hastings within Gibbs for the inverse Weibull.

It writes out the paper's own conditionals. So it checks the general likelihood independently, and
a step costs a tenth as much.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from lifecap.arrays import Array, blocks, quiet
from lifecap.estimation.maximum import Maxima
from lifecap.families.distribution import Distribution
from lifecap.families.inverse_weibull import FAMILY
from lifecap.samples.observations import Observations

# The most efficient step of a random walk in one dimension, in standard deviations.
BEST_STEP = 2.4
_LN2 = np.log(2)


def as_distribution(shape: Array, lam: Array) -> Distribution:
    return Distribution(FAMILY.kernel, shape, np.log(lam) / shape)


@quiet
def run_chains(
    data: Observations,
    maxima: Maxima,
    prior: Array,
    draws: int,
    rng: np.random.Generator,
    start_factors: Array | None = None,
    precision: Any = np.float64,
) -> Array:
    """Chains of (shape, lambda) for progressive samples, of shape (2, samples, chains, draws).

    `prior` holds the gamma (shape, rate) of the two parameters. Each step is a normal random walk
    on the parameter's own scale, sized by the observed information. There is one chain for each
    of `start_factors`, which starts with both estimates multiplied by it. Single `precision` is
    several times faster, and errs by about 1e-5 in the log-likelihood of a small sample.
    """
    factors = np.ones(1) if start_factors is None else start_factors
    fitted = FAMILY.values(maxima.distribution)
    estimate = np.array([fitted["shape"], fitted["lambda"]])
    # Every chain becomes a column of its own, and each failure a row.
    columns = np.repeat(np.arange(len(data)), len(factors))
    state = (estimate[:, :, None] * factors).reshape(2, -1).astype(precision)
    step = (BEST_STEP * _conditional_deviations(maxima, estimate)[:, columns]).astype(precision)
    # The posterior is shape^a·exp(−b·shape)·lambda^c·exp(−d·lambda) times a factor for the data.
    exponents = (data.failures[columns] + prior[:, :1] - 1).astype(precision)
    log_sum = np.vecdot(data.failed, data.log_time)[columns]
    rates = (prior[:, 1:] + np.outer([1, 0], log_sum)).astype(precision)
    # Powers and logarithms to base 2 are the quickest.
    inverse_log = np.ascontiguousarray(-data.log_time[columns].T / _LN2, precision)
    over_failed = _summation(data.failed[columns], precision)
    over_survived = _summation(data.survived[columns] * _LN2, precision)
    powers, terms = np.empty((2, *inverse_log.shape), precision)
    one, to_base_2 = precision(1), precision(-1 / _LN2)

    def log_data_factor(shape: Array, lam: Array) -> Array:
        np.exp2(np.multiply(shape, inverse_log, powers), powers)
        np.exp2(np.multiply(powers, lam * to_base_2, terms), terms)
        np.log2(np.subtract(one, terms, terms), terms)
        return over_survived(terms) - lam * over_failed(powers)

    shape, lam = state
    current = log_data_factor(shape, lam)
    chains = np.empty((draws, *state.shape), precision)
    for block in blocks(draws, state.size):
        moves = step * rng.standard_normal(chains[block].shape, precision)
        thresholds = moves * rates - rng.standard_exponential(moves.shape, precision)
        for chain, move, threshold in zip(chains[block], moves, thresholds, strict=True):
            trial = state + move
            # A value below 0 makes this NaN, which the comparisons reject.
            needed = threshold - exponents * np.log(trial / state)
            proposed = log_data_factor(trial[0], lam)
            accepted = proposed - current > needed[0]
            np.putmask(shape, accepted, trial[0])
            np.putmask(current, accepted, proposed)

            proposed = log_data_factor(shape, trial[1])
            accepted = proposed - current > needed[1]
            np.putmask(lam, accepted, trial[1])
            np.putmask(current, accepted, proposed)
            chain[:] = state
    return np.moveaxis(chains.reshape(draws, 2, len(data), len(factors)), 0, -1)


def _summation(weights: Array, precision: Any) -> Callable[[Array], Array]:
    """Weighted sums down the columns. Samples of one design share their weights."""
    if (weights == weights[0]).all():
        return weights[0].astype(precision).dot
    return partial(np.vecdot, weights.T.astype(precision), axis=0)


def _conditional_deviations(maxima: Maxima, estimate: Array) -> Array:
    """The standard deviation of each parameter given the other, in the normal approximation."""
    # The coordinates are ln(shape) and z(c) = shape·c − ln(lambda).
    jacobian = np.zeros((len(maxima.centre), 2, 2))
    jacobian[:, 0, 0], jacobian[:, 1, 0] = 1 / estimate[0], maxima.centre
    jacobian[:, 1, 1] = -1 / estimate[1]
    information = jacobian.mT @ np.linalg.inv(maxima.covariance) @ jacobian
    return 1 / np.sqrt(np.diagonal(information, axis1=1, axis2=2).T)
