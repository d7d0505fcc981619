"""The Bayes estimate under generalized entropy loss (GELF): E[value^−q]^(−1/q).

That mean need not exist, and draws give a finite number all the same. So the tail of the terms
that are summed is examined too.
"""

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.arrays import Array, quiet
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.chains import effective_size
from lifecap.estimation.weighted import effective_draws
from lifecap.notices import Notice, notice

# A Pareto tail with this index has no mean from 1 up, and no variance from 1/2 up. Estimates of
# the index are good to about 0.1, so the refusal starts below 1.
_NO_MEAN, _NO_VARIANCE = 0.8, 0.5
_FEWEST_TERMS, _FEW_TERMS = 10, 100
# The largest terms matter only if they stand this far above the mean term.
_OUTSTANDING = 20


def checked_q(q: float) -> float:
    if checks.finite("The loss's q", q) == 0:
        raise LifecapError("The loss's q must not be 0. With q = -1 the estimate is the mean.")
    return float(q)


@quiet
def log_gelf(logarithms: Array, weight: Array, q: float) -> Array:
    """The logarithm of the estimate, from those of each row's weighted draws."""
    powers = np.where(weight > 0, -q * logarithms, 0)
    # The first form keeps the digits of a value near 1, and of a q near 0.
    near = np.log1p(np.vecdot(weight, np.expm1(powers)))
    far = special.logsumexp(powers + np.log(weight), axis=-1)
    return -np.where(np.abs(powers).max(axis=-1) < 1, near, far) / q


@quiet
def check_gelf(logarithms: Array, weight: Array, q: float) -> tuple[float, list[Notice]]:
    """One estimate's Monte Carlo error and warnings. Raises FitError if it cannot be trusted.

    The draws are one independent row, or Markov chains of shape (chains, draws).
    """
    log_estimate = log_gelf(logarithms.ravel(), weight.ravel(), q)
    deviation = np.where(weight > 0, weight * np.expm1(q * (log_estimate - logarithms)), 0)
    terms, inflation = (weight + deviation).ravel(), 1.0
    if logarithms.ndim == 2 and np.ptp(deviation) > 0:
        inflation = deviation.size / effective_size(deviation / np.abs(deviation).max())
    effective = float(effective_draws(terms)) / inflation
    # With q < 0 the powers of a probability are at most 1, and have no tail.
    is_bounded = q < 0 and logarithms.max() <= 0
    has_tail = not is_bounded and terms.max() * terms.size > _OUTSTANDING
    index = tail_index(terms) if has_tail else 0.0

    remedy = "Take a q nearer to -1."
    if index >= _NO_MEAN:
        raise FitError(
            f"With q = {q:g} the estimate needs the posterior mean of the power {-q:g}, which "
            f"these data leave infinite or out of the draws' reach. {remedy}"
        )
    if not effective >= _FEWEST_TERMS:
        raise FitError(
            f"With q = {q:g} the estimate would rest on fewer than {_FEWEST_TERMS} draws. {remedy}"
        )
    is_shaky = index >= _NO_VARIANCE or effective < _FEW_TERMS
    error = np.exp(log_estimate) * np.sqrt(inflation * (deviation**2).sum()) / abs(q)
    return float(error), [notice("few_draws_dominate", q=q, effective=effective)] * is_shaky


def tail_index(terms: Array) -> float:
    """Hill's estimate from the largest √n terms: P(term > t) falls like t^(−1/index)."""
    largest = np.sort(terms[terms > 0])[-int(np.sqrt(terms.size)) - 1 :]
    return float(np.log(largest[1:] / largest[0]).mean()) if len(largest) > 1 else np.inf
