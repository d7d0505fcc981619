"""Measures the diff: real bugs planted in the papers' simulations, and seeds without any.

LIFECAP_TEST_PLANTED=1 pytest -n0 -s tests/workflow/test_planted_bugs.py prints what was found.
"""

import os
from dataclasses import replace
from itertools import combinations

import pytest

from checkout import Checkout, load_config
from lifecap.tracking.diff import compare_folders
from lifecap.tracking.folders import open_folder
from oracles import ROOT
from scripts.startup.parts import load_layouts

pytestmark = [
    pytest.mark.workflow,
    pytest.mark.xdist_group("planted bugs"),
    pytest.mark.skipif(not os.getenv("LIFECAP_TEST_PLANTED"), reason="set LIFECAP_TEST_PLANTED=1"),
]
SEEDS = range(1, 11)
TABLES = ["gied_coverage", "gied_risk", "gied_power", "stress_strength_simulation"]
GIED, STRENGTH = "methods/papers/progressive.py", "simulation/papers/strength.py"
_BOUND, _TEST = "limit * chi2_quantile(1 - alpha, 2 * failures", ") / chi2_quantile(1 - alpha"
_MSE, _LEVEL = "= (estimate - delta) ** 2", "stress[1], self.level"
# The file, the right and the wrong code, and whether the bug is large enough for a new seed.
BUGS = {
    "one degree of freedom too few": (GIED, _BOUND, f"{_BOUND} - 1", True),
    "a tenth of one too few": (GIED, _BOUND, f"{_BOUND} - 0.1", True),
    "a test at 5.5% for 5%": (GIED, _TEST, f"{_TEST} * 1.1", True),
    "a test at 5.05% for 5%": (GIED, _TEST, f"{_TEST} * 1.01", False),
    "a Bayes threshold of 0.51": (GIED, "chi2_quantile(0.5,", "chi2_quantile(0.51,", False),
    "the MSE doubled": (STRENGTH, _MSE, f"{_MSE} * 2", True),
    "the MSE up by a fifth": (STRENGTH, _MSE, f"{_MSE} * 1.2", True),
    "a 94% interval for 95%": (STRENGTH, _LEVEL, f"{_LEVEL} - 0.01", True),
}


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """Every scheme of the default config, but the first table of each kind and fewer repeats."""
    gied, schemes = load_config()["gied"], load_config()["strength"]["simulation"]["schemes"]
    for kind in ("coverage", "risk", "power"):
        gied[kind]["tables"][1:] = []
    simulation = {"schemes": schemes, "replications": 200}
    config = {"gied": gied, "strength": {"simulation": simulation}}
    return Checkout(tmp_path_factory.mktemp("checkout"), config)


def build(checkout, seed):
    targets = [f"results/{seed}/tables/{name}.csv" for name in TABLES]
    checkout.snakemake(*targets, config={"seed": seed, "results_dir": f"results/{seed}"})
    manifest = {"format_version": 2, "seed": seed, "tables": load_layouts(ROOT)}
    manifest |= {"config": {}, "code": {}, "inputs": {}}
    return replace(open_folder(str(checkout.root / f"results/{seed}")), manifest=manifest)


@pytest.fixture(scope="module")
def correct(checkout):
    return [build(checkout, seed) for seed in SEEDS]


def test_no_pair_of_seeds_raises_an_alarm(correct):
    found = [compare_folders(*pair) for pair in combinations(correct, 2)]
    print(f"\n{sum(d.has_real_change for d in found)} alarms in {len(found)} pairs of seeds")
    assert [d.to_text(3) for d in found if d.has_real_change] == []


@pytest.mark.parametrize("bug", BUGS)
def test_a_planted_bug_is_found(checkout, correct, bug):
    name, right, wrong, shows_behind_a_new_seed = BUGS[bug]
    with checkout.edited(f"src/lifecap/{name}", right, wrong):
        planted = build(checkout, SEEDS[0])
    same, *others = (compare_folders(folder, planted) for folder in correct)
    by_cell = sum(bool(found.totals["changed"]) for found in others)
    at_all = sum(found.has_real_change for found in others)
    print(f"\n{bug}: found behind {at_all} of {len(others)} other seeds, {by_cell} by single cells")
    assert same.has_real_change
    assert at_all == len(others) or not shows_behind_a_new_seed
