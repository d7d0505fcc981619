"""δ from two assessments: the widest interval among the pairs of their models."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from lifecap.arrays import Array, scatter
from lifecap.choice.assessment import Assessment
from lifecap.choice.envelope import Envelope, Member
from lifecap.choice.fitted import Fitted
from lifecap.choice.plausible import Plausible
from lifecap.choice.unnamed import Unnamed
from lifecap.estimation.importance import Draws
from lifecap.estimation.overlap import log_odds
from lifecap.estimation.reliability import log_odds_distribution
from lifecap.estimation.weighted import Weighted
from lifecap.families.distribution import Distribution

# Strengths fail under the larger stresses, so their early tail is guarded at this quantile.
_LARGE_STRESS = 0.9


@dataclass(frozen=True)
class Reliability:
    """The log-odds of δ. `low` gives its lower bounds and `high` its upper ones.

    `pairs` holds the two fits behind each of their members, and that pair's own estimates.
    """

    estimate: Array
    low: Envelope
    high: Envelope
    pairs: list[tuple[tuple[Fitted, Fitted], Array]]


def reliability(
    strength: Assessment, stress: Assessment, needed: int = 1, of: int = 1
) -> Reliability:
    """For the chance that at least `needed` out of `of` strengths exceed one shared stress."""
    size = len(strength.answered)
    large_stress = np.zeros(size)
    for fit in best_fits(stress):
        life = _fitted_life(fit, fit.answered)
        large_stress[fit.answered] = life.log_time_at(-np.log1p(-_LARGE_STRESS))
    stresses = stress.plausible if isinstance(stress, Unnamed) else stress
    estimate, members, pairs = np.full(size, np.nan), [], []
    for fits in product(_allowed(strength, large_stress), _allowed(stresses, None)):
        rows = fits[0].answered & fits[1].answered
        if not rows.any():
            continue
        first, second = (_fitted_life(fit, rows) for fit in fits)
        own = scatter(log_odds(first, second, precise=size == 1, needed=needed, of=of), rows)
        is_best = rows & _is_best(strength, fits[0]) & _is_best(stress, fits[1])
        estimate[is_best] = own[is_best]
        drawn = log_odds_distribution(_draws(fits[0], rows), _draws(fits[1], rows), needed, of)
        members.append(Member(f"{fits[0].name} against {fits[1].name}", drawn, rows, rows))
        pairs.append((fits, own))
    if not members:
        nowhere = np.zeros(size, dtype=bool)
        members = [Member("", Weighted(np.empty((0, 1)), np.empty((0, 1))), nowhere, nowhere)]
    return Reliability(estimate, Envelope(members, is_upper=False), Envelope(members), pairs)


def best_fits(assessment: Assessment) -> list[Fitted]:
    """Each has a say in the rows where it fits best."""
    if isinstance(assessment, Unnamed):
        assessment = assessment.plausible
    return assessment.best if isinstance(assessment, Plausible) else _allowed(assessment, None)


def _allowed(assessment: Assessment, log_limit: Array | None) -> list[Fitted]:
    return [fit for fit in assessment.models(log_limit) or [assessment] if isinstance(fit, Fitted)]


def _is_best(assessment: Assessment, fit: Fitted) -> Array | bool:
    return next((best.answered for best in best_fits(assessment) if best.name == fit.name), False)


def _fitted_life(fit: Fitted, rows: Array) -> Distribution:
    return fit.evidence.maxima[rows[fit.rows]].distribution


def _draws(fit: Fitted, rows: Array) -> Draws:
    draws, own = fit.evidence.draws, rows[fit.rows]
    return draws if own.all() else Draws(draws.life[own], draws.log_weight[own], draws.centre[own])
