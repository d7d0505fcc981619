"""A batch of samples, with what is assumed about their lives. Every method starts from one."""

from collections.abc import Callable, Hashable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, ClassVar, Literal, Self, TypeVar

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, quiet
from lifecap.errors import FitError
from lifecap.estimation.bayes import Hyperparameters, gamma_posterior, is_improper
from lifecap.estimation.confidence import Bounds, ConfidenceDistribution
from lifecap.estimation.existence import explain
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.importance import Draws, recentred, sample_posterior
from lifecap.estimation.joint import JointDraws, JointMaximum, Term, paired
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.estimation.priors import GammaPrior
from lifecap.estimation.weighted import effective_draws
from lifecap.families.competing import Competing
from lifecap.models.counting import CountedCurve, Counting
from lifecap.models.family import FamilyFit
from lifecap.models.family_set import FamilySet, MostCautious
from lifecap.models.fitted_life import FittedLife
from lifecap.models.series import FittedOrCounted, Series
from lifecap.samples.observations import Observations

Shared = TypeVar("Shared")
# What a method may need of a model. "Plain" stands for one plain sample of each life, and
# "separate" for such samples that also share no parameter.
Need = Literal["confidence", "counts", "maximum", "posterior", "plain", "separate"]

# A posterior that rests on a smaller share of its draws is sampled again, around its own peak.
_LEAST_EFFICIENCY = 0.1


@dataclass(frozen=True)
class Part:
    """The samples of one life. With no `families`, its failures are counted.

    Each of `causes` holds one cause's failures, with the others as survivors, and `pooled` gives
    the failures of several causes by their places. `design` can run the test again, and `name`
    opens the part's errors.
    """

    data: Observations
    families: FamilySet | None = None
    prior: Hyperparameters = field(default_factory=dict)
    design: Any = None
    name: str = ""
    group_size: int = 1
    causes: Sequence["Part"] = ()
    pooled: Callable[[list[int]], Observations] | None = None

    @property
    def family(self) -> FamilyModel:
        """For the methods that take a single one."""
        assert self.families
        assert self.families.single
        return self.families.single

    def assuming(self, families: FamilySet | None) -> "Part":
        causes = [cause.assuming(families) for cause in self.causes]
        return replace(self, families=families, causes=causes)


