import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap.estimation.family_model import FamilyModel
from lifecap.samples.designs import ProgressiveDesign
from lifecap.samples.schemes import parse_scheme
from lifecap.simulation.calibration import Calibration
from lifecap.simulation.replication import Tally, replicate, stream
from lifecap.simulation.trials import LifeTest
from oracles import is_within_noise, typical_life

STUDY = Calibration(level=0.95, power_ratio=3, draws=256)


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
    family, design = lifecap.get_family("gied"), parse_scheme("3,0,1,1,0*4,1,2,3*3,2*2")
    life = family.distribution({"shape": 0.3236, "lambda": 55.48})
    test = LifeTest(ProgressiveDesign(design, 2), life, FamilyModel(family))
    measures = STUDY.index(3000, np.random.default_rng(0), test, [20])
    assert is_within_noise(measures["0/published/coverage"].mean(), 0.69, 3000)
    assert is_within_noise(measures["0/default/coverage"].mean(), 0.95, 3000)
    assert (measures["0/default/size"] == 1 - measures["0/default/coverage"]).all()


def test_the_default_interval_for_delta_covers_where_the_delta_method_does_not():
    tests = [
        LifeTest(
            ProgressiveDesign((0,) * 5 + (8,)), typical_life(n), FamilyModel(lifecap.get_family(n))
        )
        for n in ("weibull", "loglogistic")
    ]
    measures = STUDY.strength(3000, np.random.default_rng(0), tests)
    assert is_within_noise(measures["0/default/coverage"].mean(), 0.95, 3000)
    assert measures["0/published/coverage"].mean() < 0.9
