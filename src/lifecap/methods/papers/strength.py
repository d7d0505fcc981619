"""Krishna, Dube and Garg: the delta-method interval and Bayes summaries of δ."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifecap.arrays import Array
from lifecap.estimation.highest_density import highest_density_interval
from lifecap.estimation.maximum import Maxima
from lifecap.estimation.stress_strength import delta_variances, estimate_log_odds
from lifecap.estimation.weighted import Weighted


@dataclass(frozen=True)
class NormalInterval:
    """δ̂ ± z·SE for each pair of samples. The ends may leave [0, 1], as in the paper."""

    estimate: Array
    standard_error: Array
    lower: Array
    upper: Array


def normal_interval(strength: Maxima, stress: Maxima, level: float) -> NormalInterval:
    estimate = special.expit(estimate_log_odds(strength, stress))
    error = np.sqrt(sum(delta_variances(strength, stress)))
    reach = special.ndtri((1 + level) / 2) * error
    return NormalInterval(estimate, error, estimate - reach, estimate + reach)


@dataclass(frozen=True)
class BayesSummary:
    """The estimate under generalized entropy loss for each q, and the highest-density interval."""

    estimates: dict[float, Array]
    lower: Array
    upper: Array


def summarise_posterior(log_odds: Weighted, losses: Sequence[float], level: float) -> BayesSummary:
    delta = Weighted(1 / (1 + np.exp(-log_odds.values)), log_odds.weight)
    lower, upper = special.expit(highest_density_interval(log_odds, level, smooth=True))
    return BayesSummary({q: delta.power_mean(-q) for q in losses}, lower, upper)


def equally_weighted(log_odds: Array) -> Weighted:
    return Weighted(np.sort(log_odds, axis=1), np.full(log_odds.shape, 1 / log_odds.shape[1]))
