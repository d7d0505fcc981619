"""Diagnostics of Markov chains, given as arrays of shape (chains, draws)."""

import numpy as np
from scipy import special

from lifecap.arrays import Array


def autocovariance(chains: Array) -> Array:
    length = chains.shape[-1]
    spectrum = np.fft.rfft(chains - chains.mean(axis=-1, keepdims=True), 2 * length)
    return np.fft.irfft(spectrum * spectrum.conj())[..., :length] / length


def effective_size(chains: Array) -> float:
    """The effective sample size of the mean, by Geyer's initial monotone sequence."""
    halves = _split(chains)
    within, pooled = _variances(halves)
    correlation = 1 - (within - autocovariance(halves).mean(axis=0)) / pooled
    pairs = correlation[: len(correlation) // 2 * 2].reshape(-1, 2).sum(axis=1)
    pairs = np.minimum.accumulate(pairs).clip(0)
    return float(halves.size / max(2 * pairs.sum() - 1, 1 / np.log10(halves.size)))


def r_hat(chains: Array) -> float:
    """The rank-normalised split R-hat: the larger of those for location and for spread."""
    ratios = []
    for values in (chains, np.abs(chains - np.median(chains))):
        within, pooled = _variances(_split(normal_scores(values)))
        ratios.append(pooled / within)
    return float(np.sqrt(max(ratios)))


def normal_scores(chains: Array) -> Array:
    """Normal quantiles of the ranks, which tame heavy tails. Ties share their mean rank."""
    _, place, ties = np.unique(chains, return_inverse=True, return_counts=True)
    ranks = np.cumsum(ties) - (ties - 1) / 2
    return special.ndtri((ranks - 3 / 8) / (chains.size + 1 / 4))[place].reshape(chains.shape)


def _split(chains: Array) -> Array:
    half = chains.shape[1] // 2
    return np.vstack([chains[:, :half], chains[:, -half:]])


def _variances(chains: Array) -> tuple[float, float]:
    within = chains.var(axis=1, ddof=1).mean()
    return within, within * (1 - 1 / chains.shape[1]) + chains.mean(axis=1).var(ddof=1)
