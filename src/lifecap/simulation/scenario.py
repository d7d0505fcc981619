"""What is simulated: life tests with known truths, and the targets to estimate from them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, Values
from lifecap.errors import LifecapError
from lifecap.estimation.bayes import Hyperparameters
from lifecap.estimation.family_model import FamilyModel
from lifecap.methods.method import Method
from lifecap.methods.papers.inspection import component_level
from lifecap.models.family_set import FamilySet
from lifecap.models.lots import Lots
from lifecap.models.model import Model, Part
from lifecap.models.shared import Shared
from lifecap.models.stresses import Accelerated
from lifecap.regression.existence import require_free_scale, spread_of
from lifecap.regression.laws import read_stresses, slope_names
from lifecap.regression.levels import Levels, scaled
from lifecap.samples.designs import InspectionDesign, ProgressiveDesign
from lifecap.samples.observations import Observations
from lifecap.samples.stopping import HybridDesign, as_recorded, endings
from lifecap.simulation.lives import FirstOf
from lifecap.targets.components import OverallIndex
from lifecap.targets.life import Life
from lifecap.targets.ratio import LogRatio, Ratio
from lifecap.targets.target import Target, listed

Streams = Callable[[str], np.random.Generator]


@dataclass(frozen=True)
class LifeTest:
    """A design, the true life, and the family and prior with which the outcome is analysed."""

    design: Any
    life: Any
    model: FamilyModel
    prior: Hyperparameters = field(default_factory=dict)

    @property
    def group_size(self) -> int:
        return getattr(getattr(self.design, "plan", self.design), "group_size", 1)


@dataclass(frozen=True)
class Scenario:
    """Independent tests, one for each life of the targets in `cases`.

    A subclass's further fields are its keys in the config, which it checks when it is made.
    """

    tests: Sequence[LifeTest]
    cases: Mapping[str, Target]

    # A subclass's own target and label. Whether it ties the lives together, so that any number of
    # them may be given, and each must belong to a family.
    target: ClassVar[type[Target]]
    label: ClassVar[str] = ""
    ties_lives: ClassVar[bool] = False

    @classmethod
    def on_test(cls, lives: Sequence[Any]) -> Sequence[Any]:
        """The lives to which the designs' shares of failing units refer."""
        return lives

    @cached_property
    def targets(self) -> Mapping[str, Target]:
        return self.cases

    @property
    def main(self) -> Target:
        """The first target, which the others resemble."""
        return next(iter(self.cases.values()))

    @cached_property
    def truths(self) -> dict[str, float]:
        return {case: float(own.value(self.true_lives())) for case, own in self.targets.items()}

    def truth_in(self, case: str, model: Model) -> Values:
        """What a batch's answers are scored against. It may differ from sample to sample."""
        return self.truths[case]

    def true_lives(self) -> Sequence[Any]:
        return [test.life for test in self.tests]

    def draw(self, size: int, rng: np.random.Generator) -> list[Observations]:
        return [test.design.simulate(test.life, size, rng) for test in self.tests]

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

    def model(self, samples: Sequence[Observations], draws: int, rng: Streams) -> Model:
        """With each test's own family named."""
        return Model(self._parts(samples), draws, rng)

    def events(self, method: Method, model: Model, level: float) -> dict[str, Array]:
        """Further measures of each replication, such as whether a test rejects."""
        return {}

    def _parts(self, samples: Sequence[Observations]) -> list[Part]:
        pairs = zip(samples, self.tests, strict=True)
        return [
            Part(data, FamilySet.of(t.model), t.prior, t.design, group_size=t.group_size)
            for data, t in pairs
        ]


@dataclass(frozen=True, kw_only=True)
class SharedParameters(Scenario):
    """Two lives that are analysed with the parameters `shared` in common."""

    shared: Any

    def model(self, samples: Sequence[Observations], draws: int, rng: Streams) -> Model:
        names = tuple(self.shared if isinstance(self.shared, list | tuple) else [self.shared])
        return Shared(self._parts(samples), draws, rng, names=names)


class Components(Scenario):
    """Also measures the size of the test of every component, with the weakest on its boundary."""

    target = OverallIndex

    def events(self, method: Method, model: Model, level: float) -> dict[str, Array]:
        assert isinstance(self.main, OverallIndex)
        components = self.main.components
        weakest = min(float(own.value(self.true_lives())) for own in components)
        tests = [method(own, model, level).p_value for own in components]
        if not all(tests):
            return {}
        size = component_level(1 - level, len(tests)) if method.name == "published" else 1 - level
        p_value = np.max([test(weakest) for test in tests if test], axis=0)
        return {"every_component_size": p_value < size}


