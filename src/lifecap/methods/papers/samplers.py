"""Krishna, Dube and Garg's posteriors of δ under several priors, for a batch of samples."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from lifecap.arrays import CACHE_ELEMENTS, Array, Values, blocks, quiet
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.importance import Draws, recentred
from lifecap.estimation.maximum import Maxima
from lifecap.estimation.stress_strength import PairedDraws, log_odds_of_draws
from lifecap.estimation.weighted import Weighted
from lifecap.families.inverse_weibull import FAMILY
from lifecap.methods.papers import gibbs
from lifecap.methods.papers.quick_posterior import QuickPosterior
from lifecap.methods.papers.strength import equally_weighted
from lifecap.samples.observations import Observations

MODEL = FamilyModel(FAMILY)
Hyperparameters = Mapping[str, tuple[float, float]]
FittedSample = tuple[Observations, Maxima]

_CHAIN_ELEMENTS = 10_000_000


@dataclass(frozen=True)
class Sampler:
    """`kind` is "importance" or the paper's "gibbs", which discards `burn_in` of its draws."""

    kind: str
    draws: int
    burn_in: int = 0


def posteriors(
    strength: FittedSample,
    stress: FittedSample,
    priors: Sequence[tuple[Hyperparameters, Hyperparameters]],
    sampler: Sampler,
    rng: np.random.Generator,
) -> Iterator[tuple[slice, int, Weighted]]:
    """The log-odds of δ under each prior, a few samples at a time: (rows, prior, posterior)."""
    if sampler.kind == "gibbs":
        yield from _by_chains(strength, stress, priors, sampler, rng)
        return

    # One set of draws, and so one pass over the likelihood, serves every prior.
    quick = [QuickPosterior(data, recentred(data, maxima)) for data, maxima in (strength, stress)]
    for rows in blocks(len(strength[0]), sampler.draws):
        draws = [posterior.draw(rows, sampler.draws, rng) for posterior in quick]
        paired = PairedDraws(draws[0], draws[1])
        for place, pair in enumerate(priors):
            log_weights = (
                drawn.log_weight + _log_prior(drawn, prior)
                for drawn, prior in zip(draws, pair, strict=True)
            )
            yield rows, place, paired.weigh(*log_weights)


@quiet
def _log_prior(drawn: Draws, prior: Hyperparameters) -> Values:
    """The gamma priors' density relative to Prior0."""
    if not prior:
        return 0.0
    (a, b), (c, d) = _as_array(prior)
    shape, log_lambda = drawn.life.slope, drawn.life.slope * drawn.life.location
    return a * np.log(shape) - b * shape + c * log_lambda - (d * np.exp(log_lambda) if d else 0)


def _by_chains(
    strength: FittedSample,
    stress: FittedSample,
    priors: Sequence[tuple[Hyperparameters, Hyperparameters]],
    sampler: Sampler,
    rng: np.random.Generator,
) -> Iterator[tuple[slice, int, Weighted]]:
    for rows in blocks(len(strength[0]), sampler.draws, _CHAIN_ELEMENTS):
        for place, pair in enumerate(priors):
            chains = [
                gibbs.run_chains(
                    data[rows], maxima[rows], _as_array(prior), sampler.draws, rng, None, np.float32
                )[:, :, 0, sampler.burn_in :]
                for (data, maxima), prior in zip((strength, stress), pair, strict=True)
            ]
            for few in blocks(rows.stop - rows.start, sampler.draws, 4 * CACHE_ELEMENTS):
                lives = (gibbs.as_distribution(*c[:, few].astype(float, "C")) for c in chains)
                own = slice(rows.start + few.start, rows.start + few.stop)
                yield own, place, equally_weighted(log_odds_of_draws(*lives))


def _as_array(prior: Hyperparameters) -> Array:
    return np.array([prior.get(name, (0.0, 0.0)) for name in FAMILY.parameter_names], dtype=float)
