"""Fits in words."""

from lifecap.reporting.wording.groups import Acceleration
from lifecap.reporting.wording.numbers import number, parameter_text, stated, with_error
from lifecap.reporting.wording.result import Result
from lifecap.reporting.wording.tables import Facts, Listing, goodness_text, ranking_listings
from lifecap.results import fits


class FitResult(fits.Fit, Result):
    title = "Lifetime distribution"

    def headline(self, unit: str = "") -> str:
        return f"The {self.family} fit has {parameter_text(self.parameters)}."

    def _interval_text(self, name: str) -> str:
        if name in self.fixed:
            return f"{number(self.parameters[name])} (fixed)"
        error, level = self.standard_errors[name], stated(self.confidence_level)
        low, high = (with_error(end, error)[0] for end in self.intervals[name])
        value, shown = with_error(self.parameters[name], error)
        return f"{value} (standard error {shown}), {level} interval {low} to {high}"

    def facts(self) -> Facts:
        return [
            ("Data", str(self.sample)),
            *((name, self._interval_text(name)) for name in self.parameters),
            ("Log-likelihood", f"{self.loglik:.4f}"),
            ("AICc", "too few units" if self.aicc is None else f"{self.aicc:.2f}"),
        ]


class RankedFit(fits.RankedFit, FitResult):
    @property
    def fit_text(self) -> str:
        """The test of fit in words."""
        return goodness_text(self.goodness_of_fit)

    def facts(self) -> Facts:
        return [*super().facts(), ("Fit", self.fit_text)]


class AcceleratedFit(fits.AcceleratedFit, RankedFit):
    acceleration: Acceleration | None
    title = Acceleration.title

    def headline(self, unit: str = "") -> str:
        claim = f"At the use condition the {self.family} fit has {parameter_text(self.parameters)}."
        return _with_stresses(claim, self.acceleration)

    def facts(self) -> Facts:
        return [*super().facts(), *(self.acceleration.facts() if self.acceleration else [])]

    def listings(self) -> list[Listing]:
        return self.acceleration.listings() if self.acceleration else []


class Ranking(fits.Ranking, Result):
    fits: tuple[RankedFit, ...]
    acceleration: Acceleration | None
    title = FitResult.title

    def headline(self, unit: str = "") -> str:
        others = [fit.family for fit in self.fits[1:] if fit.plausible]
        rivals = f" Also plausible: {', '.join(others)}." if others else ""
        opening = "At the use condition the" if self.acceleration else "The"
        parameters = parameter_text(self.fits[0].parameters)
        claim = f"{opening} {self.best} family fits best, with {parameters}.{rivals}"
        return _with_stresses(claim, self.acceleration)

    def facts(self) -> Facts:
        return self.fits[0].facts()

    def listings(self) -> list[Listing]:
        ranked = [(fit.attached[0], fit.delta_aicc, fit.plausible) for fit in self.fits]
        return [*self.fits[0].listings(), *ranking_listings(ranked, self.not_fitted)]


class ModesFit(fits.ModesFit, Result):
    modes: dict[str, FitResult]  # type: ignore[assignment]
    title = "Causes of failure"

    def headline(self, unit: str = "") -> str:
        return " ".join(f"{cause}: {fit.headline(unit)}" for cause, fit in self.modes.items())

    def facts(self) -> Facts:
        return [("Data", str(self.sample))]

    def listings(self) -> list[Listing]:
        rows = [
            [cause, f"{fit.sample.failures:,}", fit.family, name, fit._interval_text(name)]
            for cause, fit in self.modes.items()
            for name in fit.parameters
        ]
        header = ["Cause", "Failures", "Family", "Parameter", "Estimate"]
        return [("Causes of failure", header, rows)]


def _with_stresses(claim: str, acceleration: Acceleration | None) -> str:
    if acceleration is None:
        return claim
    return " ".join([*acceleration.doubts, claim, acceleration.headline()])
