"""The one log-likelihood: Σ failed·ln h − Σ leaving·H + Σ count·ln(S(start) − S(end)).

Late entry adds Σ entered·H(entry). Constants of the censoring scheme are left out.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import Array, Values, blocks, log1mexp, quiet
from lifecap.families.distribution import Distribution
from lifecap.families.kernels import Kernel
from lifecap.samples.observations import Observations

# An interval with less probability than this counts as impossible, which keeps 1/p² finite.
_SMALLEST_GAP = 1e-150


class LogLikelihood:
    """The log-likelihood of each sample of a batch, ready to be evaluated at many distributions."""

    def __init__(self, data: Observations) -> None:
        self._data = data = data.net_of_entry
        # With a column of ones, z = slope·ln x + offset for all times and draws is one product.
        self._times, self._starts, self._ends = (
            np.stack([y, np.ones(y.shape)], axis=2)
            for y in (data.log_time, _finite_starts(data), data.log_end)
        )
        self._failed, self._leaving, self._count = (
            np.ascontiguousarray(w[:, None, :]) for w in (data.failed, data.leaving, data.count)
        )
        self._has_start = np.isfinite(data.log_start)[:, :, None]
        self._has_failures = data.failed.any()
        self._constant = np.vecdot(data.failed, data.log_time)[:, None]

    @quiet
    def __call__(self, life: Distribution) -> Array:
        """Both `life` and the result have the shape (samples, draws)."""
        offset = -life.slope * np.asarray(life.location)
        samples, draws = shape = life.shape
        lines, power = np.empty((samples, 2, draws)), np.empty((samples, 1, draws))
        lines[:, 0], lines[:, 1], power[:, 0] = life.slope, offset, np.exp(life.log_power)
        result, width = np.empty(shape), self._data.width
        shapes = [np.broadcast_to(own, shape) for own in life.kernel.shapes]
        for rows in blocks(samples, width * draws):
            for columns in blocks(draws, width * (rows.stop - rows.start)):
                kernel = life.kernel.with_shapes(tuple(s[rows, None, columns] for s in shapes))
                result[rows, columns] = self._block(
                    kernel, rows, lines[rows, :, columns], power[rows, :, columns]
                )
        result += self._data.exact_failures[:, None] * (np.log(life.slope) + life.log_power)
        if not life.kernel.is_analytic:
            # A user's formula may underflow into an infinite density.
            result[result == np.inf] = -np.inf
        return np.fmax(result - self._constant, -np.inf)

    @cached_property
    def _columns(self) -> tuple[Array, Array]:
        """The columns that need a density, and those that need a cumulative hazard."""
        surviving = self._data.survived.any(axis=0) | self._data.is_on_one_grid
        return np.flatnonzero(self._data.failed.any(axis=0)), np.flatnonzero(surviving)

    def _block(self, kernel: Kernel, rows: slice, lines: Array, power: Array) -> Array:
        if self._has_failures and not kernel.is_analytic and (power == 1).all():
            # Special functions are slow, and a failure needs only the density.
            failing, surviving = self._columns
            times, data = self._times[rows], self._data
            total = data.failed[rows, None, failing] @ kernel.log_density(times[:, failing] @ lines)
            cumhaz = kernel.cumhaz(times[:, surviving] @ lines)
            total -= data.survived[rows, None, surviving] @ cumhaz
        elif self._has_failures:
            cumhaz, log_hazard = kernel.cumhaz_and_log_hazard(self._times[rows] @ lines)
            total = self._failed[rows] @ log_hazard - power * (self._leaving[rows] @ cumhaz)
        else:
            cumhaz = kernel.cumhaz(self._times[rows] @ lines)
            total = -power * (self._leaving[rows] @ cumhaz)
        if not self._data.has_intervals:
            return total[:, 0]
        if self._data.is_on_one_grid:
            after = power * cumhaz
            before = np.concatenate([np.zeros_like(after[:, :1]), after[:, :-1]], axis=1)
        else:
            after = power * kernel.cumhaz(self._ends[rows] @ lines)
            before = power * kernel.cumhaz(self._starts[rows] @ lines) * self._has_start[rows]
        # fmax lets an impossible interval without failures add 0 and not NaN.
        total += self._count[rows] @ np.fmax(log1mexp(after - before) - before, -1e200)
        return total[:, 0]


def log_likelihood(data: Observations, life: Distribution) -> Array:
    return LogLikelihood(data)(life)


@dataclass
class Expansion:
    """The log-likelihood of each sample, with its derivatives.

    They are taken in (slope, z at the centre, log_power).
    """

    value: Array
    gradient: Array
    hessian: Array


@quiet
def expand(data: Observations, life: Distribution, centre: Array) -> Expansion:
    """Expand the log-likelihood about one distribution for each sample."""
    data = data.net_of_entry
    slope, location, log_power = (
        np.asarray(field)[..., None] for field in (life.slope, life.location, life.log_power)
    )
    power = np.exp(log_power)
    failures = data.exact_failures
    value = failures * (np.log(life.slope) + life.log_power)
    gradient, hessian = np.zeros((len(data), 3)), np.zeros((len(data), 3, 3))
    gradient[:, 0], gradient[:, 2] = failures / life.slope, failures
    hessian[:, 0, 0] = -failures / life.slope**2

    def terms(log_time: Array) -> tuple[Array, Array, Array, Array, Values, Values]:
        z = slope * (log_time - location)
        cumhaz, log_hazard = life.kernel.cumhaz_and_log_hazard(z)
        hazard = np.exp(log_hazard)
        first, second = life.kernel.log_hazard_slopes(z, hazard)
        return log_time - centre[:, None], cumhaz, log_hazard, hazard, first, second

    def add_in_z(x: Array, first: Array, second: Array) -> None:
        gradient[:, 0] += np.vecdot(first, x)
        gradient[:, 1] += first.sum(axis=1)
        hessian[:, 0, 0] += np.vecdot(second, x * x)
        hessian[:, 0, 1] += np.vecdot(second, x)
        hessian[:, 1, 1] += second.sum(axis=1)

    def add_in_power(x: Array, exposure: Array, rate: Array) -> None:
        gradient[:, 2] -= exposure
        hessian[:, 2, 2] -= exposure
        hessian[:, 0, 2] -= np.vecdot(rate, x)
        hessian[:, 1, 2] -= rate.sum(axis=1)

    at_times = terms(data.log_time)
    x, cumhaz, log_hazard, hazard, first, second = at_times
    weight = data.leaving if life.has_unit_power else data.leaving * power
    exposure, rate = np.vecdot(weight, cumhaz), weight * hazard
    value = value + np.vecdot(data.failed, log_hazard - data.log_time) - exposure
    add_in_z(x, data.failed * first - rate, data.failed * second - rate * first)
    add_in_power(x, exposure, rate)

    if data.has_intervals:
        start: Any
        if data.is_on_one_grid:
            earlier = np.maximum(np.arange(x.shape[1]) - 1, 0)
            start, end = [p[:, earlier] if np.ndim(p) else p for p in at_times], at_times  # type: ignore[index]
        else:
            start, end = terms(_finite_starts(data)), terms(data.log_end)
        has_start, counted = np.isfinite(data.log_start), data.count > 0
        before = power * start[1] * has_start
        gap = power * end[1] - before
        log_chance = np.where(gap > _SMALLEST_GAP, np.log(-np.expm1(-gap)) - before, -np.inf)
        value += np.vecdot(data.count, np.where(counted, log_chance, 0))
        # Each end acts as a survivor with a signed weight; one outer product remains.
        odds = np.where(counted, 1 / np.expm1(gap), 0)
        gap_gradient = np.zeros((*gap.shape, 3))
        for (x, cumhaz, _, hazard, first, _), weight, sign in (
            (start, data.count * (1 + odds) * has_start, -1.0),
            (end, -data.count * odds, 1.0),
        ):
            cumhaz, hazard = (np.where(weight != 0, power * part, 0) for part in (cumhaz, hazard))
            rate = weight * hazard
            add_in_z(x, -rate, -rate * first)
            add_in_power(x, np.vecdot(weight, cumhaz), rate)
            gap_gradient += sign * np.stack([hazard * x, hazard, cumhaz], axis=2)
        curvature = (data.count * odds * (1 + odds))[:, :, None]
        hessian -= (curvature * gap_gradient).mT @ gap_gradient

    hessian[:, 1, 0] = hessian[:, 0, 1]
    hessian[:, 2, :2] = hessian[:, :2, 2]
    return Expansion(np.fmax(value, -np.inf), gradient, hessian)


def _finite_starts(data: Observations) -> Array:
    return np.where(np.isfinite(data.log_start), data.log_start, data.log_end)
