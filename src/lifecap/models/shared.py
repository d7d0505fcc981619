"""Two lives of one family with some parameters in common, such as a strength and its stress."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.arrays import EVERY_ROW, Array, Rows, Values, quiet, scatter
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.bayes import Hyperparameters, is_improper
from lifecap.estimation.confidence import CENTRAL, ConfidenceDistribution
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.importance import Draws, is_large
from lifecap.estimation.joint import JointDraws, JointMaximum, Term
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.estimation.priors import GammaPrior, MatchingPrior, log_weight_of_failures
from lifecap.estimation.sampler import importance_sample, normal_sample
from lifecap.estimation.starts import first_guess
from lifecap.estimation.weighted import normalise
from lifecap.families.distribution import Distribution
from lifecap.models.family import FamilyFit
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model, Need


@dataclass(frozen=True, kw_only=True)
class Shared(Model):
    """The coordinates are those of the first life, then those that the second has of its own."""

    names: tuple[str, ...]

    structure = "shared parameters"

    def __post_init__(self) -> None:
        named = [p.family.family for p in self.parts if p.families and p.families.single]
        if len(self.parts) != 2 or len(named) != 2 or named[0] is not named[1]:
            raise LifecapError("To share a parameter, name one family for both lives.")
        for part in self.parts:
            for name in self.names:
                checks.one_of("A shared parameter", name, [p.name for p in part.family.free])
        if not self._own.size:
            raise LifecapError("With every parameter shared, the two lives are the same.")
        for name in self.names:
            if len({tuple(part.prior[name]) for part in self.parts if name in part.prior}) > 1:
                raise LifecapError(f"{name} is shared, so it takes one prior, not two.")

    def offers(self, need: Need) -> bool:
        return need not in ("counts", "separate")

    @cached_property
    @quiet
    def maximum(self) -> JointMaximum:
        centres, starts = [], []
        for part, model in zip(self.parts, self._models, strict=True):
            alone, (centre, guess) = (
                maximise(part.data, part.family),
                first_guess(part.data, part.family),
            )
            guessed = part.family.coordinates(part.family.distribution(guess, centre), alone.centre)
            point = np.where(alone.converged, alone.coordinates, guessed)
            centres.append(alone.centre)
            starts.append(
                model.coordinates(part.family.distribution(point, alone.centre), alone.centre)
            )
        # The fit keeps this function, so it must not refer to the model.
        first, second = self._models
        names, size = self.names, first.size

        def leaves_at(points: Array, rows: Rows) -> list[Distribution]:
            life = first.distribution(points[:size], centres[0][rows, None])
            other = second.holding(life, names)
            return [life, other.distribution(points[size:], centres[1][rows, None])]

        data, point = [part.data for part in self.parts], np.vstack(starts)
        everywhere, unknown = np.ones(len(self), dtype=bool), np.full(len(self), np.nan)
        start = JointMaximum(everywhere, point, unknown, leaves_at, data, centres, unknown)
        has_failures = np.all([each.failures > 0 for each in data], axis=0)
        found = start.climbed(start.total(start.log_likelihood), has_failures)
        if not found.rows.any():
            raise FitError(
                f"With {' and '.join(self.names)} shared, these data have no finite estimate. Each "
                "sample needs a failure, and the two together some spread."
            )
        return found

    @cached_property
    def maxima(self) -> list[Maxima]:
        """Each life's part of the joint fit. Its errors include what the other sample says."""
        fit, each = self.maximum, []
        for place, (part, centre) in enumerate(zip(self.parts, fit.centres, strict=True)):

            def coordinates(
                lives: Sequence[Any], n: int = place, model: Any = part.family
            ) -> Array:
                return model.coordinates(
                    lives[n], np.broadcast_to(fit.centres[n][:, None], lives[n].shape)
                )

            loglik = fit.log_likelihood(place, EVERY_ROW, fit.lives[place])[:, 0]
            values = (
                centre,
                coordinates(fit.lives)[:, :, 0].T,
                fit.covariance_of(coordinates),
                loglik,
            )
            middle, point, covariance, loglik = (scatter(own, fit.rows) for own in values)
            each.append(Maxima(part.family, middle, point.T, covariance, loglik, fit.rows))
        return each

    @cached_property
    def fitted(self) -> list[FittedLife]:
        """The prior is flat in a quantile of each life, so bounds on a common shape are exact."""
        fit, rows = self.maximum, self.maximum.rows

        def prior(place: int, own: Rows, life: Distribution) -> Values:
            data, model, centre = fit.data[place][own], self._models[place], fit.centres[place][own]
            density = MatchingPrior(model)(data, life, centre)
            if place and model.size == 1 and model.free_power:
                density = density - np.log(life.growth_at_log(centre[:, None]))
            elif place and model.size == 1:
                density = density + model.log_stretch(life, centre[:, None])
            return density + log_weight_of_failures(data, life, centre, CENTRAL)

        lives, log_weight = self._sample(prior, "shared")
        return [
            FamilyFit(
                _Marginal(
                    data,
                    own[rows],
                    rows,
                    self.draws,
                    self.rng("shared"),
                    Draws(life, log_weight, centre),
                )
            )
            for data, own, life, centre in zip(
                fit.data, self.maxima, lives, fit.centres, strict=True
            )
        ]

    def pair(self, each: Sequence[Draws]) -> tuple[list[Any], Array]:
        return [drawn.life for drawn in each], each[0].log_weight

    @cached_property
    def posterior(self) -> JointDraws:
        rows, pairs = self.maximum.rows, zip(self.parts, self.maxima, strict=True)
        improper = [
            is_improper(
                part.data[rows],
                own[rows],
                GammaPrior(part.family, {**part.prior, **self._shared_priors}),
            )
            for part, own in pairs
        ]
        # One sample that pins down the shared parameters does so for both.
        answered = scatter(~np.all(improper, axis=0), rows) == 1
        if not answered.any():
            raise FitError("With flat priors the posterior of these data is improper. Give priors.")
        return JointDraws(answered, [(rows, *self._sample(self.log_prior(), "bayes"))])

    def priors(self) -> list[tuple[FamilyModel, Hyperparameters]]:
        first, second = (part.prior for part in self.parts)
        own = {name: pair for name, pair in second.items() if name not in self.names}
        return [(self._models[0], {**first, **self._shared_priors}), (self._own, own)]

    @quiet
    def _sample(self, prior: Term, purpose: str) -> tuple[Sequence[Any], Array]:
        fit, rng = self.maximum, self.rng(purpose)
        if any(map(is_large, fit.data)):
            points = normal_sample(fit.point, fit.covariance, self.draws, rng)
            return fit.lives_at(points), np.zeros(points.shape[1:])
        density = fit.total(lambda *given: fit.log_likelihood(*given) + prior(*given))
        points, log_weight = importance_sample(density, fit.point, fit.covariance, self.draws, rng)
        return fit.lives_at(points), log_weight

    @cached_property
    def _own(self) -> FamilyModel:
        """The second life. Its shared parameters are stand-ins until it is `holding` some."""
        model = self.parts[1].family
        held = {p.name: float(p.from_role(0.0)) for p in model.free if p.name in self.names}
        return FamilyModel(model.family, model.fixed | held)

    @property
    def _models(self) -> list[FamilyModel]:
        return [self.parts[0].family, self._own]

    @property
    def _shared_priors(self) -> dict[str, tuple[float, float]]:
        return {n: pair for part in self.parts for n, pair in part.prior.items() if n in self.names}


@dataclass(frozen=True)
class _Marginal(ConfidenceDistribution):
    """One life's side of joint draws. They allow for half a failure more, as intervals do."""

    joint: Draws = field(repr=False)

    @property
    def is_closed_form(self) -> bool:
        return False

    @cached_property
    def draws(self) -> Draws:
        return self.joint

    def weight(self, extra_failures: float) -> Array:
        return normalise(self.joint.log_weight)
