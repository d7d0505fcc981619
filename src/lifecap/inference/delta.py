"""What each method makes of δ, for one sample of strengths and one of stresses."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from scipy import special

from lifecap.arrays import Array
from lifecap.errors import LifecapError
from lifecap.estimation.bayes import Hyperparameters, gamma_posterior
from lifecap.estimation.confidence import ConfidenceDistribution
from lifecap.estimation.highest_density import highest_density_interval
from lifecap.estimation.maximum import Maxima
from lifecap.estimation.stress_strength import (
    estimate_log_odds,
    log_odds_distribution,
    log_odds_of_draws,
)
from lifecap.estimation.weighted import Weighted
from lifecap.inference import cautions, wording
from lifecap.inference.basis import Basis
from lifecap.inference.grounds import Alternative
from lifecap.inference.result import Attachment
from lifecap.methods.papers.delta_chains import diagnose, sample_delta
from lifecap.methods.papers.entropy_loss import gelf_estimate, gelf_of_chains
from lifecap.methods.papers.strength import equally_weighted, normal_interval
from lifecap.models.family import FamilyFit
from lifecap.models.family_set import FamilySet
from lifecap.models.strength import reliability
from lifecap.samples.observations import Observations
from lifecap.samples.sample import Sample

Part = TypeVar("Part")
ROLES = ("Strength", "Stress")


@dataclass(frozen=True)
class Request:
    method: str
    level: float
    target: float | None
    needed: int
    of: int
    priors: tuple[Hyperparameters, Hyperparameters]
    loss_q: float | None
    sampler: str
    draws: int
    seed: int

    @property
    def tails(self) -> tuple[float, float]:
        return (1 - self.level) / 2, (1 + self.level) / 2


@dataclass(frozen=True)
class Probability:
    value: float
    complement: float

    @classmethod
    def of(cls, log_odds: Array) -> "Probability":
        return cls(float(special.expit(log_odds[0])), float(special.expit(-log_odds[0])))

    def shifted(self, step: float) -> "Probability":
        value, complement = np.clip([self.value + step, self.complement - step], 0, 1).tolist()
        return Probability(value, complement)


@dataclass(frozen=True)
class Chain(Attachment):
    """How well the Gibbs chains of one quantity have mixed."""

    quantity: str
    r_hat: float
    effective_size: float
    acceptance: float


@dataclass(frozen=True)
class Found:
    """`maxima` are the fits behind the estimate, and `more` the method's own fields of a result."""

    estimate: Probability
    low: Probability
    high: Probability
    mc_se: float
    description: str
    maxima: Sequence[Maxima]
    warnings: list[str]
    more: dict[str, Any] = field(default_factory=dict)


def plain_basis(sample: Sample, maxima: Maxima, how: Request) -> Basis:
    """A named family's fit, for the methods that have no use for its confidence distribution."""
    rng = np.random.default_rng(how.seed)
    fitted = FamilyFit(
        ConfidenceDistribution(sample.observations, maxima, maxima.converged, how.draws, rng)
    )
    return Basis(
        sample, fitted, "", how.seed, FamilySet.of(maxima.model), maxima.model, maxima.distribution
    )


def estimate(bases: Sequence[Basis], how: Request, rng: np.random.Generator) -> Found:
    if how.method == "default":
        return _by_confidence(bases, how)
    fits = [_best(basis) for basis in bases]
    if is_chosen := any(basis.models() for basis in bases):
        fits = _most_cautious(bases, how)
    data, maxima = [b.sample.observations for b in bases], [fit.confidence.maxima for fit in fits]
    if how.method == "published" and (how.of > 1 or any(each.has_entry for each in data)):
        raise LifecapError("The papers have no method for late entry, or for several strengths.")
    found = (
        _by_paper(maxima, how)
        if how.method == "published"
        else _by_posterior(data, maxima, how, rng)
    )
    if is_chosen:
        found.warnings.append(
            cautions.about_choice(how.method, " against ".join(f.name for f in fits))
        )
    return found


