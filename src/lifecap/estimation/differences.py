"""Derivatives of a batch of log-densities by central differences of the fourth order."""

from functools import cache
from itertools import combinations

import numpy as np

from lifecap.arrays import Array, Rows, quiet
from lifecap.estimation.newton import Derivatives, LogDensity, Slopes

# A short step magnifies rounding, which differs between processors, beyond what the diff allows.
# So it is kept for the samples whose curvature changes by a noticeable share over the long one.
_LONG_STEP, _SHORT_STEP, _NOTICEABLE = 2.0**-8, 2.0**-12, 3e-4
# Over four steps to each side, the log-density may bend by this much.
_MOST_BEND, _MOST_CUTS = 0.02, 12


def by_differences(log_density: LogDensity) -> Derivatives:
    def over(step: float, rows: Rows, point: Array) -> tuple[Slopes, Array]:
        """The derivatives, and for which samples the step is short enough."""
        size, samples = point.shape
        shifts, to_gradient, to_hessian, to_change = _stencil(size)
        values = log_density(rows, point[:, :, None] + step * shifts[:, None, :])
        rises = values - values[:, :1]
        hessian, change = rises @ to_hessian, rises @ to_change
        information = -hessian.reshape(samples, size, size) / step**2
        slopes = np.fmax(values[:, 0], -np.inf), rises @ to_gradient / step, information
        return slopes, np.vecdot(change, change) <= _NOTICEABLE**2 * np.vecdot(hessian, hessian)

    @quiet
    def derivatives(rows: Rows, point: Array) -> Slopes:
        slopes, is_smooth = over(_LONG_STEP, rows, point)
        if len(sharp := np.flatnonzero(~is_smooth & (slopes[0] > -np.inf))):
            own = sharp if isinstance(rows, slice) else rows[sharp]
            for kept, closer in zip(
                slopes, over(_SHORT_STEP, own, point[:, sharp])[0], strict=True
            ):
                kept[sharp] = closer
        return slopes

    return derivatives


def by_scaled_differences(log_density: LogDensity) -> Derivatives:
    """For a density with a cliff beside its peak: each axis gets a step to suit its curvature."""

    @quiet
    def derivatives(rows: Rows, point: Array) -> Slopes:
        size, samples = point.shape
        shifts, to_gradient, to_hessian, _ = _stencil(size)
        steps = np.full((samples, size), _LONG_STEP)
        reach = np.hstack([np.zeros((size, 1)), 4 * np.eye(size), -4 * np.eye(size)])
        for _ in range(_MOST_CUTS):
            values = log_density(rows, point[:, :, None] + steps.T[:, :, None] * reach[:, None])
            bend = values[:, 1 : size + 1] + values[:, size + 1 :] - 2 * values[:, :1]
            is_long = ~(np.abs(bend) < _MOST_BEND) & np.isfinite(values[:, :1])
            if not is_long.any():
                break
            steps[is_long] /= 4
        values = log_density(rows, point[:, :, None] + steps.T[:, :, None] * shifts[:, None])
        rises = values - values[:, :1]
        hessian = (rises @ to_hessian).reshape(samples, size, size)
        information = -hessian / (steps[:, :, None] * steps[:, None])
        return np.fmax(values[:, 0], -np.inf), rises @ to_gradient / steps, information

    return derivatives


@cache
def _stencil(size: int) -> tuple[Array, Array, Array, Array]:
    """Shifts of shape (size, points), and the weights that turn rises at them into derivatives.

    The last weights give the Hessian over two steps less that over one.
    """
    axes = np.eye(size)
    shifts, gradients, hessians = [np.zeros(size)], [np.zeros(size)], [np.zeros((size, size))]
    for steps in (1, -1, 2, -2):
        for axis in axes:
            others = np.outer(axis, 1 - axis)
            shifts.append(steps * axis)
            gradients.append(axis / (2 * steps))
            hessians.append((np.outer(axis, axis) - (others + others.T) / 2) / steps**2)
        for one, other in combinations(axes, 2):
            shifts.append(steps * (one + other))
            gradients.append(gradients[0])
            hessians.append((np.outer(one, other) + np.outer(other, one)) / (2 * steps**2))
    offsets = np.reshape(shifts, (len(shifts), size))
    is_far = np.abs(offsets).max(axis=1, keepdims=True, initial=0) > 1
    # In this mix of the differences over one step and two, their leading errors cancel.
    mix, curvatures = np.where(is_far, -1 / 3, 4 / 3), np.reshape(hessians, (len(shifts), size**2))
    return offsets.T, mix * gradients, mix * curvatures, np.where(is_far, 1, -1) * curvatures
