from functools import partial

import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap.estimation.known_shape import exposure
from lifecap.methods.papers import gini, progressive
from lifecap.samples.designs import ProgressiveDesign
from lifecap.simulation.papers.known_shape import KnownShapeStudy
from lifecap.simulation.replication import replicate
from oracles import example

PIGS = example("guinea_pigs", group_size=2)


def test_example_7_1_gives_the_printed_numbers():
    ask = partial(
        lifecap.performance_index, PIGS, "gied", 20, method="published", fixed={"lambda": 55.48}
    )
    ml, bayes = ask(), ask(prior={"shape": (2, 3)})
    assert (ml.estimate, ml.lower_bound) == pytest.approx((0.97914, 0.96957), abs=5e-6)
    assert (bayes.estimate, bayes.lower_bound) == pytest.approx((0.97780, 0.96827), abs=1e-5)


def test_the_published_method_takes_the_gini_root_and_warns():
    with pytest.warns(lifecap.LifecapWarning, match="treats an estimated shape as known"):
        result = lifecap.performance_index(PIGS, "gied", 20, method="published")
    assert result.parameters["lambda"] == pytest.approx(55.4845, abs=5e-5)


def test_the_gini_statistic_equals_its_definition_by_pairs():
    times = np.sort(np.random.default_rng(0).exponential(size=9))
    expected = np.abs(times[:, None] - times).sum() / (2 * 8 * times.sum())
    assert gini.gini_statistic(times, np.ones(9)) == pytest.approx(expected)


@pytest.mark.parametrize("statistic", [0.2, 0.49, 0.7])
def test_the_exact_gini_p_value_matches_the_irwin_hall_distribution(statistic):
    expected = 2 * stats.irwinhall(14).cdf(14 * min(statistic, 1 - statistic))
    assert gini.exact_p_value(statistic, 15) == pytest.approx(expected)


def test_the_test_rejects_exactly_when_the_bound_exceeds_the_target():
    totals = np.geomspace(1, 100, 200)
    rejects = progressive.ml_index(7, totals, 0.4) > progressive.critical_index(7, 0.8, 0.05)
    assert (rejects == (progressive.ml_bound(7, totals, 0.4, 0.05) > 0.8)).all()
    assert 0 < rejects.mean() < 1


def test_simulations_through_the_lifetimes_match_the_closed_forms():
    baseline = lifecap.get_family("gied").distribution({"shape": 1, "lambda": 1})
    limit, beta, prior = float(baseline.cumhaz(1.7)), 0.5, (0.8, 0.5)
    study = KnownShapeStudy(ProgressiveDesign((3, 0, 0, 0, 2), 3), 1, limit, beta)
    tallies = {}
    for experiment in (
        partial(study.coverage, prior=prior, alpha=0.05, batch=100),
        partial(study.risks, betas=[2, beta], prior=prior, target=0.5),
        partial(study.powers, betas=[beta, 0.2], target=0.3, alpha=0.05),
    ):
        tallies |= replicate(experiment, 1, "cell", 0, 200_000)
    risk, _, rejection = progressive.exact_risk(5, beta, limit, prior, 0.5)
    exact = {
        "ml_coverage": 0.95,
        "ml_smse": 0.95 * 0.05 / 100,
        "bayes_coverage": progressive.exact_bayes_coverage(5, beta, prior, 0.05),
        "risk/1": risk,
        "rejection_rate/1": rejection,
        "power/0": progressive.exact_power(5, 1 - beta * limit, 0.3, 0.05),
        "power/1": progressive.exact_power(5, 1 - 0.2 * limit, 0.3, 0.05),
        "risk/0": progressive.exact_risk(5, 2, limit, prior, 0.5)[0],
    }
    for name, value in exact.items():
        assert tallies[name].mean == pytest.approx(value, abs=4 * tallies[name].mc_se), name


@pytest.mark.parametrize("beta", [0.01, 0.4, 50, 3000, 1e12])
def test_the_studys_totals_are_those_of_the_general_family_and_design(beta):
    family, design = lifecap.get_family("gied"), ProgressiveDesign((3, 0, 1, 0, 2), 3)
    life, baseline = (family.distribution({"shape": b, "lambda": 4.9}) for b in (beta, 1))
    expected = exposure(design.simulate(life, 1000, np.random.default_rng(0)), baseline)
    found = KnownShapeStudy(design, 4.9, 0.1, beta).totals(1000, np.random.default_rng(0))
    assert found == pytest.approx(expected, rel=1e-8)
