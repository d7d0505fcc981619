"""The one runner: draws a question's samples, gives them to every method, and scores the answers.

Measures are named case/method/measure, with the cases numbered from 0. Those of the samples
themselves have plain names.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.simulation.answers import Batch, Bounds, Quantity
from lifecap.simulation.question import Question
from lifecap.simulation.trials import BATCH

Measures = dict[str, Array]

MEASURES = (
    *("estimate", "bias", "absolute_error", "mse", "coverage", "width", "power"),
    *("lower_bound", "lower_coverage", "upper_coverage", "failures", "duration"),
)

# Larger values count as failures of their measure, since their squares could not be added up.
_LARGEST = 1e150


@dataclass(frozen=True)
class Study:
    """`coverage`, `width` and `power` are the lower bound's, or with two `sides` the interval's.

    The power is against `target`, or else against one that is worse than the truth by the factor
    `power_ratio` in the hazard, the odds of failure or the life.
    """

    question: Question
    methods: Sequence[str]
    level: float = 0.95
    draws: int = 512
    power_ratio: float = 3
    target: float | None = None
    sides: int | None = None

    @quiet
    def __post_init__(self) -> None:
        names = {self.question.read_method(method)[0] for method in self.methods}
        if self.target is not None and not self.question.has_target:
            raise LifecapError("This question takes no target.")
        for case, quantity in self.quantities.items():
            truth, scale = quantity.truth, quantity.scale
            subject = f"The true value ({case})" if case else "The true value"
            if not np.isfinite(scale.to_real(truth)):
                raise LifecapError(f"{subject} is {truth:g}, on which no bound can be judged.")
            if "gelf" in names and truth <= 0:
                raise LifecapError(f"{subject} is {truth:g}, but gelf is for values above 0.")
            if self.target is not None and not np.isfinite(scale.to_real(self.target)):
                raise LifecapError(f"The target {self.target:g} is not a possible value.")

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        return self.question.quantities()

    @property
    def is_two_sided(self) -> bool:
        return (self.sides or self.question.sides) == 2

    @property
    def batch(self) -> int:
        """Replications at a time, so that more draws do not take more memory."""
        return max(1, min(BATCH, BATCH * 512 // self.draws))

    def __call__(self, size: int, rng: np.random.Generator) -> Measures:
        samples, seed = self.question.draw(size, rng), int(rng.integers(2**63))
        measures: Measures = defaultdict(lambda: np.full(size, np.nan))
        measures |= self.question.describe(samples)
        for group, (rows, recorded) in enumerate(self.question.recorded(samples)):
            batch = Batch(recorded, self.draws, (seed, group))
            for method in self.methods:
                answers = self.question.answer(method, batch)
                for place, (case, quantity) in enumerate(self.quantities.items()):
                    scores = self._score(answers.cases[case], quantity) if answers.cases else {}
                    for name, values in scores.items():
                        measures[f"{place}/{method}/{name}"][rows[answers.answered]] = values
        return dict(measures)

    @quiet
    def _score(self, bounds: Bounds, quantity: Quantity) -> Measures:
        truth, scale, level = quantity.truth, quantity.scale, self.level
        error, lower = bounds.estimate - truth, np.asarray(bounds.lower(level))
        failed = np.isnan(bounds.estimate) | np.isnan(lower)
        scores = {"estimate": bounds.estimate, "bias": error, "absolute_error": abs(error)}
        scores |= {"mse": error**2, "lower_bound": lower, "lower_coverage": lower <= truth}
        if bounds.upper:
            upper = np.asarray(bounds.upper(level))
            scores["upper_coverage"], failed = truth <= upper, failed | np.isnan(upper)
        if not self.is_two_sided:
            scores |= {"coverage": lower <= truth, "width": bounds.estimate - lower}
        elif bounds.upper:
            lower, upper = (
                np.asarray(end((1 + level) / 2)) for end in (bounds.lower, bounds.upper)
            )
            scores |= {"coverage": (lower <= truth) & (truth <= upper), "width": upper - lower}
        if self.question.has_target and "coverage" in scores:
            worse = scale.from_real(scale.to_real(truth) - np.log(self.power_ratio))
            scores["power"] = lower > (worse if self.target is None else self.target)
        scores |= {name: event(level) for name, event in bounds.events.items()}
        return {n: np.where(failed | (abs(v) > _LARGEST), np.nan, v) for n, v in scores.items()}
