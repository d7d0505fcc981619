"""The highest-density interval of a quantity, from weighted draws of it on a real scale.

The shortest of many noisy intervals is noisy, and too short on average. Log-odds and logarithms
are nearly normal, so their quantiles lie close to a low polynomial in the normal score, and that is
searched instead.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy import special

from lifecap.arrays import Array, quiet
from lifecap.estimation.weighted import Weighted, take_rows

# The shares of an interval's total tail probability that may lie below it.
_SPLITS = np.linspace(0.02, 0.98, 97)
_SCORES = np.linspace(-1, 1, 41)


@quiet
def highest_density_interval(
    real: Weighted,
    level: float,
    *,
    smooth: bool,
    from_real: Callable[[Array], Array] = special.expit,
) -> tuple[Array, Array]:
    """The ends on the real scale, for a distribution with one peak. By default, of a probability.

    `smooth` reads them off the polynomial, which cuts the error of few draws to a quarter. Without
    it the polynomial only splits the tails, so the interval holds `level` whatever the shape.
    """
    # More draws can pin down more terms.
    degree = int(np.clip(np.log2(real.values.shape[1]) - 5, 3, 8))
    probabilities, to_ends = _curve(level, degree)
    lower, upper = real.quantiles(probabilities) @ to_ends
    if from_real is special.expit:
        # This form of the length keeps its digits near 0 and near 1.
        lengths = special.expit(upper) * special.expit(-lower) * -np.expm1(-np.abs(upper - lower))
    else:
        lengths = np.fmin(np.abs(from_real(upper) - from_real(lower)), np.inf)
    best = lengths.argmin(axis=1)
    if smooth:
        return take_rows(lower, best[:, None])[:, 0], take_rows(upper, best[:, None])[:, 0]
    below = _SPLITS[best] * (1 - level)
    return real.quantile(below), real.quantile(below + level)


@cache
def _curve(level: float, degree: int) -> tuple[Array, Array]:
    """Where to take quantiles, and the least-squares map from them to each split's two ends."""
    below = _SPLITS * (1 - level)
    reach = -special.ndtri(below[0])
    weight = np.exp(-((reach * _SCORES) ** 2) / 4)
    fit = np.linalg.pinv(legvander(_SCORES, degree) * weight[:, None]) * weight
    ends = legvander(special.ndtri([below, below + level]) / reach, degree)
    return special.ndtr(reach * _SCORES)[None], (ends @ fit).mT
