"""Progressive tests in which the clock has a say: the hybrid, generalized and adaptive rules."""

from dataclasses import dataclass

import numpy as np

from lifecap import checks
from lifecap.arrays import Array
from lifecap.errors import LifecapError
from lifecap.families.distribution import Distribution
from lifecap.samples.designs import ProgressiveDesign
from lifecap.samples.observations import Observations

STOPS = ("earlier", "later", "adaptive")


@dataclass(frozen=True)
class HybridDesign:
    """A `plan` of m failures, the m-th at X_m, and a time T = `end`.

    earlier:  ends at min(X_m, T), but not before the failure `fewest_failures`.
    later:    ends at max(X_m, T). From X_m until T, no unit is withdrawn.
    adaptive: ends at X_m. From T until then, no unit is withdrawn.

    A simulated test has its failures in order, and a last column for the moment at which it ended.
    That column holds survivors only if the clock ended the test.
    """

    plan: ProgressiveDesign
    stop: str
    end: float
    fewest_failures: int = 0

    def __post_init__(self) -> None:
        checks.one_of("stop", self.stop, STOPS)
        checks.positive("end", self.end)
        if self.fewest_failures and self.stop != "earlier":
            raise LifecapError("fewest_failures goes with stop: earlier.")
        checks.whole("fewest_failures", self.fewest_failures, 0, self.plan.failures)

    def simulate(self, life: Distribution, size: int, rng: np.random.Generator) -> Observations:
        # On the scale of H every unit fails at the rate 1, so no rule needs the family.
        deadline = np.broadcast_to(life.cumhaz(self.end), (size, 1))
        gaps = rng.standard_exponential((size, self.plan.failures))
        if self.stop == "adaptive":
            cumhaz, leaving = self._adapted(gaps, deadline[:, 0])
        else:
            cumhaz = np.cumsum(gaps / self.plan.at_risk, axis=1)
            leaving = np.tile(self.plan.leaving, (size, 1))
        by_clock = np.zeros(size, dtype=bool)
        if self.stop == "earlier":
            seen = (cumhaz <= deadline) | (np.arange(self.plan.failures) < self.fewest_failures)
            leaving *= seen
            by_clock = ~seen[:, -1] & ~(seen & (cumhaz > deadline)).any(axis=1)
        elif self.stop == "later":
            by_clock = cumhaz[:, -1] < deadline[:, 0]
            cumhaz, leaving = self._run_on(cumhaz, leaving, deadline, rng)
        return self._observe(life.log_time_at(cumhaz), leaving, by_clock)

    def _adapted(self, gaps: Array, deadline: Array) -> tuple[Array, Array]:
        cumhaz, leaving = np.empty((2, *gaps.shape))
        now, at_risk = np.zeros(len(gaps)), np.full(len(gaps), self.plan.at_risk[0])
        for place, planned in enumerate(self.plan.leaving):
            cumhaz[:, place] = now = now + gaps[:, place] / at_risk
            leaving[:, place] = np.where(now <= deadline, planned, self.plan.group_size)
            at_risk -= leaving[:, place]
        return cumhaz, leaving

    def _run_on(
        self, cumhaz: Array, leaving: Array, deadline: Array, rng: np.random.Generator
    ) -> tuple[Array, Array]:
        """Add the failures among the groups that stay on test from X_m until T."""
        group, last = self.plan.group_size, cumhaz[:, -1:]
        chance = -np.expm1(-group * np.maximum(deadline - last, 0))
        count = rng.binomial(self.plan.removed[-1], chance)
        seen = np.arange(count.max()) < count
        share = np.sort(np.where(seen, rng.random(seen.shape), 1), axis=1) * seen
        leaving[:, -1] = group
        return (
            np.hstack([cumhaz, last - np.log1p(-chance * share) / group]),
            np.hstack([leaving, group * seen]),
        )

    def _observe(self, log_time: Array, leaving: Array, by_clock: Array) -> Observations:
        """All units still running leave at the clock, or else at the last failure."""
        failed, rows = leaving > 0, np.arange(len(leaving))
        last, running = failed.sum(axis=1) - 1, self.plan.at_risk[0] - leaving.sum(axis=1)
        leaving[rows, last] += running * ~by_clock
        log_end = np.where(by_clock, np.log(self.end), log_time[rows, last])[:, None]
        return Observations.build(
            (
                np.hstack([np.where(failed, log_time, log_end), log_end]),
                np.c_[failed, np.zeros(len(rows))],
                np.c_[leaving - failed, running * by_clock],
            )
        )

    def expected_failures(self, life: Distribution) -> float:
        # Imported here because it is slow to import and simulating does not need it.
        from scipy.linalg import expm

        plan, certain = self.plan, self.fewest_failures
        if self.stop == "adaptive":
            return plan.failures
        rates = plan.at_risk
        if self.stop == "later":
            rates = np.r_[rates, plan.group_size * np.arange(plan.removed[-1], 0, -1)]
            certain = plan.failures
        # The count of failures is a pure birth process in H.
        generator = np.diag(np.r_[-rates, 0]) + np.diag(rates, 1)
        chances = expm(generator * float(life.cumhaz(self.end)))[0]
        return float(chances @ np.maximum(np.arange(len(chances)), certain))


def endings(data: Observations) -> Array:
    """For each hybrid test, the failure at which its last units left, or 0 for the clock."""
    return np.where(data.survived[:, -1] > 0, 0, data.failures).astype(int)


def as_recorded(data: Observations, ending: int) -> Observations:
    """Hybrid tests with one ending, as a user would record them. The bounds depend on that."""
    if not ending:
        return data
    points = (data.log_time[:, :ending], 1.0, data.survived[:, :ending])
    return Observations.build(points, failure_censored=True)
