"""Priors, as log-densities in a model's coordinates."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, Values, quiet
from lifecap.errors import LifecapError
from lifecap.estimation.model import Model
from lifecap.families.distribution import Distribution
from lifecap.families.family import role_value
from lifecap.samples.observations import Observations


class GammaPrior:
    """Independent gamma priors, as {parameter: (shape, rate)}.

    (0, 0), the default, is flat in the parameter's logarithm. The lognormal's mu may be negative,
    so its prior is on the median life exp(mu).
    """

    def __init__(self, model: Model, hyperparameters: Mapping[str, tuple[float, float]]) -> None:
        self.model = model
        self.hyperparameters = {}
        for name, pair in hyperparameters.items():
            checks.one_of("A parameter with a prior", name, [p.name for p in model.free])
            if np.shape(pair) != (2,):
                raise LifecapError(f"The prior of {name} must be a pair (shape, rate).")
            self.hyperparameters[name] = tuple(
                checks.not_negative(f"The prior of {name}", value) for value in pair
            )

    @quiet
    def __call__(self, data: Observations, life: Distribution, centre: Array) -> Values:
        density: Values = 0.0
        for parameter in self.model.free:
            shape, rate = self.hyperparameters.get(parameter.name, (0.0, 0.0))
            if shape or rate:
                log_value = parameter.sign * (role_value(life, parameter.role) - parameter.offset)
                density = density + shape * log_value - (rate * np.exp(log_value) if rate else 0)
            if parameter.role == "location":
                # The coordinate is z(c) = slope · (c − location).
                density = density - np.log(life.slope)
        return density


@dataclass(frozen=True)
class MatchingPrior:
    """The prior whose credible bounds are confidence bounds.

    It is flat in the log-times of two quantiles among the failures. For a log-location-scale
    family that is the right Haar prior, which makes bounds from a failure-censored sample exact.
    """

    model: Model

    @quiet
    def __call__(self, data: Observations, life: Distribution, centre: Array) -> Values:
        if self.model.size < 2:
            return 0.0
        density = self._volume(data, life) if self.model.free_power else -np.log(life.slope)
        if data.failure_censored:
            return density
        # A test stopped at a failure spends that failure on setting the end; one stopped by the
        # clock does not. This returns that degree of freedom to the shape, by the share censored.
        # With under two bracketed failures, it takes more to keep the posterior proper.
        returned = np.maximum(1 - data.failures / data.units, 2 - data.bracketed_failures)
        growth = life.slope / _cumhaz_per_hazard(life, centre[:, None])
        return density + returned[:, None] * np.log(growth)

    def _volume(self, data: Observations, life: Distribution) -> Array:
        """ln |d(two log-quantiles)/d(coordinates)| for a family with a free power."""
        log_time, failed, _ = data.as_points
        mean = (np.vecdot(failed, log_time) / data.failures)[:, None]
        spread = np.sqrt(np.vecdot(failed, (log_time - mean) ** 2) / data.failures)[:, None]
        early, late = mean - spread - 1e-4, mean + spread + 1e-4
        at_early, at_late = _cumhaz_per_hazard(life, early), _cumhaz_per_hazard(life, late)
        if self.model.free_slope:
            return np.log(np.abs(late * at_early - early * at_late) / life.slope)
        return np.log(np.abs(at_late - at_early))


def _cumhaz_per_hazard(life: Distribution, log_time: Array) -> Array:
    cumhaz, log_hazard = life.kernel.cumhaz_and_log_hazard(life.standardise(log_time))
    return cumhaz * np.exp(-log_hazard)
