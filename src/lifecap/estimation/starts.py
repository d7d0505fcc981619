"""First guesses for Newton's method."""

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.estimation.likelihood import log_likelihood
from lifecap.estimation.model import Model
from lifecap.samples.observations import Observations


@quiet
def first_guess(data: Observations, model: Model) -> tuple[Array, Array]:
    """A centre for each sample, and coordinates at which its likelihood is not far off."""
    log_time, failed, leaving = data.as_points
    weight = failed if data.failures.all() else np.where(data.failures[:, None], failed, leaving)
    centre = np.vecdot(weight, log_time) / weight.sum(axis=1)
    if not model.size:
        return centre, np.empty((0, len(data)))
    if model.free_location and not model.free_power:
        return centre, _from_moments(data, model, centre)
    return centre, _from_scan(data, model, centre)


def _from_moments(data: Observations, model: Model, centre: Array) -> Array:
    log_time, failed, leaving = data.as_points
    x = log_time - centre[:, None]
    if model.free_slope:
        # The range keeps far survivors from overflowing when the failures lie close together.
        spread = np.sqrt(np.vecdot(failed, x * x) / data.failures)
        slope = 1 / np.maximum(spread, np.ptp(x, axis=1) / 8)
    else:
        slope = np.asarray(model.distribution(np.zeros(1), 0.0).slope)
    # The Weibull estimate of H at the centre, capped to keep every kernel in its range.
    z = slope[..., None] * x
    top = z.max(axis=1, where=leaving > 0, initial=-np.inf)
    exposure = np.vecdot(leaving, np.exp(np.minimum(z - top[:, None], 0)))
    level = np.log(data.failures / exposure) - top
    level -= model.distribution(np.zeros(model.size), 0.0).log_power
    if not model.has_free_multiplier:
        level = model.kernel.inverse(np.exp(np.clip(level, -40, 3)))
    return np.array([np.log(slope), level] if model.free_slope else [level])


def _from_scan(data: Observations, model: Model, centre: Array) -> Array:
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
