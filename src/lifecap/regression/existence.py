"""Recognises models and tests that allow no regression, and says why."""

from collections.abc import Sequence

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.estimation.family_model import FamilyModel
from lifecap.regression.levels import Levels


@quiet
def require_free_scale(model: FamilyModel, purpose: str) -> None:
    """Moving the centre of the model's coordinates must scale time, and do nothing else."""
    family = model.family
    if not family.has_scale:
        raise LifecapError(
            f"The {family.label} family has no scale parameter, which {purpose} needs. "
            "Use a family with one, such as weibull or lognormal."
        )
    if model.free_location:
        return
    here, there = (model.distribution(np.zeros(model.size), centre) for centre in (0.0, 0.5))
    log_time = np.array([-0.5, 0.0, 0.5])
    if np.allclose(here.cumhaz_at_log(log_time), there.cumhaz_at_log(log_time + 0.5), rtol=1e-6):
        return
    if model.fixed:
        raise LifecapError(
            f"In {purpose} the scale moves, so {' and '.join(model.fixed)} cannot be fixed. "
            "Fix only a shape."
        )
    raise LifecapError(
        f"The unit of time changes several parameters of the {family.label} family. For {purpose}, "
        "write it with one scale, as a function of x/scale."
    )


def spread_of(covariates: Array) -> int:
    """The number of directions in which these rows of covariates differ."""
    if len(covariates) < 2:
        return 0
    apart = covariates - covariates.mean(axis=0)
    extent = np.ptp(covariates, axis=0)
    return (
        int(np.linalg.matrix_rank(apart[:, extent > 0] / extent[extent > 0], tol=1e-6))
        if extent.any()
        else 0
    )


def missing_slope(
    levels: Levels, covariates: Array, values: Array, columns: Sequence[str], slopes: Sequence[str]
) -> str | None:
    """Why one test does not determine its slopes, if its stresses and failures alone tell.

    `values` are the stresses behind `covariates`; `columns` and `slopes` name them.
    """
    failed = levels.failures[0] > 0
    if not failed.any():
        return (
            "No unit failed, so the data give no slope. Supply each from experience, as in --fix "
            f"{slopes[0]}=VALUE. That still gives a lower bound."
        )
    for rows, subject in (
        (np.ones_like(failed), "Every unit was tested"),
        (failed, "Every failure occurred"),
    ):
        for stresses, column, slope in zip(values[rows].T, columns, slopes, strict=True):
            if not np.ptp(stresses):
                return (
                    f"{subject} at one level of {column} ({stresses[0]:g}), so the data give no "
                    f"slope. Supply it from experience with --fix {slope}=VALUE, or test for "
                    "failures at a second level."
                )
        if spread_of(covariates[rows]) < len(columns):
            among = "" if rows.all() else " among the levels with failures"
            return (
                f"{' and '.join(columns)} move together{among}, so their effects cannot be told "
                f"apart. Supply one with --fix {slopes[0]}=VALUE or --fix {slopes[1]}=VALUE, or "
                "test for failures at a level that changes only one of them."
            )
    return None


def no_maximum(levels: Levels, model: FamilyModel, slopes: int) -> str:
    """Why one test has no estimate although its failures span the stresses."""
    pieces = levels.pieces
    opening = f"The {model.family.label} family has no finite estimate for these data"
    alive = levels.by_level(pieces.bracketed_failures + pieces.survived.sum(axis=1))
    if not alive.all():
        return (
            f"{opening}: at some level every unit had failed when it was first inspected, which "
            "sets no limit on the slope. Inspect earlier, or supply the slope with --fix."
        )
    remedy = "Fix the shape or a slope at a known value."
    if not pieces.exact_failures.any() and model.size > 1:
        return f"{opening}: the inspections are too few to show how widely lives spread. {remedy}"
    if np.count_nonzero(pieces.failed) <= slopes + model.size:
        return (
            f"{opening}: the law can pass through every failure, so they show no spread. {remedy}"
        )
    return f"{opening}: the likelihood keeps rising towards its edge. Try another family."
