"""Maximum product of spacings (Cheng and Amin, 1983), for exact and right-censored times."""

from dataclasses import replace
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, Rows, log1mexp, quiet
from lifecap.errors import FitError
from lifecap.families.distribution import Distribution
from lifecap.methods.method import Method, require_exact_times
from lifecap.models.model import Model
from lifecap.notices import notice
from lifecap.samples.observations import Observations
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.target import Target


class _Spacings:
    """Σ ln(S(previous failure) − S(failure)) + ln S(last failure) + Σ ln S(withdrawal).

    In a first-failure test, S is that of a whole group. Tied failures share their spacing.
    """

    def __init__(self, data: Observations, group_size: int) -> None:
        self.data, self.group_size = data, group_size
        self.withdrawn = data.survived - (group_size - 1) * data.failed
        log_time, failed = np.where(data.failed > 0, data.log_time, np.inf), data.failed
        if len(data) == 1:
            distinct, place = np.unique(log_time, return_inverse=True)
            log_time, failed = distinct[None], np.bincount(place[0], failed[0])[None]
        order = np.argsort(log_time, axis=1)
        self.failed = np.take_along_axis(failed, order, 1)
        # Padding repeats the last failure, so that the last column gives the last spacing.
        last = log_time.max(axis=1, where=failed > 0, initial=-np.inf, keepdims=True)
        self.log_time = np.minimum(np.take_along_axis(log_time, order, 1), last)

    @quiet
    def __call__(self, rows: Rows, life: Distribution) -> Array:
        life, failed = life[:, :, None], self.failed[rows, None]
        cumhaz = self.group_size * life.cumhaz_at_log(self.log_time[rows, None])
        steps = np.diff(cumhaz, axis=2, prepend=0)
        spacings = np.where(failed > 0, steps - cumhaz + log1mexp(steps), 0)
        at_withdrawals = life.cumhaz_at_log(self.data.log_time[rows, None])
        lost = np.vecdot(self.withdrawn[rows, None], at_withdrawals)
        return np.vecdot(failed, spacings) - cumhaz[:, :, -1] - lost


def product_of_spacings(target: Target, model: Model, level: float) -> Estimate:
    def climb() -> Any:
        start, terms = model.maximum, []
        for part in model.parts:
            with checks.naming_errors(part.name):
                require_exact_times(part.data, "mps")
            terms.append(_Spacings(part.data[start.rows], part.group_size))
        found = start.climbed(start.total(lambda n, rows, life: terms[n](rows, life)))
        if not found.rows.any():
            raise FitError("The product of spacings has no peak for these data.")
        return found

    fit = model.shared("spacings", climb)
    found = Estimate.normal(fit.value_of(target.value), fit.standard_error_of(target.value))

    def remarks(level: float, goal: float | None) -> Remarks:
        lives = [life[:, 0] for life in fit.lives]
        return Remarks(notice("spacings"), [notice("large_sample_method")], lives)

    return replace(found, remarks=remarks).scattered(fit.rows)


METHODS = (Method("mps", "Product of spacings", product_of_spacings, "plain"),)
