"""The most cautious answer among several families: those named, or those that the data allow."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import Array, Values, quiet, scatter
from lifecap.errors import LifecapError
from lifecap.estimation.confidence import Bounds, ConfidenceDistribution
from lifecap.estimation.family_model import FamilyModel
from lifecap.families.registry import FamilyLike, get_family
from lifecap.models.envelope import Envelope
from lifecap.models.family import FamilyFit
from lifecap.models.fitted_life import FittedLife, Quantity
from lifecap.samples.observations import Observations
from lifecap.tuning import MAX_AICC_GAP, USUAL_FAMILIES

PLAUSIBLE = "plausible"

Families = FamilyLike | Sequence[FamilyLike] | None


@dataclass(frozen=True)
class FamilySet:
    """The families of which the life is assumed to be one. A named family is the set of one.

    Every family of a named set has a say. Of the usual ones, only the plausible have.
    """

    models: tuple[FamilyModel, ...]
    is_named: bool = True

    @classmethod
    def of(cls, model: FamilyModel) -> "FamilySet":
        return cls((model,))

    @classmethod
    def usual(cls, *, needs_estimate: bool = False) -> "FamilySet":
        """With `needs_estimate`, without the Gompertz, which has none for many samples."""
        families = map(get_family, USUAL_FAMILIES)
        kept = (f for f in families if not (needs_estimate and f.ends_at_exponential))
        return cls(tuple(map(FamilyModel, kept)), is_named=False)

    @classmethod
    def read(
        cls, family: "Families | FamilySet", fixed: Mapping[str, float] | None = None
    ) -> "FamilySet | None":
        """From a family, a list of them, or the word "plausible". None if none is named."""
        if isinstance(family, FamilySet):
            return family
        listed: Any = family if isinstance(family, list | tuple) else [family]
        given = [] if family is None else list(listed)
        if any(isinstance(each, int | float) for each in given):
            raise LifecapError(
                f"{family!r} is not a family. Give numbers by keyword, as in limit=500."
            )
        is_usual = [isinstance(each, str) and each.strip().lower() == PLAUSIBLE for each in given]
        if any(is_usual) and not all(is_usual):
            raise LifecapError(f"Give {PLAUSIBLE} alone, or name each family.")
        named = [] if any(is_usual) else list({id(f): f for f in map(get_family, given)}.values())
        if len({each.name for each in named}) < len(named):
            raise LifecapError("Two of the families have the same name. Rename one.")
        if fixed and len(named) != 1:
            raise LifecapError("Name the family whose parameters are to be fixed, and no other.")
        if not named:
            return cls.usual() if given else None
        return cls(tuple(FamilyModel(each, fixed) for each in named))

    @property
    def single(self) -> FamilyModel | None:
        """The model, if there is no other."""
        return self.models[0] if len(self.models) == 1 else None

    @quiet
    def select(
        self, logliks: Sequence[Array], at_edge: Sequence[Array], units: Array
    ) -> "Selection":
        """From each family's log-likelihoods, which are NaN where it has no fit."""
        sizes = np.array([[model.size] for model in self.models])
        aicc = 2 * sizes * units / np.maximum(units - sizes - 1, 1) - 2 * np.array(logliks)
        if not self.is_named:
            # Beyond its edge the Gompertz keeps its bounds, but has no estimate to be the best.
            best = np.fmin.reduce(np.where(at_edge, np.nan, aicc))
            aicc = np.where(at_edge, np.maximum(aicc, best + 1e-6), aicc)
        gaps = aicc - np.fmin.reduce(aicc)
        if self.is_named:
            return Selection(gaps, np.broadcast_to(~np.isnan(gaps).any(axis=0), gaps.shape))
        return Selection(gaps, gaps <= MAX_AICC_GAP)


