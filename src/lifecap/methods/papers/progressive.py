"""Yi and Wijekularathna: the index from a first-failure sample, for H = β·g with g known.

With T = Σ k(Rᵢ + 1)·g(xᵢ), 2βT is χ² with 2m degrees of freedom. Functions take the transformed
limit g(L).
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.arrays import Array, Values
from lifecap.errors import LifecapError
from lifecap.estimation.known_shape import Gamma


def chi2_quantile(probability: float, degrees: float) -> float:
    return float(2 * special.gammaincinv(degrees / 2, probability))


def ml_index(failures: int, total: Array, limit: float) -> Array:
    return 1 - failures / total * limit


def bayes_index(failures: int, total: Array, limit: float, prior: tuple[float, float]) -> Array:
    return 1 - posterior_hazard(failures, total, limit, prior).mean


def posterior_hazard(
    failures: int, total: Array, limit: float, prior: tuple[float, float]
) -> Gamma:
    """The posterior of H(L) = β·g(L) under a gamma prior (a, b) on β."""
    return Gamma(prior[0] + failures, limit / (prior[1] + total))


def ml_bound(failures: int, total: Array, limit: float, alpha: float) -> Array:
    return 1 - limit * chi2_quantile(1 - alpha, 2 * failures) / (2 * total)


def bayes_bound(
    failures: int, total: Array, limit: float, prior: tuple[float, float], alpha: float
) -> Array:
    return 1 - limit * chi2_quantile(1 - alpha, 2 * (prior[0] + failures)) / (
        2 * (prior[1] + total)
    )


def critical_index(failures: int, target: float, alpha: float) -> float:
    """The test rejects C_L ≤ target when the ML index exceeds this."""
    return 1 - 2 * failures * (1 - target) / chi2_quantile(1 - alpha, 2 * failures)


def bayes_test(
    failures: int, total: Array, limit: float, prior: tuple[float, float], target: float
) -> tuple[Array, float]:
    """Under 0-1 loss the test rejects when the first number exceeds the second."""
    statistic = 2 * (prior[1] + total) * (1 - target) / limit
    return statistic, chi2_quantile(0.5, 2 * (prior[0] + failures))


def exact_power(failures: Values, true_index: Values, target: float, alpha: float) -> Array:
    threshold = special.gammainccinv(failures, alpha) * (1 - true_index) / (1 - target)
    return special.gammaincc(failures, threshold)


def exact_bayes_coverage(
    failures: int, beta: float, prior: tuple[float, float], alpha: float
) -> float:
    threshold = special.gammainccinv(prior[0] + failures, alpha) - beta * prior[1]
    return float(special.gammainc(failures, max(threshold, 0)))


def exact_risk(
    failures: int, beta: float, limit: float, prior: tuple[float, float], target: float
) -> tuple[float, float, float]:
    """Over samples: the mean and spread of P(C_L > target | data), and the rate of rejection."""
    # βT is gamma distributed. In its logarithm the trapezoid rule converges very fast.
    log_gamma = np.log(failures) + np.linspace(-40, 8, 1201) / np.sqrt(failures)
    weight = np.exp(failures * (log_gamma - np.log(failures)) + failures - np.exp(log_gamma))
    weight /= weight.sum()
    support = posterior_hazard(failures, np.exp(log_gamma) / beta, limit, prior).share_below(
        1 - target
    )
    mean = weight @ support
    total_needed = special.gammaincinv(prior[0] + failures, 0.5) * limit / (1 - target) - prior[1]
    rejection = special.gammaincc(failures, beta * max(total_needed, 0))
    return float(mean), float(np.sqrt(weight @ (support - mean) ** 2)), float(rejection)


def needed_support(losses: Sequence[float]) -> float:
    """The posterior probability of C_L > target above which "met" has the smaller expected loss.

    That is K₁/(K₀ + K₁), by the paper's equations 27 to 29. K₀ is lost by failing a good product,
    and K₁ by passing a bad one.
    """
    if np.shape(losses) != (2,):
        raise LifecapError("The losses must be a pair (K0, K1).")
    k0, k1 = (checks.positive(f"The loss K{i}", loss) for i, loss in enumerate(losses))
    return k1 / (k0 + k1)
