"""Chooses the basis of an answer from what the user said about the sample."""

from typing import Any

import numpy as np

from lifecap.inference.basis import Basis, counted_basis, curve_basis, fitted_basis
from lifecap.inference.modes import counted_modes_basis, modes_basis
from lifecap.inference.options import Fixed
from lifecap.models.counting import MODEL_FREE
from lifecap.models.family_set import Families, FamilySet
from lifecap.samples.groups import FailureModeSample
from lifecap.samples.sample import Sample


def basis_for(
    sample: Sample,
    family: Families,
    fixed: Fixed,
    *,
    method: str,
    level: float,
    draws: int,
    seed: int,
    rng: np.random.Generator | None = None,
    accelerate: Any = None,
) -> Basis:
    """`method` is default or model-free. Several samples of one answer share `rng`."""
    rng = rng or np.random.default_rng(seed)
    if accelerate:
        # Imported here, so that other answers start sooner.
        from lifecap.inference.groups.accelerated import accelerated_basis
        from lifecap.inference.groups.stressed import Stressed

        test = Stressed(sample, accelerate, fixed)
        return accelerated_basis(
            test, FamilySet.read(family, test.fixed), method, level, draws, seed, rng
        )

    def count(own: Sample) -> Basis:
        return counted_basis(own, seed) if method == MODEL_FREE else curve_basis(own, draws, seed)

    families = FamilySet.read(family, fixed)
    has_causes = isinstance(sample, FailureModeSample) and sample.modes
    if families is None or method == MODEL_FREE:
        return counted_modes_basis(sample, count) if has_causes else count(sample)
    if has_causes:
        return modes_basis(sample, families, draws, seed, rng)
    return fitted_basis(sample, families, draws, seed, rng)
