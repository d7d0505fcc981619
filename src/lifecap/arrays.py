"""Array types and helpers shared by the numerical layers."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Values = Array | float
# Some samples of a batch.
Rows = slice | Array
EVERY_ROW = slice(None)
Function = TypeVar("Function", bound=Callable[..., Any])

# Temporaries of this many doubles stay in the processor's second-level cache.
CACHE_ELEMENTS = 32_768

# glibc hands freed temporaries back to the system, and faulting them in again can take a third of
# a simulation's time. Once it has seen one large block freed, it keeps smaller ones.
np.empty(30_000_000, dtype=np.uint8)


def quiet(function: Function) -> Function:
    """Silence floating-point warnings in code that checks for non-finite values itself."""
    return np.errstate(all="ignore")(function)


def blocks(length: int, elements_each: int, budget: int = CACHE_ELEMENTS) -> Iterator[slice]:
    """Cut `length` items into slices that hold about `budget` elements."""
    step = max(1, budget // max(1, elements_each))
    for start in range(0, length, step):
        yield slice(start, min(start + step, length))


def is_all(marks: Array) -> bool:
    """marks.all(), which takes four times as long on the few entries of a single fit."""
    return np.count_nonzero(marks) == marks.size


def scatter(values: Array, rows: Array) -> Array:
    """Values for the marked rows, laid out over the whole batch with NaN for the rest."""
    laid_out = np.full((len(rows), *np.shape(values)[1:]), np.nan)
    laid_out[rows] = values
    return laid_out


def spread(values: Values, shape: tuple[int, ...]) -> Array:
    """np.broadcast_to, which is slow even where it has nothing to do."""
    array = np.asarray(values)
    return array if array.shape == shape else np.broadcast_to(array, shape)


def log1p(x: Array) -> Array:
    """ln(1 + x) for finite x > −1. Without AVX-512, np.log1p takes twice as long as this."""
    rounded = np.atleast_1d(x + 1)
    # What the rounding of 1 + x lost is put back. It only matters where 1 + x is near 1.
    lost = np.subtract(1, rounded)
    lost += x
    lost += np.log(rounded, out=rounded)
    return lost.reshape(np.shape(x))


@quiet
def log1mexp(x: Values) -> Array:
    """ln(1 − exp(−x)) for x ≥ 0, accurate at both ends."""
    work = np.negative(np.atleast_1d(x), dtype=float)
    # Digits are lost as x → 0. That side is rare, so it is patched afterwards.
    small = np.flatnonzero(work > -1e-3)
    patch = np.log(-np.expm1(work.take(small)))
    result = log1p(np.negative(np.exp(work, out=work), out=work))
    result.put(small, patch)
    return result.reshape(np.shape(x))
