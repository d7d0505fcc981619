"""The route with no family named. docs/methods.md gives the reasoning.

Each bound is the most cautious of the plausible families and of a guard for the early tail.
Counting takes over where no family can be fitted, and where it contradicts them all.
"""

from functools import cached_property

import numpy as np

from lifecap.arrays import Array, Values
from lifecap.choice import counting
from lifecap.choice.assessment import Assessment, Bounds, Quantity
from lifecap.choice.early import FailureOrder, stopped_at
from lifecap.choice.envelope import Envelope
from lifecap.choice.fitted import Fitted
from lifecap.choice.plausible import CANDIDATES, MAX_AICC_GAP, Plausible, aicc_gaps, having_a_say
from lifecap.estimation.evidence import Evidence
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.estimation.model import Model
from lifecap.families.registry import get_family
from lifecap.samples.observations import Observations

EARLY_WEIBULL = "weibull on the earliest failures"
# Which models count must not depend on the level asked for, or bounds and p-values would disagree.
_DECIDING_LEVEL = 0.95
# With m failures, the early tail counts as straight if it lies over this/m below the whole line.
_BEND_ALLOWANCE = 6
# With fewer failures expected before the limit, it lies before all that the data can bear out.
_FEWEST_EXPECTED = 0.3


class Guarded(Assessment):
    """The plausible families and the guard. `fits` begin with the Weibull, `whole`."""

    def __init__(
        self, data: Observations, fits: list[Fitted], gaps: Array, whole: Maxima, seed: int
    ) -> None:
        # Every fit starts from this seed, so an answer does not depend on what was asked before.
        self.data, self._whole, self._seed = data, whole, seed
        self.weibull, self.plausible = fits[0], Plausible(fits, gaps)
        self.answered, self.centre = self.plausible.answered, self.plausible.centre
        self._early_fits: dict[bytes, Fitted] = {}
        self._last_models: tuple[bytes, list[Fitted]] = b"", []

    def estimate(self, log_limit: Values) -> Array:
        return self.plausible.estimate(log_limit)

    def models(self, log_limit: Values | None) -> list[Fitted]:
        """The plausible families and the guard, each with a say where it applies."""
        if log_limit is None:
            # What depends on the late tail is guarded by the Weibull, whose tail is the shortest.
            return self._with_weibull(self.weibull.answered)
        # The two bounds at a limit ask one after the other.
        if (key := np.asarray(log_limit, dtype=float).tobytes()) != self._last_models[0]:
            self._last_models = key, self._guarded(log_limit)
        return self._last_models[1]

    def _guarded(self, log_limit: Values) -> list[Fitted]:
        log_cut = self._order.cut(log_limit)
        early = self._early(log_cut)
        needs_whole = ~early.answered
        is_short = early.answered & (log_cut < self._third_cut)
        if is_short.any():
            # Where the first third of the failures bear out the whole line, it is guard enough.
            whole, third = self.weibull.worst(log_limit), self._first_third.worst(log_limit)
            room = 1 - _BEND_ALLOWANCE / np.maximum(self.data.failures, 1)
            is_straight = third.quantile(0.5) < room * whole.quantile(0.5)
            is_straight &= whole.quantile(0.5) * self.data.units > _FEWEST_EXPECTED
            most = early.worst(log_limit).quantile(_DECIDING_LEVEL)
            needs_whole |= is_short & is_straight & (whole.quantile(_DECIDING_LEVEL) < most)
        return having_a_say([*self._with_weibull(needs_whole), early.only(~needs_whole)])

    def worst(self, log_limit: Values) -> Envelope:
        return Envelope([fit.member(log_limit) for fit in self.models(log_limit)])

    def least(self, log_limit: Values, level: float) -> Array:
        # A light early tail excuses the guard from the other bound, but it is what this one fears.
        whole = [fit for fit in self.models(log_limit) if fit.name != EARLY_WEIBULL]
        fits = [*whole, self._early(self._order.cut(log_limit))]
        return np.fmin.reduce([fit.least(log_limit, level) for fit in having_a_say(fits)])

    def quantity(self, of: Quantity, level: float) -> Bounds:
        return self.plausible.widest(
            {fit.name: fit.quantity(of, level) for fit in self.models(None)}
        )

    def mean(self, level: float) -> Bounds:
        return self.plausible.widest({fit.name: fit.mean(level) for fit in self.models(None)})

    def _with_weibull(self, rows: Array) -> list[Fitted]:
        """The plausible families, and in these rows the Weibull in any case."""
        others = {fit.name: fit for fit in self.plausible.fits}
        is_plausible = others.pop("weibull").answered if "weibull" in others else False
        return having_a_say([self.weibull.only(rows | is_plausible), *others.values()])

    @cached_property
    def _order(self) -> FailureOrder:
        return FailureOrder.of(self.data)

    @cached_property
    def _third_cut(self) -> Array:
        return self._order.cut_after(np.ceil(self.data.failures / 3))

    @cached_property
    def _first_third(self) -> Fitted:
        return self._early(self._third_cut)

    def _early(self, log_cut: Array) -> Fitted:
        if (key := log_cut.tobytes()) not in self._early_fits:
            whole = self._whole
            fit = self.weibull.only(rows := np.isfinite(log_cut) & whole.converged)
            if rows.any():
                data = stopped_at(self.data[rows], log_cut[rows], whole[rows].distribution)
                fit = Fitted(self._early_evidence(data, rows), rows, EARLY_WEIBULL)
            # A search for a time returns to its last few cuts, and each fit holds its draws.
            self._early_fits = dict(list(self._early_fits.items())[-2:]) | {key: fit}
        return self._early_fits[key]

    def _early_evidence(self, data: Observations, rows: Array) -> Evidence:
        """`data` holds the marked rows of the batch, cut short."""
        rng = np.random.default_rng(self._seed)
        return Evidence.gather(data, self._whole.model, self.weibull.evidence.size, rng)


