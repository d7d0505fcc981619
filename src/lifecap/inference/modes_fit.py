"""The fits of all causes of failure, and the product's life that they make up."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.errors import FitError
from lifecap.families.distribution import Distribution
from lifecap.inference.callable_life import CallableLife
from lifecap.inference.fit_result import FitResult
from lifecap.inference.result import Facts, Listing, Result
from lifecap.samples.groups import FailureModeSample
from lifecap.samples.layouts import Sample, SampleSummary


@dataclass(frozen=True)
class ModesFit(Result, CallableLife):
    """`modes` holds each cause's fit, with the other causes as survivors."""

    modes: dict[str, FitResult]
    not_fitted: dict[str, str]
    sample: SampleSummary
    warnings: tuple[str, ...]

    title = "Causes of failure"

    @property
    def life(self) -> "_SeriesLife":
        if self.not_fitted:
            raise FitError(f"The product's life needs a fit of {', '.join(self.not_fitted)}.")
        return _SeriesLife([fit.life for fit in self.modes.values()])

    def headline(self, unit: str = "") -> str:
        return " ".join(f"{cause}: {fit.headline(unit)}" for cause, fit in self.modes.items())

    def facts(self) -> Facts:
        return [("Data", str(self.sample))]

    def listings(self) -> list[Listing]:
        rows = [
            [cause, f"{fit.sample.failures:,}", fit.family, name, fit.interval_text(name)]
            for cause, fit in self.modes.items()
            for name in fit.parameters
        ]
        header = ["Cause", "Failures", "Family", "Parameter", "Estimate"]
        return [("Causes of failure", header, rows)]

    def records(self) -> list[dict[str, Any]]:
        return [{"cause": c, **row} for c, fit in self.modes.items() for row in fit.records()]

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"modes": {c: fit.to_dict() for c, fit in self.modes.items()}}


def fit_modes(sample: FailureModeSample, fit_one: Callable[[Sample], FitResult]) -> ModesFit:
    fits, not_fitted = {}, {}
    for cause, own in sample.modes.items():
        try:
            fits[cause] = fit_one(own)
        except FitError as error:
            not_fitted[cause] = str(error)
    notes = [f"Cause {cause}: {why}" for cause, why in not_fitted.items()]
    if not fits:
        raise FitError(" ".join(notes))
    notes += [f"Cause {cause}: {text}" for cause, fit in fits.items() for text in fit.warnings]
    bases = [basis for fit in fits.values() for basis in fit.bases]
    return ModesFit(fits, not_fitted, sample.summary, tuple(notes)).resting_on(*bases)


@dataclass(frozen=True)
class _SeriesLife:
    lives: Sequence[Distribution]

    def cumhaz(self, time: Array) -> Array:
        return np.sum([life.cumhaz(time) for life in self.lives], axis=0)

    def hazard(self, time: Array) -> Array:
        return np.sum([life.hazard(time) for life in self.lives], axis=0)

    @quiet
    def quantile(self, share: Array) -> Array:
        return np.exp(self._log_time_at(-np.log1p(-share)))

    @quiet
    def mean(self) -> float:
        if sum(life.tail_index for life in self.lives) <= 1:
            return np.inf
        log_cumhaz, step = np.linspace(-40, 9, 981, retstep=True)
        cumhaz = np.exp(log_cumhaz)
        return float(np.exp(self._log_time_at(cumhaz) - cumhaz + log_cumhaz).sum() * step)

    def _log_time_at(self, cumhaz: Array) -> Array:
        """Before the first cause gets there alone, but not before any has its equal share."""
        early, late = (
            np.min([life.log_time_at(part) for life in self.lives], axis=0)
            for part in (cumhaz / len(self.lives), cumhaz)
        )
        for _ in range(60):
            middle = (early + late) / 2
            is_early = sum(life.cumhaz_at_log(middle) for life in self.lives) < cumhaz
            early, late = np.where(is_early, middle, early), np.where(is_early, late, middle)
        return late
