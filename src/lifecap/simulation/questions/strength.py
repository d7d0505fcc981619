"""δ: the chance that `needed` out of `of` strengths exceed one stress. The strength comes first."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.arrays import Array
from lifecap.estimation.stress_strength import log_odds
from lifecap.families.distribution import Distribution
from lifecap.models.fitted_life import FittedLife
from lifecap.models.strength import reliability
from lifecap.simulation.answers import SHARE, Answers, Batch, Bounds
from lifecap.simulation.question import ROUTES, TEXTBOOK, Question


@dataclass(frozen=True)
class Strength(Question):
    needed: int = 1
    of: int = 1

    label = "Stress-strength"
    aliases = ("stress-strength",)
    lives = 2
    methods = (*TEXTBOOK, "published", *ROUTES)
    can_count = False
    scale = SHARE
    sides = 2
    claims_each_side = False

    def __post_init__(self) -> None:
        checks.whole("needed", self.needed, 1, checks.whole("of", self.of, 1, 1000))

    @property
    def system(self) -> tuple[int, int]:
        return int(self.needed), int(self.of)

    @property
    def case(self) -> str:
        return "{} of {}".format(*self.system) if self.system[1] > 1 else ""

    def values(self, lives: Sequence[Distribution]) -> dict[str, Array]:
        needed, of = self.system
        odds = log_odds(*lives, needed=needed, of=of, precise=not lives[0].shape)
        return {self.case: special.expit(odds)}

    def read(self, assessed: Sequence[FittedLife], batch: Batch) -> dict[str, Bounds]:
        odds = reliability(assessed[0], assessed[1], *self.system)
        return {self.case: Bounds.of(odds.estimate, odds.low, odds.high).mapped(special.expit)}

    def published(self, batch: Batch) -> Answers:
        """The delta method, cut off at 0 and 1."""
        wald = self.answer("ml", batch)
        cut = {case: b.mapped(lambda delta: np.clip(delta, 0, 1)) for case, b in wald.cases.items()}
        return Answers(wald.answered, cut)


QUESTION = Strength
