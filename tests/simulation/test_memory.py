"""A batch's draws are freed when it ends. In a cycle of references they pile up to gigabytes."""

import gc

import numpy as np
import pytest

from lifecap.simulation.cells import build_scenario
from lifecap.simulation.study import Study

WEIBULL = {"family": "weibull", "parameters": {"shape": 2, "scale": 100}}
DEFAULTS = ["default", "unnamed", "plausible"]
VOLTS = {"accelerate": "volts:power:10", "levels": [10, 12], "slopes": 2}


@pytest.mark.parametrize(
    ("question", "lives", "own", "methods"),
    [
        ("index", 1, {"limit": 30}, [*DEFAULTS, "ml", "mps", "bootstrap(50)", "bayes", "lindley"]),
        ("life", 1, {"age": 20, "mean": True}, DEFAULTS),
        ("forecast", 1, {"horizon": 20}, ["default", "plug-in"]),
        ("components", 2, {"limit": 30}, [*DEFAULTS, "ml"]),
        ("modes", 2, {}, [*DEFAULTS, "ml"]),
        ("stress-strength", 2, {}, [*DEFAULTS, "ml", "bayes"]),
        ("stress-strength", 2, {"shared": ["shape"]}, ["default", "ml", "bayes"]),
        ("lots", 2, {}, ["default", "unnamed", "ml-log"]),
        ("accelerated", 2, VOLTS, ["default", "unnamed", "ml-log"]),
    ],
)
def test_a_batch_leaves_nothing_for_the_garbage_collector(question, lives, own, methods):
    tests = [[WEIBULL, {"units": 30, "end": 90}]] * lives
    study = Study(build_scenario(question, tests, own), methods, draws=128)
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        study(3, np.random.default_rng(0))
        gc.collect()
        left = {type(each) for each in gc.garbage}
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
    assert not {kind for kind in left if kind.__module__.startswith("lifecap")}
