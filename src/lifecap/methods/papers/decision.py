"""Yi and Wijekularathna's Bayes test of C_L ≤ target, with a loss for each wrong decision."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifecap import checks
from lifecap.arrays import Array
from lifecap.errors import LifecapError
from lifecap.estimation.known_shape import Gamma
from lifecap.estimation.weighted import Weighted


@dataclass(frozen=True)
class Decision:
    """For each sample: P(C_L > target | data), with its Monte Carlo error, and what it must top."""

    support: Array
    mc_se: Array
    needed: float

    @property
    def rejects(self) -> Array:
        """Whether the target is declared met. That decision then has the smaller expected loss."""
        return self.support > self.needed


def needed_support(losses: Sequence[float]) -> float:
    """K₁/(K₀ + K₁). K₀ is lost by failing a good product, and K₁ by passing a bad one."""
    if np.shape(losses) != (2,):
        raise LifecapError("The losses must be a pair (K0, K1).")
    k0, k1 = (checks.positive(f"The loss K{i}", loss) for i, loss in enumerate(losses))
    return k1 / (k0 + k1)


def decide(posterior: Gamma | Weighted, target: float, losses: Sequence[float]) -> Decision:
    """The paper's equations 27 to 29, for any posterior of H(L) = 1 − C_L."""
    support = 1 - posterior.share_from(1 - target)
    error = np.zeros_like(support)
    if isinstance(posterior, Weighted):
        gaps = (posterior.values < 1 - target) - support[:, None]
        error = np.sqrt(np.vecdot(posterior.weight**2, gaps**2))
    return Decision(support, error, needed_support(losses))
