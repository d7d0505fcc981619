"""δ from two assessments: the widest interval among the pairs of their models."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from lifecap.arrays import Array, scatter
from lifecap.estimation.importance import Draws
from lifecap.estimation.stress_strength import log_odds, log_odds_distribution
from lifecap.families.distribution import Distribution
from lifecap.models.envelope import Envelope, Member
from lifecap.models.family import FamilyFit
from lifecap.models.fitted_life import FittedLife


@dataclass(frozen=True)
class Reliability:
    """The log-odds of δ. `low` gives its lower bounds and `high` its upper ones.

    `pairs` holds the two fits behind each of their members, and that pair's own estimates.
    """

    estimate: Array
    low: Envelope
    high: Envelope
    pairs: list[tuple[tuple[FamilyFit, FamilyFit], Array]]


def reliability(
    strength: FittedLife, stress: FittedLife, needed: int = 1, of: int = 1
) -> Reliability:
    """For the chance that at least `needed` out of `of` strengths exceed one shared stress."""
    size = len(strength.answered)
    estimate, members, pairs = np.full(size, np.nan), [], []
    for (first_fit, first_best), (second_fit, second_best) in product(
        strength.best_fits(), stress.best_fits()
    ):
        fits = first_fit, second_fit
        rows = fits[0].answered & fits[1].answered
        if not rows.any():
            continue
        first, second = (_fitted_life(fit, rows) for fit in fits)
        own = scatter(log_odds(first, second, precise=size == 1, needed=needed, of=of), rows)
        is_best = first_best & second_best
        estimate[is_best] = own[is_best]
        drawn = log_odds_distribution(_draws(fits[0], rows), _draws(fits[1], rows), needed, of)
        members.append(Member(f"{fits[0].name} against {fits[1].name}", drawn, rows, rows))
        pairs.append((fits, own))
    members = members or list(Envelope.empty(size).members)
    return Reliability(estimate, Envelope(members, is_upper=False), Envelope(members), pairs)


def _fitted_life(fit: FamilyFit, rows: Array) -> Distribution:
    return fit.confidence.maxima[rows[fit.rows]].distribution


def _draws(fit: FamilyFit, rows: Array) -> Draws:
    draws, own = fit.confidence.draws, rows[fit.rows]
    return draws if own.all() else Draws(draws.life[own], draws.log_weight[own], draws.centre[own])
