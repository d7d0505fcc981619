"""The benchmark compares like with like. Its timings are not tested."""

import numpy as np
import pytest

import lifecap
from scripts.benchmark import plain_loop
from scripts.benchmark.measurement import Measurement


def test_the_plain_loop_computes_the_same_posterior_as_the_library():
    rng, removed = np.random.default_rng(0), np.ones(15)
    samples = [plain_loop.draw_sample(truth, removed, 3, rng) for truth in ([3, 1], [2, 2])]
    priors = np.array([[[6, 2], [2, 2]], [[4, 2], [4, 2]]])
    theirs = plain_loop.posterior_mean(samples, 3 * (removed + 1) - 1, priors, 6000, 500, rng)
    strength, stress = (dict(zip(("shape", "lambda"), p.tolist(), strict=True)) for p in priors)
    ours = lifecap.stress_strength(
        *(lifecap.ProgressiveSample(times, removed, 3) for times in samples),
        "inverse_weibull",
        method="bayes",
        strength_prior=strength,
        stress_prior=stress,
    )
    assert theirs == pytest.approx(ours.estimate, abs=0.01)


@pytest.mark.parametrize(
    ("row", "outcome"),
    [
        (Measurement("run", 100, 90), "90 s: missed"),
        (Measurement("fit", 1, 30, "peer", 40), "30×: met"),
        (Measurement("fit", 1, 30, "peer", 20), "30×: missed"),
        (Measurement("fit", 1, 30, "peer"), "peer not installed"),
    ],
)
def test_a_target_is_judged_by_the_measurement(row, outcome):
    assert row.outcome == outcome
