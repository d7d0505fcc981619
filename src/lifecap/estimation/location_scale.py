"""The likelihood's derivatives in the commonest case, in a quarter of the steps of `expand`.

That is a log-location-scale family with both parameters free, and no intervals. Then z is a
straight line in the log-time, and the coordinates are its ln(slope), its value at the centre, and
its rise along any covariates.
"""

import numpy as np

from lifecap.arrays import Array, Rows
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.newton import Derivatives, Slopes
from lifecap.samples.observations import Observations


def is_location_scale(data: Observations, model: FamilyModel) -> bool:
    is_plain = model.is_analytic and len(model.family.parameters) == 2 and not data.has_intervals
    return is_plain and model.free_slope and model.free_location


def location_scale_derivatives(
    data: Observations, model: FamilyModel, centres: Array, covariates: Array | None = None
) -> Derivatives:
    """For data net of entry. `centres` broadcasts to their times.

    `covariates` has the shape (samples, covariates, times).
    """
    kernel, from_centre = model.kernel, data.log_time - centres
    constant = np.vecdot(data.failed, data.log_time)
    # A product with these is quicker than a sum.
    ones = np.ones(from_centre.shape[1])

    def derivatives(rows: Rows, point: Array) -> Slopes:
        failed, leaving, failures = data.failed[rows], data.leaving[rows], data.exact_failures[rows]
        rise = np.exp(point[0, :, None]) * from_centre[rows]
        z = rise + point[1, :, None]
        if covariates is not None:
            z += (point[2:].T[:, None] @ (own := covariates[rows]))[:, 0]
        cumhaz, log_hazard = kernel.cumhaz_and_log_hazard(z)
        hazard = np.exp(log_hazard)
        first, second = kernel.log_hazard_slopes(z, hazard)
        value = np.vecdot(failed, log_hazard) - np.vecdot(leaving, cumhaz)
        value += failures * point[0] - constant[rows]

        rate = leaving * hazard
        score, curvature = failed * first - rate, rate * first - failed * second
        gradient, information = (
            np.empty(point.shape[::-1]),
            np.empty((len(z), len(point), len(point))),
        )
        gradient[:, 0], gradient[:, 1] = failures + np.vecdot(score, rise), np.vecdot(score, ones)
        information[:, 1, 1] = np.vecdot(curvature, ones)
        information[:, 0, 1] = information[:, 1, 0] = np.vecdot(curvature, rise)
        information[:, 0, 0] = failures + np.vecdot(curvature * rise, rise)
        if covariates is not None:
            gradient[:, 2:], curved = np.vecdot(own, score[:, None]), own * curvature[:, None]
            information[:, 0, 2:] = information[:, 2:, 0] = np.vecdot(curved, rise[:, None])
            information[:, 1, 2:] = information[:, 2:, 1] = np.vecdot(curved, ones)
            information[:, 2:, 2:] = curved @ own.mT
        return np.fmax(value, -np.inf), gradient, information

    return derivatives
