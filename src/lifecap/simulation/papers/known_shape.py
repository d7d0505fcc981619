"""Yi and Wijekularathna's simulations: lifetimes are drawn, transformed and estimated from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.methods.papers import progressive
from lifecap.samples.designs import ProgressiveDesign

# If the last log-survival lies outside this range, the paper's formulas lose their digits. Then the
# transforms are used as drawn.
_LOG_SURVIVAL_RANGE = (-20.0, -1e-4)


@dataclass(frozen=True)
class KnownShapeStudy:
    """A life test of the generalized inverted exponential, whose `scale` λ the analyst knows."""

    design: ProgressiveDesign
    scale: float
    transformed_limit: float
    beta: float

    @quiet
    def totals(self, size: int, rng: np.random.Generator) -> Array:
        """T of each test. The paper's own formulas take half the time of the general family's."""
        work = rng.standard_exponential((size, self.design.failures)) @ self._to_log_survival
        if not _LOG_SURVIVAL_RANGE[0] < work.min() < _LOG_SURVIVAL_RANGE[1]:
            return -work @ self.design.leaving
        times = -self.scale / _log_complement(work)
        return -_log_complement(-self.scale / times) @ self.design.leaving

    @cached_property
    def _to_log_survival(self) -> Array:
        """From the gaps between failures to ln(1 − exp(−λ/x)) at each of them."""
        return np.triu(
            np.outer(-1 / (self.beta * self.design.at_risk), np.ones(self.design.failures))
        )

    def coverage(
        self,
        size: int,
        rng: np.random.Generator,
        prior: tuple[float, float],
        alpha: float,
        batch: int,
    ) -> dict[str, Array]:
        """Whether each bound covers, and the squared error of the coverage in each batch."""
        sample = (self.design.failures, self.totals(size, rng), self.transformed_limit)
        index = 1 - self.beta * self.transformed_limit
        bounds = {
            "bayes": progressive.bayes_bound(*sample, prior, alpha),
            "ml": progressive.ml_bound(*sample, alpha),
        }
        measures = {}
        for name, bound in bounds.items():
            covers = measures[f"{name}_coverage"] = bound <= index
            measures[f"{name}_smse"] = (covers.reshape(-1, batch).mean(axis=1) - (1 - alpha)) ** 2
        return measures

    def _row(self, size: int, rng: np.random.Generator, betas: Sequence[float]) -> Array:
        """The totals at each of `betas`, from the same random numbers, which fix beta·T."""
        return self.totals(size, rng) * (self.beta / np.array(betas)[:, None])

    def risks(
        self,
        size: int,
        rng: np.random.Generator,
        betas: Sequence[float],
        prior: tuple[float, float],
        target: float,
    ) -> dict[str, Array]:
        """The posterior probability that the target is met, and whether the Bayes test says so.

        Here and in `powers`, a measure is named measure/place of its beta.
        """
        sample = (self.design.failures, self._row(size, rng, betas), self.transformed_limit)
        statistic, threshold = progressive.bayes_test(*sample, prior, target)
        return _by_place(
            risk=progressive.posterior_hazard(*sample, prior).share_below(1 - target),
            rejection_rate=statistic > threshold,
        )

    def powers(
        self,
        size: int,
        rng: np.random.Generator,
        betas: Sequence[float],
        target: float,
        alpha: float,
    ) -> dict[str, Array]:
        failures, totals = self.design.failures, self._row(size, rng, betas)
        estimate = progressive.ml_index(failures, totals, self.transformed_limit)
        return _by_place(power=estimate > progressive.critical_index(failures, target, alpha))


def _log_complement(log_share: Array) -> Array:
    """ln(1 − exp(x)), in place. expm1 is slower, and its extra digits are lost on the way back."""
    np.subtract(1, np.exp(log_share, out=log_share), out=log_share)
    return np.log(log_share, out=log_share)


def _by_place(**measures: Array) -> dict[str, Array]:
    return {
        f"{name}/{place}": values
        for name, rows in measures.items()
        for place, values in enumerate(rows)
    }
