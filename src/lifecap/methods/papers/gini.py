"""Gail and Gastwirth's Gini statistic, which two of the papers use to choose a shape.

The shape is chosen to make the p-value largest, so that p-value is near 1 by construction and
says nothing about fit.
"""

from fractions import Fraction
from math import comb, factorial

import numpy as np
from scipy import special

from lifecap.arrays import Array, quiet
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.known_shape import baseline, normalised_spacings
from lifecap.samples.observations import Observations

# The first coordinate of the model is searched over this range: ln(slope) or −ln(lambda/centre).
_SLOPE_RANGE, _SCALE_RANGE = (-12.0, 5.0), (40.0, -5.5)
_BISECTIONS = 44


@quiet
def gini_statistic(cumhaz: Array, leaving: Array) -> Array:
    """G of ordered failures on a scale on which they should be exponential."""
    spacings = normalised_spacings(cumhaz, leaving)
    failures = spacings.shape[-1]
    return spacings @ np.arange(failures) / ((failures - 1) * spacings.sum(axis=-1))


def normal_p_value(statistic: Array, failures: int) -> Array:
    return 2 * special.ndtr(-np.sqrt(12 * (failures - 1)) * np.abs(statistic - 0.5))


def exact_p_value(statistic: float, failures: int) -> float:
    """(m − 1)·G is a sum of m − 1 uniform variables. Fractions keep its series exact."""
    terms = failures - 1
    total = Fraction(min(statistic, 1 - statistic)) * terms
    series = sum((-1) ** k * comb(terms, k) * (total - k) ** terms for k in range(int(total) + 1))
    return float(2 * series / factorial(terms))


@quiet
def gini_root(data: Observations, model: FamilyModel) -> tuple[Array, Array, Array]:
    """Solve G = 1/2 for each progressive sample: (first coordinate, centre, whether found)."""
    centre = data.log_time.mean(axis=1)

    def is_above(shape: Array) -> Array:
        cumhaz = baseline(model, shape, centre)[:, None].cumhaz_at_log(data.log_time)
        # The scale overflows only when it is stretched so far that G is near 1.
        return ~(gini_statistic(cumhaz, data.leaving) <= 0.5)

    low, high = (
        np.full(len(data), end) for end in (_SLOPE_RANGE if model.free_slope else _SCALE_RANGE)
    )
    # A larger rate stretches the Gompertz scale, while a smaller lambda compresses the others.
    turned = is_above(low)
    found = turned != is_above(high)
    low, high = np.where(turned, high, low), np.where(turned, low, high)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        above = is_above(middle)
        low, high = np.where(above, low, middle), np.where(above, middle, high)
    return low, centre, found & np.isfinite(baseline(model, high, centre).log_power)
