"""Life in use, and each slope, from a test with one design for each level of stress."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.models.stresses import CautiousRegression
from lifecap.regression.existence import require_free_scale, spread_of
from lifecap.regression.laws import read_stresses, slope_names
from lifecap.regression.levels import Levels, scaled
from lifecap.regression.maximum import regress
from lifecap.samples.observations import Observations
from lifecap.simulation.answers import REAL, Answers, Batch, Bounds, Quantity
from lifecap.simulation.estimators import normal_bounds
from lifecap.simulation.question import ROUTES, listed
from lifecap.simulation.questions.life import Life
from lifecap.simulation.trials import LifeTest


@dataclass(frozen=True, kw_only=True)
class Accelerated(Life):
    """The life is that in use. `levels` holds each design's stress, or its pair of stresses.

    With `scaled_designs`, a design's times shrink with the life at its level, so that `failing` is
    the share that fails there.
    """

    accelerate: Any
    levels: Any
    slopes: Any
    scaled_designs: bool = False

    label = "Accelerated life"
    lives = None
    methods = (*ROUTES, "ml-log")
    takes_any_truth = False

    def __post_init__(self) -> None:
        super().__post_init__()
        require_free_scale(self.tests[0].model, "an accelerated test")
        if not isinstance(self.scaled_designs, bool):
            raise LifecapError("scaled_designs must be true or false.")
        if len({float(test.life.quantile(0.3)) for test in self.tests}) > 1:
            raise LifecapError("An accelerated test takes one life: that in use.")
        if spread_of(self._covariates) < len(self._slopes):
            raise LifecapError("The levels must vary each stress, and not both together.")

    @cached_property
    def _slopes(self) -> dict[str, float]:
        names, slopes = slope_names(read_stresses(self.accelerate)), self.slopes
        if len(slopes := listed("slopes", slopes, checks.finite)) != len(names):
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

    def quantities(self) -> dict[str, Quantity]:
        return super().quantities() | {n: Quantity(v, REAL) for n, v in self._slopes.items()}

    def draw(self, size: int, rng: np.random.Generator) -> list[Observations]:
        each = [test.simulate(size, rng) for test in self._on_the_clock]
        return list(Levels(each).moved(-self._log_scales).each) if self.scaled_designs else each

    def expected_failures(self) -> float:
        return sum(test.design.expected_failures(test.life) for test in self._on_the_clock)

    def answer(self, method: str, batch: Batch) -> Answers:
        if self.read_method(method)[0] == "ml-log":
            return self._wald(batch)
        families = self.families(method)
        levels, axes = Levels(batch.samples), np.eye(len(self._slopes))
        route = CautiousRegression(
            levels, self._covariates, families, batch.draws, batch.rng(method)
        )
        if not route.answered.any():
            return Answers(route.answered)
        cases = self.read([route.at(0 * axes[0])], batch) | {
            name: Bounds.at_levels(partial(route.contrast, axis))
            for name, axis in zip(self._slopes, axes, strict=True)
        }
        return Answers(np.ones(len(batch), dtype=bool), cases)

    @quiet
    def _wald(self, batch: Batch) -> Answers:
        fits = regress(Levels(batch.samples), self._covariates, self.tests[0].model)
        if not fits.converged.any():
            return Answers(fits.converged)
        fit = fits[fits.converged]
        in_use = fit.maxima_at(np.zeros(len(self._slopes)))
        near, cases = self.values([in_use.stencil()]), {}
        for case, life in self.values([in_use.distribution]).items():
            error = np.sqrt(in_use.variance_of(np.log(near[case])))
            cases[case] = normal_bounds(np.log(life), error).mapped(np.exp)
        for n, name in enumerate(self._slopes):
            cases[name] = normal_bounds(fit.slopes[:, n], np.sqrt(fit.slope_covariance[:, n, n]))
        return Answers(fits.converged, cases)


QUESTION = Accelerated
