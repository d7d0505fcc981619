"""Textbook methods on a user's data. For an exponential life, rate × total time is Gamma(m)."""

import json
import pickle

import numpy as np
import pytest
from scipy import special, stats

import lifecap
from lifecap.methods.registry import get_method
from lifecap.simulation.cells import build_scenario
from oracles import example

TIMES = np.array([12.0, 31, 44, 70, 95, 130, 171, 240])
SAMPLE, M, TOTAL, Z = lifecap.CompleteSample(TIMES), len(TIMES), TIMES.sum(), special.ndtri(0.95)
METHODS = ["ml", "ml-log", "bootstrap", "bayes", "linex", "gelf"]


def mean_by(method, **options):
    return lifecap.mean_life(SAMPLE, "exponential", method=method, **options)


def test_walds_bounds_are_the_textbooks():
    plain, log = mean_by("ml"), mean_by("ml-log")
    assert plain.lower_bound == pytest.approx(TOTAL / M * (1 - Z / M**0.5))
    assert log.upper_bound == pytest.approx(TOTAL / M * np.exp(Z / M**0.5))
    assert log.notices[0].code == "large_sample_method"


def test_walds_p_value_is_that_of_the_normal_test():
    found = lifecap.performance_index(SAMPLE, "exponential", 10, target=0.8, method="ml")
    hazard = 10 * M / TOTAL
    assert found.p_value == pytest.approx(stats.norm.sf(0.2, hazard, hazard / M**0.5), rel=1e-5)


def test_the_bootstrap_gives_the_quantiles_of_the_pivot():
    found = mean_by("bootstrap(20000)")
    expected = TOTAL / M * stats.gamma(M).ppf(0.05) / M
    assert found.lower_bound == pytest.approx(expected, abs=4 * found.mc_se)
    assert 0 < found.mc_se < 0.01 * expected


def test_each_bayes_estimate_is_that_of_the_conjugate_posterior():
    prior, shape, rate = {"rate": (3, 200)}, 3 + M, 200 + TOTAL
    assert mean_by("bayes", prior=prior).estimate == pytest.approx(rate / (shape - 1), rel=1e-3)
    assert mean_by("gelf(1)", prior=prior).estimate == pytest.approx(rate / shape, rel=1e-3)
    found = lifecap.performance_index(SAMPLE, "exponential", 10, method="linex(-4)", prior=prior)
    assert found.estimate == pytest.approx(1 - shape * np.log1p(40 / rate) / 4, abs=1e-4)
    assert "posterior probability" in found.headline()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "command",
    [
        "index pumps.csv --limit 500 --target 0.8",
        "index appliances.csv --limit 0.1",
        "life pumps.csv",
        "components pumps.csv guinea_pigs.csv --limit 500 20",
        "stress-strength --strength jute_10mm.csv --stress jute_20mm.csv",
    ],
)
def test_every_method_answers_every_question_near_the_default(cli, command, method):
    default, found = (
        json.loads(cli(f"{command} --family weibull --draws 4096 --json --method {m}").stdout)
        for m in ("default", method)
    )
    low, high = default.get("interval") or (default["lower_bound"], default["upper_bound"])
    # With a = 1 and lives in hours, the LINEX estimate is nearly the least that is credible.
    assert low < found["estimate"] < high or (method, command[:4]) == ("linex", "life")
    assert (found["method"], found["assumes"]) == (method, default["assumes"])


def test_wald_takes_stresses_and_causes():
    test, how = example("insulation", by="temperature"), {"accelerate": "temperature:arrhenius:60"}
    fans = example("fans", mode_column="cause")
    for sample, options in ((test, how), (fans, {})):
        default, wald = (
            lifecap.life_percentile(sample, "weibull", method=method, draws=4096, **options)
            for method in ("default", "ml-log")
        )
        assert wald.estimate == pytest.approx(default.estimate, rel=1e-6)
        assert default.lower_bound < wald.lower_bound < wald.estimate
        with pytest.raises(lifecap.LifecapError, match="bootstrap method takes no"):
            lifecap.life_percentile(sample, "weibull", method="bootstrap", **options)


def test_a_test_that_cannot_be_repeated_is_not_bootstrapped():
    with pytest.raises(lifecap.LifecapError, match="late entry"):
        lifecap.life_percentile(example("meters"), "weibull", method="bootstrap")


def test_a_simulated_bayes_interval_is_the_one_that_users_get():
    lives = [{"family": "exponential", "parameters": {"rate": rate}} for rate in (1, 9)]
    scenario = build_scenario("strength", [[life, {"scheme": "0*4"}] for life in lives], {})
    samples = scenario.draw(2, np.random.default_rng(0))
    model = scenario.model(samples, 2**15, lambda purpose: np.random.default_rng(0))
    low, high = get_method("bayes")(scenario.main, model, 0.95).ends(0.95)
    own = (lifecap.CompleteSample(np.exp(data.log_time[0])) for data in samples)
    told = lifecap.stress_strength(*own, "exponential", method="bayes")
    assert (low[0], high[0]) == pytest.approx(told.interval, abs=0.004)


def test_a_result_survives_pickling_with_its_warnings_as_codes():
    result = lifecap.life_percentile(lifecap.CompleteSample([1, 2, 4]), "weibull", draws=1000)
    assert str(pickle.loads(pickle.dumps(result))) == str(result)
    codes = {each["code"]: each["values"] for each in result.to_dict()["notices"]}
    assert codes["few_failures"] == {"failures": 3, "least": 5}
