"""δ = P(stress < strength) for arrays of distributions, as log-odds to keep both tails."""

from functools import cache

import numpy as np
from scipy import special

from lifecap.arrays import Array, blocks, quiet
from lifecap.families.distribution import Distribution
from lifecap.families.kernels import Kernel

# Probabilities below exp(−700) are beyond doubles.
MAX_LOG_ODDS = 700.0
# (reach, step) of trapezoid rules over normal scores.
_QUICK, _DEEP, _FINE = (8.0, 0.5), (37.0, 0.4), (37.0, 0.02)
# The quick rule's reach is enough for log-odds up to this.
_QUICK_LIMIT = 20.0


@quiet
def log_odds(strength: Distribution, stress: Distribution, *, precise: bool = False) -> Array:
    """ln(δ/(1 − δ)). `precise` is for estimates; without it, δ is good to about 1e-5."""
    shape = np.broadcast_shapes(strength.shape, stress.shape)
    strength, stress = strength.flattened(shape), stress.flattened(shape)
    if precise:
        result = _integrate(strength, stress, _FINE)
    else:
        result = _integrate(strength, stress, _QUICK)
        if (far := np.abs(result) > _QUICK_LIMIT).any():
            result[far] = _integrate(strength[far], stress[far], _DEEP)
    return np.clip(result, -MAX_LOG_ODDS, MAX_LOG_ODDS).reshape(shape)


@quiet
def log_odds_of_draws(strength: Distribution, stress: Distribution) -> Array:
    """`log_odds` for the millions of draws of a study, from a table where one applies.

    For log-location-scale families δ depends only on the ratio of the spreads and on the gap
    between the locations in units of their joint spread.
    """
    if not (strength.has_unit_power and stress.has_unit_power):
        return log_odds(strength, stress)
    table = _table(type(strength.kernel), type(stress.kernel))
    strength_spread, stress_spread = 1 / strength.slope, 1 / stress.slope
    spread = strength_spread + stress_spread
    column = np.asarray((strength.location - stress.location) / spread + _GAP_REACH)
    column *= _GAP_CELLS / (2 * _GAP_REACH)
    row = np.broadcast_to(strength_spread / spread * _SHARE_CELLS, column.shape)
    outside = ~((column >= 0) & (column < _GAP_CELLS) & (row < _SHARE_CELLS))
    if any_outside := outside.any():
        row, column = np.where(outside, 0, row), np.where(outside, 0, column)
    i, j = row.astype(np.intp), column.astype(np.intp)
    down, across, corner = row - i, column - j, i * (_GAP_CELLS + 1) + j
    near, far = table.take(corner), table.take(corner + _GAP_CELLS + 1)
    near += across * (table.take(corner + 1) - near)
    far += across * (table.take(corner + _GAP_CELLS + 2) - far)
    result = near + down * (far - near)
    # Far in the tails the log-odds bend too sharply to interpolate.
    if any_outside or np.abs(result).max() > _TABLE_LIMIT:
        outside |= np.abs(result) > _TABLE_LIMIT
        chosen = outside.ravel()
        pair = (life.flattened(result.shape)[chosen] for life in (strength, stress))
        result[outside] = log_odds(*pair)
    return result


_SHARE_CELLS, _GAP_CELLS, _GAP_REACH, _TABLE_LIMIT = 96, 512, 8.0, 10.0


@cache
def _table(strength: type[Kernel], stress: type[Kernel]) -> Array:
    share = np.linspace(1e-9, 1 - 1e-9, _SHARE_CELLS + 1)[:, None]
    gap = np.linspace(-_GAP_REACH, _GAP_REACH, _GAP_CELLS + 1)
    return log_odds(
        Distribution(strength(), 1 / share, gap), Distribution(stress(), 1 / (1 - share), 0.0)
    ).ravel()


def _integrate(strength: Distribution, stress: Distribution, rule: tuple[float, float]) -> Array:
    """Average the wider variable's probabilities over the narrower one, where they are smooth."""
    reach, step = rule
    scores = np.arange(-reach, reach + step / 2, step)
    weights, cumhaz = np.exp(-(scores**2) / 2), -special.log_ndtr(-scores)[:, None]

    def width(life: Distribution) -> Array:
        return life.log_time_at(np.log(4)) - life.log_time_at(np.log(4 / 3))

    stress_is_narrower = width(stress) <= width(strength)
    result = np.empty(len(stress_is_narrower))
    for narrow, wide, chosen, sign in (
        (stress, strength, np.flatnonzero(stress_is_narrower), 1),
        (strength, stress, np.flatnonzero(~stress_is_narrower), -1),
    ):
        for block in blocks(len(chosen), len(scores)):
            rows = chosen[block]
            log_survival = -wide[rows].cumhaz_at_log(narrow[rows].log_time_at(cumhaz))
            above, below = weights @ np.exp(log_survival), weights @ -np.expm1(log_survival)
            result[rows] = sign * (np.log(above) - np.log(below))
    return result
