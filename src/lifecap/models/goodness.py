"""A goodness-of-fit test that allows for censoring and for estimated parameters.

The life test is simulated again from the fitted distribution, and each outcome is refitted and
scored like the real one.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.known_shape import normalised_spacings
from lifecap.estimation.maximum import maximise
from lifecap.estimation.nonparametric import product_limit, risk_table
from lifecap.families.distribution import Distribution
from lifecap.samples.designs import (
    Design,
    InspectionDesign,
    ProgressiveDesign,
    TimeCensoredDesign,
    observed_removal,
)
from lifecap.samples.layouts import RightCensoredSample
from lifecap.samples.observations import Observations

DEFAULT_REPLICATIONS = 499
REJECTION_LEVEL = 0.05
# Larger samples are tested on a random share of their units. That costs power, not validity.
MAX_FAILURES = 500
_MAX_STOP_TIMES = 200


@dataclass(frozen=True)
class GoodnessOfFit:
    """A small p-value speaks against the family. Without one, `note` says why."""

    p_value: float | None
    mc_se: float | None = None
    statistic: str | None = None
    replications: int = 0
    failed_replications: int = 0
    note: str = ""

    @property
    def rejects(self) -> bool:
        return self.p_value is not None and self.p_value <= REJECTION_LEVEL


def goodness_of_fit(
    data: Observations, model: FamilyModel, replications: int, rng: np.random.Generator
) -> GoodnessOfFit:
    """Test a single sample that `model` can be fitted to."""
    too_few = GoodnessOfFit(None, note="too few data to test the fit")
    design: Design | RiskSets
    notes = []
    inspections = data.as_inspections()
    if inspections and len(inspections[0]) <= _MAX_STOP_TIMES:
        times, failures, removed = inspections
        if np.count_nonzero(np.cumsum((failures + removed)[::-1])) <= model.size:
            return too_few
        design = _inspection_design(times, failures, removed)
        data, score, name = design.observe(failures, removed), _deviance, "deviance"
    elif data.failures[0] <= model.size + 1:
        return too_few
    elif data.has_entry:
        if not (whole := maximise(data, model)).converged[0]:
            return too_few
        if data.failures[0] > MAX_FAILURES:
            notes.append(f"tested on a random share of the failures, about {MAX_FAILURES}")
        if data.has_intervals:
            notes.append("failure times drawn within their intervals")
            data = _with_drawn_times(data, model, rng)
        design, data = RiskSets.of(data, whole.distribution[0], MAX_FAILURES, rng)
        score, name = _anderson_darling, "Anderson-Darling"
    else:
        if data.failures[0] > MAX_FAILURES:
            notes.append(f"tested on a random share of the units, with {MAX_FAILURES} failures")
            data = data.thinned(MAX_FAILURES, rng)
        if data.has_intervals:
            notes.append("failure times drawn within their intervals")
            data = _with_drawn_times(data, model, rng)
        data = data if data.failure_censored else _with_few_stop_times(data)
        design, score, name = _exact_design(data, rng), _anderson_darling, "Anderson-Darling"

    fitted = maximise(data, model)
    if not fitted.converged[0]:
        return too_few
    simulated = design.simulate(fitted.distribution[0], replications, rng)
    refitted = maximise(simulated, model)
    usable = refitted.converged
    count = int(usable.sum())
    if count < 19:
        return GoodnessOfFit(None, None, name, replications, replications - count, too_few.note)
    scores = score(simulated[usable], refitted[usable].distribution)
    as_bad = np.count_nonzero(~(scores < score(data, fitted.distribution)[0] - 1e-9))
    p_value = (1 + int(as_bad)) / (1 + count)
    error = float(np.sqrt(p_value * (1 - p_value) / count))
    return GoodnessOfFit(p_value, error, name, replications, replications - count, "; ".join(notes))


@quiet
def _anderson_darling(data: Observations, life: Distribution) -> Array:
    """Under the model, the share of all exposure gathered by each failure is uniform."""
    data = data.net_of_entry
    order = np.argsort(data.log_time, axis=1, kind="stable")
    log_time, failed, leaving = (
        np.take_along_axis(part, order, axis=1)
        for part in (data.log_time, data.failed, data.leaving)
    )
    cumhaz = np.minimum(life[:, None].cumhaz_at_log(log_time), 1e200)
    gathered = np.cumsum(normalised_spacings(cumhaz, leaving), axis=1)
    share = gathered / gathered[:, -1:]
    # A failure that ends the test has the share 1 whatever the model, so it is left out.
    total = data.failures[:, None] - ((failed > 0) & (share >= 1)).any(axis=1, keepdims=True)
    after = np.minimum(np.cumsum(failed, axis=1), total)
    failed = np.diff(after, axis=1, prepend=0)
    early = after**2 - (after - failed) ** 2
    # The cap keeps a tie at the last time, from rounding, from deciding the test alone.
    share = np.clip(share, 1e-300, 1 - 0.1 / (total + 1))
    terms = early * np.log(share) + (2 * total * failed - early) * np.log1p(-share)
    return -total[:, 0] - terms.sum(axis=1) / np.maximum(total[:, 0], 1)


@quiet
def _deviance(data: Observations, life: Distribution) -> Array:
    """Compares the failures in each interval with those expected of the units then at risk."""
    at_risk = np.cumsum((data.count + data.survived)[:, ::-1], axis=1)[:, ::-1]
    gap = np.nan_to_num(np.diff(life[:, None].cumhaz_at_log(data.log_end), prepend=0), nan=np.inf)
    failing = special.kl_div(data.count, at_risk * -np.expm1(-gap))
    return 2 * (failing + special.kl_div(at_risk - data.count, at_risk * np.exp(-gap))).sum(axis=1)


def design_of(data: Observations, rng: np.random.Generator) -> Design:
    """A design that could have given a single sample, so that its test can be run again."""
    if inspections := data.as_inspections():
        return _inspection_design(*inspections)
    if data.has_entry or data.has_intervals:
        raise LifecapError(
            "With late entry or overlapping intervals, the data do not say how to repeat the test."
        )
    return _exact_design(data if data.failure_censored else _with_few_stop_times(data), rng)


def _inspection_design(times: Array, failures: Array, removed: Array) -> InspectionDesign:
    units, removal = int((failures + removed).sum()), observed_removal(failures, removed)
    return InspectionDesign(tuple(times), units, tuple(removal))


def _exact_design(data: Observations, rng: np.random.Generator) -> Design:
    if data.failure_censored:
        return ProgressiveDesign(tuple(map(int, data.one_failure_per_time().survived[0])))
    # A failed unit's stop time was not seen. It is drawn from the later stop times of the others.
    still_running = product_limit(data.survived[0], data.leaving[0])
    stops, units = np.r_[np.exp(data.log_time[0]), np.inf], np.r_[data.survived[0], 0]
    when = np.repeat(np.arange(len(still_running)), data.failed[0].astype(int))
    level = np.r_[1, still_running][when] * rng.random(len(when))
    units += np.bincount(np.searchsorted(-still_running, -level), minlength=len(units))
    return TimeCensoredDesign(tuple(stops[units > 0]), tuple(map(int, units[units > 0])))


def _with_few_stop_times(data: Observations) -> Observations:
    """Stop the survivors at the last of a few common times, to keep the simulation small."""
    log_time, failed, survived = data.log_time[0], data.failed[0], data.survived[0]
    stops = log_time[survived > 0]
    if len(stops) <= _MAX_STOP_TIMES:
        return data
    common = stops[np.linspace(0, len(stops) - 1, _MAX_STOP_TIMES).astype(int)]
    moved = np.bincount(np.searchsorted(common, stops, "right") - 1, survived[survived > 0])
    return _sample_of(log_time, failed, common, moved)


@quiet
def _with_drawn_times(
    data: Observations, model: FamilyModel, rng: np.random.Generator
) -> Observations:
    """Intervals that overlap reveal no design. If the model holds, times drawn in them obey it."""
    life = maximise(data, model).distribution[0]
    counts = data.count[0].astype(int)
    start, end = np.repeat(data.log_start[0], counts), np.repeat(data.log_end[0], counts)
    before = life.cumhaz_at_log(start)
    chance = -np.expm1(before - life.cumhaz_at_log(end))
    drawn = life.log_time_at(before - np.log1p(-chance * rng.random(len(chance))))
    log_time = np.r_[data.log_time[0], np.fmin(np.clip(drawn, np.maximum(start, -230), end), end)]
    failed = np.r_[data.failed[0], np.ones(len(drawn))]
    exact = _sample_of(log_time, failed, data.log_time[0], data.survived[0])
    return exact.with_entry(data.log_entry, data.entered)


def _sample_of(log_time: Array, failed: Array, log_stop: Array, survived: Array) -> Observations:
    status = np.r_[np.ones(len(failed)), np.zeros(len(survived))]
    times = np.exp(np.r_[log_time, log_stop])
    return RightCensoredSample(times, status, np.r_[failed, survived]).observations


# Between the failures, the number at risk is averaged over at most so many further cells.
_CELLS = 40


@dataclass(frozen=True)
class RiskSets:
    """`at_risk` units are watched from the previous log-time, or from new, up to `log_end`.

    A sample with late entry does not say how long each failed unit would have been watched. To
    simulate it again, the numbers at risk are held, and the failures are scattered afresh.
    """

    log_end: Array
    at_risk: Array
    failures: int
    ends_at_failure: bool

    @classmethod
    @quiet
    def of(
        cls, data: Observations, life: Distribution, most: int, rng: np.random.Generator
    ) -> tuple["RiskSets", Observations]:
        """Those of a single sample of exact times, and that sample in the same form.

        Of over `most` failures a random share is kept, with that share of the exposure.
        """
        log_time, failed, at_risk = risk_table(data)
        share = min(1, most / failed.sum())
        failed = rng.binomial(failed.astype(np.int64), share)
        spread = np.linspace(0, len(log_time) - 1, _CELLS).astype(int)
        ends = np.union1d(spread, np.flatnonzero(failed))
        # Averaging by the fitted hazard keeps the exposure gathered by each failure.
        gap = np.diff(life.cumhaz_at_log(log_time), prepend=0)
        exposure, width = (
            np.add.reduceat(a, np.r_[0, ends[:-1] + 1]) for a in (at_risk * gap, gap)
        )
        mean = np.where(width > 0, exposure / width, at_risk[ends])
        sets = cls(log_time[ends], share * mean, int(failed.sum()), bool(failed[-1]))
        return sets, sets.observe(np.repeat(log_time, failed)[None])

    def observe(self, log_failures: Array) -> Observations:
        """A failure takes no unit off test here, so it comes with minus one survivor."""
        change = self.at_risk - np.r_[self.at_risk[1:], 0]
        leaves = change > 0
        stops = np.broadcast_to(self.log_end[leaves], (len(log_failures), leaves.sum()))
        failed = np.r_[np.ones(self.failures), np.zeros(leaves.sum())]
        survived = np.r_[-np.ones(self.failures), change[leaves]]
        data = Observations.build((np.hstack([log_failures, stops]), failed, survived))
        return data.with_entry(self.log_end[~leaves], -change[~leaves])

    @quiet
    def simulate(self, life: Distribution, size: int, rng: np.random.Generator) -> Observations:
        cumhaz = np.r_[0, life.cumhaz_at_log(self.log_end)]
        exposure = np.r_[0, np.cumsum(self.at_risk * np.diff(cumhaz))]
        reached = exposure[-1] * (1 - rng.random((size, self.failures)))
        log_failures = life.log_time_at(np.interp(reached, exposure, cumhaz))
        if self.ends_at_failure:
            log_failures[:, 0] = self.log_end[-1]
        return self.observe(log_failures)