def _by_confidence(bases: Sequence[Basis], how: Request) -> Found:
    routes = [basis.assessment for basis in bases]
    found, (below, above) = reliability(routes[0], routes[1], how.needed, how.of), how.tails
    setter = found.low.setter(below)
    ends = [(setter.distribution, below), (found.high.setter(above).distribution, above)]
    drawn = [(own, tail) for own, tail in ends if isinstance(own, Weighted)]
    description = (
        "equal-tailed interval of the confidence distribution over all estimated parameters"
    )
    more: dict[str, Any] = {}
    if is_chosen := any(basis.models() for basis in bases):
        description = "the widest confidence interval among the families that have a say"
        best = tuple(basis.family for basis in bases)
        pairs = []
        for member, (fits, estimated) in zip(found.low.members, found.pairs, strict=True):
            low, high = (Probability.of(member.distribution.quantile(t)).value for t in how.tails)
            names, verdict = (
                tuple(f.name for f in fits),
                wording.verdict_of_bounds(low, high, how.target),
            )
            pairs.append(Alternative(names, Probability.of(estimated).value, low, low, verdict))
        pairs.sort(key=lambda pair: (pair.families != best, pair.lower_bound))
        more = {"bound_set_by": setter.name, "alternatives": tuple(pairs)}
    return Found(
        Probability.of(found.estimate),
        Probability.of(found.low.quantile(below)),
        Probability.of(found.high.quantile(above)),
        max(_error(own, tail) for own, tail in drawn),
        description,
        [_best(basis).confidence.maxima for basis in bases],
        cautions.about_draws(drawn[0][0].weight, may_refuse=not is_chosen),
        more,
    )


def _best(basis: Basis) -> FamilyFit:
    return next(fit for fit, rows in basis.assessment.best_fits() if rows[0])


def _most_cautious(bases: Sequence[Basis], how: Request) -> list[FamilyFit]:
    """The plausible families with the lowest default bound, for the methods that take one pair."""
    routes = [basis.assessment for basis in bases]
    found = reliability(routes[0], routes[1], how.needed, how.of)
    lows = [member.distribution.quantile(how.tails[0])[0] for member in found.low.members]
    return list(found.pairs[int(np.argmin(lows))][0])


def _by_paper(maxima: Sequence[Maxima], how: Request) -> Found:
    estimated = Probability.of(estimate_log_odds(maxima[0], maxima[1]))
    error = normal_interval(maxima[0], maxima[1], how.level).standard_error[0]
    reach = float(special.ndtri(how.tails[1]) * error)
    return Found(
        estimated,
        estimated.shifted(-reach),
        estimated.shifted(reach),
        0.0,
        "as published: estimate ± z · delta-method standard error",
        maxima,
        ["In small samples the published interval holds less often than it claims."],
    )


def _by_posterior(
    data: Sequence[Observations], maxima: Sequence[Maxima], how: Request, rng: np.random.Generator
) -> Found:
    models, q = [each.model for each in maxima], -1.0 if how.loss_q is None else how.loss_q
    name = "posterior mean" if how.loss_q is None else f"GELF estimate (q = {q:g})"
    description = f"{name} and highest-density credible interval under gamma priors"
    more, inflation = {}, 1.0
    if how.sampler == "gibbs":
        chains = sample_delta(data, models, how.priors, how.draws, rng)
        log_odds = log_odds_of_draws(chains.strength, chains.stress, needed=how.needed, of=how.of)
        diagnoses = [*chains.diagnoses[:-1], diagnose("delta", log_odds, special.expit(log_odds))]
        more["chains"] = tuple(
            Chain(d.quantity, d.r_hat, d.effective_size, d.acceptance).resting_on(d)
            for d in diagnoses
        )
        drawn, gelf = equally_weighted(log_odds.reshape(1, -1)), gelf_of_chains(log_odds, q)
        warnings, inflation = chains.warnings, chains.error_factor
        description += ", by Metropolis-Hastings within Gibbs"
    else:
        posteriors = for_both(
            lambda i: gamma_posterior(data[i], models[i], how.priors[i], how.draws, rng)
        )
        drawn = log_odds_distribution(posteriors[0], posteriors[1], how.needed, how.of)
        warnings, gelf = cautions.about_draws(drawn.weight), gelf_estimate(drawn, q)
    low, high = highest_density_interval(drawn, how.level, smooth=False)
    return Found(
        Probability(gelf.estimate, gelf.complement),
        Probability.of(low),
        Probability.of(high),
        inflation * max(_error(drawn, tail) for tail in how.tails),
        description,
        maxima,
        [*warnings, *gelf.warnings],
        more | {"estimate_mc_se": gelf.mc_se},
    )


def _error(log_odds: Weighted, tail: float) -> float:
    """The Monte Carlo error of an end of the interval, as a probability."""
    end = Probability.of(log_odds.quantile(tail))
    return float(log_odds.quantile_error(tail)[0]) * end.value * end.complement


def for_both(step: Callable[[int], Part]) -> tuple[Part, Part]:
    """Take a step for the strength (0) and the stress (1), naming the one that fails."""
    done = []
    for place, role in enumerate(ROLES):
        try:
            done.append(step(place))
        except LifecapError as error:
            raise type(error)(f"{role}: {error}") from None
    return done[0], done[1]
