"""Chooses the basis of an answer from what the user said about the sample."""

from typing import Any

import numpy as np

from lifecap.choice.counting import MODEL_FREE
from lifecap.estimation.model import Model
from lifecap.inference.basis import Basis, counted_basis, fitted_basis
from lifecap.inference.modes import modes_basis
from lifecap.inference.options import FamilyLike, Fixed, named_model
from lifecap.samples.groups import FailureModeSample
from lifecap.samples.sample import Sample


def basis_for(
    sample: Sample,
    family: FamilyLike | None,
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
            test, named_model(family, test.fixed), method, level, draws, seed, rng
        )
    model: Model | None = named_model(family, fixed)
    if isinstance(sample, FailureModeSample) and sample.modes:
        return modes_basis(sample, model, method == MODEL_FREE, draws, seed, rng)
    if method == MODEL_FREE:
        return counted_basis(sample, seed)
    return fitted_basis(sample, model, draws, seed, rng)
