"""Metropolis-Hastings within Gibbs for δ, for any families and layouts, with its diagnostics.

As in Krishna, Dube and Garg, one direction at a time takes a normal random step. Their directions
are the parameters themselves, which can be so correlated that a chain barely moves. Here they are
the posterior's uncorrelated directions. The posterior is the same.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.arrays import Array, quiet
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.bayes import Hyperparameters, gamma_posterior
from lifecap.estimation.chains import effective_size, normal_scores, r_hat
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.importance import LARGE_SAMPLE, is_large
from lifecap.estimation.likelihood import LogLikelihood
from lifecap.estimation.priors import GammaPrior
from lifecap.estimation.stress_strength import log_odds_of_draws
from lifecap.families.distribution import Distribution
from lifecap.methods.bayes import Posterior, posterior_parameters
from lifecap.methods.entropy_loss import check_gelf
from lifecap.methods.method import Method
from lifecap.methods.papers.gibbs import BEST_STEP
from lifecap.methods.papers.strength import equally_weighted
from lifecap.models.model import Model
from lifecap.notices import Notice, notice
from lifecap.samples.observations import Observations
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.strength import Reliability
from lifecap.targets.target import SHARE

# All chains take their steps at once, so many short ones cost far less than a few long ones.
CHAINS, BURN_IN = 16, 300
_SHORTEST_CHAIN, _PILOT_DRAWS, _TRACE_POINTS = 250, 4096, 500
# Chains start this many posterior deviations apart, so that R-hat can tell if they have not met.
_DISPERSION = 2.0
_GOOD_R_HAT, _BAD_R_HAT, _GOOD_SIZE = 1.02, 1.2, 400


@dataclass(frozen=True)
class Diagnosis:
    """`trace` holds thinned chains of shape (chains, points), seen at the draws `trace_steps`."""

    quantity: str
    r_hat: float
    effective_size: float
    acceptance: float
    trace_steps: Array
    trace: Array


def diagnose(quantity: str, chains: Array, shown: Array | None = None) -> Diagnosis:
    """The diagnostics use ranks, so `shown` may be any increasing function of the chains."""
    steps = np.arange(0, chains.shape[1], -(-chains.shape[1] // _TRACE_POINTS))
    moves = float((np.diff(chains) != 0).mean())
    size = effective_size(normal_scores(chains))
    trace = (chains if shown is None else shown)[:, steps]
    return Diagnosis(quantity, r_hat(chains), size, moves, steps, trace)


@dataclass(frozen=True)
class DeltaChains:
    """The draws after burn-in, each of shape (chains, draws). The last diagnosis is that of δ."""

    strength: Distribution
    stress: Distribution
    log_odds: Array
    diagnoses: tuple[Diagnosis, ...]

    @property
    def error_factor(self) -> float:
        """For errors that take the draws as independent."""
        return float(np.sqrt(self.log_odds.size / self.diagnoses[-1].effective_size))

    @property
    def r_hat(self) -> float:
        return max(diagnosis.r_hat for diagnosis in self.diagnoses)

    @property
    def effective_size(self) -> float:
        return min(diagnosis.effective_size for diagnosis in self.diagnoses)

    @property
    def warnings(self) -> list[Notice]:
        if self.r_hat <= _GOOD_R_HAT and self.effective_size >= _GOOD_SIZE:
            return []
        return [notice("chains_unmixed", r_hat=self.r_hat, effective=self.effective_size)]


def sample_delta(
    data: Sequence[Observations],
    models: Sequence[FamilyModel],
    priors: Sequence[Hyperparameters],
    draws: int,
    rng: np.random.Generator,
) -> DeltaChains:
    """Each sequence is (strength, stress). About `draws` draws are kept, over all chains."""
    if not any(model.size for model in models):
        raise LifecapError("The Gibbs sampler needs a parameter to estimate.")
    length, lives, diagnoses = max(-(-draws // CHAINS), _SHORTEST_CHAIN), [], []
    for role, sample, model, prior in zip(
        ("Strength", "Stress"), data, models, priors, strict=True
    ):
        with checks.naming_errors(role):
            lives.append(_run_chains(sample, model, prior, length, rng))
        values = model.family.values(lives[-1])
        diagnoses += [
            diagnose(f"{role.lower()} {p.name}", np.asarray(values[p.name]))
            for p in model.free
            # A parameter can leave the range of floating point while δ is sound.
            if np.isfinite(values[p.name]).all() and np.ptp(values[p.name]) > 0
        ]
    log_odds = log_odds_of_draws(*lives)
    if not np.ptp(log_odds) > 0:
        raise FitError("The samples lie so far apart that δ is 0 or 1 in every draw.")
    diagnoses.append(diagnose("delta", log_odds, special.expit(log_odds)))
    chains = DeltaChains(lives[0], lives[1], log_odds, tuple(diagnoses))
    if not chains.r_hat < _BAD_R_HAT:
        raise FitError(
            f"The Gibbs chains have not converged (R-hat {chains.r_hat:.2f}). "
            "Ask for more draws, or use the importance sampler."
        )
    return chains


@quiet
def _run_chains(
    data: Observations,
    model: FamilyModel,
    given: Hyperparameters,
    length: int,
    rng: np.random.Generator,
) -> Distribution:
    if is_large(data):
        raise LifecapError(
            f"The Gibbs sampler takes up to {LARGE_SAMPLE:,} distinct failure times. "
            "Use the importance sampler."
        )
    if not model.size:
        return model.distribution(np.empty((0, CHAINS, length)), 0.0)
    centre, mean, directions = _pilot(data, model, given, rng)
    data = data.with_pooled_survivors()
    likelihood, prior = LogLikelihood(data), GammaPrior(model, given)

    def log_posterior(points: Array) -> Array:
        life = model.distribution(points[:, None], centre[:, None])
        return np.fmax((likelihood(life) + prior(data, life, centre))[0], -np.inf)

    state = mean + _DISPERSION * directions @ rng.standard_normal((model.size, CHAINS))
    state = np.where(np.isfinite(log_posterior(state)), state, mean)
    current = log_posterior(state)
    visited = np.empty((BURN_IN + length, *state.shape))
    for place in range(len(visited)):
        for direction in directions.T:
            trial = state + BEST_STEP * direction[:, None] * rng.standard_normal(CHAINS)
            proposed = log_posterior(trial)
            accepted = proposed - current > -rng.standard_exponential(CHAINS)
            state, current = np.where(accepted, trial, state), np.where(accepted, proposed, current)
        visited[place] = state
    return model.distribution(np.moveaxis(visited[BURN_IN:], 0, -1), centre[0])


def _pilot(
    data: Observations, model: FamilyModel, prior: Hyperparameters, rng: np.random.Generator
) -> tuple[Array, Array, Array]:
    """The coordinates' centre, and the posterior's mean and principal axes, one in each column.

    They only tune the chains. The pilot also refuses a posterior that is improper.
    """
    pilot = gamma_posterior(data, model, prior, _PILOT_DRAWS, rng)
    centre = np.broadcast_to(pilot.centre[:, None], pilot.log_weight.shape)
    points = model.coordinates(pilot.life, centre)[:, 0]
    usable = np.isfinite(points).all(axis=0) & (pilot.weight[0] > 0)
    if usable.sum() <= model.size:
        raise FitError("The posterior could not be located. Check that the priors suit the data.")
    points, weight = points[:, usable], pilot.weight[0, usable]
    variances, axes = np.linalg.eigh(np.atleast_2d(np.cov(points, aweights=weight, ddof=0)))
    mean = np.average(points, axis=1, weights=weight, keepdims=True)
    return pilot.centre, mean, axes * np.sqrt(np.abs(variances))


def _by_gibbs(target: Reliability, model: Model, level: float, q: float) -> Estimate:
    """It takes one pair of samples, so it is asked for by an option, and not by name."""
    data, families, priors = zip(*((p.data, p.family, p.prior) for p in model.parts), strict=True)
    chains = sample_delta(data, families, priors, model.draws, model.rng("bayes"))
    log_odds = target.real_of_draws([chains.strength, chains.stress])
    posterior = Posterior(equally_weighted(log_odds.reshape(1, -1)), SHARE)
    weight = np.full(log_odds.shape, 1 / log_odds.size)
    error, warnings = check_gelf(special.log_expit(log_odds), weight, q)
    diagnoses = [*chains.diagnoses[:-1], diagnose("delta", log_odds, special.expit(log_odds))]
    means, deviations = posterior_parameters(model, [chains.strength, chains.stress], weight)
    remarks = Remarks(
        posterior.describe(notice("gelf", q=q), model, "gibbs"),
        [*chains.warnings, *warnings],
        means,
        {"estimate_mc_se": error, "chains": diagnoses, "deviations": deviations},
    )
    found = posterior.estimate(posterior.gelf(q), lambda: remarks)

    def errors(level: float) -> tuple[Array, Array]:
        assert found.errors
        low, high = found.errors(level)
        return chains.error_factor * low, chains.error_factor * high

    return replace(found, errors=errors)


GIBBS = Method("bayes", "Bayes, Gibbs", _by_gibbs, "separate", (-1.0,), takes_priors=True)
