"""The fit that a sample calls for: of one family, of all, of each cause, or under stresses."""

from dataclasses import replace
from typing import Any

from lifecap.inference.modes_fit import fit_modes
from lifecap.inference.options import FamilyLike, Fixed
from lifecap.inference.ranking import RankedFit, Ranking, rank_families
from lifecap.inference.result import Result
from lifecap.samples.groups import FailureModeSample
from lifecap.samples.layouts import Sample


def fit_and_test(
    sample: Sample,
    family: FamilyLike | None,
    fixed: Fixed,
    level: float,
    accelerate: Any,
    seed: int,
) -> Result:
    def ranked(own: Sample) -> Ranking:
        families = None if family is None else [family]
        return rank_families(own, families, fixed=fixed, confidence_level=level, rng=seed)

    def best(own: Sample) -> RankedFit:
        ranking = ranked(own)
        return replace(ranking.fits[0], warnings=ranking.warnings).resting_on(*ranking.bases)

    if isinstance(sample, FailureModeSample) and sample.modes:
        return fit_modes(sample, best)
    return ranked(sample) if family is None else best(sample)
