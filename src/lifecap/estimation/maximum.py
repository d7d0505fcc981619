"""Maximum likelihood for a whole batch at once."""

from dataclasses import dataclass

import numpy as np

from lifecap.arrays import EVERY_ROW, Array, blocks, is_all, quiet
from lifecap.estimation.differences import by_differences, by_scaled_differences
from lifecap.estimation.existence import lacks_maximum
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.likelihood import expand, log_likelihood
from lifecap.estimation.location_scale import is_location_scale, location_scale_derivatives
from lifecap.estimation.matrices import invert
from lifecap.estimation.newton import (
    EXACT,
    NUMERICAL,
    PATIENT,
    Derivatives,
    LogDensity,
    Slopes,
    climb,
)
from lifecap.estimation.starts import first_guess
from lifecap.families.distribution import Distribution
from lifecap.samples.observations import Observations

# Beyond this, draws of the power would leave the range of a double.
MAX_LOG_POWER = 250
# From so many terms on, a single sample is fitted coarsely first.
_WIDE = 20_000


@dataclass(frozen=True)
class Maxima:
    """The estimates for a batch. Rows that have not `converged` hold no estimate."""

    model: FamilyModel
    centre: Array
    coordinates: Array
    covariance: Array
    loglik: Array
    converged: Array

    def __getitem__(self, rows: slice | Array) -> "Maxima":
        return Maxima(
            self.model,
            self.centre[rows],
            self.coordinates[:, rows],
            self.covariance[rows],
            self.loglik[rows],
            self.converged[rows],
        )

    @property
    def distribution(self) -> Distribution:
        return self.model.distribution(self.coordinates, self.centre)

    @property
    def at_edge(self) -> Array:
        """Which peaks lie in the family's continuation, so that it has no estimate itself."""
        return np.broadcast_to(
            self.model.family.is_beyond_edge(self.distribution), self.converged.shape
        )

    @quiet
    def standard_errors(self) -> dict[str, Array]:
        """Standard errors of the free parameters, from the observed information."""
        if not self.model.is_analytic:
            moved = self.model.family.values(self.stencil())
            return {
                p.name: np.sqrt(self.variance_of(np.asarray(moved[p.name])))
                for p in self.model.free
            }
        life = self.distribution
        gradients = self.model.role_gradients(life, self.centre) @ self.model.jacobian(
            life, self.centre
        )
        errors = np.sqrt(np.vecdot(gradients @ self.covariance, gradients)).T
        values = self.model.family.values(life)
        return {
            p.name: error * values[p.name] if p.positive else error
            for p, error in zip(self.model.free, errors, strict=True)
        }

    def stencil(self, step: float = 1e-4) -> Distribution:
        """Distributions of shape (samples, 2·size), for `variance_of`."""
        shifts = step * np.hstack([np.eye(self.model.size), -np.eye(self.model.size)])
        return self.model.distribution(
            self.coordinates[:, :, None] + shifts[:, None, :], self.centre[:, None]
        )

    def variance_of(self, on_stencil: Array, step: float = 1e-4) -> Array:
        """The delta-method variance of a quantity, from its values on `stencil`."""
        size = self.model.size
        gradient = (on_stencil[:, :size] - on_stencil[:, size:]) / (2 * step)
        return np.einsum("bi,bij,bj->b", gradient, self.covariance, gradient)


@quiet
def expand_at(data: Observations, model: FamilyModel, life: Distribution, centre: Array) -> Maxima:
    """Treat `life` as the estimate: its coordinates and inverse information about `centre`."""
    coordinates = model.coordinates(life, centre)
    value, _, information = _derivatives(data, model, centre)(EVERY_ROW, coordinates)
    covariance, definite = invert(information)
    return Maxima(model, centre, coordinates, covariance, value, definite)


@quiet
def maximise(data: Observations, model: FamilyModel) -> Maxima:
    """Fit every sample of the batch."""
    cuts = list(blocks(len(data), data.width))
    if len(cuts) < 2:
        found = _maximise_block(data, model)
    else:
        parts = [_maximise_block(data[rows], model) for rows in cuts]
        found = Maxima(
            model,
            np.concatenate([part.centre for part in parts]),
            np.hstack([part.coordinates for part in parts]),
            np.concatenate([part.covariance for part in parts]),
            np.concatenate([part.loglik for part in parts]),
            np.concatenate([part.converged for part in parts]),
        )
    if model.free_power:
        found.converged[np.abs(found.distribution.log_power) > MAX_LOG_POWER] = False
    return found


def _maximise_block(data: Observations, model: FamilyModel) -> Maxima:
    if not len(data):
        none = np.empty(0)
        covariance = np.empty((0, model.size, model.size))
        return Maxima(model, none, np.empty((model.size, 0)), covariance, none, none > 0)
    hopeful = ~lacks_maximum(data, model)
    is_slow = len(data) == 1 and data.width > _WIDE
    if is_slow and (coarse := data.coarsened()).width < data.width / 4:
        # All but the last step or two are then taken on a small stand-in.
        rough = _maximise_block(coarse, model)
        centre, start, hopeful = rough.centre, rough.coordinates, hopeful & rough.converged
    else:
        centre, start = first_guess(data, model)
    derivatives = _derivatives(data, model, centre)
    slopes = derivatives(EVERY_ROW, start)
    for _ in range(8 if model.free_slope else 0):
        if is_all(possible := slopes[0] != -np.inf):
            break
        start[0, ~possible] -= 1
        slopes = derivatives(EVERY_ROW, start)
    precision = EXACT if model.is_analytic else NUMERICAL
    peaks = climb(derivatives, start, hopeful, precision, slopes)
    if not model.family.is_calibrated and (lost := hopeful & ~peaks.converged).any():
        # A user's family may have a threshold, whose peak lies on a narrow ridge beside a cliff.
        careful = by_scaled_differences(_log_density(data[lost], model, centre[lost]))
        again = climb(careful, start[:, lost], precision=PATIENT)
        peaks.point[:, lost], peaks.covariance[lost] = again.point, again.covariance
        peaks.value[lost], peaks.converged[lost] = again.value, again.converged
    return Maxima(model, centre, peaks.point, peaks.covariance, peaks.value, peaks.converged)


def _derivatives(data: Observations, model: FamilyModel, centre: Array) -> Derivatives:
    if is_location_scale(data, model):
        return location_scale_derivatives(data.net_of_entry, model, centre[:, None])
    if model.is_analytic:
        return lambda rows, point: _evaluate(data[rows], model, point, centre[rows])
    return by_differences(_log_density(data, model, centre))


def _log_density(data: Observations, model: FamilyModel, centre: Array) -> LogDensity:
    return lambda rows, points: log_likelihood(
        data[rows], model.distribution(points, centre[rows, None])
    )


@quiet
def _evaluate(data: Observations, model: FamilyModel, point: Array, centre: Array) -> Slopes:
    """The log-likelihood, its gradient and the information in the model's coordinates.

    The chain rule's second term is left out: it vanishes at the maximum, and without it the
    information of a log-location-scale family is positive definite everywhere.
    """
    life = model.distribution(point, centre)
    expansion, jacobian = expand(data, life, centre), model.jacobian(life, centre)
    gradient = (expansion.gradient[:, None] @ jacobian)[:, 0]
    return expansion.value, gradient, -(jacobian.mT @ expansion.hessian @ jacobian)
