"""The life of a product that fails by the first of several causes. Each life is a cause."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lifecap.arrays import Array
from lifecap.errors import LifecapError
from lifecap.families.competing import Competing
from lifecap.families.distribution import Distribution
from lifecap.models import route
from lifecap.models.fitted_life import FittedLife
from lifecap.models.series import Series
from lifecap.samples.designs import InspectionDesign, ProgressiveDesign
from lifecap.samples.observations import Observations
from lifecap.simulation.answers import Batch
from lifecap.simulation.lives import FirstOf
from lifecap.simulation.question import ROUTES, TEXTBOOK
from lifecap.simulation.questions.life import Life


class Modes(Life):
    label = "Failure modes"
    lives = None
    methods = (*(name for name in TEXTBOOK if name != "bootstrap"), *ROUTES)
    takes_any_truth = False

    def __post_init__(self) -> None:
        super().__post_init__()
        designs = {test.design for test in self.tests}
        if len(designs) > 1 or isinstance(self.tests[0].design, InspectionDesign):
            raise LifecapError("Failure modes need one design, with exact failure times.")

    @classmethod
    def on_test(cls, lives: Sequence[Distribution]) -> Sequence[Any]:
        return [FirstOf(lives)] * len(lives)

    @property
    def product(self) -> Any:
        return FirstOf([test.life for test in self.tests])

    def expected_failures(self) -> float:
        return self.tests[0].design.expected_failures(self.product)

    def draw(self, size: int, rng: np.random.Generator) -> list[Observations]:
        """One sample for each cause, with the failures of the others as survivors."""
        data = self.tests[0].design.simulate(self.product, size, rng)
        hazards = np.cumsum([t.life.hazard(np.exp(data.log_time)) for t in self.tests], axis=0)
        cause = (hazards < rng.random(data.log_time.shape) * hazards[-1]).sum(axis=0)
        own = [data.failed * (cause == place) for place in range(len(self.tests))]
        return [
            replace(data, failed=f, survived=data.leaving - f, failure_censored=False) for f in own
        ]

    def recorded(self, samples: list[Observations]) -> Iterator[tuple[Array, list[Observations]]]:
        yield np.arange(len(samples[0])), samples

    def values(self, lives: Sequence[Distribution]) -> dict[str, Array]:
        times = {case: Competing(lives).quantile(share) for case, share in self.shares.items()}
        return times | ({"mean": Competing(lives).mean()} if self.mean else {})

    def assess(self, method: str, batch: Batch) -> list[FittedLife]:
        def by_cause() -> FittedLife:
            causes = [
                route.assess_cause(
                    data, self.families(method, n), batch.draws, batch.rng(f"cause {n}")
                )
                for n, data in enumerate(batch.samples)
            ]
            return Series(causes, batch.draws, batch.rng("sum"))

        if method != "unnamed":
            return [by_cause()]
        failed, first = np.sum([data.failed for data in batch.samples], axis=0), batch.samples[0]
        is_by_failures = isinstance(self.tests[0].design, ProgressiveDesign)
        pooled = replace(
            first, failed=failed, survived=first.leaving - failed, failure_censored=is_by_failures
        )
        return [route.Unnamed(pooled, batch.draws, batch.rng("pooled"), by_cause)]


QUESTION = Modes
