"""The fits of all causes of failure, and the product's life that they make up."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lifecap.errors import FitError
from lifecap.families.competing import Competing
from lifecap.inference.callable_life import CallableLife
from lifecap.inference.fit_result import FitResult
from lifecap.inference.result import Facts, Listing, Result
from lifecap.samples.groups import FailureModeSample
from lifecap.samples.sample import Sample, SampleSummary


@dataclass(frozen=True)
class ModesFit(Result, CallableLife):
    """`modes` holds each cause's fit, with the other causes as survivors."""

    modes: dict[str, FitResult]
    not_fitted: dict[str, str]
    sample: SampleSummary
    warnings: tuple[str, ...]

    title = "Causes of failure"

    @property
    def life(self) -> Competing:
        if self.not_fitted:
            raise FitError(f"The product's life needs a fit of {', '.join(self.not_fitted)}.")
        return Competing([fit.life for fit in self.modes.values()])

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
