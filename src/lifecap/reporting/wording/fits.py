"""Fits in words."""

from lifecap.reporting.wording.groups import Acceleration
from lifecap.reporting.wording.numbers import (
    family_label,
    number,
    parameter_text,
    stated,
    with_error,
    with_symbols,
)
from lifecap.reporting.wording.result import Result
from lifecap.reporting.wording.tables import Facts, Listing, goodness_text, ranking_listings
from lifecap.results import fits


class FitResult(fits.Fit, Result):
    title = "Lifetime distribution"

    def headline(self, unit: str = "") -> str:
        return f"The {family_label(self.family)} fit has {self._parameter_text}."

    @property
    def _parameter_text(self) -> str:
        return parameter_text(with_symbols(self.family, self.parameters))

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
            *zip(
                with_symbols(self.family, self.parameters),
                map(self._interval_text, self.parameters),
                strict=True,
            ),
            ("Log-likelihood", f"{self.loglik:.4f}"),
            (
                "AIC, AICc, BIC",
                ", ".join(
                    "–" if c is None else f"{c:.2f}" for c in (self.aic, self.aicc, self.bic)
                ),
            ),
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
        claim = (
            f"At the use condition the {family_label(self.family)} fit has {self._parameter_text}."
        )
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
        others = [family_label(fit.family) for fit in self.fits[1:] if fit.plausible]
        rivals = f" Also plausible: {', '.join(others)}." if others else ""
        opening = "At the use condition the" if self.acceleration else "The"
        parameters = self.fits[0]._parameter_text
        claim = f"{opening} {family_label(self.best)} family fits best, with {parameters}.{rivals}"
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
            [
                cause,
                f"{fit.sample.failures:,}",
                family_label(fit.family),
                name,
                fit._interval_text(name),
            ]
            for cause, fit in self.modes.items()
            for name in fit.parameters
        ]
        header = ["Cause", "Failures", "Family", "Parameter", "Estimate"]
        return [("Causes of failure", header, rows)]


def _with_stresses(claim: str, acceleration: Acceleration | None) -> str:
    if acceleration is None:
        return claim
    return " ".join([*acceleration.doubts, claim, acceleration.headline()])
