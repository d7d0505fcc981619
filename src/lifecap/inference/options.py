"""Turns the arguments that all questions share into what the estimators need."""

from collections.abc import Mapping

import numpy as np

from lifecap import checks
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.evidence import Evidence
from lifecap.estimation.existence import explain
from lifecap.estimation.model import Model
from lifecap.families.family import Family
from lifecap.families.registry import get_family
from lifecap.samples.layouts import Sample

Seed = int | np.random.Generator | None
Fixed = Mapping[str, float] | None

DEFAULT_DRAWS = 2**15
METHODS = ("default", "published", "bayes")


def model_for(sample: Sample, family: str | Family, fixed: Fixed) -> Model:
    if not isinstance(sample, Sample):
        raise LifecapError(
            f"A sample is needed, not {type(sample).__name__}. Build one with read_sample(path), "
            "CompleteSample(times) or another of the sample classes."
        )
    return Model(get_family(family), fixed)


def seed_of(rng: Seed) -> int:
    """One seed for a whole answer, so that the result can record it."""
    if isinstance(rng, np.random.Generator):
        return int(rng.integers(2**32))
    return 0 if rng is None else checks.whole("The seed", rng, least=0)


def checked_draws(draws: int) -> int:
    return checks.whole("The number of draws", draws, least=1000, most=2**22)


def evidence_for(sample: Sample, model: Model, draws: int, rng: np.random.Generator) -> Evidence:
    evidence = Evidence.gather(sample.observations, model, draws, rng)
    if not evidence.answered[0]:
        raise FitError(explain(sample.observations, model))
    return evidence
