"""The runner against closed forms. For an exponential life, rate × total time is Gamma(m)."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from lifecap import LifecapError
from lifecap.simulation.cells import build_life, build_scenario
from lifecap.simulation.replication import Tally
from lifecap.simulation.study import Study
from oracles import chi_squared_power

M, RATE, LIMIT, PRIOR = 10, 0.01, 10, (3, 200)
H, TOTAL = RATE * LIMIT, stats.gamma(M)
EXPONENTIAL = {"family": "exponential", "parameters": {"rate": RATE}}
WEIBULL = {"family": "weibull", "parameters": {"shape": 2, "scale": 100}}
PLAIN = {"scheme": "0*9,10"}


def run(methods, size, life=EXPONENTIAL, design=PLAIN, question="index", own=None, **options):
    lives = life if isinstance(life, list) else [life]
    own = {"limit": LIMIT} if own is None else own
    asked = build_scenario(question, [[each, design] for each in lives], own)
    return Study(asked, methods, **options)(size, np.random.default_rng(7))


def assert_mean(values, expected):
    tally = Tally().add(values)
    assert tally.failed == 0
    assert abs(tally.mean - expected) <= 4 * tally.mc_se


def test_exponential_ml_and_default_agree_with_their_closed_forms():
    measures, z = run(["ml", "ml-log", "default", "published"], 20_000), special.ndtri(0.95)
    expected = {
        "failures": M,
        "duration": sum(1 / (RATE * running) for running in range(11, 21)),
        "0/ml/bias": -H / (M - 1),
        "0/ml/mse": H**2 * (M + 2) / ((M - 1) * (M - 2)),
        "0/ml/coverage": TOTAL.cdf(M * (1 + z / M**0.5)),
        "0/ml/upper_coverage": TOTAL.sf(M * (1 - z / M**0.5)),
        "0/ml/width": z * H * M**0.5 / (M - 1),
        "0/ml-log/coverage": TOTAL.cdf(M * np.exp(z / M**0.5)),
        "0/default/coverage": 0.95,
        "0/default/upper_coverage": 0.95,
        "0/default/power": chi_squared_power(M, 3),
    }
    for name, value in expected.items():
        assert_mean(measures[name], value)
    assert measures["0/published/lower_bound"] == pytest.approx(measures["0/default/lower_bound"])


def test_two_sides_and_a_target_change_the_coverage_width_and_power():
    measures = run(["default"], 20_000, sides=2, level=0.9, goal=0.8)
    assert_mean(measures["0/default/coverage"], 0.9)
    assert_mean(measures["0/default/width"], H * np.diff(TOTAL.interval(0.9))[0] / (M - 1))
    assert_mean(measures["0/default/power"], chi_squared_power(M, 2))


def test_each_bayes_estimate_is_that_of_the_conjugate_posterior():
    methods = ["ml", "bayes", "linex(-4)", "gelf(2)"]
    measures = run(methods, 50, EXPONENTIAL | {"prior": {"rate": PRIOR}})
    shape, scale = PRIOR[0] + M, 1 / (PRIOR[1] / LIMIT + M / (1 - measures["0/ml/estimate"]))
    hazard = stats.gamma(shape, scale=scale)
    entropy = stats.gamma(shape, scale=scale[0]).expect(lambda h: (1 - h) ** -2, ub=0.9) ** -0.5
    assert measures["0/bayes/estimate"] == pytest.approx(1 - hazard.mean(), abs=2e-4)
    assert measures["0/bayes/lower_bound"] == pytest.approx(1 - hazard.ppf(0.95), abs=3e-3)
    linex = 1 - shape * np.log1p(4 * scale) / 4
    assert measures["0/linex(-4)/estimate"] == pytest.approx(linex, abs=2e-4)
    assert measures["0/gelf(2)/estimate"][0] == pytest.approx(entropy, abs=2e-4)


def test_without_failures_ml_fails_and_is_counted_but_a_proper_prior_answers():
    life, design = EXPONENTIAL | {"prior": {"rate": PRIOR}}, {"units": 5, "end": 20}
    measures = run(["ml", "bayes"], 40, life, design)
    none = measures["failures"] == 0
    assert none.any()
    assert (np.isnan(measures["0/ml/bias"]) == none).all()
    expected = 1 - LIMIT * PRIOR[0] / (PRIOR[1] + 100)
    assert measures["0/bayes/estimate"][none] == pytest.approx(expected, abs=1e-3)


def test_an_improper_posterior_is_a_failed_replication():
    measures = run(["ml", "bayes"], 40, WEIBULL, {"units": 10, "failing": 0.2})
    single = measures["failures"] == 1
    assert np.isfinite(measures["0/ml/bias"][single]).all()
    assert single.any()
    assert (np.isnan(measures["0/bayes/bias"]) == (measures["failures"] < 2)).all()


def test_the_bootstrap_bound_is_the_pivots():
    measures = run(["bootstrap(400)"], 100)
    ratio = (1 - measures["0/bootstrap(400)/lower_bound"]) / (
        1 - measures["0/bootstrap(400)/estimate"]
    )
    assert ratio.mean() == pytest.approx(M / TOTAL.ppf(0.05), rel=0.02)


@pytest.mark.parametrize(
    "design",
    [
        {"units": 30, "failing": 0.6},
        {"units": 30, "failing": 0.6, "inspections": 4, "removal": 0.1},
        {"units": 30, "failing": 0.7, "entry": 0.5},
        {"scheme": "1*15", "stop": "later", "failing": 0.6},
    ],
)
def test_the_bootstrap_repeats_each_replication_on_its_own_fit(design):
    measures = run(["ml-log", "bootstrap(200)"], 30, design=design)
    wald, percentile = (1 - measures[f"0/{m}/lower_bound"] for m in ("ml-log", "bootstrap(200)"))
    assert percentile == pytest.approx(wald, rel=0.25)
    assert np.corrcoef(wald, percentile)[0, 1] > 0.9


def test_a_hybrid_test_has_its_closed_form_duration_and_a_bound_that_holds():
    measures = run(["default"], 20_000, design=PLAIN | {"stop": "earlier", "end": 60})
    duration, _ = integrate.quad(lambda t: stats.binom.cdf(M - 1, 20, -np.expm1(-RATE * t)), 0, 60)
    assert_mean(measures["duration"], duration)
    assert measures["0/default/coverage"].mean() > 0.945


def test_a_methods_results_do_not_depend_on_the_others():
    alone, beside = (
        run(m, 20, WEIBULL) for m in (["default"], ["bayes", "bootstrap(20)", "default"])
    )
    assert (alone["0/default/lower_bound"] == beside["0/default/lower_bound"]).all()


def test_exponential_delta_follows_the_f_distribution():
    lives = [EXPONENTIAL, {"family": "exponential", "parameters": {"rate": 3 * RATE}}]
    measures = run(["ml", "bayes", "default"], 2000, lives, question="stress-strength", own={})
    mean = stats.f(2 * M, 2 * M).expect(lambda ratio: 3 * ratio / (1 + 3 * ratio))
    assert_mean(measures["0/ml/bias"], mean - 0.75)
    assert_mean(measures["0/default/coverage"], 0.95)
    assert_mean(measures["0/bayes/coverage"], 0.95)


def test_weak_units_follow_their_mixture():
    life, _, _ = build_life(WEIBULL | {"weak": {"share": 0.06, "factor": 0.1}})
    shares = np.array([1e-4, 0.03, 0.06, 0.5, 0.999])
    times = life.quantile(shares)
    sound, weak = (stats.weibull_min(2, scale=scale).cdf(times) for scale in (100, 10))
    assert 0.94 * sound + 0.06 * weak == pytest.approx(shares, rel=1e-5)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"methods": ["mle"]}, "one of .*ml,"),
        ({"methods": ["ml(2)"]}, "takes no number"),
        ({"methods": ["linex(0)"]}, "not be 0"),
        ({"methods": ["gelf"], "own": {"limit": 200}}, "above 0"),
        ({"own": {}}, "either limit or yields"),
        ({"own": {"limit": 5, "percent": 10}}, "'percent' does not apply"),
        ({"goal": 1.5}, "not a possible value"),
        ({"life": [EXPONENTIAL] * 2}, "one life"),
        ({"life": EXPONENTIAL | {"fixed": {"rate": 1}}}, "nothing is left"),
        ({"design": PLAIN | {"end": 5}}, "stop and end"),
        ({"methods": ["published"], "design": {"units": 5, "end": 9, "entry": 0.5}}, "late entry"),
    ],
)
def test_a_bad_study_is_refused(options, cause):
    with pytest.raises(LifecapError, match=cause):
        run(**{"methods": ["ml"], "size": 5} | options)
