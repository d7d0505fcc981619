"""The one runner: draws a scenario's samples, gives them to every method, and scores the answers.

Measures are named case/method/measure, with the cases numbered from 0. Those of the samples
themselves have plain names.
"""

import contextlib
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.errors import FitError, LifecapError
from lifecap.methods.confidence import DEFAULT
from lifecap.methods.method import Method
from lifecap.methods.registry import get_method
from lifecap.models.family_set import PLAUSIBLE
from lifecap.models.model import Model
from lifecap.samples.designs import LateEntryDesign
from lifecap.simulation.replication import BATCH
from lifecap.simulation.scenario import Scenario
from lifecap.targets.estimate import Estimate
from lifecap.targets.target import Target

Measures = dict[str, Array]

MEASURES = (
    *("estimate", "bias", "absolute_error", "mse", "coverage", "width", "power"),
    *("lower_bound", "lower_coverage", "upper_coverage", "standard_error", "failures", "duration"),
)
# The default method with no family named, and with the plausible ones.
WITHOUT_FAMILY = ("unnamed", PLAUSIBLE)

# Larger values count as failures of their measure, since their squares could not be added up.
_LARGEST = 1e150


@dataclass(frozen=True)
class Study:
    """`coverage`, `width` and `power` are the lower bound's, or with two `sides` the interval's.

    The power is against `goal`, or else against one that is worse than the truth by the factor
    `power_ratio` in the hazard, the odds of failure or the life.
    """

    scenario: Scenario
    methods: Sequence[str]
    level: float = 0.95
    draws: int = 512
    power_ratio: float = 3
    goal: float | None = None
    sides: int | None = None

    @quiet
    def __post_init__(self) -> None:
        scenario, names = self.scenario, {method.name for method in self._methods.values()}
        if "published" in names and any(
            isinstance(t.design, LateEntryDesign) for t in scenario.tests
        ):
            raise LifecapError("The papers have no method for late entry.")
        if self.goal is not None and not scenario.main.has_goal:
            raise LifecapError("This question takes no target.")
        if not scenario.main.takes_another_family and set(WITHOUT_FAMILY) & set(self.methods):
            raise LifecapError("A method for this question needs the life's own family.")
        if type(scenario) is not Scenario:
            rng = np.random.default_rng(0)
            model = scenario.model(scenario.draw(1, rng), self.draws, lambda purpose: rng)
            for name, method in self._methods.items():
                method.model_for(scenario.main, self._assumed(name, model))
        for case, truth in scenario.truths.items():
            scale = scenario.targets[case].scale
            subject = f"The true value ({case})" if case else "The true value"
            if not np.isfinite(scale.to_real(truth)):
                raise LifecapError(f"{subject} is {truth:g}, on which no bound can be judged.")
            if "gelf" in names and truth <= 0:
                raise LifecapError(f"{subject} is {truth:g}, but gelf is for values above 0.")
            if self.goal is not None and not np.isfinite(scale.to_real(self.goal)):
                raise LifecapError(f"The target {self.goal:g} is not a possible value.")

    @property
    def is_two_sided(self) -> bool:
        return (self.sides or self.scenario.main.sides) == 2

    @property
    def batch(self) -> int:
        """Replications at a time, so that more draws do not take more memory."""
        return max(1, min(BATCH, BATCH * 512 // self.draws))

    def __call__(self, size: int, rng: np.random.Generator) -> Measures:
        samples, seed = self.scenario.draw(size, rng), int(rng.integers(2**63))
        measures: Measures = defaultdict(lambda: np.full(size, np.nan))
        measures["failures"] = np.sum([data.failures for data in samples], axis=0)
        measures["duration"] = np.exp(np.max([d.log_time.max(axis=1) for d in samples], axis=0))
        for group, (rows, recorded) in enumerate(self.scenario.recorded(samples)):
            model = self.scenario.model(recorded, self.draws, partial(_stream, seed, group))
            for name, values in self._scores(model):
                measures[name][rows] = values
        return dict(measures)

    @cached_property
    def _methods(self) -> dict[str, Method]:
        def read(name: str) -> Method:
            found = [get_method(name, target) for target in self.scenario.targets.values()]
            return found[0]

        return {name: DEFAULT if name in WITHOUT_FAMILY else read(name) for name in self.methods}

    @staticmethod
    def _assumed(method: str, named: Model) -> Model:
        if method not in WITHOUT_FAMILY:
            return named
        return named.without_families.plausible if method == PLAUSIBLE else named.without_families

    def _scores(self, named: Model) -> Iterator[tuple[str, Array]]:
        for name, method in self._methods.items():
            model = self._assumed(name, named)
            for place, (case, target) in enumerate(self.scenario.targets.items()):
                # No sample of the batch has an answer, so all count as failed.
                with contextlib.suppress(FitError):
                    estimate = method(target, model, self.level)
                    events = self.scenario.events(
                        method, method.model_for(target, model), self.level
                    )
                    scores = self._score(
                        estimate, target, self.scenario.truth_in(case, model), events
                    )
                    yield from ((f"{place}/{name}/{key}", values) for key, values in scores.items())

    @quiet
    def _score(self, found: Estimate, target: Target, truth: Values, events: Measures) -> Measures:
        error, failed, level = found.value - truth, np.isnan(found.value), self.level
        scores = {"estimate": found.value, "bias": error, "absolute_error": abs(error)}
        scores["mse"] = error**2
        if found.standard_error:
            scores["standard_error"] = found.standard_error()
        if found.lower:
            scores["lower_bound"] = lower = found.lower(level)
            scores["lower_coverage"], failed = lower <= truth, failed | np.isnan(lower)
        if found.upper:
            upper = found.upper(level)
            scores["upper_coverage"], failed = truth <= upper, failed | np.isnan(upper)
        if found.lower and not self.is_two_sided:
            scores |= {"coverage": lower <= truth, "width": found.value - lower}
        elif ends := found.ends(level):
            lower, upper = ends
            scores |= {"coverage": (lower <= truth) & (truth <= upper), "width": upper - lower}
        if target.has_goal and "coverage" in scores:
            worse = target.scale.from_real(target.scale.to_real(truth) - np.log(self.power_ratio))
            scores["power"] = lower > (worse if self.goal is None else self.goal)
        scores |= events
        return {n: np.where(failed | (abs(v) > _LARGEST), np.nan, v) for n, v in scores.items()}


def _stream(seed: int, group: int, purpose: str) -> np.random.Generator:
    """A stream for each purpose, so that no method's results depend on which others run."""
    return np.random.default_rng([seed, group, zlib.crc32(purpose.encode())])
