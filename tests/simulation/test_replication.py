import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap.simulation.calibration import calibration_measures
from lifecap.simulation.cells import build_scenario
from lifecap.simulation.replication import Tally, replicate, stream
from lifecap.simulation.study import Study
from oracles import is_within_noise


def calibrated(question, tests, **options):
    study = Study(build_scenario(question, tests, options), ["default", "published"], draws=256)
    return calibration_measures(study, 3000, np.random.default_rng(0))


def uniform(size, rng):
    return {"x": rng.random(size)}


def test_a_tally_matches_scipy_and_counts_failures():
    values = np.random.default_rng(0).normal(size=50)
    tally = Tally().add(values[:20]) + Tally().add(np.r_[values[20:], np.nan])
    assert (tally.mean, tally.mc_se) == pytest.approx((values.mean(), stats.sem(values)))
    assert (tally.count, tally.failed) == (50, 1)


def test_chunks_add_up_to_the_whole():
    whole, first, rest = (
        replicate(uniform, 1, "cell", *span)["x"] for span in ((0, 3500), (0, 1000), (1000, 3500))
    )
    assert (first + rest).count == 3500
    assert (first + rest).mean == pytest.approx(whole.mean, rel=1e-14)


def test_a_stream_depends_on_the_seed_the_cell_and_the_block_alone():
    assert stream(1, {"m": 3, "k": 2}).random() == stream(1, {"k": 2.0, "m": 3}).random()
    arguments = [(1, "a", 0), (2, "a", 0), (1, "b", 0), (1, "a", 1)]
    assert len({stream(*each).random() for each in arguments}) == 4


def test_on_example_7_1_the_published_bound_covers_69_percent_and_the_default_95():
    life = {"family": "gied", "parameters": {"shape": 0.3236, "lambda": 55.48}}
    design = {"scheme": "3,0,1,1,0*4,1,2,3*3,2*2", "group_size": 2}
    measures = calibrated("index", [[life, design]], limit=20)
    assert is_within_noise(measures["0/published/coverage"].mean(), 0.69, 3000)
    assert is_within_noise(measures["0/default/coverage"].mean(), 0.95, 3000)


def test_the_size_is_how_often_the_users_test_rejects_the_true_index():
    life, design = {"family": "exponential", "parameters": {"rate": 0.01}}, {"scheme": "0*4,5"}
    tests, rng = [[life, design]], np.random.default_rng(0)
    (drawn,) = build_scenario("index", tests, {"limit": 10}).draw(3000, rng)
    verdicts = [
        lifecap.performance_index(
            lifecap.ProgressiveSample(np.exp(row), [0, 0, 0, 0, 5]),
            "exponential",
            10,
            target=0.9,
            draws=1000,
        ).verdict
        for row in drawn.log_time[:60]
    ]
    size = calibrated("index", tests, limit=10)["0/default/size"][:60]
    assert size.tolist() == [verdict == "met" for verdict in verdicts]
    assert size.any()


def test_the_default_interval_for_delta_covers_where_the_delta_method_does_not():
    lives = [
        {"family": "weibull", "parameters": {"shape": 2, "scale": 100}},
        {"family": "loglogistic", "parameters": {"shape": 3, "scale": 60}},
    ]
    measures = calibrated("strength", [[life, {"scheme": "0*5,8"}] for life in lives])
    assert is_within_noise(measures["0/default/coverage"].mean(), 0.95, 3000)
    assert measures["0/published/coverage"].mean() < 0.9
