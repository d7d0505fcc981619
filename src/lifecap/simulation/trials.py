"""The default methods on simulated life tests: the code that users run, over a batch."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import numpy as np
from scipy import special

from lifecap.arrays import Array
from lifecap.estimation.evidence import Evidence, HazardDistribution
from lifecap.estimation.model import Model
from lifecap.estimation.reliability import log_odds_distribution
from lifecap.estimation.total import TotalHazard
from lifecap.families.distribution import Distribution
from lifecap.samples.designs import Design, LateEntryDesign
from lifecap.samples.observations import Observations
from lifecap.samples.stopping import HybridDesign

# Replications at a time: enough to hide Python's overhead, few enough to stay near the cache.
BATCH = 125

Simulated = TypeVar("Simulated", bound=Design | HybridDesign | LateEntryDesign)


@dataclass(frozen=True)
class LifeTest(Generic[Simulated]):
    """A design, the true distribution, and the model with which the outcome is analysed."""

    design: Simulated
    life: Distribution
    model: Model
    prior: Mapping[str, tuple[float, float]] = field(default_factory=dict)

    def simulate(self, size: int, rng: np.random.Generator) -> Observations:
        return self.design.simulate(self.life, size, rng)


def joint_evidence(
    tests: Sequence[LifeTest], samples: Sequence[Observations], draws: int, rng: np.random.Generator
) -> tuple[list[Evidence], Array]:
    """The evidence of the replications in which every sample has an answer, and which they are."""
    each = [
        Evidence.gather(data, t.model, draws, rng) for t, data in zip(tests, samples, strict=True)
    ]
    answered = np.all([evidence.answered for evidence in each], axis=0)
    kept = [answered[evidence.answered] for evidence in each]
    return [
        Evidence(evidence.data[rows], evidence.maxima[rows], answered, draws, rng)
        for evidence, rows in zip(each, kept, strict=True)
    ], answered


def total_hazard(
    parts: Sequence[HazardDistribution], draws: int, rng: np.random.Generator
) -> HazardDistribution | TotalHazard:
    return parts[0] if len(parts) == 1 else TotalHazard.combine(parts, 2 * draws, rng)


def reliability_interval(strength: Evidence, stress: Evidence, level: float) -> tuple[Array, Array]:
    drawn = log_odds_distribution(strength.draws, stress.draws)
    lower, upper = special.expit(drawn.quantiles(np.array([[1 - level, 1 + level]]) / 2)).T
    return lower, upper
