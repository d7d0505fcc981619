"""Estimates and distributions of δ from two independent batches of samples."""

import numpy as np
from scipy import special

from lifecap.arrays import Array
from lifecap.estimation.importance import Draws
from lifecap.estimation.lattice import pairing
from lifecap.estimation.maximum import Maxima
from lifecap.estimation.overlap import log_odds, log_odds_of_draws
from lifecap.estimation.weighted import Ordered, Weighted, normalise


def estimate_log_odds(strength: Maxima, stress: Maxima) -> Array:
    return log_odds(strength.distribution, stress.distribution, precise=len(stress.centre) == 1)


def delta_variances(strength: Maxima, stress: Maxima) -> tuple[Array, Array]:
    """What each sample adds to the delta-method variance of the estimate of δ."""
    precise = len(stress.centre) == 1
    fitted_strength, fitted_stress = strength.distribution[:, None], stress.distribution[:, None]
    moving_strength = log_odds(strength.stencil(), fitted_stress, precise=precise)
    moving_stress = log_odds(fitted_strength, stress.stencil(), precise=precise)
    # δ and 1 − δ have the same variance, and the smaller one has the digits.
    side = -np.sign(estimate_log_odds(strength, stress) + 1e-300)[:, None]
    return (
        strength.variance_of(special.expit(side * moving_strength)),
        stress.variance_of(special.expit(side * moving_stress)),
    )


class PairedDraws:
    """The log-odds of δ over pairs of draws, sorted once for any number of weightings."""

    def __init__(self, strength: Draws, stress: Draws, needed: int = 1, of: int = 1) -> None:
        self._partner = pairing(stress.log_weight.shape[1])
        values = log_odds_of_draws(
            strength.life, stress.life[:, self._partner], needed=needed, of=of
        )
        self._lost = np.isnan(values)
        values[self._lost] = 0
        self._log_odds = Ordered(values)

    def weigh(self, strength_log_weight: Array, stress_log_weight: Array) -> Weighted:
        log_weight = strength_log_weight + stress_log_weight[:, self._partner]
        # Only draws that overflowed have no δ, and those have no likelihood either.
        log_weight[self._lost] = -np.inf
        return self._log_odds.weighed(normalise(log_weight))


def log_odds_distribution(strength: Draws, stress: Draws, needed: int = 1, of: int = 1) -> Weighted:
    return PairedDraws(strength, stress, needed, of).weigh(strength.log_weight, stress.log_weight)
