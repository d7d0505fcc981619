"""The parametric bootstrap: the same test is run again and again on the fitted life."""

from dataclasses import replace
from functools import partial

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, blocks, quiet
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.joint import JointMaximum
from lifecap.estimation.weighted import Weighted
from lifecap.methods.method import Method
from lifecap.models.goodness import design_of
from lifecap.models.model import Model
from lifecap.notices import notice
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.target import Target

_REPEATS_AT_A_TIME = 4000
# Units in all of one sample's repeats. More would take minutes.
_MOST_UNITS = 50_000_000


@quiet
def percentiles(target: Target, model: Model, level: float, count: float) -> Estimate:
    """Repeats without an estimate are left out. If they are the majority, there is no answer."""
    fit, values = model.maximum, np.full(model.maximum.rows.sum() * int(count), np.nan)
    for block, refit in model.shared(("repeats", count), partial(_repeats, model, int(count))):
        values[block][refit.rows] = refit.value_of(target.real)
    values = values.reshape(-1, int(count))
    found = ~np.isnan(values)
    if not (is_trusted := found.mean(axis=1) > 0.5).any():
        raise FitError("Most repeats of this test have no estimate, so it cannot be bootstrapped.")
    spread = Weighted.sort(values, found / np.maximum(found.sum(axis=1, keepdims=True), 1))

    def standard_error() -> Array:
        return np.nanstd(target.scale.from_real(values), axis=1, ddof=1)

    description = notice("bootstrap", repeats=int(count), failed=int((~found[0]).sum()))
    real = Estimate.of_draws(np.where(is_trusted, fit.value_of(target.real), np.nan), spread)
    return replace(
        real.mapped(target.scale.from_real),
        standard_error=standard_error,
        remarks=lambda *_: Remarks(description, [notice("large_sample_method")]),
    ).scattered(fit.rows)


def _repeats(model: Model, count: int) -> list[tuple[slice, JointMaximum]]:
    """The fits of `count` repeats of each sample that has a fit, in blocks."""
    rng, rows = model.rng("bootstrap"), model.maximum.rows
    designs = []
    for part in model.parts:
        with checks.naming_errors(part.name):
            if not part.design and part.data.failures[0] * count > _MOST_UNITS:
                raise LifecapError("The sample is too large to bootstrap. Use ml-log.")
            designs.append(part.design or design_of(part.data, rng))
    source, refits = np.repeat(np.flatnonzero(rows), count), []
    for block in blocks(len(source), 1, _REPEATS_AT_A_TIME):
        own = source[block]
        parts = [
            replace(part, data=design.simulate(fit[own].distribution[:, None], len(own), rng))
            for part, design, fit in zip(model.parts, designs, model.maxima, strict=True)
        ]
        try:
            refits.append((block, replace(model, parts=parts).maximum))
        except FitError:
            continue
    return refits


def _check(count: float) -> None:
    checks.whole("The number of bootstrap samples", count, 20, 100_000)


METHODS = (Method("bootstrap", percentiles, "plain", 500, _check),)
