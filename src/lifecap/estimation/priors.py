"""Priors, as log-densities in a model's coordinates."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, Values, quiet
from lifecap.errors import LifecapError
from lifecap.estimation.family_model import FamilyModel
from lifecap.families.distribution import Distribution
from lifecap.samples.observations import Observations
from lifecap.tuning import LEAN_FOR_EARLY_FAILURES, LEAN_FOR_LATE_ENTRY

_SHAPE_STEP = 1e-4


class GammaPrior:
    """Independent gamma priors, as {parameter: (shape, rate)}.

    (0, 0), the default, is flat in the parameter's logarithm. The lognormal's mu may be negative,
    so its prior is on the median life exp(mu). A parameter between two bounds is uniform.
    """

    def __init__(
        self, model: FamilyModel, hyperparameters: Mapping[str, tuple[float, float]]
    ) -> None:
        self.model = model
        self.hyperparameters = {}
        for name, pair in model.family.by_own_names(hyperparameters).items():
            checks.one_of("A parameter with a prior", name, [p.name for p in model.free])
            if any(p.bounds for p in model.free if p.name == name):
                raise LifecapError(f"{name} has a range of its own, so it takes no gamma prior.")
            if np.shape(pair) != (2,):
                raise LifecapError(f"The prior of {name} must be a pair (shape, rate).")
            self.hyperparameters[name] = tuple(
                checks.not_negative(f"The prior of {name}", value) for value in pair
            )
        # The parameters whose prior is improper.
        self.flat = [p for p in model.free if not min(self.hyperparameters.get(p.name, (0,)))]

    @quiet
    def __call__(self, data: Observations, life: Distribution, centre: Array) -> Values:
        model, density = self.model, np.zeros(())
        if not any(p.role == "intercept" for p in model.free):
            density = density + model.log_stretch(life, centre[:, None])
        for parameter in model.free:
            shape, rate = self.hyperparameters.get(parameter.name, (0.0, 0.0))
            is_uniform = parameter.bounds and np.isfinite(parameter.bounds).all()
            if shape or rate or is_uniform:
                role_value = model.family.role_values(life)[parameter.name]
                log_value = parameter.sign * (role_value - parameter.offset)
                density = density + shape * log_value - (rate * np.exp(log_value) if rate else 0)
                if is_uniform:
                    density = density + log_value - 2 * np.logaddexp(0, log_value)
        return density


@dataclass(frozen=True)
class MatchingPrior:
    """The prior whose credible bounds are confidence bounds.

    It is flat in the log-times of as many quantiles among the failures as there are parameters.
    For a log-location-scale family that is the right Haar prior, which makes bounds from a
    failure-censored sample exact. With late entry, they are the quantiles of a typical entrant.
    """

    model: FamilyModel

    @quiet
    def __call__(self, data: Observations, life: Distribution, centre: Array) -> Values:
        model, density = self.model, np.zeros(())
        is_plain = model.is_analytic and not data.has_entry
        if not model.size or model.has_known_shape or (is_plain and model.size == 1):
            return 0.0
        if is_plain and not model.free_power:
            density = density - np.log(life.slope)
        else:
            density = self._volume(data, life, centre) + model.log_stretch(life, centre[:, None])
        if model.size == 1:
            return density
        watched = _share_since_entry(data, life, centre)
        if data.has_entry:
            is_weibull = model.has_free_multiplier and not model.free_power
            density = density - LEAN_FOR_LATE_ENTRY * (1 if is_weibull else 2) * np.log(watched)
        if data.failure_censored:
            return density
        # A test stopped at a failure spends that failure on setting the end; one stopped by the
        # clock does not. This returns that degree of freedom to the shape, by the share censored.
        # With under two bracketed failures, it takes more to keep the posterior proper.
        returned = np.maximum(1 - data.failures / data.units, 2 - data.bracketed_failures)
        if not life.kernel.is_tabulated:
            # Failures found at the first inspection pull the shape down in the same way. The
            # families on the four tabulated kernels were calibrated without this.
            returned = returned + LEAN_FOR_EARLY_FAILURES * (
                1 - data.bracketed_failures / data.failures
            )
        growth = life.growth_at_log(centre[:, None]) / watched
        return density + returned[:, None] * np.log(growth)

    def _volume(self, data: Observations, life: Distribution, centre: Array) -> Array:
        """ln |d(log-quantiles)/d(the free roles)|."""
        rows = []
        for log_time in _among_failures(data, centre, self.model.landmarks):
            growth, effects = self._effects(life, log_time[:, None])
            if data.has_entry:
                log_entry, is_late = _typical_entry(data, log_time)
                before = life.cumhaz_at_log(log_entry) / life.cumhaz_at_log(log_time[:, None])
                at_entry = self._effects(life, log_entry)[1]
                effects = [
                    now - np.where(is_late & (before > 0), before * then, 0)
                    for now, then in zip(effects, at_entry, strict=True)
                ]
            rows.append([effect / growth for effect in effects])
        return np.log(np.abs(_determinant(rows)))

    def _effects(self, life: Distribution, log_time: Array) -> tuple[Array, list[Values]]:
        """The derivatives of ln H in the log-time, and in each free role."""
        model, growth = self.model, life.growth_at_log(log_time)
        effects: list[Values] = [growth] * model.free_location + [1.0] * model.free_power
        if model.free_slope:
            # The time about which the slope turns the distribution.
            has_intercept = any(p.role == "intercept" for p in model.family.parameters)
            effects.append(growth * (log_time - (0 if has_intercept else life.location)))
        cumhaz = life.cumhaz_at_log(log_time) if model.free_shapes else 1
        for place, parameter in enumerate(model.family.shape_parameters):
            if parameter in model.free_shapes:
                shapes = list(life.kernel.shapes)
                shapes[place] = parameter.from_role(parameter.to_role(shapes[place]) + _SHAPE_STEP)
                moved = replace(life, kernel=life.kernel.with_shapes(tuple(shapes)))
                effects.append(np.log(moved.cumhaz_at_log(log_time) / cumhaz) / _SHAPE_STEP)
        return growth, effects


@quiet
def log_weight_of_failures(
    data: Observations, life: Distribution, centre: Array, failures: float
) -> Values:
    """The log-weight of so many more failures some time before the centre, if the clock rules."""
    if data.failure_censored or not failures:
        return 0.0
    cumhaz = life.cumhaz_at_log(centre[:, None]) * _share_since_entry(data, life, centre)
    tilt = failures * np.log(cumhaz)
    return np.where(np.isfinite(tilt), tilt, -np.inf)


def _among_failures(data: Observations, centre: Array, landmarks: Array) -> Array:
    """Log-times of shape (landmarks, samples), so many deviations from the failures' mean."""
    if len(landmarks) == 1:
        return centre[None]
    log_time, failed, _ = data.as_points
    mean = np.vecdot(failed, log_time) / data.failures
    spread = np.sqrt(np.vecdot(failed, (log_time - mean[:, None]) ** 2) / data.failures)
    return mean + landmarks[:, None] * (spread + 1e-4)


