"""Random samples of a few units, which reach the corners that good data never do."""

import numpy as np

import lifecap


def tiny_sample(rng):
    size = rng.integers(1, 6)
    times = np.sort(rng.choice([0.5, 1, 1.001, 2, 7, 300], size, False)) * 10.0 ** rng.integers(
        -3, 4
    )
    counts = rng.choice([0, 1, 1, 2, 1000], (2, size))
    counts[0, 0] += 1
    return [
        lifecap.RightCensoredSample(times, rng.integers(0, 2, size), counts[0]),
        lifecap.ProgressiveSample(times, counts[1], 2),
        lifecap.InspectionSample(times, *counts[rng.permutation(2)]),
    ][rng.integers(3)]
