"""δ: the chance that `needed` out of `of` strengths exceed one stress. The strength comes first."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.arrays import Array
from lifecap.estimation.stress_strength import log_odds, log_odds_of_draws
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


TARGET = Reliability
