"""δ, the chance that a strength exceeds its stress. The first life is the strength."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifecap.arrays import Array
from lifecap.estimation.overlap import log_odds
from lifecap.estimation.reliability import estimate_log_odds, log_odds_distribution
from lifecap.families.distribution import Distribution
from lifecap.simulation.answers import SHARE, Answers, Batch, Bounds
from lifecap.simulation.question import TEXTBOOK, Question
from lifecap.simulation.trials import joint_evidence


@dataclass(frozen=True)
class Strength(Question):
    label = "Stress-strength"
    aliases = ("stress-strength",)
    lives = 2
    methods = (*TEXTBOOK, "published", "default")
    scale = SHARE
    sides = 2

    def values(self, lives: Sequence[Distribution]) -> dict[str, Array]:
        return {"": special.expit(log_odds(*lives, precise=not lives[0].shape))}

    def default(self, batch: Batch, *, named: bool) -> Answers:
        rng = batch.rng("default")
        (strength, stress), answered = joint_evidence(self.tests, batch.samples, batch.draws, rng)
        if not answered.any():
            return Answers(answered)
        estimate = estimate_log_odds(strength.maxima, stress.maxima)
        odds = Bounds.of(estimate, log_odds_distribution(strength.draws, stress.draws))
        return Answers(answered, {"": odds.mapped(special.expit)})

    def published(self, batch: Batch) -> Answers:
        """The delta method, cut off at 0 and 1."""
        wald = self.answer("ml", batch)
        cases = {
            case: b.mapped(lambda delta: np.clip(delta, 0, 1)) for case, b in wald.cases.items()
        }
        return Answers(wald.answered, cases)


QUESTION = Strength
