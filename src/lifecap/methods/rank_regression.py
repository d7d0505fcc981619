"""Median rank regression, as spreadsheets do it: least squares of log-time on probability paper.

Ranks are adjusted for withdrawn units by Johnson's rule, and turned into exact median ranks.
"""

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.arrays import quiet
from lifecap.errors import FitError, LifecapError
from lifecap.families.distribution import Distribution
from lifecap.methods.method import Method, require_exact_times
from lifecap.models.model import Model, Part
from lifecap.notices import notice
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.target import Target

_MOST_FAILURES = 1_000_000


@quiet
def _line(part: Part) -> Distribution:
    """NaN for a sample with too few distinct failure times."""
    data, family = part.data, part.family
    require_exact_times(data, "rank-regression")
    if family.free_power or family.free_shapes or not family.free_location:
        raise LifecapError(
            f"The {family.family.label} family is no straight line on any probability paper with "
            "these parameters free, so it has no rank regression."
        )
    if data.failures.max() > _MOST_FAILURES:
        raise LifecapError(f"Rank regression takes up to {_MOST_FAILURES:,} failures.")
    data = data.one_failure_per_time() if data.failed.max() > 1 else data
    order = np.lexsort((-data.failed, data.log_time), axis=1)
    log_time, failed, leaving = (
        np.take_along_axis(each, order, 1) for each in (data.log_time, data.failed, data.leaving)
    )
    at_risk, beyond = np.cumsum(leaving[:, ::-1], axis=1)[:, ::-1], data.units[:, None] + 1
    ranks = beyond * (1 - np.cumprod(np.where(failed, at_risk / (at_risk + 1), 1), axis=1))
    cumhaz = -np.log1p(-special.betaincinv(ranks, beyond - ranks, 0.5))
    z = np.where(failed, family.kernel.inverse(cumhaz * np.exp(-family.known_log_power)), 0)
    weight = failed / data.failures[:, None]
    mean_z, mean_time = np.vecdot(weight, z), np.vecdot(weight, log_time)
    slope = np.full(len(data), family.known_slope)
    if family.free_slope:
        apart = weight * (z - mean_z[:, None])
        covariance = np.vecdot(apart, log_time - mean_time[:, None])
        slope = np.where(covariance > 1e-14, np.vecdot(apart, z) / covariance, np.nan)
    return Distribution(family.kernel, slope, mean_time - mean_z / slope, family.known_log_power)


def rank_regression(target: Target, model: Model, level: float) -> Estimate:
    def fit() -> list[Distribution]:
        lives = []
        for part in model.parts:
            with checks.naming_errors(part.name):
                lives.append(_line(part))
        return lives

    lives = model.shared("ranks", fit)
    if not (rows := np.all([np.isfinite(life.location) for life in lives], axis=0)).any():
        raise FitError("There are too few distinct failure times to fit a line.")
    value = target.value([life[rows] for life in lives])
    said = Remarks(notice("rank_regression"), lives=lives)
    return Estimate(value, remarks=lambda *_: said).scattered(rows)


METHODS = (
    Method("rank-regression", "Rank regression", rank_regression, "separate", has_bounds=False),
)
