"""A single accelerated test: its sample laid out for the regression, and its fit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.arrays import Array
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.confidence import DEFAULT_DRAWS, Bounds
from lifecap.estimation.family_model import FamilyModel
from lifecap.models.family_set import FamilySet
from lifecap.models.fitted_life import FittedLife
from lifecap.models.population import Population, fit_family
from lifecap.models.stresses import CautiousRegression
from lifecap.regression.existence import missing_slope, no_maximum
from lifecap.regression.laws import LAWS, read_stresses, slope_names
from lifecap.regression.levels import Levels
from lifecap.regression.maximum import regress
from lifecap.samples.groups import FailureModeSample, GroupedSample, pool
from lifecap.samples.observations import Observations
from lifecap.samples.sample import Sample, SampleSummary

# Times stay within the range of a double after so many e-folds.
_MAX_LOG_FACTOR = 200
_DRAWS_FOR_A_PLOT = 4096


class StressTest:
    """`values` holds the stresses of each level, and `covariates` those with a free slope.

    `levels` are the data with the fixed slopes already applied. `fixed` keeps what is left for
    the family.
    """

    def __init__(self, sample: Sample, accelerate: Any, fixed: Mapping[str, float] | None) -> None:
        self.sample, headings = sample, getattr(sample, "headings", {})
        self.stresses = tuple(
            s.under(headings.get(s.column, s.column)) for s in read_stresses(accelerate)
        )
        self.columns, self.names = [s.column for s in self.stresses], slope_names(self.stresses)
        self.values, self.samples = self._by_level(sample)
        self.terms = np.array(
            [s.from_use(v) for s, v in zip(self.stresses, self.values.T, strict=True)]
        ).T
        self.fixed = dict(fixed or {})
        self.is_free = np.array([name not in self.fixed for name in self.names])
        self.known = np.array([checks.finite(n, self.fixed.pop(n, 0)) for n in self.names])
        for name in self.fixed:
            if name.startswith(tuple(law.slope_name for law in LAWS.values())):
                checks.one_of("A slope to fix", name, self.names)
        self.covariates = self.terms[:, self.is_free]
        self.levels = self.raw = Levels([own.observations for own in self.samples])
        if self.known.any():
            self.levels = self.raw.moved(_checked(self.terms @ self.known))

    def require_slopes(self) -> None:
        if not len(free := np.flatnonzero(self.is_free)):
            return
        names = ([each[n] for n in free] for each in (self.columns, self.names))
        if reason := missing_slope(self.levels, self.covariates, self.values[:, free], *names):
            raise FitError(reason)

    def all_slopes(self, free: Array) -> Array:
        slopes = self.known.copy()
        slopes[self.is_free] = free
        return slopes

    @cached_property
    def loglik_offset(self) -> float:
        """From the likelihood of `levels` to that of the times as they were recorded."""
        return -float(
            self.raw.by_level(self.raw.pieces.exact_failures)[0] @ self.terms @ self.known
        )

    def in_use(self, slopes: Array) -> Sample:
        """The times that the units would have had in use."""
        log_scale = _checked(self.terms @ slopes)
        if not log_scale.any():
            return pool([self.sample])
        return MovedSample(self.raw.pooled(log_scale[None]), self.sample.summary)

    def fit(self, model: FamilyModel, seed: int) -> Population:
        """One family's fit, with the times that its own slopes give in use."""
        if not (free := self.covariates.shape[1]):
            known = StressFit(self, None, self.known)
            return replace(fit_family(self.in_use(self.known), model, seed), stresses=known)
        fit = regress(self.levels, self.covariates, model)
        if not fit.converged[0]:
            raise FitError(no_maximum(self.levels, model, free))
        rng, in_use = np.random.default_rng(seed), np.zeros(free)
        drawn = CautiousRegression(
            self.levels, self.covariates, FamilySet.of(model), DEFAULT_DRAWS, rng
        )
        stresses = StressFit(self, drawn, self.all_slopes(fit.slopes[0]))
        moved, maxima = self.in_use(stresses.slopes), fit.maxima_at(in_use)
        return replace(
            Population.by_likelihood(moved, maxima, seed, drawn.at(in_use)), stresses=stresses
        )

    def _by_level(self, sample: Sample) -> tuple[Array, list[Sample]]:
        if isinstance(sample, FailureModeSample) or any(
            isinstance(own, FailureModeSample) for own in getattr(sample, "groups", {}).values()
        ):
            raise LifecapError(
                "Stresses and failure modes cannot be combined. Analyse one cause at a time, with "
                "the other causes' failures marked as still running."
            )
        if not isinstance(sample, GroupedSample):
            raise LifecapError(
                "An accelerated test needs each unit's stress. Read the sample with "
                f"by={self.columns!r}, or build a GroupedSample."
            )
        values = np.column_stack([sample.numbers(column) for column in self.columns])
        # Labels such as 85 and 85.00 are one level, as are groups that differ in another column.
        values, place = np.unique(values, axis=0, return_inverse=True)
        members: list[list[Sample]] = [[] for _ in values]
        for level, own in zip(place.ravel(), sample.groups.values(), strict=True):
            members[level].append(own)
        return values, list(map(pool, members))


