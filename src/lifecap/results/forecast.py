"""The result of a forecast."""

from dataclasses import dataclass
from typing import Any

from lifecap.results.bounds import Alternative, Bounded
from lifecap.results.record import plain
from lifecap.samples.sample import SampleSummary


@dataclass(frozen=True)
class Period:
    """The failures between `start` and `end` from now, and the total from now up to `end`."""

    start: float
    end: float
    shipped: int
    estimate: float
    lower_bound: int
    upper_bound: int
    total_estimate: float
    total_lower_bound: int
    total_upper_bound: int


@dataclass(frozen=True, kw_only=True)
class FamilyForecast(Alternative):
    upper_bound: int


@dataclass(frozen=True)
class Forecast(Bounded):
    """The number of units that will fail within a horizon, from `forecast`.

    The method, the family and what the bounds rest on have the same attributes as in `IndexResult`.

    Attributes
    ----------
    horizon, survivors, shipped
        The time from now, the units in service now, and those to be shipped within it.
    estimate, lower_bound, upper_bound
        The expected number of failures, with one-sided prediction bounds at `confidence_level`.
    periods
        The same for each period, and the running totals. Bounds of periods do not add up.
    plug_in_lower_bound, plug_in_upper_bound
        The bounds that take the best fit as exact. They are too narrow, and only for comparison.
    alternatives, bound_set_by, mc_se
        Each family's own forecast, the one that gives the upper bound, and the larger Monte Carlo
        error of the two bounds.

    Examples
    --------
    >>> import lifecap
    >>> chargers = lifecap.read_sample(lifecap.example_path("chargers.csv"))
    >>> result = lifecap.forecast(chargers, "weibull", 12, period=6)
    >>> [(period.end, round(period.estimate)) for period in result.periods]
    [(6.0, 138), (12.0, 189)]
    """

    horizon: float
    survivors: int
    shipped: int
    estimate: float
    lower_bound: int
    upper_bound: int
    plug_in_lower_bound: int
    plug_in_upper_bound: int
    periods: tuple[Period, ...]
    confidence_level: float
    method: str
    method_description: str
    mc_se: float
    seed: int
    family: str | None
    parameters: dict[str, float]
    fixed: tuple[str, ...]
    sample: SampleSummary
    warnings: tuple[str, ...]

    def records(self) -> list[dict[str, Any]]:
        return plain(self.periods)
