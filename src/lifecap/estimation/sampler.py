"""Adaptive importance sampling of a batch of densities in a few parameters, on a shifted lattice.

It knows nothing of lifetimes. Points have the shape (size, samples, draws).
"""

import math
from functools import lru_cache

import numpy as np

from lifecap.arrays import EVERY_ROW, Array, Rows, quiet
from lifecap.estimation.matrices import cholesky
from lifecap.estimation.newton import LogDensity
from lifecap.estimation.weighted import effective_draws, normalise

# Tukey's lambda distribution with this shape has tails like Student's t with 5 degrees of freedom
# and a quantile function in closed form.
_TUKEY_SHAPE = -0.2
_TUKEY_SCALE = 0.52
_GOLDEN_RATIO = (5**0.5 - 1) / 2
# Quantiles are read from a table with at least this many entries, which reaches 18 deviations.
_QUANTILES = 16_384
_SEARCH_ELEMENTS = 500_000


def heavy_tailed_points(
    samples: int, size: int, draws: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Standardised points of shape (samples, size, draws), and −ln of their density."""
    refinement = -(-_QUANTILES // draws)
    quantiles, log_spacing = _tukey_table(draws * refinement)
    # Each sample has its own shift, so that integration errors average out over a study.
    shifts = rng.integers(draws * refinement, size=(samples, size, 1))
    places = _lattice(draws, max(size, 2))[:size] * refinement + shifts
    return quantiles.take(places), log_spacing.take(places).sum(axis=1)


@lru_cache(maxsize=8)
def pairing(draws: int) -> Array:
    """The permutation that joins two samples' lattices into an even one in four dimensions."""
    return _even_permutation(_lattice(draws, 2), _lattice(draws, 2))


def _even_permutation(lattice: Array, other: Array) -> Array:
    """The order of the points of `other` in which they best extend those of `lattice`."""
    draws = lattice.shape[1]
    place = np.arange(draws)
    share = place / draws
    # A lattice's worst error for smooth integrands is a mean of products of this polynomial.
    polynomial = 1 + 6 * (share * share - share + 1 / 6)
    first, second = polynomial[lattice].prod(axis=0), polynomial[other].prod(axis=0)
    tries = range(1, max(8, _SEARCH_ELEMENTS // draws))
    multipliers = {_coprime(round(draws * (k * 2**0.5 % 1)), draws) for k in tries}

    def error(multiplier: int) -> tuple[float, int]:
        # Mirror images tie, and rounding keeps the choice among them the same on any processor.
        return round(float(first @ second[place * multiplier % draws]) / draws, 9), multiplier

    return place * min(multipliers, key=error) % draws


@lru_cache(maxsize=32)
def _lattice(draws: int, size: int) -> Array:
    """Whole numbers of shape (size, draws), built one dimension at a time from the plane up."""
    if size > 2:
        lower = _lattice(draws, size - 1)
        return np.vstack([lower, _even_permutation(lower, lower[:1])])
    near = round(draws * _GOLDEN_RATIO)
    steps = sorted({_coprime(near + offset, draws) for offset in range(-20, 21)})
    step = min(steps, key=lambda candidate: _sum_of_quotients(candidate, draws))
    return np.arange(draws) * np.array([[1], [step]]) % draws


def _sum_of_quotients(numerator: int, denominator: int) -> int:
    """Small terms in the continued fraction of step/draws make an even lattice in the plane."""
    if not numerator:
        return 0
    quotient, remainder = divmod(denominator, numerator)
    return quotient + _sum_of_quotients(remainder, numerator)


def _coprime(near: int, modulus: int) -> int:
    return next(n for n in range(max(near, 1), 2 * modulus + 22) if math.gcd(n, modulus) == 1)


@lru_cache(maxsize=8)
def _tukey_table(length: int) -> tuple[Array, Array]:
    """Twice over, so that a shifted place needs no wrapping."""
    uniform = (np.arange(length) + 0.5) / length
    left = uniform**_TUKEY_SHAPE
    quantiles = (left - left[::-1]) * (_TUKEY_SCALE / _TUKEY_SHAPE)
    spacing = left / uniform
    return np.tile(quantiles, 2), np.tile(np.log(spacing + spacing[::-1]), 2)


_GOOD_EFFICIENCY = 0.45
_MAX_ADAPTATIONS = 5


@quiet
def importance_sample(
    log_density: LogDensity, peak: Array, covariance: Array, draws: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Points and their log-weights, starting from a normal approximation.

    `peak` has the shape (size, samples). A sample whose weights are uneven is drawn again from
    the mean and covariance that they give.
    """
    size, samples = peak.shape
    mean, covariance = peak.T.copy(), covariance.copy()

    def propose(rows: Rows) -> tuple[Array, Array]:
        factor = cholesky(covariance[rows])
        standard, log_weight = heavy_tailed_points(len(factor), size, draws, rng)
        points = factor @ standard
        points += mean[rows, :, None]
        log_weight += log_density(rows, points.swapaxes(0, 1))
        return points, np.where(log_weight < np.inf, log_weight, -np.inf)

    points, log_weight = propose(EVERY_ROW)
    rows = np.arange(samples)
    # Even a perfect start loses some efficiency with each further parameter.
    enough = _GOOD_EFFICIENCY * draws * 0.85 ** max(size - 2, 0)
    for _ in range(_MAX_ADAPTATIONS):
        weight = normalise(log_weight[rows] if len(rows) < samples else log_weight)
        effective = effective_draws(weight)
        if not (poor := effective < enough).any():
            break
        rows, weight, effective = rows[poor], weight[poor, None, :], effective[poor, None, None]
        mean[rows] = np.vecdot(weight, points[rows])
        deviation = points[rows] - mean[rows, :, None]
        # A few heavy draws say little about the spread, so the old one keeps a share.
        kept = 10 / (10 + effective)
        covariance[rows] = (
            kept * covariance[rows] + (1 - kept) * (weight * deviation) @ deviation.mT
        )
        points[rows], log_weight[rows] = propose(rows)
    return points.swapaxes(0, 1), log_weight


def normal_sample(peak: Array, covariance: Array, draws: int, rng: np.random.Generator) -> Array:
    """Points of equal weight from the normal approximation itself."""
    normal = rng.standard_normal((len(covariance), len(peak), draws))
    return (peak.T[:, :, None] + cholesky(covariance) @ normal).swapaxes(0, 1)
