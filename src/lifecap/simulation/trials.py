"""A life test to be simulated: its design, the truth, and how it is analysed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import numpy as np

from lifecap.estimation.family_model import FamilyModel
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
    model: FamilyModel
    prior: Mapping[str, tuple[float, float]] = field(default_factory=dict)

    def simulate(self, size: int, rng: np.random.Generator) -> Observations:
        return self.design.simulate(self.life, size, rng)