@dataclass(frozen=True)
class Model:
    """Independent lives, one for each part. Subclasses tie them together.

    `draws` is the effort for each sample, and `rng` gives the random stream for a purpose. Whatever
    several methods or targets need is computed once. If no sample of the batch has it, FitError
    gives the reason for the first. Nothing that is kept may refer back to the model: a simulation
    would then hold the draws of every batch until Python next searched for garbage.
    """

    parts: Sequence[Part]
    draws: int
    rng: Callable[[str], np.random.Generator]
    is_stepped: bool = False
    _shared: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    structure: ClassVar[str] = "failure modes"

    def __len__(self) -> int:
        return len(self.parts[0].data)

    def offers(self, need: Need) -> bool:
        return need not in ("plain", "separate") or not any(part.causes for part in self.parts)

    def shared(self, key: Hashable, compute: Callable[[], Shared]) -> Shared:
        if key not in self._shared:
            self._shared[key] = compute()
        return self._shared[key]

    @cached_property
    def without_families(self) -> Self:
        return replace(self, parts=[part.assuming(None) for part in self.parts])

    @property
    def plausible(self) -> Self:
        """With the usual families wherever none is named, for what cannot be counted."""
        return self if all(part.families for part in self.parts) else self._with_usual_families

    @cached_property
    def _with_usual_families(self) -> Self:
        usual = FamilySet.usual()
        return replace(self, parts=[p if p.families else p.assuming(usual) for p in self.parts])

    @cached_property
    def stepped(self) -> Self:
        """With nothing assumed at all."""
        return replace(self.without_families, is_stepped=True)

    # The default method

    @cached_property
    def fitted(self) -> list[FittedLife]:
        """The confidence distribution of each life."""
        return [self._fit_part(place) for place in range(len(self.parts))]

    def fitted_causes(self, place: int) -> list[FittedLife]:
        def fit(cause: Part, rng: np.random.Generator) -> FittedLife:
            fitted = self._fit(cause.data, cause.families, rng)
            if fitted.answered.all():
                return fitted
            counted = Counting(cause.data)
            return FittedOrCounted(fitted, counted) if fitted.answered.any() else counted

        causes = list(enumerate(self.parts[place].causes))
        return self.shared(
            ("causes", place), lambda: [fit(own, self.rng(f"cause {n}")) for n, own in causes]
        )

    def with_causes(self, place: int, kept: list[int], rng: np.random.Generator) -> FittedLife:
        """The life of a part if only some of its causes acted."""
        part, causes = self.parts[place], self.fitted_causes(place)
        if len(kept) == 1:
            return causes[kept[0]]
        if part.families is None and part.pooled:
            return self._fit(part.pooled(kept), None, rng)
        return Series([causes[n] for n in kept], self.draws, rng)

    def pair(self, each: Sequence[Draws]) -> tuple[list[Any], Array]:
        """Joint draws of the lives, and their log-weights, from those of each fit."""
        return paired(each, self.rng("pairs"))

    def log_ratio(self, place: int, level: float) -> Bounds:
        """Bounds on the logarithm of one life over the first, where they differ only in scale."""
        raise NotImplementedError

    def _fit_part(self, place: int) -> FittedLife:
        part = self.parts[place]
        if part.causes and part.families:
            return self.with_causes(place, list(range(len(part.causes))), self.rng("sum"))
        rng = self.rng("pooled" if part.causes else f"sample {place}")
        return self._fit(part.data, part.families, rng)

    def _fit(
        self, data: Observations, families: FamilySet | None, rng: np.random.Generator
    ) -> FittedLife:
        if families is None:
            if self.is_stepped:
                return Counting(data)
            return CountedCurve(data, self.draws, deepcopy(rng))
        if family := families.single:
            return FamilyFit(ConfidenceDistribution.gather(data, family, self.draws, rng))
        return MostCautious.fit(data, families, self.draws, rng)

    # The methods that take one family for each life

    @cached_property
    def leaves(self) -> list[Part]:
        """The parts, with their causes in place of those that have some."""
        return [leaf for part in self.parts for leaf in part.causes or [part]]

    @cached_property
    def maxima(self) -> list[Maxima]:
        """Each leaf's own fit."""
        return [maximise(leaf.data, leaf.family) for leaf in self.leaves]

    @cached_property
    def maximum(self) -> JointMaximum:
        rows = np.all([fit.converged for fit in self.maxima], axis=0)
        if not rows.any():
            leaf = self.leaves[int(np.argmin([fit.converged[0] for fit in self.maxima]))]
            with checks.naming_errors(leaf.name):
                raise FitError(explain(leaf.data[:1], leaf.family))
        return JointMaximum.of_independent(
            [leaf.data for leaf in self.leaves], self.maxima, partial(_combine, self.parts)
        )

    def priors(self) -> list[tuple[FamilyModel, Hyperparameters]]:
        """The free parameters behind each leaf's coordinates, with their gamma priors."""
        return [(leaf.family, leaf.prior) for leaf in self.leaves]

    def log_prior(self, *, is_flat: bool = False) -> Term:
        """In the coordinates of `maximum`. With `is_flat`, that of a constant in the parameters."""
        fit = self.maximum
        priors = [
            GammaPrior(
                model,
                {p.name: (1, 0) for p in model.free if p.positive and not p.bounds}
                if is_flat
                else given,
            )
            for model, given in self.priors()
        ]
        return lambda n, rows, life: priors[n](fit.data[n][rows], life, fit.centres[n][rows])

    @cached_property
    @quiet
    def posterior(self) -> JointDraws:
        """Under each leaf's gamma priors."""
        rng, blocks = self.rng("bayes"), []
        answered = np.zeros(len(self), dtype=bool)

        def keep(rows: Array | slice, each: Sequence[Any]) -> None:
            lives, log_weight = paired(each, rng)
            blocks.append((rows, _combine(self.parts, lives), log_weight))
            least = np.min([effective_draws(drawn.weight) for drawn in each], axis=0)
            answered[rows] = len(self) == 1 or least >= _LEAST_EFFICIENCY * self.draws

        fitted = np.all([fit.converged for fit in self.maxima], axis=0)
        if len(self) > 1 and fitted.any():
            # All at once, starting from the likelihood's peaks.
            each, proper = [], np.ones(fitted.sum(), dtype=bool)
            for leaf, fit in zip(self.leaves, self.maxima, strict=True):
                data, prior = leaf.data[fitted], GammaPrior(leaf.family, leaf.prior)
                each.append(
                    sample_posterior(data, recentred(data, fit[fitted]), prior, self.draws, rng)
                )
                proper &= ~is_improper(data, fit[fitted], prior)
            keep(fitted, each)
            answered[fitted] &= proper
        # The rest one by one, each starting from its posterior's own peak.
        reason = FitError("The posteriors rest on too few effective draws.")
        for row in (slice(place, place + 1) for place in np.flatnonzero(~answered)):
            try:
                keep(row, [self._posterior_of(leaf, row, rng) for leaf in self.leaves])
            except FitError as error:
                reason = error
        if not answered.any():
            raise reason
        return JointDraws(answered, blocks)

    def _posterior_of(self, leaf: Part, row: slice, rng: np.random.Generator) -> Any:
        with checks.naming_errors(leaf.name):
            return gamma_posterior(leaf.data[row], leaf.family, leaf.prior, self.draws, rng)


def _combine(parts: Sequence[Part], of_leaves: list[Any]) -> list[Any]:
    """The parts' lives, from those of the leaves."""
    each = iter(of_leaves)
    return [
        Competing([next(each) for _ in part.causes]) if part.causes else next(each)
        for part in parts
    ]
