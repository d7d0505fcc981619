"""The parametric bootstrap: the same test is run again and again on the fitted life."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import special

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


class _Repeats:
    """A function of each repeat's fit, with a row for each sample that has a fit of its own.

    Repeats without a value are left out. If they are the majority, the sample has no answer.
    """

    def __init__(self, model: Model, count: float, of_fit: Callable[[JointMaximum], Array]) -> None:
        self.fit, self.count = model.maximum, int(count)
        values = np.full(self.fit.rows.sum() * self.count, np.nan)
        for block, refit in model.shared(("repeats", count), partial(_repeats, model, self.count)):
            values[block][refit.rows] = of_fit(refit)
        self.values = values.reshape(-1, self.count)
        self.found = ~np.isnan(self.values)
        self.is_trusted = self.found.mean(axis=1) > 0.5
        if not self.is_trusted.any():
            raise FitError("Most repeats of this test have no estimate, so it has no bootstrap.")
        self.weight = self.found / np.maximum(self.found.sum(axis=1, keepdims=True), 1)

    def mean(self, values: Array) -> Array:
        return np.vecdot(self.weight, np.where(self.found, values, 0))

    def deviation(self, values: Array) -> Array:
        gaps = np.where(self.found, values, 0) - self.mean(values)[:, None]
        return np.sqrt(np.vecdot(self.found, gaps**2) / (self.found.sum(axis=1) - 1))

    def finish(self, found: Estimate, kind: str) -> Estimate:
        failed = int((~self.found[0]).sum())
        description = notice("bootstrap", kind=kind, repeats=self.count, failed=failed)
        lost = [notice("repeats_without_fit", failed=failed, repeats=self.count)] * bool(failed)
        said = Remarks(description, [notice("large_sample_method"), *lost])
        value = np.where(self.is_trusted, found.value, np.nan)
        return replace(found, value=value, remarks=lambda *_: said).scattered(self.fit.rows)


@quiet
def percentiles(target: Target, model: Model, level: float, count: float) -> Estimate:
    repeats, back = (
        _Repeats(model, count, lambda fit: fit.value_of(target.real)),
        target.scale.from_real,
    )
    spread = Weighted.sort(repeats.values, repeats.weight)
    found = Estimate.of_draws(model.maximum.value_of(target.real), spread).mapped(back)
    error = repeats.deviation(back(repeats.values))
    return repeats.finish(replace(found, standard_error=lambda: error), "percentiles")


@quiet
def normal(
    target: Target, model: Model, level: float, count: float, *, corrects: bool = False
) -> Estimate:
    """The estimate ± z standard deviations of the repeats. If it `corrects`, less their bias."""
    repeats = _Repeats(model, count, lambda fit: fit.value_of(target.value))
    value, error = model.maximum.value_of(target.value), repeats.deviation(repeats.values)
    centre = 2 * value - repeats.mean(repeats.values) if corrects else value

    def errors(level: float) -> tuple[Array, Array]:
        return (np.sqrt((special.ndtri(level) ** 2 / 2 + corrects) / count) * error,) * 2

    found = replace(Estimate.normal(centre, error), value=value, errors=errors)
    return repeats.finish(found, "the standard deviation" + " and the bias" * corrects)


@quiet
def studentised(target: Target, model: Model, level: float, count: float) -> Estimate:
    """The quantiles of (repeat − estimate)/(the repeat's standard error) take the place of z."""
    value, error = (
        model.maximum.value_of(target.value),
        model.maximum.standard_error_of(target.value),
    )
    repeats = _Repeats(model, count, lambda fit: fit.value_of(target.value))
    errors = _Repeats(model, count, lambda fit: fit.standard_error_of(target.value))
    scores = (repeats.values - value[:, None]) / errors.values
    mirrored = Weighted.sort(value[:, None] - scores * error[:, None], errors.weight)
    found = replace(Estimate.of_draws(value, mirrored), standard_error=lambda: error)
    return repeats.finish(found, "the t statistics")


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


_bootstrap = partial(Method, needs="plain", numbers=(500,), check=_check)
METHODS = (
    _bootstrap("bootstrap", "Bootstrap, percentile", percentiles),
    _bootstrap("bootstrap-t", "Bootstrap-t", studentised),
    _bootstrap("bootstrap-normal", "Bootstrap, normal", normal),
    _bootstrap("bootstrap-debiased", "Bootstrap, debiased normal", partial(normal, corrects=True)),
)
