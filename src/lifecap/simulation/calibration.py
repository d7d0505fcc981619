"""The calibration study's measures, from those of the runner.

The size is that of the test at the true value. An index's width is taken between yields, because
H has too long a tail for a mean. The price of naming no family is the median ratio of the
two bounds on H or on the life, which each batch of replications gives once.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifecap.arrays import quiet
from lifecap.simulation.answers import INDEX
from lifecap.simulation.question import Question
from lifecap.simulation.questions.components import Components
from lifecap.simulation.questions.index import Index
from lifecap.simulation.questions.strength import Strength
from lifecap.simulation.study import Measures, Study
from lifecap.simulation.trials import LifeTest

_DROPPED = ("estimate", "bias", "absolute_error", "mse", "lower_bound", "duration")
_PAPERS = ("default", "published")


@dataclass(frozen=True)
class Calibration:
    level: float
    power_ratio: float
    draws: int

    def study(self, question: Question, methods: Sequence[str]) -> Study:
        return Study(question, methods, self.level, self.draws, self.power_ratio)

    @staticmethod
    @quiet
    def measure(size: int, rng: np.random.Generator, study: Study) -> Measures:
        measures = study(size, rng)
        for name in [name for name in measures if name.endswith("/coverage")]:
            case, method, _ = name.split("/")
            own, named = f"{case}/{method}/", measures.get(f"{case}/default/lower_bound")
            measures[f"{own}size"], bound = 1 - measures[name], measures[f"{own}lower_bound"]
            if study.question.scale is INDEX:
                # An index too far below 0 to be recorded is a yield of 0.
                yields = np.nan_to_num(np.exp([measures[f"{own}estimate"] - 1, bound - 1]))
                measures[f"{own}width"] = yields[0] - yields[1] + 0 * measures[name]
            if method in ("unnamed", "plausible") and named is not None:
                is_index = study.question.scale is INDEX
                ratios = (1 - bound) / (1 - named) if is_index else bound / named
                if not np.isnan(ratios).all():
                    measures[f"{own}price"] = np.array([np.nanmedian(ratios)])
        return {n: values for n, values in measures.items() if n.split("/")[-1] not in _DROPPED}

    def index(
        self, size: int, rng: np.random.Generator, test: LifeTest, limits: Sequence[float]
    ) -> Measures:
        """The default and the published method on C_L at each limit."""
        return self.measure(size, rng, self.study(Index([test], list(limits)), _PAPERS))

    def components(
        self,
        size: int,
        rng: np.random.Generator,
        tests: Sequence[LifeTest],
        limits: Sequence[float],
    ) -> Measures:
        return self.measure(size, rng, self.study(Components(tests, list(limits)), _PAPERS))

    def strength(self, size: int, rng: np.random.Generator, tests: Sequence[LifeTest]) -> Measures:
        return self.measure(size, rng, self.study(Strength(tests), _PAPERS))