@dataclass(frozen=True)
class StressFit:
    """`regression` is None if every slope is fixed. Then the times in use are known."""

    test: StressTest
    regression: CautiousRegression | None
    slopes: Array

    @property
    def free_slopes(self) -> int:
        return int(self.test.is_free.sum())

    @property
    def loglik_offset(self) -> float:
        return self.test.loglik_offset

    def interval(self, change: Array, level: float) -> tuple[float, float, float]:
        """The ends of an interval for change @ slopes, and their larger Monte Carlo error."""
        known, free = float(change @ self.test.known), change[self.test.is_free]
        if self.regression is None or not free.any():
            return known, known, 0.0
        found = self.regression.contrast(free, (1 + level) / 2)
        error = float(max(found.lower_error[0], found.upper_error[0]))
        return known + float(found.lower[0]), known + float(found.upper[0]), error

    def percentile_at(
        self, in_use: FittedLife, values: Array, share: float, level: float
    ) -> Bounds:
        """Under any stresses, precisely enough for a plot."""
        test = self.test
        terms = np.array([s.from_use(v) for s, v in zip(test.stresses, values, strict=True)])
        there = self._rough.at(terms[test.is_free]) if self._rough else in_use
        factor = np.exp(terms @ test.known)
        return Bounds(*(part * factor for part in vars(there.percentile(share, level)).values()))

    @cached_property
    def _rough(self) -> CautiousRegression | None:
        return self.regression and self.regression.with_draws(_DRAWS_FOR_A_PLOT)


class MovedSample(Sample):
    """Units of several levels on one time scale, in order and without padding."""

    def __init__(self, data: Observations, summary: SampleSummary) -> None:
        self.layout, self.group_size = summary.layout, summary.group_size
        used, counted = data.leaving[0] > 0, data.count[0] > 0
        log_time, place = np.unique(data.log_time[0, used], return_inverse=True)
        weights = (np.bincount(place, part[0, used]) for part in (data.failed, data.survived))
        start, end, count = (
            part[0, counted] for part in (data.log_start, data.log_end, data.count)
        )
        self.observations = Observations.build(
            (log_time, next(weights), next(weights)),
            (start, end, count),
            failure_censored=data.failure_censored,
        ).with_entry(data.log_entry, data.entered)


def _checked(log_scale: Array) -> Array:
    if np.abs(log_scale).max() > _MAX_LOG_FACTOR:
        raise FitError(
            f"The acceleration factor would be about 1e{np.abs(log_scale).max() / np.log(10):.0f}. "
            "Check the use condition, the unit of the stress and any fixed slope."
        )
    return log_scale
