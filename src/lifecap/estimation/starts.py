"""First guesses for Newton's method."""

import numpy as np

from lifecap.arrays import Array, Values, is_all, quiet
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.likelihood import log_likelihood
from lifecap.samples.observations import Observations

_OFFSETS = np.array([0, *(sign * step for step in (1, 2, 3.5, 6, 10, 16, 25) for sign in (1, -1))])
# A far point must be this much better for each unit of distance, since it may be on a plateau.
_COST_OF_DISTANCE = 0.3
_MAX_SWEEPS = 5


@quiet
def first_guess(data: Observations, model: FamilyModel) -> tuple[Array, Array]:
    """A centre for each sample, and coordinates at which its likelihood is not far off."""
    log_time, failed, leaving = data.as_points
    if is_all(data.failures):
        centre = np.vecdot(failed, log_time) / data.failures
    else:
        weight = np.where(data.failures[:, None], failed, leaving)
        centre = np.vecdot(weight, log_time) / weight.sum(axis=1)
    if not model.size:
        return centre, np.empty((0, len(data)))
    if not model.is_analytic:
        return centre, _from_sweeps(data, model, centre)
    if model.free_location and not model.free_power:
        return centre, _from_moments(data, model, centre)
    return centre, _from_scan(data, model, centre)


def _from_moments(data: Observations, model: FamilyModel, centre: Array) -> Array:
    slope, level = _weibull_guess(data, model, centre)
    level -= model.known_log_power
    if not model.has_free_multiplier:
        # The cap keeps every kernel in its range.
        level = model.kernel.inverse(np.exp(np.clip(level, -40, 3)))
    return np.array([np.log(slope), level] if model.free_slope else [level])


def _weibull_guess(data: Observations, model: FamilyModel, centre: Array) -> tuple[Values, Array]:
    """A Weibull shape, unless the slope is known, and the estimate of ln H(centre) with it."""
    log_time, failed, leaving = data.as_points
    x = log_time - centre[:, None]
    slope: Values = model.known_slope
    if model.free_slope or not model.is_analytic:
        # The range keeps far survivors from overflowing when the failures lie close together.
        spread = np.sqrt(np.vecdot(failed, x * x) / data.failures)
        slope = model.kernel.spread / np.maximum(spread, (x.max(axis=1) - x.min(axis=1)) / 8)
    z = np.asarray(slope)[..., None] * x
    top = z.max(axis=1, where=leaving > 0, initial=-np.inf)
    exposure = np.vecdot(leaving, np.exp(np.minimum(z - top[:, None], 0)))
    return slope, np.log(data.failures / exposure) - top


def _from_sweeps(data: Observations, model: FamilyModel, centre: Array) -> Array:
    """Nothing is known of the kernel, so search far along each coordinate in turn."""
    typical = dict(zip(model.family.shape_parameters, model.kernel.shapes, strict=True))
    point = np.zeros((model.size, len(data)))
    for place, parameter in enumerate(model.free_shapes):
        point[place] = parameter.to_role(typical[parameter])
    directions = list(np.eye(model.size))
    if model.free_location or model.free_power:
        point[-1] = np.nan_to_num(_weibull_guess(data, model, centre)[1]).clip(-40, 3)
        directions = directions[:-1] or directions
    if len(directions) > 1:
        # Several rates may all be far off because of the unit of time.
        directions.insert(0, np.sum(directions, axis=0))
    rows = np.arange(len(data))
    for _ in range(_MAX_SWEEPS if len(directions) > 1 else 1):
        moved = np.zeros(len(rows), dtype=bool)
        for direction in directions:
            trial = point[:, rows, None] + direction[:, None, None] * _OFFSETS
            value = log_likelihood(data[rows], model.distribution(trial, centre[rows, None]))
            best = (value - _COST_OF_DISTANCE * np.abs(_OFFSETS)).argmax(axis=1)
            point[:, rows] += direction[:, None] * _OFFSETS[best]
            moved |= best > 0
        if not len(rows := rows[moved]):
            break
    return point


def _from_scan(data: Observations, model: FamilyModel, centre: Array) -> Array:
    """Try a range of shapes, since these likelihoods need not be concave."""
    shapes = np.linspace(-5, 6, 23) if model.size > model.free_power else np.zeros(1)
    trial = np.zeros((model.size, len(data), len(shapes)))
    trial[0] = shapes
    if model.free_power:
        log_time, _, leaving = data.net_of_entry.as_points
        for column in range(len(shapes)):
            unit_level = model.distribution(trial[:, :, column, None], centre[:, None])
            exposure = np.vecdot(leaving, unit_level.cumhaz_at_log(log_time))
            trial[-1, :, column] = np.log(data.failures / exposure)
    best = log_likelihood(data, model.distribution(trial, centre[:, None])).argmax(axis=1)
    return trial[:, np.arange(len(data)), best]
