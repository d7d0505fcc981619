"""Coverage, size, power and width of the default and the published methods, on the same samples.

Measures are named case/method/measure. The size is that of the test at the true value. The power
is against a target that allows `power_ratio` times the true cumulative hazard, or odds of failure.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifecap.arrays import Array, quiet
from lifecap.estimation.overlap import log_odds
from lifecap.published.inspection import component_level
from lifecap.published.plug_in import PlugIn, total_standard_error
from lifecap.published.strength import normal_interval
from lifecap.simulation.replication import scatter
from lifecap.simulation.trials import LifeTest, joint_evidence, reliability_interval, total_hazard

_MEASURES = ("coverage", "size", "power", "width")
Measures = dict[str, Array]


@dataclass(frozen=True)
class Calibration:
    level: float
    power_ratio: float
    draws: int

    def index(
        self, size: int, rng: np.random.Generator, test: LifeTest, limits: Sequence[float]
    ) -> Measures:
        """C_L at each limit, which are the cases 0, 1, …"""
        data = test.simulate(size, rng)
        (evidence,), _ = joint_evidence([test], [data], self.draws, rng)
        measures: Measures = {}
        for method, analysis in (
            ("default", evidence),
            ("published", PlugIn.choose(data, test.model)),
        ):
            for case, log_limit in enumerate(np.log(limits)):
                values = None
                if analysis.answered.any():
                    hazard, truth = analysis.hazard(log_limit), test.life.cumhaz_at_log(log_limit)
                    p_values = [hazard.share_from(truth * r) for r in (1, self.power_ratio)]
                    values = self._score(
                        analysis.estimate(log_limit), hazard.quantile(self.level), truth, p_values
                    )
                measures |= _named(f"{case}/{method}", _MEASURES, values, analysis.answered)
        return measures

    @quiet
    def components(
        self,
        size: int,
        rng: np.random.Generator,
        tests: Sequence[LifeTest],
        limits: Sequence[float],
    ) -> Measures:
        """C_T, and the size of the test of every component with the weakest on its boundary."""
        samples, log_limits = [test.simulate(size, rng) for test in tests], np.log(limits)
        truths = np.array([t.life.cumhaz_at_log(y) for t, y in zip(tests, log_limits, strict=True)])
        truth, names = truths.sum(), (*_MEASURES, "every_component_size")

        evidence, answered = joint_evidence(tests, samples, self.draws, rng)
        values = None
        if answered.any():
            parts = [e.hazard(y) for e, y in zip(evidence, log_limits, strict=True)]
            total = total_hazard(parts, self.draws, rng)
            estimate = np.sum([e.estimate(y) for e, y in zip(evidence, log_limits, strict=True)], 0)
            p_values = [total.share_from(truth * r) for r in (1, self.power_ratio)]
            every = np.max([part.share_from(truths.max()) for part in parts], 0) < 1 - self.level
            values = [*self._score(estimate, total.quantile(self.level), truth, p_values), every]
        measures = _named("0/default", names, values, answered)

        pairs = list(zip(samples, tests, strict=True))
        answered = np.all(
            [PlugIn.choose(data, test.model).answered for data, test in pairs], axis=0
        )
        values = None
        if answered.any():
            plug_ins = [PlugIn.choose(data[answered], test.model) for data, test in pairs]
            hazards = [p.hazard(y) for p, y in zip(plug_ins, log_limits, strict=True)]
            estimate = np.sum([p.estimate(y) for p, y in zip(plug_ins, log_limits, strict=True)], 0)
            error = total_standard_error(hazards)
            p_values = [special.ndtr((estimate - truth * r) / error) for r in (1, self.power_ratio)]
            worst = np.max([hazard.share_from(truths.max()) for hazard in hazards], axis=0)
            most = estimate + special.ndtri(self.level) * error
            every = worst < component_level(1 - self.level, len(tests))
            values = [*self._score(estimate, most, truth, p_values), every]
        return measures | _named("0/published", names, values, answered)

    def strength(self, size: int, rng: np.random.Generator, tests: Sequence[LifeTest]) -> Measures:
        """The two-sided interval for δ, from the tests of the strength and of the stress."""
        odds = log_odds(tests[0].life, tests[1].life, precise=True)
        truth, worse = special.expit(odds), special.expit(odds - np.log(self.power_ratio))
        samples = [test.simulate(size, rng) for test in tests]
        (strength, stress), answered = joint_evidence(tests, samples, self.draws, rng)
        measures: Measures = {}
        for method in ("default", "published"):
            values = None
            if answered.any():
                if method == "default":
                    lower, upper = reliability_interval(strength, stress, self.level)
                else:
                    normal = normal_interval(strength.maxima, stress.maxima, self.level)
                    lower, upper = normal.lower.clip(0, 1), normal.upper.clip(0, 1)
                covers = (lower <= truth) & (truth <= upper)
                values = [covers, ~covers, lower > worse, upper - lower]
            measures |= _named(f"0/{method}", _MEASURES, values, answered)
        return measures

    def _score(
        self, estimate: Array, most: Array, truth: Array, p_values: list[Array]
    ) -> list[Array]:
        rejections = [p_value < 1 - self.level for p_value in p_values]
        return [most >= truth, *rejections, np.exp(-estimate) - np.exp(-most)]


def _named(
    prefix: str, names: Sequence[str], values: list[Array] | None, answered: Array
) -> Measures:
    columns = values or [np.empty(0)] * len(names)
    return {f"{prefix}/{n}": scatter(v, answered) for n, v in zip(names, columns, strict=True)}
