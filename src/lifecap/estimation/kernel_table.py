"""The log-likelihood at very many draws, with the kernel read from a table.

Weights of draws need a few digits, not sixteen. A look-up gives those several times faster than the
exponentials and logarithms behind it. Fits never use this.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.estimation.likelihood import LogLikelihood, log_likelihood
from lifecap.families.distribution import Distribution
from lifecap.families.kernels import Kernel
from lifecap.samples.observations import Observations

_REACH, _CELLS_PER_UNIT = 16, 4096
_TO_FIRST_CELL = np.array([[0], [_REACH]])
# A table's error grows with the number of failures, and with a large power.
_MOST_FAILURES, _MAX_LOG_POWER = 200, 8.0


@quiet
def tabulate(function: Callable[[Array], Array]) -> Array:
    middles = np.arange(2 * _REACH * _CELLS_PER_UNIT) + 0.5
    return function(middles / _CELLS_PER_UNIT - _REACH)


def look_up(table: Array, times: Array, lines: Array) -> Array:
    """A table's function at z = times @ lines, where `times` ends in a column of ones.

    Beyond the table's reach, that is its value at the end.
    """
    places = times @ ((lines + _TO_FIRST_CELL) * _CELLS_PER_UNIT)
    return table.take(places.astype(np.intp), mode="clip")


@cache
def _kernel_table(kernel: type[Kernel]) -> Array:
    """G + i·ln G′, so that one look-up fetches both."""

    def both(z: Array) -> Array:
        cumhaz, log_hazard = kernel().cumhaz_and_log_hazard(z)
        return cumhaz + 1j * log_hazard

    return tabulate(both)


class _Tabulated(LogLikelihood):
    def __init__(self, data: Observations) -> None:
        super().__init__(data)
        self._weights = np.concatenate([self._leaving, self._failed], axis=1)

    def _block(self, kernel: Kernel, rows: slice, lines: Array, power: Array) -> Array:
        both = look_up(_kernel_table(type(kernel)), self._times[rows], lines)
        sums = self._weights[rows] @ both.view(float)
        return sums[:, 1, 1::2] - power[:, 0] * sums[:, 0, ::2]


@quiet
def log_likelihood_of_draws(data: Observations, life: Distribution) -> Array:
    """Within about 0.01 of `log_likelihood` wherever the likelihood is not negligible."""
    is_plain = life.kernel.is_tabulated and not (data.has_intervals or data.has_entry)
    if not is_plain or data.failures.max(initial=0) > _MOST_FAILURES:
        return log_likelihood(data, life)
    result = _Tabulated(data)(life)
    first, last = (
        life.standardise(end(data.log_time, axis=1)[:, None]) for end in (np.min, np.max)
    )
    beyond = ~((first > -_REACH) & (last < _REACH) & (life.log_power < _MAX_LOG_POWER))
    # The few draws that leave the table are worked out in full, each as a sample of its own.
    rows, columns = np.nonzero(beyond)
    if len(rows) > beyond.size // 8:
        return log_likelihood(data, life)
    if len(rows):
        result[rows, columns] = log_likelihood(data[rows], life[rows, columns, None])[:, 0]
    return result
