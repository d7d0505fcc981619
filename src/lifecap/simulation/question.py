"""A simulated question: how to draw its samples, its truth, and what each method makes of them."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np

from lifecap import checks
from lifecap.arrays import Array
from lifecap.errors import LifecapError
from lifecap.families.distribution import Distribution
from lifecap.models import route
from lifecap.models.counting import Counting
from lifecap.models.family_set import PLAUSIBLE, FamilySet
from lifecap.models.fitted_life import FittedLife
from lifecap.samples.designs import LateEntryDesign
from lifecap.samples.observations import Observations
from lifecap.samples.stopping import HybridDesign, as_recorded, endings
from lifecap.simulation import estimators
from lifecap.simulation.answers import REAL, Answers, Batch, Bounds, Quantity, Scale
from lifecap.simulation.trials import LifeTest

TEXTBOOK = ("ml", "ml-log", "bootstrap", "bayes", "linex", "gelf")
# The default method with the life's own family named, with none, and with the plausible ones.
ROUTES = ("default", "unnamed", PLAUSIBLE)
# The methods that take a number, as in linex(0.5), and the number if none is given.
_ARGUMENTS = {"bootstrap": 500.0, "linex": 1.0, "gelf": 1.0}


@dataclass(frozen=True)
class Question:
    """A subclass's further fields are its keys in the config, which it checks when it is made.

    One with `values` gets its truth and the textbook methods from that, and adds `read`. Any
    other overrides `quantities` and `answer`.
    """

    tests: Sequence[LifeTest]

    label: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()
    # The number of life tests in a replication, or None for any.
    lives: ClassVar[int | None] = 1
    methods: ClassVar[tuple[str, ...]] = (*TEXTBOOK, *ROUTES)
    scale: ClassVar[Scale] = REAL
    # Whether users are given a lower bound or an interval.
    sides: ClassVar[int] = 1
    # Whether each end must also hold as a one-sided bound.
    claims_each_side: ClassVar[bool] = True
    can_count: ClassVar[bool] = True
    has_target: ClassVar[bool] = True
    takes_any_truth: ClassVar[bool] = False
    takes_another_family: ClassVar[bool] = True

    def values(self, lives: Sequence[Distribution]) -> Mapping[str, Array]:
        """Each case's value, from arrays of distributions that broadcast, one for each test."""
        raise NotImplementedError

    def read(self, assessed: Sequence[FittedLife], batch: Batch) -> Mapping[str, Bounds]:
        """Each case's bounds by the route that users take, from an assessment of each sample."""
        raise NotImplementedError

    def published(self, batch: Batch) -> Answers:
        raise NotImplementedError

    def families(self, method: str, place: int = 0) -> FamilySet:
        return FamilySet.of(self.tests[place].model) if method == "default" else FamilySet.usual()

    def assess(self, method: str, batch: Batch) -> list[FittedLife]:
        """Each sample by one of the routes that users take."""
        assessed: list[FittedLife] = []
        for place, data in enumerate(batch.samples):
            rng, families = partial(batch.rng, f"sample {place}"), self.families(method, place)
            fitted = partial(route.assess, data, families, batch.draws, rng())
            if method == "model-free":
                assessed.append(Counting(data))
            elif method == "unnamed" and self.can_count:
                assessed.append(route.Unnamed(data, batch.draws, rng(), fitted))
            else:
                assessed.append(fitted())
        return assessed

    @classmethod
    def on_test(cls, lives: Sequence[Distribution]) -> Sequence[Any]:
        """The lives to which the designs' shares of failing units refer."""
        return lives

    def quantities(self) -> dict[str, Quantity]:
        truths = self.values([test.life for test in self.tests])
        return {case: Quantity(float(truth), self.scale) for case, truth in truths.items()}

    def draw(self, size: int, rng: np.random.Generator) -> list[Observations]:
        return [test.simulate(size, rng) for test in self.tests]

    def describe(self, samples: Sequence[Observations]) -> dict[str, Array]:
        """The failures of all the tests of a replication, and the duration of its longest."""
        return {
            "failures": np.sum([data.failures for data in samples], axis=0),
            "duration": np.exp(np.max([data.log_time.max(axis=1) for data in samples], axis=0)),
        }

    def expected_failures(self) -> float:
        """The number on which a bound rests: here, those of the test that has fewest."""
        return min(test.design.expected_failures(test.life) for test in self.tests)

    def recorded(self, samples: list[Observations]) -> Iterator[tuple[Array, list[Observations]]]:
        """The replications in groups whose tests ended alike: (rows, samples)."""
        hybrid = [i for i, test in enumerate(self.tests) if isinstance(test.design, HybridDesign)]
        if not hybrid:
            yield np.arange(len(samples[0])), samples
            return
        ended = np.column_stack([endings(samples[place]) for place in hybrid])
        for kind in np.unique(ended, axis=0):
            rows = np.flatnonzero((ended == kind).all(axis=1))
            group = [data[rows] for data in samples]
            for place, ending in zip(hybrid, kind, strict=True):
                group[place] = as_recorded(group[place], ending)
            yield rows, group

    def answer(self, method: str, batch: Batch) -> Answers:
        name, number = self.read_method(method)
        given = self.tests, batch, self.values
        estimator: Callable[[Any], Array] = estimators.posterior_mean
        match name:
            case "default" | "unnamed" | "plausible" | "model-free":
                assessed = self.assess(name, batch)
                if not np.all([each.answered for each in assessed], axis=0).any():
                    return Answers(np.zeros(len(batch), dtype=bool))
                return Answers(np.ones(len(batch), dtype=bool), self.read(assessed, batch))
            case "published":
                return self.published(batch)
            case "ml" | "ml-log":
                quantities = self.quantities().items()
                scales = {case: REAL if name == "ml" else q.scale for case, q in quantities}
                return estimators.wald(*given, scales)
            case "bootstrap":
                return estimators.bootstrap(*given, int(number))
            case "linex":
                estimator = partial(estimators.linex_estimate, a=number)
            case "gelf":
                estimator = partial(estimators.entropy_estimate, q=number)
        return estimators.bayes(*given, estimator)

    def read_method(self, method: str) -> tuple[str, float]:
        """A method's name and its number."""
        found = re.fullmatch(r"(.*?)\((.*)\)", method)
        name = checks.one_of(
            "A method for this question", found[1] if found else method, self.methods
        )
        if name == "published" and any(isinstance(t.design, LateEntryDesign) for t in self.tests):
            raise LifecapError("The papers have no method for late entry.")
        if found and name not in _ARGUMENTS:
            raise LifecapError(f"The method {name} takes no number.")
        number = checks.finite(
            f"The number of {name}", found[2] if found else _ARGUMENTS.get(name, 1)
        )
        if name == "bootstrap":
            checks.whole("The number of bootstrap samples", number, 20, 100_000)
        if not number:
            raise LifecapError(f"The number of {name} must not be 0.")
        return name, number


def listed(name: str, value: Any, check: Callable[[str, Any], float]) -> list[float]:
    """A key that may hold one number or several."""
    values = [check(name, each) for each in (value if isinstance(value, list | tuple) else [value])]
    if not values:
        raise LifecapError(f"{name} must hold at least one number.")
    return values
