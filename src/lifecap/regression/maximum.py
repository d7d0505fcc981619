"""Maximum likelihood for a batch of tests whose time scale moves with covariates."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import EVERY_ROW, Array, Rows, blocks, quiet
from lifecap.estimation.differences import by_differences
from lifecap.estimation.existence import lacks_maximum
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.matrices import invert
from lifecap.estimation.maximum import MAX_LOG_POWER, Maxima
from lifecap.estimation.newton import EXACT, NUMERICAL, Derivatives, Peaks, climb
from lifecap.estimation.starts import first_guess
from lifecap.families.distribution import Distribution
from lifecap.families.registry import get_family
from lifecap.regression.levels import Levels
from lifecap.regression.surface import Plane, Surface

_STEP = 1e-5


@dataclass(frozen=True)
class Regression:
    """ln(life) rises by covariates @ slopes. Rows that have not `converged` hold no estimate."""

    levels: Levels
    covariates: Array
    model: FamilyModel
    plane: Plane
    peaks: Peaks

    def __getitem__(self, rows: Rows) -> "Regression":
        p = self.peaks
        peaks = Peaks(p.point[:, rows], p.covariance[rows], p.value[rows], p.converged[rows])
        return Regression(self.levels[rows], self.covariates, self.model, self.plane[rows], peaks)

    @cached_property
    def surface(self) -> Surface:
        return Surface(self.levels, self.covariates, self.model, self.plane)

    @property
    def converged(self) -> Array:
        """Whether every slope has an estimate. `loglik` may exist without."""
        return self.peaks.converged & self.plane.spanned.all(axis=1)

    @property
    def at_edge(self) -> Array:
        """As for `Maxima`."""
        beyond = self.model.family.is_beyond_edge(self.middle_life)
        return np.broadcast_to(beyond, self.converged.shape)

    @property
    def loglik(self) -> Array:
        return np.where(self.peaks.converged, self.peaks.value, np.nan)

    @cached_property
    def slopes(self) -> Array:
        """Of shape (samples, covariates)."""
        return self.slopes_at(self.peaks.point[:, :, None])[:, :, 0]

    @property
    def slope_covariance(self) -> Array:
        """From the observed information."""
        return self._covariance_of(self.slopes_at(self._stencil))

    @quiet
    def slopes_at(self, points: Array) -> Array:
        return self.plane.axes @ self.surface.rises(points, self.surface.life(points))

    def log_scales(self, covariates: Array) -> Array:
        """ln(life there / life at the middle of the plane), of shape (samples, places)."""
        return np.vecdot(covariates - self.plane.middle[:, None], self.slopes[:, None])

    def life_at(self, place: Array, points: Array) -> Distribution:
        """The lives under one row of covariates, for points of shape (size, samples, any)."""
        shift = ((place - self.plane.middle)[:, None] @ self.slopes_at(points))[:, 0]
        centre = self.plane.centre[:, None] + shift
        return self.model.distribution(points[: self.model.size], centre)

    @property
    def middle_life(self) -> Distribution:
        return self.model.distribution(self.peaks.point[: self.model.size], self.plane.centre)

    @cached_property
    def expected_failures(self) -> Array:
        return self.levels.expected_failures(self.middle_life, self.log_scales(self.covariates))

    @quiet
    def maxima_at(self, place: Array) -> Maxima:
        """The estimates under one row of covariates. Their errors include those of the slopes."""
        centre = self.plane.centre + self.log_scales(place[None])[:, 0]
        near = self.life_at(place, self._stencil)
        moved = self.model.coordinates(near, np.broadcast_to(centre[:, None], near.shape))
        covariance = self._covariance_of(moved.swapaxes(0, 1))
        coordinates = self.peaks.point[: self.model.size]
        return Maxima(self.model, centre, coordinates, covariance, self.loglik, self.converged)

    @quiet
    def seen_from(self, plane: Plane) -> "Regression":
        """The same estimates in the coordinates of another plane."""
        life = self.life_at(plane.middle, self.peaks.point[:, :, None])[:, 0]
        rises = np.linalg.solve(plane.axes, self.slopes[:, :, None])[:, :, 0]
        tilt = (rises - plane.rise).T * life.slope
        point = np.vstack([self.model.coordinates(life, plane.centre), tilt])
        surface = Surface(self.levels, self.covariates, self.model, plane)
        covariance, _ = invert(_derivatives(surface)(EVERY_ROW, point)[2])
        peaks = replace(self.peaks, point=point, covariance=covariance)
        return replace(self, plane=plane, peaks=peaks)

    @property
    def _stencil(self) -> Array:
        axes = _STEP * np.eye(len(self.peaks.point))
        return self.peaks.point[:, :, None] + np.hstack([axes, -axes])[:, None]

    def _covariance_of(self, on_stencil: Array) -> Array:
        ahead, behind = np.split(on_stencil, 2, axis=2)
        jacobian = (ahead - behind) / (2 * _STEP)
        return jacobian @ self.peaks.covariance @ jacobian.mT


@quiet
def regress(levels: Levels, covariates: Array, model: FamilyModel) -> Regression:
    """Fit every test of the batch. `covariates` has the shape (levels, covariates)."""
    cuts = list(blocks(len(levels), levels.width))
    if len(cuts) < 2:
        return Regression(levels, covariates, model, *_climb(levels, covariates, model))
    planes, peaks = zip(*(_climb(levels[rows], covariates, model) for rows in cuts), strict=True)
    return Regression(levels, covariates, model, _joined(planes), _joined(peaks))


def _climb(levels: Levels, covariates: Array, model: FamilyModel) -> tuple[Plane, Peaks]:
    plane = Plane.through(levels, covariates, levels.pieces.as_points[1])
    if model.free_power or not model.is_analytic:
        # These likelihoods need not be concave, so they start from the Weibull's slopes.
        weibull = FamilyModel(get_family("weibull"))
        _, found = _climb(levels, covariates, weibull)
        tilt = np.where(found.converged, found.point[2:] / np.exp(found.point[0]), 0)
        plane = replace(plane, rise=plane.rise + tilt.T)
    log_scale = np.vecdot(plane.standardise(covariates), plane.rise[:, None])
    pooled = levels.pooled(log_scale * (levels.units > 0))
    centre, start = first_guess(pooled, model)
    plane = replace(plane, centre=centre)
    start = np.vstack([start, np.zeros(plane.rise.T.shape)])
    derivatives = _derivatives(Surface(levels, covariates, model, plane))
    precision = EXACT if model.is_analytic else NUMERICAL
    peaks = climb(derivatives, start, ~lacks_maximum(pooled, model), precision)
    if model.free_power:
        power = model.distribution(peaks.point[: model.size], centre).log_power
        peaks.converged[np.abs(power) > MAX_LOG_POWER] = False
    return plane, peaks


def _derivatives(surface: Surface) -> Derivatives:
    if surface.model.is_analytic:
        return surface.derivatives
    return by_differences(surface.log_likelihood)


def _joined(parts: tuple[Any, ...]) -> Any:
    """Planes or peaks of blocks as one. Only a `point` has its samples on the second axis."""
    return type(parts[0])(
        *(
            np.concatenate([getattr(part, f.name) for part in parts], axis=int(f.name == "point"))
            for f in fields(parts[0])
        )
    )
