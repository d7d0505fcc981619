"""A life of one family: everything is read off its confidence distribution."""

from copy import copy

import numpy as np

from lifecap.arrays import Array, Values, quiet, scatter
from lifecap.estimation.confidence import OPTIMISTIC, PESSIMISTIC, Bounds, ConfidenceDistribution
from lifecap.estimation.importance import Draws
from lifecap.estimation.weighted import Ordered, Weighted
from lifecap.families.distribution import Distribution
from lifecap.families.remaining import remaining
from lifecap.models.envelope import Envelope, Member, of_rows
from lifecap.models.fitted_life import FittedLife, Quantity


class FamilyFit(FittedLife):
    """`confidence` was gathered from the marked rows of a batch, by default from all."""

    is_one_family = True
    age = 0.0

    def __init__(self, confidence: ConfidenceDistribution, rows: Array | None = None) -> None:
        self.confidence, self.model = confidence, confidence.maxima.model
        self.name = self.model.family.name
        self.rows = confidence.answered
        if rows is not None:
            self.rows = scatter(confidence.answered, rows) == 1
        self.answered = self.rows
        # A table of families asks again for what the most cautious bound has just asked for.
        self._lifetimes: dict[tuple[float | None, float, float], Bounds] = {}
        self.centre = scatter(confidence.maxima.centre, self.rows)

    def _remaining(self, age: float) -> "FamilyFit":
        later = copy(self)
        later.age, later._ages = age, {}
        return later

    def fits(self) -> list[tuple["FamilyFit", Array]]:
        return [(self, self.answered)]

    def estimate(self, log_limit: Values) -> Array:
        return self.laid_out(self.confidence.estimate(of_rows(log_limit, self.rows), self.age))

    def member(self, log_limit: Values, extra_failures: float = PESSIMISTIC) -> Member:
        hazard = self.confidence.hazard(of_rows(log_limit, self.rows), extra_failures, self.age)
        return Member(self.name, hazard, self.rows, self.answered)

    def upper_hazard(self, log_limit: Values) -> Envelope:
        return Envelope([self.member(log_limit)])

    def lower_hazard(self, log_limit: Values, level: float) -> Array:
        return Envelope([self.member(log_limit, OPTIMISTIC)]).quantile(1 - level)

    def percentile(self, share: float, level: float) -> Bounds:
        return self._lifetime(share, level)

    def mean(self, level: float) -> Bounds:
        return self._lifetime(None, level)

    def parameter(self, name: str, level: float) -> Bounds:
        def value(life: Distribution) -> Array:
            return np.broadcast_to(self.model.family.values(life)[name], life.shape)

        return self._along_multiplier(value, level) or self.quantity(value, level)

    @quiet
    def quantity(self, of: Quantity, level: float) -> Bounds:
        """One more failure may move it either way, so each bound takes the more cautious."""
        worst, best = self._drawn(of)
        lower = np.minimum(worst.quantile(1 - level), best.quantile(1 - level))
        upper = np.maximum(worst.quantile(level), best.quantile(level))
        return self._bounds(
            of, lower, upper, worst.quantile_error(1 - level), best.quantile_error(level)
        )

    def life_of(self, rows: Array) -> Distribution:
        """The estimates of the marked samples, which must be answered."""
        return self.confidence.maxima[rows[self.rows]].distribution

    def draws_of(self, rows: Array, every: int = 1) -> Draws:
        """`every` n-th point of a lattice is again a lattice."""
        draws, own = self.confidence.draws, rows[self.rows]
        if every > 1:
            draws = Draws(draws.life[:, ::every], draws.log_weight[:, ::every], draws.centre)
        if own.all():
            return draws
        return Draws(draws.life[own], draws.log_weight[own], draws.centre[own])

    def laid_out(self, values: Array) -> Array:
        return np.where(self.answered, scatter(values, self.rows), np.nan)

    @quiet
    def _lifetime(self, share: float | None, level: float) -> Bounds:
        """The time by which `share` of the units fail, or the mean. It falls as H rises."""
        if (key := (share, level, self.age)) in self._lifetimes:
            return self._lifetimes[key]

        def of(whole: Distribution) -> Array:
            life = remaining(whole, self.age)
            return life.log_mean() if share is None else life.log_time_at(-np.log1p(-share))

        bounds = self._along_multiplier(of, level)
        if bounds is None:
            worst, best = self._drawn(of)
            errors = worst.quantile_error(1 - level), best.quantile_error(level)
            bounds = self._bounds(of, worst.quantile(1 - level), best.quantile(level), *errors)
        if self.model.size:
            unfailed = self.laid_out(self.confidence.data.failures) == 0
            bounds.estimate[unfailed] = bounds.upper[unfailed] = np.inf
        return self._lifetimes.setdefault(key, bounds.exp())

    @quiet
    def _along_multiplier(self, of: Quantity, level: float) -> Bounds | None:
        """Exact bounds on a monotone quantity, where the shape is known."""
        if not self.confidence.is_closed_form:
            return None
        centre, ends = self.confidence.maxima.centre, []
        for extra_failures, probability in ((PESSIMISTIC, level), (OPTIMISTIC, 1 - level)):
            cumhaz = self.confidence.hazard(centre, extra_failures).quantile(probability)
            ends.append(of(self.model.distribution(np.log(np.fmax(cumhaz, 1e-300))[None], centre)))
        none = np.zeros(len(centre))
        return self._bounds(of, np.minimum(*ends), np.maximum(*ends), none, none)

    def _drawn(self, of: Quantity) -> tuple[Weighted, Weighted]:
        values = Ordered(of(self.confidence.draws.life))
        worst, best = (
            self.confidence.weight_at(self.age, extra) for extra in (PESSIMISTIC, OPTIMISTIC)
        )
        weighed = values.weighed(worst)
        return weighed, weighed if best is worst else values.weighed(best)

    def _bounds(self, of: Quantity, *bounds_and_errors: Array) -> Bounds:
        estimate = of(self.confidence.maxima.distribution)
        return Bounds(*map(self.laid_out, (estimate, *bounds_and_errors)))
