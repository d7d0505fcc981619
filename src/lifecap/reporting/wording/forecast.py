"""A forecast in words."""

from typing import Any

from lifecap.reporting.wording import numbers
from lifecap.reporting.wording.bounded import Bounded
from lifecap.reporting.wording.tables import Facts, Listing
from lifecap.results import forecast


def expected_text(count: float) -> str:
    return f"{count:,.0f}" if count >= 99.95 else numbers.digits(count, 3 if count >= 10 else 2)


class ForecastResult(forecast.Forecast, Bounded):
    title = "Forecast of failures"
    explanation = (
        "Every unit that has not failed is taken to stay in service, at the age at which it was "
        "last seen, and none is replaced. Shipments enter service at the start of their period. "
        "Each bound is one-sided, and the bounds of periods do not add up to those of the total."
    )

    def _claim(self, unit: str) -> str:
        groups = ["in service"] * bool(self.survivors) + ["to be shipped"] * bool(self.shipped)
        time = f"{'the next' if unit else 'a horizon of'} {numbers.time_text(self.horizon, unit)}"
        units = f"of the {self.survivors + self.shipped:,} units {' or '.join(groups)}"
        sure = f"{numbers.stated(self.confidence_level)} confidence"
        if not (self.estimate or self.sample.failures):
            return f"With {sure} at most {self.upper_bound:,} {units} fail within {time}."
        return (
            f"Expect {expected_text(self.estimate)} {units} to fail within {time}: at least "
            f"{self.lower_bound:,} and at most {self.upper_bound:,}, each with {sure}."
        )

    def facts(self) -> Facts:
        fitted = numbers.fit_text(str(self.family), self.parameters, self.fixed)
        plug_in = f"{self.plug_in_lower_bound:,} to {self.plug_in_upper_bound:,}"
        bounds = f"{self.lower_bound:,} to {self.upper_bound:,}"
        return [
            ("Data", str(self.sample)),
            ("Best fit" if self.alternatives else "Family", fitted),
            *[("Units", f"{self.survivors:,} in service, {self.shipped:,} to be shipped")]
            * bool(self.shipped),
            ("Expected", expected_text(self.estimate)),
            ("Bounds", bounds + numbers.error_text(self.mc_se)),
            ("Chance alone", f"{plug_in}, if the fit were exact; only for comparison"),
            ("Method", self.method_description),
        ]

    def listings(self) -> list[Listing]:
        def cells(estimate: float, lower: float, upper: int) -> list[str]:
            return [expected_text(estimate), f"{lower:,.0f} to {upper:,}"]

        rows = [
            [
                f"{numbers.digits(own.start, 6)} to {numbers.digits(own.end, 6)}",
                *[f"{own.shipped:,}"] * bool(self.shipped),
                *cells(own.estimate, own.lower_bound, own.upper_bound),
                *cells(own.total_estimate, own.total_lower_bound, own.total_upper_bound),
            ]
            for own in self.periods
        ]
        header = [
            numbers.in_unit("From now", self._unit),
            *["Shipped"] * bool(self.shipped),
            "Expected",
            "Bounds",
        ]
        listings = [("Failures by period", [*header, "In all", "Bounds"], rows)] * (len(rows) > 1)
        if self.alternatives:
            rivals: Any = self.alternatives
            rows = [
                [
                    numbers.family_label(own.families[0]),
                    *cells(own.estimate, own.lower_bound, own.upper_bound),
                ]
                for own in rivals
            ]
            title = "If the life is of one of these families"
            listings.append((title, ["Family", "Expected", "Bounds"], rows))
        return listings
