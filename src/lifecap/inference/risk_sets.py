"""Simulates a sample with late entry again, for the test of its fit.

Such a sample does not say how long each failed unit would have been watched. So the number at risk
at each age is held as it was, and the failures are scattered afresh over that exposure.
"""

from dataclasses import dataclass

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.families.distribution import Distribution
from lifecap.inference.nonparametric import risk_table
from lifecap.samples.observations import Observations

# Between the failures, the number at risk is averaged over at most so many further cells.
_CELLS = 40


@dataclass(frozen=True)
class RiskSets:
    """`at_risk` units are watched from the previous log-time, or from new, up to `log_end`."""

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
