"""Simulated files on which an answer could contradict itself or common sense."""

import json
import re

import numpy as np
import pytest
from scipy import optimize, stats

import lifecap
from oracles import DATA, example

FILES = DATA / "incoherent"
PUMPS = example("pumps")


@pytest.fixture
def ask(cli, monkeypatch):
    monkeypatch.chdir(FILES)

    def run(words):
        text = cli(words).stdout
        assert not re.search(r"\de\+|\d(,\d\d\d){3}", text)
        return json.loads(cli(f"{words} --json").stdout), text

    return run


def test_a_longer_limit_is_never_rated_higher_nor_a_longer_life_lower(ask):
    shorter, longer, better = (
        ask(f"index {name}.csv --limit {limit}")[0]["lower_bound"]
        for name, limit in (("jump", 563), ("jump", 565), ("jump_longer", 565))
    )
    assert longer <= min(shorter, better)


def test_a_percentile_before_the_first_failure_says_what_it_assumes(ask):
    answer, text = ask("life b1_collapse.csv --percent 1")
    assert answer["lower_bound"] == pytest.approx(140 * np.log(0.99) * 30 / np.log(0.05))
    assert text.startswith(f"If {answer['assumes']}, with 95%")
    assert ask("life b1_collapse.csv --percent 30")[0]["assumes"] is None


def test_the_verdict_of_the_families_is_that_of_the_row_that_sets_it(ask):
    answer, _ = ask("life cautious.csv --target 24 --family plausible")
    row = next(a for a in answer["alternatives"] if a["families"] == [answer["bound_set_by"]])
    assert (row["lower_bound"], row["verdict"]) == (answer["lower_bound"], answer["verdict"])


@pytest.mark.parametrize(("name", "target"), [("field_normal", 0.85), ("field_bathtub", 0.9)])
def test_beyond_the_data_no_target_is_met(ask, name, target):
    answer, text = ask(f"index {name}.csv --limit 36 --target-yield {target}")
    assert (answer["verdict"], answer["yield_lower_bound"]) == ("not shown", 0)
    assert answer["data_end"] == pytest.approx(24, abs=0.02)
    assert f"end at {answer['data_end']:g}" in text.splitlines()[0]


@pytest.mark.parametrize(("name", "end"), [("early_only", 70_000), ("fleet_upper", 1900)])
def test_a_percentile_that_few_units_reach_is_bounded_near_the_end_of_the_data(ask, name, end):
    answer, text = ask(f"life {name}.csv")
    assert 0.8 * end < answer["lower_bound"] <= end
    assert (answer["estimate"], answer["upper_bound"]) == (None, None)
    assert "the data give none" in text


def test_each_lot_is_answered_as_life_answers_it(ask):
    answer, _ = ask("compare compare_far.csv --by batch")
    groups = lifecap.read_sample(FILES / "compare_far.csv", by="batch").groups
    for lot, sample in zip(answer["lots"], groups.values(), strict=True):
        own = lifecap.life_percentile(sample).to_dict()
        for key in ("estimate", "lower_bound", "upper_bound", "assumes"):
            assert lot[key] == pytest.approx(own[key])


def test_the_rejected_fit_comes_first_and_pooled_columns_share_a_line(ask):
    rejected, pooled = ask("life many_columns.csv")[0]["warnings"]
    assert "rejected" in rejected
    assert all(column in pooled for column in ("site", "case"))


@pytest.mark.parametrize("options", ["--mean", "--family plausible", "--family weibull"])
def test_a_rejected_fit_opens_every_answer_that_rests_on_it(ask, options):
    answer, text = ask(f"life many_columns.csv {options}")
    assert answer["family_in_doubt"]
    assert text.startswith("The data speak against")


@pytest.mark.parametrize("family", ["weibull", None])
def test_a_rejected_fit_opens_a_comparison(family):
    times = lifecap.read_sample(FILES / "many_columns.csv").times
    lots = {"A": lifecap.CompleteSample(times), "B": lifecap.CompleteSample(2 * times)}
    assert lifecap.compare_lots(lots, family, draws=1024).headline().startswith("The data speak")


