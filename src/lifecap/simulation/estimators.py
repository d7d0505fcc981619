"""The textbook methods, for any function of the fitted distributions: Wald, bootstrap and Bayes."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from lifecap.arrays import Array, blocks, quiet
from lifecap.errors import FitError
from lifecap.estimation.bayes import gamma_posterior, is_improper
from lifecap.estimation.importance import Draws, recentred, sample_posterior
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.estimation.priors import GammaPrior
from lifecap.estimation.weighted import Weighted, effective_draws, search_rows
from lifecap.families.distribution import Distribution
from lifecap.simulation.answers import Answers, Batch, Bounds, Scale
from lifecap.simulation.trials import LifeTest

# The value of each case, from one array of distributions for each life test.
Function = Callable[[Sequence[Distribution]], Mapping[str, Array]]

_RESAMPLES_AT_A_TIME = 4000
# A posterior that rests on a smaller share of its draws is sampled again, around its own peak.
_LEAST_EFFICIENCY = 0.1
# The entropy loss is for positive quantities. So little of a posterior may lie outside.
_NEGLIGIBLE = 1e-3


def fit_all(tests: Sequence[LifeTest], batch: Batch) -> tuple[list[Maxima], Array]:
    """The fits of the replications in which every sample has one, and which those are."""

    def fit() -> tuple[list[Maxima], Array]:
        fits = [maximise(data, t.model) for data, t in zip(batch.samples, tests, strict=True)]
        fitted = np.all([each.converged for each in fits], axis=0)
        return [each[fitted] for each in fits], fitted

    return batch.shared("fits", fit)


def normal_bounds(centre: Array, error: Array) -> Bounds:
    return Bounds(
        centre,
        lambda level: centre - special.ndtri(level) * error,
        lambda level: centre + special.ndtri(level) * error,
    )


@quiet
def wald(
    tests: Sequence[LifeTest], batch: Batch, function: Function, scales: Mapping[str, Scale]
) -> Answers:
    """The delta method with the observed information, on the given scale for each case."""
    fits, fitted = fit_all(tests, batch)
    if not fitted.any():
        return Answers(fitted)
    lives = [fit.distribution[:, None] for fit in fits]
    moved = [function([*lives[:i], fit.stencil(), *lives[i + 1 :]]) for i, fit in enumerate(fits)]
    cases = {}
    for case, estimate in function(lives).items():
        scale = scales[case]
        variance = sum(
            # A value may not depend on this sample, and then does not vary along the stencil.
            fit.variance_of(scale.to_real(values[case]) + np.zeros(fit.stencil().shape))
            for fit, values in zip(fits, moved, strict=True)
        )
        normal = normal_bounds(scale.to_real(estimate[:, 0]), np.sqrt(variance))
        cases[case] = replace(normal.mapped(scale.from_real), estimate=estimate[:, 0])
    return Answers(fitted, cases)


@quiet
def bootstrap(tests: Sequence[LifeTest], batch: Batch, function: Function, count: int) -> Answers:
    """Percentiles of the ML estimate when the same test is run `count` times on the fitted life.

    Repeats without an estimate are left out. If they are the majority, the replication fails.
    """
    fits, fitted = fit_all(tests, batch)
    if not fitted.any():
        return Answers(fitted)
    rng, estimates = batch.rng("bootstrap"), function([fit.distribution for fit in fits])
    source = np.repeat(np.arange(fitted.sum()), count)
    repeats = {case: np.full(len(source), np.nan) for case in estimates}
    for block in blocks(len(source), 1, _RESAMPLES_AT_A_TIME):
        rows = source[block]
        samples = [
            test.design.simulate(fit[rows].distribution[:, None], len(rows), rng)
            for test, fit in zip(tests, fits, strict=True)
        ]
        refits, found = fit_all(tests, Batch(samples, batch.draws, batch.seed))
        if found.any():
            for case, values in function([refit.distribution for refit in refits]).items():
                repeats[case][block][found] = values
    cases = {}
    for case, flat in repeats.items():
        values = flat.reshape(-1, count)
        found = ~np.isnan(values)
        spread = Weighted.sort(values, found / np.maximum(found.sum(axis=1, keepdims=True), 1))
        cases[case] = Bounds.of(np.where(found.mean(axis=1) > 0.5, estimates[case], np.nan), spread)
    return Answers(fitted, cases)


def bayes(
    tests: Sequence[LifeTest],
    batch: Batch,
    function: Function,
    estimator: Callable[[Weighted], Array],
) -> Answers:
    """An estimate and equal-tailed credible bounds under each test's gamma priors."""
    posteriors, answered = batch.shared("posteriors", lambda: _posteriors(tests, batch, function))
    return Answers(answered, {case: Bounds.of(estimator(p), p) for case, p in posteriors.items()})


