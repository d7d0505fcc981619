"""Array types and helpers shared by the numerical layers."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Values = Array | float
Function = TypeVar("Function", bound=Callable[..., Any])

# Temporaries of this many doubles stay in the processor's second-level cache.
CACHE_ELEMENTS = 32_768


def quiet(function: Function) -> Function:
    """Silence floating-point warnings in code that checks for non-finite values itself."""
    return np.errstate(all="ignore")(function)


def blocks(length: int, elements_each: int, budget: int = CACHE_ELEMENTS) -> Iterator[slice]:
    """Cut `length` items into slices that hold about `budget` elements."""
    step = max(1, budget // max(1, elements_each))
    for start in range(0, length, step):
        yield slice(start, min(start + step, length))


@quiet
def log1mexp(x: Values) -> Array:
    """ln(1 − exp(−x)) for x ≥ 0, accurate at both ends."""
    negated = np.negative(np.atleast_1d(x), dtype=float)
    result = np.exp(negated)
    np.log1p(np.negative(result, out=result), out=result)
    # log1p loses digits as x → 0. That side is rare, so it is patched afterwards.
    if not negated.max(initial=-np.inf) < -1e-3:
        small = negated > -1e-3
        result[small] = np.log(-np.expm1(negated[small]))
    return result.reshape(np.shape(x))
