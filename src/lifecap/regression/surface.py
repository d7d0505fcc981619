"""The likelihood of a life whose logarithm moves with covariates, in well-conditioned coordinates.

A plane through the log-times gives each level a centre. The coordinates are those of the family at
the middle of that plane, followed by the rise of z along each standardised covariate. As for one
sample, they are nearly uncorrelated and depend on no unit.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifecap.arrays import EVERY_ROW, Array, Rows, blocks, quiet
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.likelihood import expand, log_likelihood
from lifecap.estimation.location_scale import is_location_scale, location_scale_derivatives
from lifecap.estimation.newton import Derivatives, Slopes
from lifecap.families.distribution import Distribution
from lifecap.regression.levels import Levels
from lifecap.samples.observations import Observations

# Covariates are scaled to a range of 1. A variance this small among the failures is rounding.
_NO_VARIANCE = 1e-13
_MOST_LIVES_AT_ONCE = 500_000


@dataclass(frozen=True)
class Plane:
    """Covariates x are standardised as (x − middle) @ axes. There, log-time is centre + u @ rise.

    An axis along which the failures do not spread is zero, and is not `spanned`.
    """

    middle: Array
    axes: Array
    spanned: Array
    centre: Array
    rise: Array

    @classmethod
    @quiet
    def through(cls, levels: Levels, covariates: Array, weight: Array) -> "Plane":
        """Least squares, with a weight for each of the pieces' `as_points`."""
        total = levels.by_test(weight.sum(axis=1))
        moment = levels.by_test(np.vecdot(weight, levels.pieces.as_points[0]))
        whole = np.maximum(total.sum(axis=1, keepdims=True), 1e-300)
        share, moment, x = total / whole, moment / whole, covariates[levels.level]
        middle, extent = share @ x, np.maximum(x.max(axis=0) - x.min(axis=0), 1e-300)
        apart = (x - middle[:, None]) / extent
        variance, turn = np.linalg.eigh((apart.mT * share[:, None]) @ apart)
        spanned = (variance > _NO_VARIANCE) & (share.max(axis=1, keepdims=True) < 1)
        directions = turn * np.where(spanned, variance**-0.5, 0)[:, None]
        # With equal variances, rounding picks the eigenvectors. Turning back undoes that choice.
        directions = np.where(spanned.all(axis=1)[:, None, None], directions @ turn.mT, directions)
        rise = (moment[:, None] @ apart @ directions)[:, 0]
        return cls(middle, directions / extent[:, None], spanned, moment.sum(axis=1), rise)

    def __getitem__(self, rows: Rows) -> "Plane":
        parts = self.middle, self.axes, self.spanned, self.centre, self.rise
        return Plane(*(part[rows] for part in parts))

    def standardise(self, covariates: Array) -> Array:
        """From (places, covariates) to (samples, places, covariates)."""
        return (covariates - self.middle[:, None]) @ self.axes


class Surface:
    """`covariates` has a row for each level. Points have the shape (size, samples, any)."""

    def __init__(self, levels: Levels, covariates: Array, model: FamilyModel, plane: Plane) -> None:
        self.levels, self.covariates, self.model, self.plane = levels, covariates, model, plane
        self.size = model.size + covariates.shape[1]
        has_units = levels.by_test(levels.pieces.units > 0)[:, :, None]
        self._places = plane.standardise(covariates[levels.level]) * has_units
        self._offsets = np.vecdot(self._places, plane.rise[:, None])
        # The likelihood is flat along an axis that is not spanned, so a penalty holds it at 0.
        self._held = None if plane.spanned.all() else ~plane.spanned

    def life(self, points: Array, rows: Rows = EVERY_ROW) -> Distribution:
        """The life at the middle of the plane."""
        return self.model.distribution(points[: self.model.size], self.plane.centre[rows, None])

    def rises(self, points: Array, life: Distribution, rows: Rows = EVERY_ROW) -> Array:
        """The rise of ln(life) along each axis, of shape (samples, covariates, any)."""
        return (points[self.model.size :] / life.slope).swapaxes(0, 1) + self.plane.rise[
            rows, :, None
        ]

    @quiet
    def log_likelihood(
        self,
        rows: Rows,
        points: Array,
        of_pieces: Callable[[Observations, Distribution], Array] = log_likelihood,
    ) -> Array:
        data, result = self.levels.pieces_of(rows), np.empty(points.shape[1:])
        for columns in blocks(points.shape[2], len(data), _MOST_LIVES_AT_ONCE):
            life = self.life(part := points[:, :, columns], rows)
            log_scale = self._places[rows] @ self.rises(part, life, rows)
            each = of_pieces(data, self.levels.lives(life, log_scale))
            result[:, columns] = each.reshape(log_scale.shape).sum(axis=1)
        if self._held is not None:
            result -= (self._held[rows].T[:, :, None] * points[self.model.size :] ** 2).sum(0) / 2
        return result

    def derivatives(self, rows: Rows, point: Array) -> Slopes:
        value, gradient, information = (self._straight or self._by_pieces)(rows, point)
        if self._held is not None:
            own = self.model.size
            held, tilt, diagonal = self._held[rows], point[own:].T, np.arange(own, self.size)
            value -= np.vecdot(held, tilt**2) / 2
            gradient[:, own:] -= held * tilt
            information[:, diagonal, diagonal] += held
        return value, gradient, information

    @cached_property
    def _straight(self) -> Derivatives | None:
        """Each test as one sample, with a centre and covariates for each of its times."""
        if not is_location_scale(self.levels.pieces, self.model):
            return None
        pieces = self.levels.pieces.net_of_entry
        samples, width = len(self.levels), pieces.log_time.shape[1]
        shape = samples, width * len(self.levels.level)
        log_time, failed, survived = (
            part.reshape(shape) for part in (pieces.log_time, pieces.failed, pieces.survived)
        )
        data = Observations.build((log_time, failed, survived))
        centres = (self.plane.centre[:, None] + self._offsets).repeat(width, axis=1)
        return location_scale_derivatives(
            data, self.model, centres, -self._places.mT.repeat(width, 2)
        )

    def _by_pieces(self, rows: Rows, point: Array) -> Slopes:
        """The chain rule, from each piece's expansion in (slope, z at its centre, log_power)."""
        own, centre = self.model.size, self.plane.centre[rows]
        places, offsets, tilt = self._places[rows], self._offsets[rows], point[own:].T
        life = self.model.distribution(point[:own], centre)
        fall = np.vecdot(places, tilt[:, None])
        lives = self.levels.lives(life, offsets + (fall.T / life.slope).T)
        each = expand(self.levels.pieces_of(rows), lives, (offsets + centre[:, None]).ravel())

        samples, pieces, size = len(centre), places.shape[1], self.size
        jacobian = np.zeros((samples, pieces, 3, size))
        jacobian[..., :own] = self.model.jacobian(life, centre)[:, None]
        jacobian[:, :, 1, own:] = -places
        curved = each.hessian @ jacobian.reshape(-1, 3, size)
        jacobian = jacobian.reshape(samples, -1, size)
        value = each.value.reshape(samples, pieces).sum(axis=1)
        gradient = (each.gradient.reshape(samples, 1, -1) @ jacobian)[:, 0]
        return value, gradient, -(jacobian.mT @ curved.reshape(jacobian.shape))
