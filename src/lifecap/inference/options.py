"""Turns the arguments that all questions share into what the estimators need."""

from collections.abc import Mapping

import numpy as np

from lifecap import checks
from lifecap.errors import LifecapError
from lifecap.estimation.model import Model
from lifecap.families.family import Family
from lifecap.families.registry import FamilyLike, get_family

Seed = int | np.random.Generator | None
Fixed = Mapping[str, float] | None

DEFAULT_DRAWS = 2**15


def checked_family(family: FamilyLike | None) -> Family | None:
    if isinstance(family, int | float):
        raise LifecapError(f"{family!r} is not a family. Give numbers by keyword, as in limit=500.")
    return None if family is None else get_family(family)


def named_model(family: FamilyLike | None, fixed: Fixed) -> Model | None:
    if family is None and fixed:
        raise LifecapError("Name the family whose parameters are to be fixed.")
    return None if family is None else Model(get_family(family), fixed)


def seed_of(rng: Seed) -> int:
    """One seed for a whole answer, so that the result can record it."""
    if isinstance(rng, np.random.Generator):
        return int(rng.integers(2**32))
    return 0 if rng is None else checks.whole("The seed", rng, least=0)
