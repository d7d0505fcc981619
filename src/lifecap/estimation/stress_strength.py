"""δ = P(stress < strength) for arrays of distributions, as log-odds to keep both tails."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from lifecap.arrays import Array, blocks, quiet
from lifecap.estimation.importance import Draws
from lifecap.estimation.maximum import Maxima
from lifecap.estimation.sampler import pairing
from lifecap.estimation.weighted import Ordered, Weighted, normalise
from lifecap.families.distribution import Distribution
from lifecap.families.gompertz_lomax import GompertzLomaxKernel
from lifecap.families.kernels import DoubleExponential, Kernel

# Probabilities below exp(−700) are beyond doubles.
MAX_LOG_ODDS = 700.0
# (reach, step) of trapezoid rules over normal scores.
_QUICK, _DEEP, _FINE = (8.0, 0.5), (37.0, 0.4), (37.0, 0.02)
# The quick rule's reach is enough for log-odds up to this.
_QUICK_LIMIT = 20.0


@dataclass(frozen=True)
class _System:
    """It holds if at least `needed` of `of` like strengths exceed the stress."""

    needed: int = 1
    of: int = 1

    def chances(self, cumhaz: Array) -> tuple[Array, Array]:
        """That it holds, and that it fails, where each part has this cumulative hazard."""
        holds, fails, spare = np.exp(-cumhaz), -np.expm1(-cumhaz), self.of - self.needed
        if self.of == 1:
            return holds, fails
        return (
            special.betainc(self.needed, spare + 1, holds),
            special.betainc(spare + 1, self.needed, fails),
        )

    def part_cumhaz(self, cumhaz: Array) -> Array:
        """A part's cumulative hazard where the system's is `cumhaz`."""
        if self.of == 1:
            return cumhaz
        spare = self.of - self.needed
        holds = special.betaincinv(self.needed, spare + 1, np.exp(-cumhaz))
        fails = special.betaincinv(spare + 1, self.needed, -np.expm1(-cumhaz))
        return np.where(cumhaz < 1, -np.log1p(-fails), -np.log(holds))


@quiet
def log_odds(
    strength: Distribution,
    stress: Distribution,
    *,
    precise: bool = False,
    needed: int = 1,
    of: int = 1,
) -> Array:
    """ln(δ/(1 − δ)). `precise` is for estimates; without it, δ is good to about 1e-5.

    δ is the chance that at least `needed` of `of` independent strengths exceed one stress.
    """
    shape, system = np.broadcast_shapes(strength.shape, stress.shape), _System(needed, of)
    strength, stress = strength.flattened(shape), stress.flattened(shape)
    if precise:
        result = _integrate(strength, stress, system, _FINE)
    else:
        result = _integrate(strength, stress, system, _QUICK)
        if (far := np.abs(result) > _QUICK_LIMIT).any():
            result[far] = _integrate(strength[far], stress[far], system, _DEEP)
    return np.clip(result, -MAX_LOG_ODDS, MAX_LOG_ODDS).reshape(shape)


@quiet
def log_odds_of_draws(
    strength: Distribution, stress: Distribution, *, needed: int = 1, of: int = 1
) -> Array:
    """`log_odds` for the millions of draws of a study, from a table where one applies.

    For log-location-scale families δ depends only on the ratio of the spreads and on the gap
    between the locations in units of their joint spread.
    """
    # One sample's few draws take less time than the table itself.
    is_few = len(shape := strength.shape) == 2 and shape[0] == 1 and shape[1] <= _FEW_DRAWS
    lives = (strength, stress)
    if is_few or not all(life.has_unit_power and life.kernel.is_tabulated for life in lives):
        return log_odds(strength, stress, needed=needed, of=of)
    table = _table(type(strength.kernel), type(stress.kernel), needed, of)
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
        result[outside] = log_odds(*pair, needed=needed, of=of)
    return result


_SHARE_CELLS, _GAP_CELLS, _GAP_REACH, _TABLE_LIMIT = 96, 512, 8.0, 10.0
_FEW_DRAWS = 4096


@cache
def _table(strength: type[Kernel], stress: type[Kernel], needed: int, of: int) -> Array:
    share = np.linspace(1e-9, 1 - 1e-9, _SHARE_CELLS + 1)[:, None]
    gap = np.linspace(-_GAP_REACH, _GAP_REACH, _GAP_CELLS + 1)
    return log_odds(
        Distribution(strength(), 1 / share, gap),
        Distribution(stress(), 1 / (1 - share), 0.0),
        needed=needed,
        of=of,
    ).ravel()


def _integrate(
    strength: Distribution, stress: Distribution, system: _System, rule: tuple[float, float]
) -> Array:
    """Average the wider variable's probabilities over the narrower one, where they are smooth."""
    reach, step = rule
    if any(
        isinstance(life.kernel, DoubleExponential | GompertzLomaxKernel)
        for life in (strength, stress)
    ):
        # These end far more abruptly than their quartiles suggest.
        step /= 3
    scores = np.arange(-reach, reach + step / 2, step)
    weights, cumhaz = np.exp(-(scores**2) / 2), -special.log_ndtr(-scores)[:, None]

    def width(life: Distribution, whole: _System) -> Array:
        lower, upper = life.log_time_at(whole.part_cumhaz(np.log([[4 / 3], [4.0]])))
        return upper - lower

    single = _System()
    stress_is_narrower = width(stress, single) <= width(strength, system)
    result = np.empty(len(stress_is_narrower))
    for narrow, nodes, wide, whole, is_chosen, sign in (
        (stress, cumhaz, strength, system, stress_is_narrower, 1),
        (strength, system.part_cumhaz(cumhaz), stress, single, ~stress_is_narrower, -1),
    ):
        chosen = np.flatnonzero(is_chosen)
        for block in blocks(len(chosen), len(scores)):
            rows = chosen[block]
            above, below = whole.chances(wide[rows].cumhaz_at_log(narrow[rows].log_time_at(nodes)))
            result[rows] = sign * (np.log(weights @ above) - np.log(weights @ below))
    return result


