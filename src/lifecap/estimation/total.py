"""Confidence bounds on a sum of independent cumulative hazards."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values, quiet

_DISTANCES = np.linspace(-4.0, 4.4, 29)
# The squared distance is shared out among the components in this many steps.
_SHARES = 24
# A tail area of the summed draws is trusted if it rests on this many.
_TRUSTED_DRAWS = 8


class Quantiles(Protocol):
    """A confidence distribution of one quantity, for each sample of a batch."""

    def quantile(self, probability: float) -> Array: ...

    def quantiles(self, probabilities: Array) -> Array: ...

    def share_from(self, threshold: Values) -> Array: ...

    def quantile_error(self, probability: float) -> Array: ...


@dataclass(frozen=True)
class TotalHazard:
    """For each sample, increasing values of ln ΣH and the normal scores of their confidence.

    Adding up draws from the components' confidence distributions is too cautious: it covers up to
    100% of the time at a nominal 95%. In the space of the components' normal scores, a value of
    the sum is a curved surface at some distance v from the origin. Its curvature lowers the score
    of the summed draws to v − c, while the score that holds in repeated tests is v + c.
    """

    log_total: Array
    score: Array
    draws: int

    @classmethod
    @quiet
    def combine(
        cls, parts: Sequence[Quantiles], draws: int, rng: np.random.Generator
    ) -> "TotalHazard":
        total = np.column_stack([_sum_at_distance(parts, distance) for distance in _DISTANCES])
        summed = sum(
            part.quantiles((np.arange(draws)[None] + rng.random()) / draws)[
                :, rng.permutation(draws)
            ]
            for part in parts
        )
        below = np.array(
            [np.searchsorted(row, at) for row, at in zip(np.sort(summed), total, strict=True)]
        )
        curvature = _DISTANCES - special.ndtri(below / draws)
        for row, counts in zip(curvature, below, strict=True):
            trusted = np.minimum(counts, draws - counts) >= _TRUSTED_DRAWS
            row[:] = (
                np.interp(_DISTANCES, _DISTANCES[trusted], row[trusted]) if trusted.any() else 0
            )
        # Where noise makes the score dip, the cautious value is kept.
        score = np.minimum.accumulate((_DISTANCES + curvature)[:, ::-1], axis=1)[:, ::-1]
        return cls(np.log(np.maximum(total, 1e-300)), score, draws)

    def quantile(self, probability: float) -> Array:
        return self.quantiles(np.array([[probability]]))[:, 0]

    def quantiles(self, probabilities: Array) -> Array:
        """The same quantiles, given as one row, for every sample."""
        pairs = zip(self.score, self.log_total, strict=True)
        return np.exp([np.interp(special.ndtri(probabilities[0]), *pair) for pair in pairs])

    def share_from(self, threshold: Values) -> Array:
        thresholds = np.broadcast_to(np.log(threshold), len(self.score))
        rows = zip(thresholds, self.log_total, self.score, strict=True)
        return special.ndtr([-np.interp(*row) for row in rows])

    def quantile_error(self, probability: float) -> Array:
        """The bound inherits the error of a quantile of independent draws."""
        reach = np.sqrt(probability * (1 - probability) / self.draws)
        return (self.quantile(min(probability + reach, 1)) - self.quantile(probability - reach)) / 2


def _sum_at_distance(parts: Sequence[Quantiles], distance: float) -> Array:
    """The most extreme sum whose normal scores have this length, by dynamic programming."""
    sign = 1 if distance >= 0 else -1
    probabilities = special.ndtr(distance * np.sqrt(np.arange(_SHARES + 1) / _SHARES))[None]
    best, *others = (sign * part.quantiles(probabilities) for part in parts)
    for other in others:
        best = np.column_stack(
            [(best[:, : used + 1] + other[:, used::-1]).max(axis=1) for used in range(_SHARES + 1)]
        )
    return sign * best[:, -1]