class Modes(Scenario):
    """A product that fails by the first of several causes. Each life is a cause."""

    target, label, ties_lives = Life, "Failure modes", True

    def __init__(self, tests: Sequence[LifeTest], cases: Mapping[str, Target]) -> None:
        super().__init__(tests, cases)
        if len({t.design for t in tests}) > 1 or isinstance(tests[0].design, InspectionDesign):
            raise LifecapError("Failure modes need one design, with exact failure times.")

    @classmethod
    def on_test(cls, lives: Sequence[Any]) -> Sequence[Any]:
        return [FirstOf(lives)] * len(lives)

    def true_lives(self) -> Sequence[Any]:
        return [self._product.exact]

    def expected_failures(self) -> float:
        return self.tests[0].design.expected_failures(self._product)

    def draw(self, size: int, rng: np.random.Generator) -> list[Observations]:
        """One sample for each cause, with the failures of the others as survivors."""
        data = self.tests[0].design.simulate(self._product, size, rng)
        hazards = np.cumsum([t.life.hazard(np.exp(data.log_time)) for t in self.tests], axis=0)
        cause = (hazards < rng.random(data.log_time.shape) * hazards[-1]).sum(axis=0)
        own = [data.failed * (cause == place) for place in range(len(self.tests))]
        return [
            replace(data, failed=f, survived=data.leaving - f, failure_censored=False) for f in own
        ]

    def recorded(self, samples: list[Observations]) -> Iterator[tuple[Array, list[Observations]]]:
        yield np.arange(len(samples[0])), samples

    def model(self, samples: Sequence[Observations], draws: int, rng: Streams) -> Model:
        failed, first = np.sum([data.failed for data in samples], axis=0), samples[0]
        is_by_failures = isinstance(self.tests[0].design, ProgressiveDesign)
        pooled = replace(
            first, failed=failed, survived=first.leaving - failed, failure_censored=is_by_failures
        )
        causes = self._parts(samples)
        return Model([replace(causes[0], data=pooled, causes=causes)], draws, rng)

    @cached_property
    def _product(self) -> FirstOf:
        return FirstOf([test.life for test in self.tests])


@dataclass(frozen=True, kw_only=True)
class AcceleratedTest(Scenario):
    """The life is that in use. `levels` holds each design's stress, or its pair of stresses.

    Each slope is a further target. With `scaled_designs`, a design's times shrink with the life at
    its level, so that `failing` is the share that fails there.
    """

    accelerate: Any
    levels: Any
    slopes: Any
    scaled_designs: bool = False

    target = Life
    label = "Accelerated life"
    ties_lives = True

    def __post_init__(self) -> None:
        require_free_scale(self.tests[0].model, "an accelerated test")
        if not isinstance(self.scaled_designs, bool):
            raise LifecapError("scaled_designs must be true or false.")
        if len({float(test.life.quantile(0.3)) for test in self.tests}) > 1:
            raise LifecapError("An accelerated test takes one life: that in use.")
        if spread_of(self._covariates) < len(self._slopes):
            raise LifecapError("The levels must vary each stress, and not both together.")

    @cached_property
    def targets(self) -> Mapping[str, Target]:
        return {**self.cases, **{name: LogRatio(n) for n, name in enumerate(self._slopes, 1)}}

    def true_lives(self) -> Sequence[Any]:
        return [scaled(self.tests[0].life, np.array(s)) for s in (0.0, *self._slopes.values())]

    def draw(self, size: int, rng: np.random.Generator) -> list[Observations]:
        each = [test.design.simulate(test.life, size, rng) for test in self._on_the_clock]
        return list(Levels(each).moved(-self._log_scales).each) if self.scaled_designs else each

    def expected_failures(self) -> float:
        return sum(test.design.expected_failures(test.life) for test in self._on_the_clock)

    def model(self, samples: Sequence[Observations], draws: int, rng: Streams) -> Model:
        return Accelerated(self._parts(samples), draws, rng, covariates=self._covariates)

    @cached_property
    def _slopes(self) -> dict[str, float]:
        names = slope_names(read_stresses(self.accelerate))
        if len(slopes := listed("slopes", self.slopes, checks.finite)) != len(names):
            raise LifecapError(f"slopes must hold {' and '.join(names)}.")
        return dict(zip(names, slopes, strict=True))

    @cached_property
    def _covariates(self) -> Array:
        stresses, levels = read_stresses(self.accelerate), self.levels
        if not isinstance(levels, list | tuple) or len(levels) != len(self.tests):
            raise LifecapError("Give a list of designs, and as many levels.")
        rows = [listed("levels", level, checks.finite) for level in levels]
        if any(len(row) != len(stresses) for row in rows):
            raise LifecapError("Each of the levels needs one value for each stress.")
        return np.array([s.from_use(v) for s, v in zip(stresses, np.array(rows).T, strict=True)]).T

    @cached_property
    def _log_scales(self) -> Array:
        return self._covariates @ np.array(list(self._slopes.values()))

    @cached_property
    def _on_the_clock(self) -> Sequence[LifeTest]:
        """The tests with their lives in the unit of time of their designs."""
        if self.scaled_designs:
            return self.tests
        pairs = zip(self.tests, self._log_scales, strict=True)
        return [replace(test, life=scaled(test.life, shift)) for test, shift in pairs]


class LotsCompared(Scenario):
    """The second lot's median life over the first's, and how often the lots are found to differ.

    Beside Wald's bounds on the ratio, the tests are plain likelihood ratios.
    """

    target, ties_lives = Ratio, True

    def __init__(self, tests: Sequence[LifeTest], cases: Mapping[str, Target]) -> None:
        super().__init__(tests, cases)
        if len(tests) < 2:
            raise LifecapError("To compare lots, give a list of at least two lives or designs.")
        require_free_scale(tests[0].model, "a comparison of lots")

    def expected_failures(self) -> float:
        return sum(test.design.expected_failures(test.life) for test in self.tests[:2])

    def model(self, samples: Sequence[Observations], draws: int, rng: Streams) -> Model:
        return Lots(self._parts(samples), draws, rng)

    def events(self, method: Method, model: Model, level: float) -> dict[str, Array]:
        assert isinstance(model, Lots)
        found = model.comparison
        quartiles = {tuple(test.life.quantile(np.array([0.25, 0.75]))) for test in self.tests}
        measure, events = "size" if len(quartiles) == 1 else "power", {}
        for name, test in (("", found.life), ("shape_", found.shape), ("scale_", found.scale)):
            p_value = test.p_value if method.is_own else test.each[0].plain_p_value
            rejects = np.where(np.isnan(p_value), np.nan, p_value < 1 - level)
            events[f"{name}test_{measure}"] = rejects
        return events
