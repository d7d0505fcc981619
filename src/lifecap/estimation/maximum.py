"""Maximum likelihood for a whole batch at once, by a safeguarded Newton's method."""

from dataclasses import dataclass

import numpy as np

from lifecap.arrays import Array, blocks, quiet
from lifecap.estimation.existence import lacks_maximum
from lifecap.estimation.likelihood import expand
from lifecap.estimation.model import Model
from lifecap.estimation.starts import first_guess
from lifecap.families.distribution import Distribution
from lifecap.samples.observations import Observations

_MAX_EVALUATIONS = 120
# Newton's method converges quadratically, so the step after this one is below rounding.
_STEP_TOLERANCE = 1e-7
# A variance this large in ln(shape) or ln H marks a plateau, not a peak.
_MAX_VARIANCE = 1e5
# Beyond this, draws of the power would leave the range of a double.
_MAX_LOG_POWER = 250


@dataclass(frozen=True)
class Maxima:
    """The estimates for a batch. Rows that have not `converged` hold no estimate."""

    model: Model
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

    @quiet
    def standard_errors(self) -> dict[str, Array]:
        """Standard errors of the free parameters, from the observed information."""
        life = self.distribution
        jacobian = self.model.jacobian(life, self.centre)
        values = self.model.family.values(life)
        errors = {}
        for parameter in self.model.free:
            gradient = (
                self.model.role_gradient(parameter.role, life, self.centre)[:, None] @ jacobian
            )
            error = np.sqrt((gradient @ self.covariance @ gradient.mT)[:, 0, 0])
            errors[parameter.name] = error * values[parameter.name] if parameter.positive else error
        return errors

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


def expand_at(data: Observations, model: Model, life: Distribution, centre: Array) -> Maxima:
    """Treat `life` as the estimate: its coordinates and inverse information about `centre`."""
    coordinates = model.coordinates(life, centre)
    value, _, information = _evaluate(data, model, coordinates, centre)
    covariance, definite = _invert(information)
    return Maxima(model, centre, coordinates, covariance, value, definite)


@quiet
def maximise(data: Observations, model: Model) -> Maxima:
    """Fit every sample of the batch."""
    size = len(data)
    found = Maxima(
        model,
        np.empty(size),
        np.empty((model.size, size)),
        np.full((size, model.size, model.size), np.nan),
        np.full(size, np.nan),
        np.zeros(size, dtype=bool),
    )
    for rows in blocks(size, data.width):
        _iterate(data if size == 1 else data[rows], found[rows])
    if model.free_power:
        found.converged[np.abs(found.distribution.log_power) > _MAX_LOG_POWER] = False
    return found


def _iterate(data: Observations, found: Maxima) -> None:
    """Fill in `found`, dropping each sample from the work once it has converged."""
    model = found.model
    centre, point = first_guess(data, model)
    found.centre[:], found.coordinates[:] = centre, point
    value, gradient, information = _evaluate(data, model, point, centre)
    for _ in range(8 if model.free_slope else 0):
        if not (impossible := value == -np.inf).any():
            break
        point[0, impossible] -= 1
        value, gradient, information = _evaluate(data, model, point, centre)

    rows: Array = np.arange(len(data))
    reach: Array = np.ones(len(data))
    active = np.isfinite(value) & ~lacks_maximum(data, model)
    for _ in range(_MAX_EVALUATIONS):
        covariance, definite = _invert(information)
        step = (covariance @ gradient[:, :, None])[:, :, 0].T
        length = np.abs(step).max(axis=0, initial=0)
        if (done := active & (length < _STEP_TOLERANCE)).any():
            peaked = definite & (np.trace(covariance, axis1=1, axis2=2) < _MAX_VARIANCE)
            found.coordinates[:, rows[done]] = (point + step)[:, done]
            found.covariance[rows[done]], found.loglik[rows[done]] = covariance[done], value[done]
            found.converged[rows[done]] = peaked[done]
        active &= (length >= _STEP_TOLERANCE) & (reach > 1e-12)
        if not active.any():
            return
        if not active.all():
            data, point, step = data[active], point[:, active], step[:, active]
            rows, centre, reach, length = (a[active] for a in (rows, centre, reach, length))
            value, gradient, information = value[active], gradient[active], information[active]
            active = active[active]

        taken = np.minimum(length, reach)
        trial = point + step * (taken / length)
        trial_value, trial_gradient, trial_information = _evaluate(data, model, trial, centre)
        # Near the peak the gain is below rounding, so a tiny loss is not held against a step.
        better = trial_value >= value - 1e-11 * (1 + np.abs(value))
        better &= np.isfinite(trial_information).all(axis=(1, 2))
        reach = np.where(better, np.maximum(reach, 2 * taken), taken / 4)
        if better.all():
            point, value = trial, trial_value
            gradient, information = trial_gradient, trial_information
        else:
            point[:, better], value[better] = trial[:, better], trial_value[better]
            gradient[better], information[better] = (
                trial_gradient[better],
                trial_information[better],
            )


@quiet
def _evaluate(
    data: Observations, model: Model, point: Array, centre: Array
) -> tuple[Array, Array, Array]:
    """The log-likelihood, its gradient and the information in the model's coordinates.

    The chain rule's second term is left out: it vanishes at the maximum, and without it the
    information of a log-location-scale family is positive definite everywhere.
    """
    life = model.distribution(point, centre)
    expansion, jacobian = expand(data, life, centre), model.jacobian(life, centre)
    gradient = (expansion.gradient[:, None] @ jacobian)[:, 0]
    return expansion.value, gradient, -(jacobian.mT @ expansion.hessian @ jacobian)


@quiet
def _invert(information: Array) -> tuple[Array, Array]:
    """Invert matrices of order 0, 1 or 2, made positive definite; say which already were."""
    if information.shape[1] < 2:
        return 1 / np.abs(information), np.asarray((information > 0).all(axis=(1, 2)))
    a, b, d = information[:, 0, 0], information[:, 0, 1], information[:, 1, 1]
    definite = (a > 0) & (a * d > b * b)
    if not definite.all():
        lowest = (a + d) / 2 - np.hypot((a - d) / 2, b)
        shift = np.where(definite, 0, 1e-10 - 2 * lowest)
        a, d = a + shift, d + shift
    inverse = np.array([[d, -b], [-b, a]]) / (a * d - b * b)
    return inverse.transpose(2, 0, 1), definite
