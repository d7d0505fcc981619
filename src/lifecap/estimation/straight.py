"""The likelihood's derivatives in the commonest case, in a quarter of the steps of `expand`.

That is a log-location-scale family with both parameters free, and no intervals. Then z is a
straight line in the log-time, and the coordinates are its ln(slope) and its value at the centre.
"""

import numpy as np

from lifecap.arrays import Array, Rows
from lifecap.estimation.model import Model
from lifecap.estimation.newton import Derivatives, Slopes
from lifecap.samples.observations import Observations


def is_straight(data: Observations, model: Model) -> bool:
    is_plain = model.is_analytic and len(model.family.parameters) == 2 and not data.has_intervals
    return is_plain and model.free_slope and model.free_location


def straight_derivatives(data: Observations, model: Model, centre: Array) -> Derivatives:
    data, kernel = data.net_of_entry, model.kernel
    from_centre = data.log_time - centre[:, None]
    constant = np.vecdot(data.failed, data.log_time)

    def derivatives(rows: Rows, point: Array) -> Slopes:
        failed, leaving, failures = data.failed[rows], data.leaving[rows], data.exact_failures[rows]
        rise = np.exp(point[0, :, None]) * from_centre[rows]
        z = rise + point[1, :, None]
        cumhaz, log_hazard = kernel.cumhaz_and_log_hazard(z)
        hazard = np.exp(log_hazard)
        first, second = kernel.log_hazard_slopes(z, hazard)
        value = np.vecdot(failed, log_hazard) - np.vecdot(leaving, cumhaz)
        value += failures * point[0] - constant[rows]

        rate = leaving * hazard
        score, curvature = failed * first - rate, rate * first - failed * second
        gradient, information = np.empty((len(z), 2)), np.empty((len(z), 2, 2))
        gradient[:, 0], gradient[:, 1] = failures + np.vecdot(score, rise), score.sum(axis=1)
        information[:, 1, 1] = curvature.sum(axis=1)
        information[:, 0, 1] = information[:, 1, 0] = np.vecdot(curvature, rise)
        information[:, 0, 0] = failures + np.vecdot(curvature * rise, rise)
        return np.fmax(value, -np.inf), gradient, information

    return derivatives
