"""Krishna, Dube and Garg's sampler: Metropolis-Hastings within Gibbs for the inverse Weibull.

It writes out the paper's own conditionals. So it checks the general likelihood independently, and
a step costs a tenth as much.
"""

import numpy as np

from lifecap.arrays import Array, blocks, quiet
from lifecap.estimation.maximum import Maxima
from lifecap.families.distribution import Distribution
from lifecap.families.inverse_weibull import FAMILY
from lifecap.samples.observations import Observations

# The most efficient step of a random walk in one dimension, in standard deviations.
BEST_STEP = 2.4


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
) -> Array:
    """Chains of (shape, lambda) for progressive samples, of shape (2, samples, chains, draws).

    `prior` holds the gamma (shape, rate) of the two parameters. Each step is a normal random walk
    on the parameter's own scale, sized by the observed information. There is one chain for each
    of `start_factors`, which starts with both estimates multiplied by it.
    """
    factors = np.ones(1) if start_factors is None else start_factors
    fitted = FAMILY.values(maxima.distribution)
    estimate = np.array([fitted["shape"], fitted["lambda"]])
    # Every chain becomes a row of its own.
    rows = np.repeat(np.arange(len(data)), len(factors))
    state = (estimate[:, :, None] * factors).reshape(2, -1, 1)
    step = BEST_STEP * _conditional_deviations(maxima, estimate)[:, rows, None]
    inverse_log, failed, survived = -data.log_time[rows], data.failed[rows], data.survived[rows]
    # The posterior is shape^a·exp(−b·shape)·lambda^c·exp(−d·lambda) times a factor for the data.
    exponents = data.failures[rows, None] + prior[:, :1, None] - 1
    rates = (prior[0, 1] - np.vecdot(failed, inverse_log)[:, None], prior[1, 1])

    def log_data_factor(powers: Array, lam: Array) -> Array:
        log_cdf = powers * -lam
        terms = failed * log_cdf + survived * np.log(-np.expm1(log_cdf))
        return np.add.reduce(terms, axis=1, keepdims=True)

    shape, lam = state
    powers = np.exp(shape * inverse_log)
    current = log_data_factor(powers, lam)
    chains = np.empty((draws, *state.shape))
    for block in blocks(draws, state.size):
        moves = step * rng.standard_normal(chains[block].shape)
        thresholds = -rng.standard_exponential(moves.shape)
        thresholds += moves * np.array(np.broadcast_arrays(*rates))
        for chain, move, threshold in zip(chains[block], moves, thresholds, strict=True):
            trial = state + move
            # A value below 0 makes this NaN, which the comparisons reject.
            needed = threshold - exponents * np.log(trial / state)
            trial_powers = np.exp(trial[0] * inverse_log)
            proposed = log_data_factor(trial_powers, lam)
            accepted = proposed - current > needed[0]
            np.copyto(shape, trial[0], where=accepted)
            np.copyto(powers, trial_powers, where=accepted)
            np.copyto(current, proposed, where=accepted)

            proposed = log_data_factor(powers, trial[1])
            accepted = proposed - current > needed[1]
            np.copyto(lam, trial[1], where=accepted)
            np.copyto(current, proposed, where=accepted)
            chain[:] = state
    return np.moveaxis(chains.reshape(draws, 2, len(data), len(factors)), 0, -1)


def _conditional_deviations(maxima: Maxima, estimate: Array) -> Array:
    """The standard deviation of each parameter given the other, in the normal approximation."""
    # The coordinates are ln(shape) and z(c) = shape·c − ln(lambda).
    jacobian = np.zeros((len(maxima.centre), 2, 2))
    jacobian[:, 0, 0], jacobian[:, 1, 0] = 1 / estimate[0], maxima.centre
    jacobian[:, 1, 1] = -1 / estimate[1]
    information = jacobian.mT @ np.linalg.inv(maxima.covariance) @ jacobian
    return 1 / np.sqrt(np.diagonal(information, axis1=1, axis2=2).T)
