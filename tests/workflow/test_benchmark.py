"""The benchmark compares like with like. Its timings are not tested."""

import numpy as np
import pytest

import lifecap
from scripts.benchmark import plain_loop
from scripts.benchmark.main import table_row
from scripts.benchmark.measurement import Measurement, in_turns
from scripts.benchmark.runs import job_costs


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


def test_a_row_gives_the_gain_or_says_that_the_peer_is_missing():
    assert table_row(Measurement("fit", 0.002, "R", 0.005)) == "| fit | 2 ms | R, 5 ms | 2.50× |  |"
    assert "R is not at hand" in table_row(Measurement("fit", 0.002, "R"))


def test_turns_alternate_and_give_the_range_of_the_gain():
    seconds = iter([1, 2, 3, 12]).__next__
    assert table_row(in_turns("fit", seconds, "R", seconds, 2)) == (
        "| fit | 2 s | R, 7 s | 3.50× (2.00–4.00) |  |"
    )
    assert in_turns("fit", lambda: 1, "R", lambda: None) == Measurement("fit", 1, "R")


def test_a_rule_without_jobs_is_an_error(tmp_path):
    (tmp_path / "logs/here").mkdir(parents=True)
    (tmp_path / "logs/here/0-10.log").write_text('{"cpu_seconds": 2}')
    assert job_costs(tmp_path, ["here"]) == [{"cpu_seconds": 2}]
    with pytest.raises(lifecap.LifecapError, match="no job of the rule gone"):
        job_costs(tmp_path, ["here", "gone"])
