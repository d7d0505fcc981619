"""Krishna, Dube and Garg's sampler: Metropolis-Hastings within Gibbs for the inverse Weibull."""

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.estimation.likelihood import LogLikelihood
from lifecap.estimation.maximum import Maxima
from lifecap.families.distribution import Distribution
from lifecap.families.inverse_weibull import FAMILY
from lifecap.samples.observations import Observations

# The most efficient step of a random walk in one dimension, in standard deviations.
_STEP = 2.4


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
    """Chains of (shape, lambda), as an array of shape (2, samples, chains, draws).

    `prior` holds the gamma (shape, rate) of the two parameters. Each step is a normal random walk
    on the parameter's own scale, sized by the observed information. There is one chain for each
    of `start_factors`, which starts with both estimates multiplied by it.
    """
    fitted = FAMILY.values(maxima.distribution)
    estimate = np.array([fitted["shape"], fitted["lambda"]])
    state = estimate[:, :, None] * (np.ones(1) if start_factors is None else start_factors)
    step = _STEP * _conditional_deviations(maxima, estimate)[:, :, None]
    log_likelihood = LogLikelihood(data)

    current = log_likelihood(as_distribution(*state))
    chains = np.empty((draws, *state.shape))
    for draw in range(draws):
        moves = step * rng.standard_normal(state.shape)
        thresholds = -rng.standard_exponential(state.shape)
        for which, (shape, rate) in enumerate(prior):
            trial = state.copy()
            trial[which] += moves[which]
            proposed = log_likelihood(as_distribution(*trial))
            # A value below 0 makes this NaN, which the comparison rejects.
            log_prior_ratio = (shape - 1) * np.log(trial[which] / state[which]) - rate * moves[
                which
            ]
            accepted = proposed - current + log_prior_ratio > thresholds[which]
            np.copyto(state, trial, where=accepted)
            np.copyto(current, proposed, where=accepted)
        chains[draw] = state
    return np.moveaxis(chains, 0, -1)


def _conditional_deviations(maxima: Maxima, estimate: Array) -> Array:
    """The standard deviation of each parameter given the other, in the normal approximation."""
    # The coordinates are ln(shape) and z(c) = shape·c − ln(lambda).
    jacobian = np.zeros((len(maxima.centre), 2, 2))
    jacobian[:, 0, 0], jacobian[:, 1, 0] = 1 / estimate[0], maxima.centre
    jacobian[:, 1, 1] = -1 / estimate[1]
    information = jacobian.mT @ np.linalg.inv(maxima.covariance) @ jacobian
    return 1 / np.sqrt(np.diagonal(information, axis1=1, axis2=2).T)
