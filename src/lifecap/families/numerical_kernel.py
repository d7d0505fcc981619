"""Kernels that have parameters of their own, or no derivatives. Their fits are numerical."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.families.kernels import Kernel

# Times from exp(−700) to exp(700) are doubles.
_LARGEST_LOG_TIME = 700.0
_MAX_ITERATIONS = 100


@dataclass(frozen=True, eq=False)
class NumericalKernel(Kernel):
    """`shapes` broadcast against z. In a family's own kernel they are where a search starts."""

    shapes: tuple[Values, ...] = ()

    is_analytic = is_tabulated = False

    def with_shapes(self, shapes: tuple[Values, ...]) -> Self:
        return replace(self, shapes=shapes)

    def inverse(self, cumhaz: Array) -> Array:
        target, *shapes = np.broadcast_arrays(cumhaz, *self.shapes)
        level, flat = np.log(target).ravel(), [shape.ravel() for shape in shapes]

        def excess(rows: Array, z: Array) -> Array:
            kernel = self.with_shapes(tuple(shape[rows] for shape in flat))
            return np.log(kernel.cumhaz(z)) - level[rows]

        finite = np.flatnonzero(np.isfinite(level))
        z = level.copy()
        z[finite] = rising_roots(excess, finite)
        return z.reshape(target.shape)


@quiet
def rising_roots(function: Callable[[Array, Array], Array], rows: Array) -> Array:
    """For each of `rows`, the z at which an increasing `function(rows, z)` is 0.

    The secant method is kept within what is known to bracket the root.
    """
    roots, place = np.empty(len(rows)), np.arange(len(rows))
    z, before, value_before = np.zeros((3, len(rows)))
    low, high = np.full(len(rows), -_LARGEST_LOG_TIME), np.full(len(rows), _LARGEST_LOG_TIME)
    for iteration in range(_MAX_ITERATIONS):
        value = function(rows[place], z)
        # Overflow strikes far out, on the side where the function is beyond its root.
        below = np.where(np.isnan(value), z < 0, value < 0)
        low, high = np.where(below, z, low), np.where(below, high, z)
        secant = z - (value * (z - before) / (value - value_before) if iteration else value)
        trusted = (secant >= low) & (secant <= high) & np.isfinite(value_before)
        done = (np.abs(value) < 1e-10) | (high - low < 1e-14 * (1 + np.abs(z)))
        # Bisecting now and then keeps a sharply bent function from stalling the search.
        trusted &= done | (iteration < 10 or iteration % 2 == 0)
        roots[place] = np.where(trusted, secant, z)
        if done.all():
            break
        reach = 2.0 ** (iteration + 1)
        trial = np.clip(np.where(trusted, secant, (low + high) / 2), z - reach, z + reach)
        place, before, value_before, z, low, high = (
            part[~done] for part in (place, z, value, trial, low, high)
        )
    return roots
