"""The maximum likelihood fit and the posterior of several lives at once, for a batch of samples."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import Array, Rows, quiet
from lifecap.estimation.importance import Draws
from lifecap.estimation.maximum import Maxima
from lifecap.estimation.sampler import pairing
from lifecap.estimation.weighted import Weighted, normalise, search_rows

# A function of the lives, each an array of distributions. The arrays broadcast.
OfLives = Callable[[Sequence[Any]], Array]

_STEP = 1e-4


@dataclass(frozen=True)
class JointMaximum:
    """The estimates of the samples of a batch that `rows` marks.

    `point` has the shape (coordinates, samples). `lives_at` takes (coordinates, samples, any).
    """

    rows: Array
    point: Array
    covariance: Array
    lives_at: Callable[[Array], Sequence[Any]]

    @classmethod
    def of_independent(
        cls, fits: Sequence[Maxima], rows: Array, combine: Callable[[list[Any]], Sequence[Any]]
    ) -> "JointMaximum":
        """`combine` makes the model's lives of those that were fitted."""
        ends = np.cumsum([0, *(fit.model.size for fit in fits)])
        spans = list(map(slice, ends, ends[1:]))
        covariance = np.zeros((rows.sum(), ends[-1], ends[-1]))
        for fit, span in zip(fits, spans, strict=True):
            covariance[:, span, span] = fit.covariance

        def lives_at(points: Array) -> Sequence[Any]:
            pairs = zip(fits, spans, strict=True)
            return combine([f.model.distribution(points[s], f.centre[:, None]) for f, s in pairs])

        return cls(rows, np.vstack([fit.coordinates for fit in fits]), covariance, lives_at)

    def value_of(self, function: OfLives) -> Array:
        return function(self._lives)[:, 0]

    @quiet
    def standard_error_of(self, function: OfLives) -> Array:
        """By the delta method, with the observed information."""
        if not len(self.point):
            return np.zeros(self.point.shape[1])
        ahead, behind = np.split(function(self._nearby), 2, axis=1)
        gradient = (ahead - behind) / (2 * _STEP)
        return np.sqrt(np.einsum("bi,bij,bj->b", gradient, self.covariance, gradient))

    @cached_property
    def _lives(self) -> Sequence[Any]:
        return self.lives_at(self.point[:, :, None])

    @cached_property
    def _nearby(self) -> Sequence[Any]:
        axes = _STEP * np.eye(len(self.point))
        return self.lives_at(self.point[:, :, None] + np.hstack([axes, -axes])[:, None])


@dataclass(frozen=True)
class JointDraws:
    """Weighted draws of the lives of the samples that `rows` marks.

    Each of `blocks` holds some rows of the batch, their lives and their log-weights. A later block
    replaces an earlier one.
    """

    rows: Array
    blocks: Sequence[tuple[Rows, Sequence[Any], Array]]

    @quiet
    def of(self, function: OfLives) -> Weighted:
        values, log_weight = np.zeros((2, len(self.rows), self.blocks[0][2].shape[1]))
        for rows, lives, own in self.blocks:
            values[rows], log_weight[rows] = function(lives), own
        # Only draws that overflowed have no value, and those have no likelihood either.
        lost = np.isnan(values)
        values[lost], log_weight[lost] = 0, -np.inf
        return Weighted.sort(values[self.rows], normalise(log_weight[self.rows]))


def paired(each: Sequence[Draws], rng: np.random.Generator) -> tuple[list[Any], Array]:
    """Joint draws, and their log-weights, from the draws of independent samples."""
    if len(each) == 1:
        return [each[0].life], each[0].log_weight
    rows, count = np.arange(len(each[0].log_weight))[:, None], each[0].log_weight.shape[1]
    if len(each) == 2:
        (first, second), partner = each, pairing(count)
        log_weight = first.log_weight + second.log_weight[:, partner]
        return [first.life, second.life[:, partner]], log_weight
    # Products of many weights degenerate, so these draws are made equal in weight first.
    lives = []
    for drawn in each:
        even = (rng.permutation(count) + rng.random(rows.shape)) / count
        lives.append(drawn.life[rows, search_rows(np.cumsum(drawn.weight, axis=1), even)])
    return lives, np.zeros((len(rows), count))
