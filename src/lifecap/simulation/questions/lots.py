"""Whether lots differ, and the second lot's median life over the first's."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.models.lots import FIRST_AND_OTHER, Comparison, LifeRatio
from lifecap.regression.existence import require_free_scale
from lifecap.regression.levels import Levels
from lifecap.regression.maximum import regress
from lifecap.simulation.answers import POSITIVE, Answers, Batch, Bounds, Quantity
from lifecap.simulation.estimators import normal_bounds
from lifecap.simulation.question import ROUTES, Question


@dataclass(frozen=True)
class Lots(Question):
    """With "ml-log", the ratio has Wald's bounds, and the tests are plain likelihood ratios."""

    label = "Ratio of lives"
    aliases = ("compare",)
    lives = None
    methods = (*ROUTES, "ml-log")

    def __post_init__(self) -> None:
        if len(self.tests) < 2:
            raise LifecapError("To compare lots, give a list of at least two lives or designs.")
        require_free_scale(self.tests[0].model, "a comparison of lots")

    def quantities(self) -> dict[str, Quantity]:
        first, second = (float(test.life.quantile(0.5)) for test in self.tests[:2])
        return {"": Quantity(second / first, POSITIVE)}

    def expected_failures(self) -> float:
        return sum(test.design.expected_failures(test.life) for test in self.tests[:2])

    @quiet
    def answer(self, method: str, batch: Batch) -> Answers:
        families = self.families("default" if method == "ml-log" else method)
        model = families.single
        levels, pair = Levels(batch.samples), batch.samples[:2]
        found = batch.shared(f"lots {bool(model)}", lambda: Comparison(levels, families))
        tests = {"test": found.life, "shape_test": found.shape, "scale_test": found.scale}
        if model and method == "ml-log":
            fit = regress(Levels(pair), FIRST_AND_OTHER, model)
            log_ratio = np.where(fit.converged, fit.slopes[:, 0], np.nan)
            bounds = normal_bounds(log_ratio, np.sqrt(fit.slope_covariance[:, 0, 0])).mapped(np.exp)
            p_values = {name: test.each[0].plain_p_value for name, test in tests.items()}
        else:
            ratio = LifeRatio(pair[0], pair[1], families, batch.draws, batch.rng(method))
            bounds = Bounds.at_levels(ratio.bounds)
            p_values = {name: test.p_value for name, test in tests.items()}
        quartiles = {tuple(test.life.quantile(np.array([0.25, 0.75]))) for test in self.tests}
        measure = "size" if len(quartiles) == 1 else "power"
        events = {f"{name}_{measure}": _rejection(p) for name, p in p_values.items()}
        return Answers(np.ones(len(batch), dtype=bool), {"": replace(bounds, events=events)})


def _rejection(p_value: Array) -> Callable[[float], Array]:
    return lambda level: np.where(np.isnan(p_value), np.nan, p_value < 1 - level)


QUESTION = Lots
