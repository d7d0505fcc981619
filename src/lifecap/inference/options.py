"""Turns the arguments that all questions share into what the estimators need."""

from collections.abc import Mapping

import numpy as np

from lifecap import checks
from lifecap.regression.laws import read_stresses, slope_names

Seed = int | np.random.Generator | None
Fixed = Mapping[str, float] | None

DEFAULT_DRAWS = 2**15


def seed_of(rng: Seed) -> int:
    """One seed for a whole answer, so that the result can record it."""
    if isinstance(rng, np.random.Generator):
        return int(rng.integers(2**32))
    return 0 if rng is None else checks.whole("The seed", rng, least=0)


def only_slopes(fixed: Fixed, accelerate: object) -> Fixed:
    """The fixed values that belong to the stress laws, and so to no family."""
    if not (fixed and accelerate):
        return None
    names = slope_names(read_stresses(accelerate))
    return {name: value for name, value in fixed.items() if name in names}