@dataclass(frozen=True)
class Selection:
    """Which families have a say in each sample. Arrays have a row for each family."""

    gaps: Array
    allowed: Array

    @cached_property
    def answered(self) -> Array:
        return np.asarray(self.allowed.any(axis=0))

    @cached_property
    def best(self) -> Array:
        """For each sample, the place of the family that fits best."""
        return np.asarray(np.fmin(self.gaps, np.inf).argmin(axis=0))

    def in_turn(self, of_family: Callable[[int], Array], *leading: int) -> Array:
        """Each family's values, of shape (families, *leading, samples). NaN where it has no say."""
        each = np.full((len(self.gaps), *leading, self.gaps.shape[1]), np.nan)
        for place in np.flatnonzero(self.allowed.any(axis=1)):
            each[place] = np.where(self.allowed[place], of_family(int(place)), np.nan)
        return each

    def of_best(self, of_family: Callable[[int], Array]) -> Array:
        return self.in_turn(of_family)[self.best, np.arange(len(self.best))]

    def widest(self, bounds_of: Callable[[int], Bounds]) -> Bounds:
        """The estimate of the family that fits best, between the most cautious bounds."""
        each = self.in_turn(lambda place: np.array(list(vars(bounds_of(place)).values())), 5)
        low, high = (
            np.where(np.isnan(ends), np.inf, np.minimum(ends, 1e308)).argmin(axis=0)
            for ends in (each[:, 1], -each[:, 2])
        )
        rows = np.arange(len(low))
        setters = (self.best, low, high, low, high)
        return Bounds(*(each[setter, part, rows] for part, setter in enumerate(setters)))


class MostCautious(FittedLife):
    """Estimates come from the family that fits best, and bounds from the most cautious.

    `fits` holds, by its place in the selection, each family that has a say in some sample.
    """

    def __init__(self, fits: dict[int, FamilyFit], selection: Selection) -> None:
        self._fits, self.selection, self.answered = fits, selection, selection.answered
        self.centre = selection.of_best(lambda place: fits[place].centre)

    @classmethod
    def fit(
        cls, data: Observations, families: FamilySet, draws: int, rng: np.random.Generator
    ) -> "MostCautious":
        # Each family starts from the same stream, and so gives the answer that it gives alone.
        each = [
            ConfidenceDistribution.gather(data, model, draws, deepcopy(rng))
            for model in families.models
        ]
        rng.random()
        selection = families.select(
            # Without failures, a known shape has a bound although it has no likelihood to compare.
            [scatter(np.nan_to_num(own.maxima.loglik), own.answered) for own in each],
            [scatter(own.maxima.at_edge, own.answered) == 1 for own in each],
            data.units,
        )
        fits = {
            place: FamilyFit(own.only(rows))
            for place, (own, rows) in enumerate(zip(each, selection.allowed, strict=True))
            if rows.any()
        }
        return cls(fits, selection)

    def estimate(self, log_limit: Values) -> Array:
        return self.selection.of_best(lambda place: self._fits[place].estimate(log_limit))

    def upper_hazard(self, log_limit: Values) -> Envelope:
        members = [fit.member(log_limit) for fit in self._fits.values()]
        return Envelope(members) if members else Envelope.empty(len(self.answered))

    def lower_hazard(self, log_limit: Values, level: float) -> Array:
        each = self.selection.in_turn(
            lambda place: self._fits[place].lower_hazard(log_limit, level)
        )
        return np.fmin.reduce(each)

    def _remaining(self, age: float) -> "MostCautious":
        fits: dict[int, Any] = {place: fit.at_age(age) for place, fit in self._fits.items()}
        return MostCautious(fits, self.selection)

    def fits(self) -> list[tuple[FamilyFit, Array]]:
        best = self.selection.best
        return [(fit, self.answered & (best == place)) for place, fit in self._fits.items()]

    def quantity(self, of: Quantity, level: float) -> Bounds:
        return self.selection.widest(lambda place: self._fits[place].quantity(of, level))

    def percentile(self, share: float, level: float) -> Bounds:
        return self.selection.widest(lambda place: self._fits[place].percentile(share, level))

    def mean(self, level: float) -> Bounds:
        return self.selection.widest(lambda place: self._fits[place].mean(level))
