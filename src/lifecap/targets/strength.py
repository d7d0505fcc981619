"""δ: the chance that `needed` out of `of` strengths exceed one stress. The strength comes first."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any, Self

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.arrays import Array, scatter
from lifecap.estimation.stress_strength import log_odds, log_odds_distribution, log_odds_of_draws
from lifecap.models import cautions
from lifecap.models.envelope import Envelope, Member
from lifecap.models.family import FamilyFit
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model
from lifecap.notices import notice
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.target import SHARE, Scale, Target

# One sample, or its neighbours for a derivative, can afford the integral to full precision.
_MOST_PRECISE = 16


@dataclass(frozen=True)
class Reliability(Target):
    needed: int = 1
    of: int = 1

    label = "Stress-strength"
    aliases = ("stress-strength",)
    lives = 2
    sides = 2
    claims_each_side = takes_causes = False
    joiner = " against "

    @classmethod
    def cases(cls, tests: Sequence[Any], needed: Any = 1, of: Any = 1) -> dict[str, Self]:
        count = checks.whole("of", of, 1, 1000)
        least = checks.whole("needed", needed, 1, count)
        return {f"{least} of {count}" * (count > 1): cls(least, count)}

    @property
    def scale(self) -> Scale:
        return SHARE

    def value(self, lives: Sequence[Any]) -> Array:
        return special.expit(self.real(lives))

    def real(self, lives: Sequence[Any]) -> Array:
        shape = np.broadcast_shapes(lives[0].shape, lives[1].shape)
        precise = shape[:1] in ((), (1,)) and bool(np.prod(shape) <= _MOST_PRECISE)
        return log_odds(*lives, precise=precise, needed=self.needed, of=self.of)

    def real_of_draws(self, lives: Sequence[Any]) -> Array:
        return log_odds_of_draws(*lives, needed=self.needed, of=self.of)

    def confidence(self, lives: Sequence[FittedLife], model: Model, level: float) -> Estimate:
        """The widest interval among the pairs of families, around the best pair's estimate."""
        value, members = np.full(len(model), np.nan), []
        for (first, first_is_best), (second, second_is_best) in product(
            *(life.fits() for life in lives)
        ):
            if (first.answered & second.answered).any():
                own, member = model.shared((self, first, second), partial(self._of, first, second))
                value = np.where(first_is_best & second_is_best, own, value)
                members.append(member)
        members = members or list(Envelope.empty(len(model)).members)
        low, is_chosen = Envelope(members, is_upper=False), len(members) > 1

        def remarks(level: float, goal: float | None) -> Remarks:
            drawn: Any = low.setter((1 - level) / 2).distribution
            warnings = cautions.about_draws(drawn.weight, may_refuse=not is_chosen)
            return Remarks(notice("widest_interval" if is_chosen else "interval"), warnings)

        found = Estimate.of_draws(value, low, Envelope(members))
        return replace(found, remarks=remarks).mapped(special.expit)

    def _of(self, strength: FamilyFit, stress: FamilyFit) -> tuple[Array, Member]:
        rows = strength.answered & stress.answered
        value = self.real([fit.life_of(rows) for fit in (strength, stress)])
        drawn = log_odds_distribution(
            strength.draws_of(rows), stress.draws_of(rows), self.needed, self.of
        )
        return scatter(value, rows), Member("", drawn, rows, rows)


TARGET = Reliability
