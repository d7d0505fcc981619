"""The maximum likelihood fit and the posterior of several lives at once, for a batch of samples."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import EVERY_ROW, Array, Rows, Values, quiet
from lifecap.estimation.differences import by_differences
from lifecap.estimation.importance import Draws
from lifecap.estimation.likelihood import log_likelihood
from lifecap.estimation.maximum import Maxima
from lifecap.estimation.newton import NUMERICAL, LogDensity, climb
from lifecap.estimation.sampler import pairing
from lifecap.estimation.weighted import Weighted, normalise, search_rows
from lifecap.samples.observations import Observations

# A function of the lives, each an array of distributions. The arrays broadcast.
OfLives = Callable[[Sequence[Any]], Array]

# One sample's part of a log-density: from its place, some rows of the fit, and its lives there.
Term = Callable[[int, Rows, Any], Values]

_STEP = 1e-4


@dataclass(frozen=True)
class JointMaximum:
    """The peaks of the samples of a batch that `rows` marks, with the `value` there.

    `point` has the shape (coordinates, samples). `leaves_at` gives the life behind each of `data`,
    for points of shape (coordinates, some rows, any). `combine` makes the model's lives of those.
    """

    rows: Array
    point: Array
    covariance: Array
    leaves_at: Callable[[Array, Rows], list[Any]]
    data: Sequence[Observations] = ()
    centres: Sequence[Array] = ()
    value: Values = np.nan
    combine: Callable[[list[Any]], Sequence[Any]] = list

    @classmethod
    def of_independent(
        cls,
        data: Sequence[Observations],
        fits: Sequence[Maxima],
        combine: Callable[[list[Any]], Sequence[Any]],
    ) -> "JointMaximum":
        rows = np.all([fit.converged for fit in fits], axis=0)
        if not rows.all():
            data, fits = [each[rows] for each in data], [fit[rows] for fit in fits]
        ends = np.cumsum([0, *(fit.model.size for fit in fits)])
        spans = list(map(slice, ends, ends[1:]))
        covariance = np.zeros((rows.sum(), ends[-1], ends[-1]))
        for fit, span in zip(fits, spans, strict=True):
            covariance[:, span, span] = fit.covariance

        def leaves_at(points: Array, own: Rows) -> list[Any]:
            pairs = zip(fits, spans, strict=True)
            return [f.model.distribution(points[s], f.centre[own, None]) for f, s in pairs]

        point, centres = np.vstack([fit.coordinates for fit in fits]), [fit.centre for fit in fits]
        return cls(rows, point, covariance, leaves_at, data, centres, combine=combine)

    def lives_at(self, points: Array, rows: Rows = EVERY_ROW) -> Sequence[Any]:
        return self.combine(self.leaves_at(points, rows))

    @cached_property
    def lives(self) -> Sequence[Any]:
        """Each of the shape (samples, 1)."""
        return self.lives_at(self.point[:, :, None])

    def value_of(self, function: OfLives) -> Array:
        return function(self.lives)[:, 0]

    @quiet
    def standard_error_of(self, function: OfLives) -> Array:
        return np.sqrt(self.covariance_of(lambda lives: function(lives)[None])[:, 0, 0])

    @quiet
    def covariance_of(self, function: OfLives) -> Array:
        """By the delta method, for a function of the shape (values, samples, any)."""
        if not len(self.point):
            return np.zeros((self.point.shape[1], 1, 1))
        ahead, behind = np.split(function(self._nearby).swapaxes(0, 1), 2, axis=2)
        jacobian = (ahead - behind) / (2 * _STEP)
        return jacobian @ self.covariance @ jacobian.mT

    def log_likelihood(self, place: int, rows: Rows, life: Any) -> Array:
        return log_likelihood(self.data[place][rows], life)

    def total(self, term: Term) -> LogDensity:
        """The sum of a term over the samples, as a function of the coordinates."""

        def log_density(rows: Rows, points: Array) -> Array:
            total = np.zeros(points.shape[1:])
            for place, life in enumerate(self.leaves_at(points, rows)):
                total += term(place, rows, life)
            return total

        return log_density

    def climbed(self, log_density: LogDensity, hopeful: Array | bool = True) -> "JointMaximum":
        """The peaks of another log-density, starting from these."""
        peaks = climb(by_differences(log_density), self.point, hopeful, NUMERICAL)
        kept, rows = np.flatnonzero(peaks.converged), self.rows.copy()
        rows[rows] = peaks.converged
        return JointMaximum(
            rows,
            peaks.point[:, kept],
            peaks.covariance[kept],
            lambda points, own: self.leaves_at(points, kept[own]),
            [each[kept] for each in self.data],
            [centre[kept] for centre in self.centres],
            peaks.value[kept],
            self.combine,
        )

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