def posterior_mean(posterior: Weighted) -> Array:
    return posterior.power_mean(1)


@quiet
def linex_estimate(posterior: Weighted, a: float) -> Array:
    """−ln E[exp(−a·value)]/a. With a above 0, too high an estimate costs more than too low."""
    terms = np.where(posterior.weight > 0, np.log(posterior.weight) - a * posterior.values, -np.inf)
    return -special.logsumexp(terms, axis=1) / a


@quiet
def entropy_estimate(posterior: Weighted, q: float) -> Array:
    """E[value^−q]^(−1/q), or NaN if the posterior is not all but wholly above 0."""
    weight = posterior.weight * (posterior.values > 0)
    inside = weight.sum(axis=1)
    estimate = Weighted(posterior.values, weight / inside[:, None]).power_mean(-q)
    return np.where(inside > 1 - _NEGLIGIBLE, estimate, np.nan)


@quiet
def _posteriors(
    tests: Sequence[LifeTest], batch: Batch, function: Function
) -> tuple[dict[str, Weighted], Array]:
    rng, (fits, fitted) = batch.rng("bayes"), fit_all(tests, batch)
    values: dict[str, Array] = {}
    weight, answered = np.zeros((len(batch), batch.draws)), np.zeros(len(batch), dtype=bool)

    def keep(rows: Array | slice, each: Sequence[Draws]) -> None:
        lives, weight[rows] = _jointly(each, rng)
        for case, drawn in function(lives).items():
            values.setdefault(case, np.zeros(weight.shape))[rows] = drawn
        least = np.min([effective_draws(drawn.weight) for drawn in each], axis=0)
        answered[rows] = least >= _LEAST_EFFICIENCY * batch.draws

    if fitted.any():
        each, proper = [], np.ones(fitted.sum(), dtype=bool)
        for test, data, fit in zip(tests, batch.samples, fits, strict=True):
            start, prior = recentred(data[fitted], fit), GammaPrior(test.model, test.prior)
            each.append(sample_posterior(data[fitted], start, prior, batch.draws, rng))
            proper &= ~is_improper(data[fitted], fit, prior)
        keep(fitted, each)
        answered[fitted] &= proper
    # The rest, without an estimate or with a prior far from it, take the slower route one by one.
    for row in (slice(place, place + 1) for place in np.flatnonzero(~answered)):
        with contextlib.suppress(FitError):
            pairs = zip(batch.samples, tests, strict=True)
            keep(
                row, [gamma_posterior(d[row], t.model, t.prior, batch.draws, rng) for d, t in pairs]
            )
    if not answered.any():
        return {}, answered
    return {c: Weighted.sort(v[answered], weight[answered]) for c, v in values.items()}, answered


def _jointly(each: Sequence[Draws], rng: np.random.Generator) -> tuple[list[Distribution], Array]:
    """Several samples' draws are made equal in weight first, as products of weights degenerate."""
    weight = each[0].weight
    if len(each) == 1:
        return [each[0].life], weight
    rows, count = np.arange(len(weight))[:, None], weight.shape[1]
    lives = []
    for drawn in each:
        even = (rng.permutation(count) + rng.random(rows.shape)) / count
        lives.append(drawn.life[rows, search_rows(np.cumsum(drawn.weight, axis=1), even)])
    return lives, np.full(weight.shape, 1 / count)
