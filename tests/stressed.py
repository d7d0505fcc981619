"""Accelerated tests to try, each with the same units as SciPy's CensoredData."""

import numpy as np

from lifecap.estimation.family_model import FamilyModel
from lifecap.families.registry import get_family
from lifecap.regression.levels import Levels, scaled
from oracles import make_sample, typical_life

ONE_STRESS = np.array([[-1.0], [-1.5], [-2.5]])
TWO_STRESSES = np.array([[-1.0, -1.0], [-1.0, -2.0], [-2.0, -1.0], [-2.0, -2.5]])


def model_of(family, **fixed):
    return FamilyModel(get_family(family), fixed)


def one_test(family, layout, covariates=ONE_STRESS):
    """All slopes are 1."""
    samples, censored = zip(
        *(
            make_sample(family, layout, seed, unit=np.exp(place.sum()))
            for seed, place in enumerate(covariates)
        ),
        strict=True,
    )
    return Levels([sample.observations for sample in samples]), censored


def many_tests(family, designs, covariates, size, seed=0):
    """`designs` holds, for each level, a function of its life."""
    rng = np.random.default_rng(seed)
    lives = [scaled(typical_life(family), place.sum()) for place in covariates]
    return Levels(
        [d(life).simulate(life, size, rng) for d, life in zip(designs, lives, strict=True)]
    )
