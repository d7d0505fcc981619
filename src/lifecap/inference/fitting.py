"""The fit that a sample calls for: of one family, of all, of each cause, or under stresses."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.estimation.family_model import FamilyModel
from lifecap.families.registry import all_families
from lifecap.inference import cautions
from lifecap.inference.fit_result import FitResult, converged_maximum, describe_fit
from lifecap.inference.groups.accelerated import accelerated_basis
from lifecap.inference.groups.accelerated_fit import fit_in_use, with_acceleration
from lifecap.inference.groups.stressed import Stressed
from lifecap.inference.modes_fit import ModesFit, fit_modes
from lifecap.inference.options import DEFAULT_DRAWS, Fixed, Seed, seed_of
from lifecap.inference.ranking import RankedFit, Ranking, rank, rank_families
from lifecap.models.family_set import Families, FamilySet
from lifecap.regression.existence import require_free_scale
from lifecap.samples.groups import FailureModeSample
from lifecap.samples.layouts import as_sample
from lifecap.samples.sample import Sample


@cautions.announced
def fit(
    sample: Any,
    family: Families = None,
    *,
    fixed: Fixed = None,
    confidence_level: float = 0.95,
    accelerate: Any = None,
    rng: Seed = 0,
) -> Any:
    """Fit a family by maximum likelihood, holding the parameters in `fixed` at their values.

    Returns a FitResult; with no family, the Ranking of all; for a FailureModeSample, a ModesFit.
    `accelerate` is "COLUMN:LAW:USE", or a list of them. Raises FitError, with the reason, when the
    data have no finite estimate.
    """
    sample = as_sample(sample)
    level, seed = checks.confidence(confidence_level), seed_of(rng)
    # With stresses, `fixed` may hold slopes, which need no family.
    families = None if accelerate else FamilySet.read(family, fixed)
    model = families and families.single
    if model and not isinstance(sample, FailureModeSample):
        return describe_fit(sample, converged_maximum(sample, model), level, seed)
    return fit_and_test(sample, family, fixed, level, accelerate, seed)


def fit_and_test(
    sample: Sample,
    family: Families,
    fixed: Fixed,
    level: float,
    accelerate: Any,
    seed: int,
) -> FitResult | Ranking | ModesFit:
    """What the command shows: a named family's fit is tested too."""
    if accelerate:
        return _fit_in_use(Stressed(sample, accelerate, fixed), family, level, seed)

    def ranked(own: Sample) -> Ranking:
        return rank_families(own, family, fixed=fixed, confidence_level=level, rng=seed)

    def best(own: Sample) -> RankedFit:
        ranking = ranked(own)
        return replace(ranking.fits[0], warnings=ranking.warnings).resting_on(*ranking.bases)

    if isinstance(sample, FailureModeSample) and sample.modes:
        return fit_modes(sample, best)
    families = FamilySet.read(family, fixed)
    return best(sample) if families and families.single else ranked(sample)


def _fit_in_use(test: Stressed, family: Families, level: float, seed: int) -> RankedFit | Ranking:
    families = FamilySet.read(family, test.fixed)
    for model in families.models if families else ():
        require_free_scale(model, "an accelerated test")
    test.require_slopes()
    named = families and families.single
    every = [FamilyModel(f) for f in all_families().values() if f.has_scale]
    models = families.models if families else every
    ranking = rank(
        models, partial(fit_in_use, test, level=level, seed=seed), test.sample.summary, seed
    )
    best = FamilySet.of(next(model for model in models if model.family.name == ranking.best))
    rng = np.random.default_rng(seed)
    basis = accelerated_basis(
        test, best, "default", level, DEFAULT_DRAWS, seed, rng, is_chosen=not named
    )
    return with_acceleration(ranking, basis, is_named=named is not None)
