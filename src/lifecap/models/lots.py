"""Whether lots differ, and by how much, for a batch of comparisons."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.estimation.confidence import Bounds
from lifecap.estimation.gompertz_lomax import joined_at_edge
from lifecap.estimation.joint import JointMaximum
from lifecap.models.family_set import FamilySet
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model, Need
from lifecap.models.stresses import Accelerated, CautiousRegression
from lifecap.regression.deviance import Deviance, Groups, Tested
from lifecap.regression.levels import Levels
from lifecap.samples.observations import Observations

FIRST_AND_OTHER = np.array([[0.0], [1.0]])


def _levels(lots: Sequence[Observations]) -> Levels:
    """Tests and ratios take dozens of fits, so a field's many survivors are pooled first."""
    return Levels([data.with_pooled_survivors() for data in lots])


class Comparison:
    """A difference must show under every family that has a say."""

    def __init__(self, lots: Levels, families: FamilySet) -> None:
        levels = _levels(lots.each)
        self.groups = [Groups(levels, joined_at_edge(model)) for model in families.models]
        shapes = [groups.same_shape() for groups in self.groups]
        scales = [groups.same_scale() for groups in self.groups]
        # Families are judged with a scale for each lot, or a true difference would mislead.
        self.selection = families.select(
            [groups.common_shape_loglik for groups in self.groups],
            [groups.common_shape.at_edge for groups in self.groups],
            levels.units.sum(axis=1),
        )
        counts = self.selection.allowed
        self.shape, self.scale = Tested(shapes, counts), Tested(scales, counts)
        self.life = Tested(list(map(Deviance.plus, scales, shapes)), counts)


class LifeRatio:
    """The other lot's life over the first's, if they share a shape.

    A lot without failures has a bound on one side only. That allows for one failure before its
    test ended, as for any test stopped by the clock.
    """

    def __init__(
        self,
        first: Observations,
        other: Observations,
        families: FamilySet,
        draws: int,
        rng: np.random.Generator,
    ) -> None:
        self._samples = len(first)
        # By the sign of an endless log-ratio, or 0: the rows, and their regression.
        self._regressions: dict[int, tuple[Array, CautiousRegression]] = {}
        for sign, failed, second in ((0, first, other), (1, first, other), (-1, other, first)):
            if (rows := (failed.failures > 0) & ((second.failures == 0) == bool(sign))).any():
                data = second[rows]
                data = data.with_failure_before(data.log_time.max(axis=1)) if sign else data
                pair = _levels([failed[rows], data])
                self._regressions[sign] = (
                    rows,
                    CautiousRegression(pair, FIRST_AND_OTHER, families, draws, rng),
                )

    @quiet
    def bounds(self, level: float) -> Bounds:
        """One-sided bounds on its logarithm."""
        parts, one = np.full((5, self._samples), np.nan), np.ones(1)
        for sign, (rows, regression) in self._regressions.items():
            if not sign:
                parts[:, rows] = list(vars(regression.contrast(one, level)).values())
                continue
            found = regression.widest(lambda drawn: drawn.contrast(one, level, drawn.plain_weight))
            endless = np.where(regression.answered, sign * np.inf, np.nan)
            ends = ((sign * found.lower, found.lower_error), (endless, np.zeros(len(endless))))
            (lower, lower_error), (upper, upper_error) = ends[::sign]
            parts[:, rows] = endless, lower, upper, lower_error, upper_error
        return Bounds(*parts)


@dataclass(frozen=True)
class Lots(Model):
    """The parts are lots. Their ratios take the shape of each pair as common."""

    structure = "lots"

    def offers(self, need: Need) -> bool:
        return need in ("confidence", "maximum")

    @property
    def families(self) -> FamilySet:
        return self.parts[0].families or FamilySet.usual()

    @cached_property
    def comparison(self) -> Comparison:
        return Comparison(Levels([part.data for part in self.parts]), self.families)

    @cached_property
    def fitted(self) -> list[FittedLife]:
        """A ratio needs no lot's own fit."""
        return []

    def log_ratio(self, place: int, level: float) -> Bounds:
        def fit() -> LifeRatio:
            rng = self.rng("default" if self.families.is_named else "plausible")
            first, other = self.parts[0].data, self.parts[place].data
            return LifeRatio(first, other, self.families, self.draws, rng)

        return self.shared(("ratio", place), fit).bounds(level)

    @cached_property
    def maximum(self) -> JointMaximum:
        """That of the first two lots."""
        return Accelerated(self.parts[:2], self.draws, self.rng, covariates=FIRST_AND_OTHER).maximum