def test_a_law_with_one_unit_at_each_level_is_tested_by_its_curvature(ask):
    answer, text = ask("life one_per_level.csv --family weibull --accelerate stress:power:300")
    test = answer["acceleration"]["law_test"]
    # survreg's likelihood ratio for a squared term, before the correction for few failures.
    assert stats.chi2.sf(test["statistic"], 1) == pytest.approx(8.5e-5, rel=0.01)
    assert text.startswith("The data speak against the power law")


@pytest.mark.parametrize("seed", range(8))
def test_a_threshold_family_has_the_peak_of_the_profile_likelihood(seed):
    times = (100, 1000)[seed % 2] + 100 * np.random.default_rng(seed).weibull(1.8, 50)

    def profile(onset):
        return -lifecap.fit(lifecap.CompleteSample(times - onset), "weibull").loglik

    peak = optimize.minimize_scalar(profile, bounds=times.min() - np.array([60, 0.05]))
    found = lifecap.fit(lifecap.CompleteSample(times), FILES / "weibull3.py")
    assert found.parameters["onset"] == pytest.approx(peak.x, abs=0.01)


@pytest.mark.parametrize(
    "question",
    [
        lambda family: lifecap.life_percentile(PUMPS, family, draws=2048),
        lambda family: lifecap.mean_life(PUMPS, family, draws=2048),
        lambda family: lifecap.performance_index(PUMPS, family, 300, draws=2048),
    ],
)
def test_several_families_give_the_most_cautious_and_none_gives_the_plausible_beside(question):
    names = ["lognormal", "exponential", "weibull"]
    each, together = [question(name) for name in names], question(names)
    assert together.lower_bound == min(own.lower_bound for own in each)
    assert together.upper_bound == max(own.upper_bound for own in each)
    assert question(None).with_families == question("plausible")


def test_a_repeated_family_is_not_dropped(cli):
    answer = json.loads(cli("life pumps.csv --family exponential --family weibull --json").stdout)
    assert answer["assumes"] == "the life is exponential or Weibull"
    ranking = json.loads(cli("fit pumps.csv --family exponential --family weibull --json").stdout)
    assert [fit["family"] for fit in ranking["fits"]] == ["weibull", "exponential"]


@pytest.mark.parametrize("family", [None, "weibull", "plausible"])
@pytest.mark.parametrize("seed", range(4))
def test_removing_a_cause_never_lowers_a_bound(family, seed):
    rng = np.random.default_rng(seed)
    lives = rng.weibull([[3], [1], [0.7]], (3, 30)) * [[1], [3], [20]]
    causes = lifecap.FailureModeSample(
        lifecap.CompleteSample(lives.min(axis=0)), lives.argmin(axis=0)
    )
    for answer in (
        lifecap.life_percentile(causes, family, draws=1024),
        lifecap.performance_index(causes, family, 0.2, draws=1024),
    ):
        for mode in answer.modes:
            assert min(mode.lower_bound, mode.lower_bound_without) >= answer.lower_bound
    pooled = lifecap.performance_index(causes.pooled, family, 0.2, draws=1024)
    assert (answer.lower_bound == pooled.lower_bound) == (family is None)


def test_bounds_that_the_calibration_finds_too_bold_say_so():
    twice = lifecap.InspectionSample([10, 20], [6, 12], [0, 22])
    assert "upper bound can hold" in str(lifecap.performance_index(twice, "lognormal", 10))
    assert "one-sided" in str(lifecap.stress_strength(PUMPS, PUMPS, "weibull", draws=1024))
    late = lifecap.CompleteSample([5, 6, 7, 8, 9, 11], entry=[3, 4, 4, 2, 5, 3])
    assert "hold less often" in str(lifecap.life_percentile(late, "weibull"))
    assert lifecap.life_percentile(late).lower_bound == 0
