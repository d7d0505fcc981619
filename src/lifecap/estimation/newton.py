"""The peaks of a batch of log-densities in a few parameters, by a safeguarded Newton's method.

It knows nothing of lifetimes. Coordinates should be scaled so that a step of 1 is large but not
absurd: logarithms of positive parameters, and coefficients of standardised covariates.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifecap.arrays import EVERY_ROW, Array, Rows, is_all, quiet
from lifecap.estimation.matrices import invert

# For some rows of the batch, and points of shape (size, rows, any): values of shape (rows, any).
LogDensity = Callable[[Rows, Array], Array]
# The value (rows), the gradient (rows, size) and minus the Hessian (rows, size, size).
Slopes = tuple[Array, Array, Array]
# For some rows of the batch, and one point each, of shape (size, rows).
Derivatives = Callable[[Rows, Array], Slopes]


@dataclass(frozen=True)
class Precision:
    """A `step` this short is the last. A `variance` this large marks a plateau, not a peak."""

    step: float
    variance: float
    # Samples without a peak use them all, so they set the cost of a batch.
    evaluations: int

    def least_after(self, value: Any) -> Any:
        """Near the peak the gain is below the noise, so a tiny loss is not held against a step."""
        return value - 1e-4 * self.step * (1 + abs(value))


# Newton's method converges quadratically, so the step after the last is below the noise.
EXACT, NUMERICAL = Precision(1e-7, 1e5, 120), Precision(1e-5, 1e4, 50)
PATIENT = Precision(1e-5, 1e4, 300)


@dataclass(frozen=True)
class Peaks:
    """`point` has the shape (size, samples). Rows that have not `converged` hold no estimate."""

    point: Array
    covariance: Array
    value: Array
    converged: Array


@quiet
def climb(
    derivatives: Derivatives,
    start: Array,
    hopeful: Array | bool = True,
    precision: Precision = EXACT,
    at_start: Slopes | None = None,
) -> Peaks:
    """Maximise from `start`, of shape (size, samples). Only the `hopeful` samples are tried.

    Each sample drops out of the work once it has converged.
    """
    size, samples = start.shape
    at_start = at_start or derivatives(EVERY_ROW, start)
    is_one_pair = start.shape == (2, 1) and is_all(np.asarray(hopeful))
    if is_one_pair and (peak := _climb_unguarded(derivatives, start, at_start, precision)):
        return peak
    found = Peaks(
        start.copy(),
        np.full((samples, size, size), np.nan),
        np.full(samples, np.nan),
        np.zeros(samples, dtype=bool),
    )
    point = start
    value, gradient, information = at_start
    rows: Array = np.arange(samples)
    reach: Array = np.ones(samples)
    active = np.isfinite(value) & hopeful
    for _ in range(precision.evaluations):
        covariance, definite = invert(information)
        step = np.vecdot(covariance, gradient[:, None]).T
        length = np.abs(step).max(axis=0, initial=0)
        going = active & (length >= precision.step) & (reach > 1e-5 * precision.step)
        if not is_all(going):
            done = active & (length < precision.step)
            peaked = definite & (covariance.trace(axis1=1, axis2=2) < precision.variance)
            ended = rows[done]
            found.point[:, ended], found.covariance[ended] = (
                (point + step)[:, done],
                covariance[done],
            )
            found.value[ended], found.converged[ended] = value[done], peaked[done]
            if not going.any():
                break
            point, step, active = point[:, going], step[:, going], active[going]
            rows, reach, length = rows[going], reach[going], length[going]
            value, gradient, information = value[going], gradient[going], information[going]

        taken = np.minimum(length, reach)
        trial = point + step * (taken / length)
        slopes = derivatives(rows if len(rows) < samples else EVERY_ROW, trial)
        better = slopes[0] >= precision.least_after(value)
        better &= np.isfinite(slopes[2].sum(axis=(1, 2)))
        if is_all(better):
            point, reach = trial, np.maximum(reach, 2 * taken)
            value, gradient, information = slopes
        else:
            reach = np.where(better, np.maximum(reach, 2 * taken), taken / 4)
            point = np.where(better, trial, point)
            for kept, new in zip((value, gradient, information), slopes, strict=True):
                kept[better] = new[better]
    return found


def _climb_unguarded(
    derivatives: Derivatives, point: Array, slopes: Slopes, precision: Precision
) -> Peaks | None:
    """The same steps for one sample in two parameters, or None once they need a safeguard.

    On so few numbers, NumPy's overhead would be half of the time.
    """
    least, reach = -math.inf, 1.0
    for _ in range(precision.evaluations):
        value, (g, h), ((a, b), (_, d)) = (part[0].tolist() for part in slopes)
        determinant = a * d - b * b
        is_finite = math.isfinite(value + g + h + determinant)
        if not (is_finite and value >= least and min(a, determinant) > 0):
            break
        step = (d * g - b * h) / determinant, (a * h - b * g) / determinant
        length = max(map(abs, step))
        point = point + np.array([step]).T * (reach / max(length, reach))
        if length < precision.step:
            covariance = np.array([[[d, -b], [-b, a]]]) / determinant
            peaked = np.array([(a + d) / determinant < precision.variance])
            return Peaks(point, covariance, slopes[0], peaked)
        least, reach = precision.least_after(value), max(reach, 2 * min(length, reach))
        slopes = derivatives(EVERY_ROW, point)
    return None