def estimate_log_odds(strength: Maxima, stress: Maxima) -> Array:
    return log_odds(strength.distribution, stress.distribution, precise=len(stress.centre) == 1)


def delta_variances(strength: Maxima, stress: Maxima) -> tuple[Array, Array]:
    """What each sample adds to the delta-method variance of the estimate of δ."""
    precise = len(stress.centre) == 1
    fitted_strength, fitted_stress = strength.distribution[:, None], stress.distribution[:, None]
    moving_strength = log_odds(strength.stencil(), fitted_stress, precise=precise)
    moving_stress = log_odds(fitted_strength, stress.stencil(), precise=precise)
    # δ and 1 − δ have the same variance, and the smaller one has the digits.
    side = -np.sign(estimate_log_odds(strength, stress) + 1e-300)[:, None]
    return (
        strength.variance_of(special.expit(side * moving_strength)),
        stress.variance_of(special.expit(side * moving_stress)),
    )


class PairedDraws:
    """The log-odds of δ over pairs of draws, sorted once for any number of weightings."""

    def __init__(self, strength: Draws, stress: Draws, needed: int = 1, of: int = 1) -> None:
        self._partner = pairing(stress.log_weight.shape[1])
        values = log_odds_of_draws(
            strength.life, stress.life[:, self._partner], needed=needed, of=of
        )
        self._lost = np.isnan(values)
        values[self._lost] = 0
        self._log_odds = Ordered(values)

    def weigh(self, strength_log_weight: Array, stress_log_weight: Array) -> Weighted:
        log_weight = strength_log_weight + stress_log_weight[:, self._partner]
        # Only draws that overflowed have no δ, and those have no likelihood either.
        log_weight[self._lost] = -np.inf
        return self._log_odds.weighed(normalise(log_weight))
