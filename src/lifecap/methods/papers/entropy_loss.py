"""The Bayes estimate of δ under generalized entropy loss (GELF): E[δ^−q]^(−1/q).

For q > 0 that mean need not exist, and draws give a finite number all the same. So the tail of the
terms that are summed is examined too.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.arrays import Array, quiet
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.chains import effective_size
from lifecap.estimation.weighted import Weighted, effective_draws

# A Pareto tail with this index has no mean from 1 up, and no variance from 1/2 up. Estimates of
# the index are good to about 0.1, so the refusal starts below 1.
_NO_MEAN, _NO_VARIANCE = 0.8, 0.5
_FEWEST_TERMS, _FEW_TERMS = 10, 100
# The largest terms matter only if they stand this far above the mean term.
_OUTSTANDING = 20


@dataclass(frozen=True)
class GelfEstimate:
    """`complement` is 1 − `estimate` with all its digits. `effective_terms` carry the mean."""

    estimate: float
    complement: float
    mc_se: float
    effective_terms: float
    tail_index: float
    warnings: tuple[str, ...]


def checked_q(q: float) -> float:
    if checks.finite("The loss's q", q) == 0:
        raise LifecapError("The loss's q must not be 0. With q = -1 the estimate is the mean.")
    return float(q)


def gelf_estimate(log_odds: Weighted, q: float) -> GelfEstimate:
    """From one row of weighted draws of ln(δ/(1 − δ)), taken as independent."""
    return _estimate(log_odds.values[0], log_odds.weight[0], checked_q(q))


def gelf_of_chains(log_odds: Array, q: float) -> GelfEstimate:
    """From Markov chains of shape (chains, draws), allowing for their autocorrelation."""
    return _estimate(log_odds, np.full(log_odds.shape, 1 / log_odds.size), checked_q(q))


@quiet
def _estimate(log_odds: Array, weight: Array, q: float) -> GelfEstimate:
    powers = np.where(weight > 0, -q * special.log_expit(log_odds), 0)
    if np.abs(powers).max() < 1:
        # This form keeps the digits of a δ near 1, and of a q near 0.
        log_mean = np.log1p((weight * np.expm1(powers)).sum())
    else:
        log_mean = special.logsumexp(powers, b=weight)
    deviation = np.where(weight > 0, weight * np.expm1(powers - log_mean), 0)
    terms = (weight + deviation).ravel()
    inflation = 1.0
    if log_odds.ndim == 2 and np.ptp(deviation) > 0:
        inflation = deviation.size / effective_size(deviation / np.abs(deviation).max())
    effective = float(effective_draws(terms)) / inflation
    # With q < 0 the powers of δ are at most 1, and have no tail.
    has_tail = q > 0 and terms.max() * terms.size > _OUTSTANDING
    index = tail_index(terms) if has_tail else 0.0

    remedy = "Take a q nearer to -1."
    if index >= _NO_MEAN:
        raise FitError(
            f"With q = {q:g} the estimate needs the posterior mean of δ^{-q:g}, which these data "
            f"leave infinite or out of the draws' reach. {remedy}"
        )
    if not effective >= _FEWEST_TERMS:
        raise FitError(
            f"With q = {q:g} the estimate would rest on fewer than {_FEWEST_TERMS} draws. {remedy}"
        )
    warnings = []
    if index >= _NO_VARIANCE or effective < _FEW_TERMS:
        warnings.append(
            f"With q = {q:g} a few draws dominate the estimate ({effective:.0f} effective), so its "
            f"Monte Carlo error may be larger than stated. {remedy} More draws may also help."
        )
    log_estimate = min(-log_mean / q, 0.0)
    error = np.exp(log_estimate) * np.sqrt(inflation * (deviation**2).sum()) / abs(q)
    return GelfEstimate(
        float(np.exp(log_estimate)),
        abs(float(np.expm1(log_estimate))),
        float(error),
        effective,
        index,
        tuple(warnings),
    )


def tail_index(terms: Array) -> float:
    """Hill's estimate from the largest √n terms: P(term > t) falls like t^(−1/index)."""
    largest = np.sort(terms[terms > 0])[-int(np.sqrt(terms.size)) - 1 :]
    return float(np.log(largest[1:] / largest[0]).mean()) if len(largest) > 1 else np.inf