class Unnamed(Guarded):
    def __init__(self, data: Observations, draws: int, rng: np.random.Generator) -> None:
        self.counting, seed = counting.Counting(data), int(rng.integers(2**63))
        self.maxima = {name: maximise(data, Model(get_family(name))) for name in CANDIDATES}
        gaps = aicc_gaps([np.where(m.converged, m.loglik, np.nan) for m in self.maxima.values()])
        wanted = gaps <= MAX_AICC_GAP
        wanted[0] = self.maxima["weibull"].converged

        def fitted(maxima: Maxima, rows: Array) -> Fitted:
            own = data if rows.all() else data[rows]
            return Fitted(Evidence(own, maxima[rows], rows, draws, np.random.default_rng(seed)))

        fits = list(map(fitted, self.maxima.values(), wanted))
        super().__init__(data, fits, gaps, self.maxima["weibull"], seed)
        self.answered, self.centre = self.counting.answered, self.counting.centre
        if not self.plausible.answered.any():
            self.time_tolerance = self.counting.time_tolerance

    def estimate(self, log_limit: Values) -> Array:
        estimate = self.plausible.estimate(log_limit)
        if self.plausible.answered.all():
            return estimate
        return np.where(self.plausible.answered, estimate, self.counting.estimate(log_limit))

    def worst(self, log_limit: Values) -> Envelope:
        fitted, counted = super().worst(log_limit), self.counting.counted(log_limit)
        most = fitted.quantile(_DECIDING_LEVEL)
        overruled = ~self.plausible.answered | counting.too_many_failed(counted, most)
        return Envelope([*fitted.members, counting.counted_member(counted, overruled)])

    def least(self, log_limit: Values, level: float) -> Array:
        counted = self.counting.counted(log_limit)
        deciding = super().least(log_limit, _DECIDING_LEVEL)
        least = deciding if level == _DECIDING_LEVEL else super().least(log_limit, level)
        overruled = ~self.plausible.answered | counting.too_few_failed(counted, deciding)
        return np.fmin(least, counting.counted_least(counted, overruled, level))
