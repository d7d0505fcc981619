"""The fit that a sample calls for: of one family, of all, of each cause, or under stresses."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.estimation.model import Model
from lifecap.families.registry import all_families, get_family
from lifecap.inference import cautions
from lifecap.inference.fit_result import FitResult, converged_maximum, describe_fit
from lifecap.inference.groups.accelerated import accelerated_basis
from lifecap.inference.groups.accelerated_fit import fit_in_use, with_acceleration
from lifecap.inference.groups.stressed import Stressed
from lifecap.inference.modes_fit import ModesFit, fit_modes
from lifecap.inference.options import (
    DEFAULT_DRAWS,
    FamilyLike,
    Fixed,
    Seed,
    checked_family,
    named_model,
    seed_of,
)
from lifecap.inference.ranking import RankedFit, Ranking, rank, rank_families
from lifecap.regression.existence import require_free_scale
from lifecap.samples.groups import FailureModeSample
from lifecap.samples.layouts import as_sample
from lifecap.samples.sample import Sample


@cautions.announced
def fit(
    sample: Any,
    family: FamilyLike | None = None,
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
    sample, family = as_sample(sample), checked_family(family)
    level, seed = checks.confidence(confidence_level), seed_of(rng)
    # With stresses, `fixed` may hold slopes, which need no family.
    model = None if accelerate else named_model(family, fixed)
    if model and not isinstance(sample, FailureModeSample):
        return describe_fit(sample, converged_maximum(sample, model), level, seed)
    return fit_and_test(sample, family, fixed, level, accelerate, seed)


def fit_and_test(
    sample: Sample,
    family: FamilyLike | None,
    fixed: Fixed,
    level: float,
    accelerate: Any,
    seed: int,
) -> FitResult | Ranking | ModesFit:
    """What the command shows: a named family's fit is tested too."""
    if accelerate:
        return _fit_in_use(Stressed(sample, accelerate, fixed), family, level, seed)

    def ranked(own: Sample) -> Ranking:
        families = None if family is None else [family]
        return rank_families(own, families, fixed=fixed, confidence_level=level, rng=seed)

    def best(own: Sample) -> RankedFit:
        ranking = ranked(own)
        return replace(ranking.fits[0], warnings=ranking.warnings).resting_on(*ranking.bases)

    if isinstance(sample, FailureModeSample) and sample.modes:
        return fit_modes(sample, best)
    return ranked(sample) if family is None else best(sample)


def _fit_in_use(
    test: Stressed, family: FamilyLike | None, level: float, seed: int
) -> RankedFit | Ranking:
    if named := named_model(family, test.fixed):
        require_free_scale(named, "an accelerated test")
    test.require_slopes()
    models = [named] if named else [Model(f) for f in all_families().values() if f.has_scale]
    ranking = rank(
        models, partial(fit_in_use, test, level=level, seed=seed), test.sample.summary, seed
    )
    best, rng = named or Model(get_family(ranking.best)), np.random.default_rng(seed)
    basis = accelerated_basis(
        test, best, "default", level, DEFAULT_DRAWS, seed, rng, is_chosen=not named
    )
    return with_acceleration(ranking, basis, is_named=named is not None)
