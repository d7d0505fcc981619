"""δ from two assessments: the widest interval among the pairs of their models."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from lifecap.arrays import Array
from lifecap.choice.assessment import Assessment
from lifecap.choice.envelope import Envelope, Member
from lifecap.choice.fitted import Fitted
from lifecap.choice.unnamed import Unnamed
from lifecap.estimation.importance import Draws
from lifecap.estimation.overlap import log_odds
from lifecap.estimation.reliability import log_odds_distribution

# Strengths fail under the larger stresses, so their early tail is guarded at this quantile.
_LARGE_STRESS = 0.9


@dataclass(frozen=True)
class Reliability:
    """The log-odds of δ. `low` gives its lower bounds and `high` its upper ones."""

    estimate: Array
    low: Envelope
    high: Envelope


def reliability(
    strength: Assessment, stress: Assessment, needed: int = 1, of: int = 1
) -> Reliability:
    """For the chance that at least `needed` out of `of` strengths exceed one shared stress."""
    estimate = np.full(len(strength.answered), np.nan)
    large_stress = np.zeros(len(estimate))
    for first, second in product(_best(strength), _best(stress)):
        rows = first.answered & second.answered
        lives = [fit.evidence.maxima[rows[fit.rows]].distribution for fit in (first, second)]
        if rows.any():
            estimate[rows] = log_odds(*lives, precise=len(rows) == 1)
            large_stress[rows] = lives[1].log_time_at(-np.log1p(-_LARGE_STRESS))
    strengths = strength.models(large_stress) if isinstance(strength, Unnamed) else _best(strength)
    stresses = stress.plausible.fits if isinstance(stress, Unnamed) else _best(stress)
    members = []
    for first, second in product(strengths, stresses):
        if (rows := first.answered & second.answered).any():
            drawn = log_odds_distribution(_draws(first, rows), _draws(second, rows), needed, of)
            members.append(Member(f"{first.name} against {second.name}", drawn, rows, rows))
    return Reliability(estimate, Envelope(members, is_upper=False), Envelope(members))


def _best(assessment: Assessment) -> list[Fitted]:
    if isinstance(assessment, Unnamed):
        return assessment.plausible.best
    if not isinstance(assessment, Fitted):
        raise TypeError("δ needs fitted families")
    return [assessment]


def _draws(fit: Fitted, rows: Array) -> Draws:
    draws, own = fit.evidence.draws, rows[fit.rows]
    return draws if own.all() else Draws(draws.life[own], draws.log_weight[own], draws.centre[own])