def _typical_entry(data: Observations, log_time: Array) -> tuple[Array, Array]:
    """The median log-age at entry of the units seen before `log_time`, and whether it is late."""
    order = np.argsort(data.log_entry, axis=1)
    log_entry, entered = (np.take_along_axis(a, order, 1) for a in (data.log_entry, data.entered))
    from_new = (data.units - entered.sum(axis=1))[:, None]
    seen = from_new + np.cumsum(entered * (log_entry < log_time[:, None]), axis=1)
    median = np.argmax(seen >= seen[:, -1:] / 2, axis=1)[:, None]
    return np.take_along_axis(log_entry, median, 1), from_new <= seen[:, -1:] / 2


def _share_since_entry(data: Observations, life: Distribution, log_time: Array) -> Values:
    """The share of H at `log_time` that a typical unit gathers while it is watched."""
    if not data.has_entry:
        return 1.0
    log_entry, is_late = _typical_entry(data, log_time)
    before = life.cumhaz_at_log(log_entry) / life.cumhaz_at_log(log_time[:, None])
    return np.abs(1 - np.where(is_late, before, 0))


def _determinant(rows: list[list[Array]]) -> Array:
    """Of a small matrix whose entries are arrays, by expansion along the first row."""
    if len(rows) == 1:
        return rows[0][0]
    total = np.zeros(())
    for column, entry in enumerate(rows[0]):
        minor = _determinant([row[:column] + row[column + 1 :] for row in rows[1:]])
        total = total - entry * minor if column % 2 else total + entry * minor
    return total
