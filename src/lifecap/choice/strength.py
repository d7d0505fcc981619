"""δ from two assessments: the widest interval among the pairs of their models."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from lifecap.arrays import Array, scatter
from lifecap.choice.assessment import Assessment
from lifecap.choice.envelope import Envelope, Member
from lifecap.choice.fitted import Fitted
from lifecap.estimation.importance import Draws
from lifecap.estimation.overlap import log_odds
from lifecap.estimation.reliability import log_odds_distribution
from lifecap.families.distribution import Distribution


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


def _fitted_life(fit: Fitted, rows: Array) -> Distribution:
    return fit.evidence.maxima[rows[fit.rows]].distribution


def _draws(fit: Fitted, rows: Array) -> Draws:
    draws, own = fit.evidence.draws, rows[fit.rows]
    return draws if own.all() else Draws(draws.life[own], draws.log_weight[own], draws.centre[own])
