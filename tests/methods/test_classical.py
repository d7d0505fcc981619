"""The methods of the papers' genre, each against a closed form, SciPy or a literal calculation."""

import json
from itertools import product

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

import lifecap
from lifecap.answers.estimate import estimate
from lifecap.simulation.cells import build_design, build_scenario
from lifecap.simulation.replication import Tally
from lifecap.simulation.study import Study
from oracles import example

TIMES = np.array([12.0, 31, 44, 70, 95, 130, 171, 240])
SAMPLE, M, TOTAL = lifecap.CompleteSample(TIMES), len(TIMES), TIMES.sum()
PRIOR = {"rate": (3, 200)}


def rows(method, family="exponential", sample=SAMPLE, **options):
    """The method's answer on the mean, and on each parameter."""
    found = lifecap.mean_life(sample, family, methods=[method], draws=2**14, **options)
    return found.methods[0], {row.parameter: row for row in found.parameter_methods}


def estimates(*given, **options):
    return [row.estimate for row in rows(*given, **options)[1].values()]


def simulate(question, lives, design, methods, size, **options):
    scenario = build_scenario(question, [[life, design] for life in lives], options)
    return Study(scenario, methods, draws=256)(size, np.random.default_rng(1))


def weibull(shape, scale):
    return {"family": "weibull", "parameters": {"shape": shape, "scale": scale}}


@pytest.mark.parametrize("times", [TIMES, np.r_[TIMES, 44, 44, 130]])
def test_the_product_of_spacings_is_scipys(times):
    def polish(objective, bounds, **_):
        return optimize.minimize(
            objective, [1, 0, 100], bounds=bounds, method="Nelder-Mead", tol=1e-9
        )

    limits = {"c": (0.2, 5), "scale": (10, 500)}
    peer = stats.fit(stats.weibull_min, times, limits, method="mse", optimizer=polish).params
    found = estimates("mps", "weibull", lifecap.CompleteSample(times))
    assert found == pytest.approx([peer.c, peer.scale], rel=1e-5)


def test_spacings_of_a_first_failure_test_are_those_of_whole_groups():
    removed, groups = np.array([2, 0, 0, 1, 0, 0, 0, 3]), 3

    def loss(point):
        alive = stats.weibull_min(point[0], scale=point[1]).sf(TIMES) ** groups
        return -np.log(-np.diff(np.r_[1, alive, 0])).sum() - removed @ np.log(alive)

    literal = optimize.minimize(loss, [1, 400], method="Nelder-Mead", tol=1e-9).x
    sample = lifecap.ProgressiveSample(TIMES, removed, groups)
    assert estimates("mps", "weibull", sample) == pytest.approx(literal, rel=1e-5)


def test_rank_regression_is_a_spreadsheets():
    status, rank, ranks = [1, 0, 1, 1, 0, 1, 1, 0], 0, []
    for place in np.flatnonzero(status):
        rank += (M + 1 - rank) / (1 + M - place)
        ranks.append(stats.beta(rank, M + 1 - rank).median())
    slope, level = np.polyfit(
        np.log(-np.log1p(-np.array(ranks))), np.log(TIMES[np.nonzero(status)]), 1
    )
    sample = lifecap.RightCensoredSample(TIMES, status)
    assert estimates("rank-regression", "weibull", sample) == pytest.approx(
        [1 / slope, np.exp(level)]
    )
    assert "no straight line" in rows("rank-regression", "gied")[0].note


def test_the_umvue_is_the_textbooks():
    mean, parameters = rows("umvue")
    assert (mean.estimate, parameters["rate"].estimate) == pytest.approx(
        (TOTAL / M, (M - 1) / TOTAL)
    )
    assert (mean.interval, mean.coverage) == (None, "no interval")
    assert "shape is known" in rows("umvue", "weibull")[0].note


@pytest.mark.parametrize(
    ("question", "scales", "options"),
    [("index", [9], {"limit": 4}), ("life", [9], {}), ("strength", [9, 5], {})],
)
def test_the_umvue_has_no_bias_where_maximum_likelihood_has(question, scales, options):
    lives = [weibull(2, scale) | {"fixed": {"shape": 2}} for scale in scales]
    found = simulate(question, lives, {"scheme": "0,0,2"}, ["ml", "umvue"], 20_000, **options)
    plain, unbiased = (Tally().add(found[f"0/{method}/bias"]) for method in ("ml", "umvue"))
    assert abs(unbiased.mean) < 3 * unbiased.mc_se < 6 * plain.mc_se < abs(plain.mean)


def test_lindley_and_tierney_kadane_have_their_closed_forms():
    rate, shape, total = M / TOTAL, 3 + M, 200 + TOTAL
    assert estimates("lindley", prior=PRIOR) == pytest.approx(
        [rate * (1 + (3 - 200 * rate) / M)], rel=1e-5
    )
    laplace = shape ** (shape + 0.5) / (shape - 1) ** (shape - 0.5) / np.e / total
    assert estimates("tierney-kadane", prior=PRIOR) == pytest.approx([laplace], rel=1e-5)


@pytest.mark.parametrize("method", ["lindley", "tierney-kadane"])
def test_both_approximations_come_close_to_the_posterior_mean_of_two_parameters(method):
    sample, prior = example("guinea_pigs", group_size=2), {"shape": (2, 2)}
    exact, plain, near = (
        np.array(estimates(each, "weibull", sample, prior=prior if each != "ml" else None))
        for each in ("bayes", "ml", method)
    )
    assert (abs(near - exact) < 0.3 * abs(plain - exact)).all()


def test_the_highest_density_interval_has_equal_density_at_its_ends():
    posterior = stats.gamma(3 + M, scale=1 / (200 + TOTAL))
    low, high = rows("hpd", prior=PRIOR)[1]["rate"].interval
    assert posterior.cdf(high) - posterior.cdf(low) == pytest.approx(0.95, abs=1e-3)
    assert posterior.pdf(low) == pytest.approx(posterior.pdf(high), rel=0.03)


def test_balanced_losses_weigh_the_two_estimates():
    rate, shape, total = M / TOTAL, 3 + M, 200 + TOTAL
    squared = 0.3 * rate + 0.7 * shape / total
    linex = -np.log(0.3 * np.exp(-90 * rate) + 0.7 * (1 + 90 / total) ** -shape) / 90
    assert estimates("balanced(0.3)", prior=PRIOR) == pytest.approx([squared], rel=2e-4)
    assert estimates("balanced-linex(0.3, 90)", prior=PRIOR) == pytest.approx([linex], rel=2e-4)


def test_the_t_bootstrap_is_exact_for_a_pivot_and_the_normal_one_has_its_deviation():
    studentised, normal = rows("bootstrap-t(20000)")[0], rows("bootstrap-normal(20000)")[0]
    exact = TOTAL / stats.gamma(M).ppf(0.95)
    assert studentised.lower_bound == pytest.approx(exact, abs=4 * studentised.mc_se)
    assert normal.standard_error == pytest.approx(TOTAL / M**1.5, rel=0.02)
    assert normal.lower_bound == pytest.approx(
        TOTAL / M - special.ndtri(0.95) * normal.standard_error
    )


def test_the_debiased_bootstrap_removes_the_known_bias_of_a_rate():
    """The repeats' rate has the mean m/(m − 1) times the estimate's."""
    plain, debiased = lifecap.performance_index(
        SAMPLE, "exponential", 1, methods=["bootstrap-normal(20000)", "bootstrap-debiased(20000)"]
    ).methods
    assert debiased.estimate == plain.estimate
    bias = M / TOTAL / (M - 1)
    assert debiased.lower_bound - plain.lower_bound == pytest.approx(bias, abs=4 * debiased.mc_se)
    assert bias > 8 * debiased.mc_se


def test_the_table_calls_no_bound_calibrated_that_is_not():
    family = lifecap.family_from_cumulative_hazard(lambda x, rate: rate * x, "mine")
    found = lifecap.performance_index(SAMPLE, family, 10, method=["default", "ml"], draws=1024)
    assert found.methods[0].coverage == "unmeasured"


def test_a_bayes_answer_gives_the_posterior_means_and_states_the_prior():
    found = lifecap.performance_index(SAMPLE, "exponential", 10, method="bayes", prior=PRIOR)
    assert found.parameters["rate"] == pytest.approx((3 + M) / (200 + TOTAL), rel=1e-3)
    assert "rate (shape 3, rate 200)" in found.method_description


def test_the_moment_index_and_its_standard_error_are_scipys():
    sample = example("guinea_pigs", group_size=2)
    found = estimate(sample, "moment_index", "lognormal", limit=20, methods=["ml"], draws=2048)
    life = stats.lognorm(found.parameters["sigma"], scale=np.exp(found.parameters["mu"]))
    assert found.estimate == pytest.approx((life.mean() - 20) / life.std())
    assert found.lower_bound < found.estimate < found.upper_bound
    plain = estimate(SAMPLE, "moment_index", "exponential", limit=20, methods=["ml"])
    assert plain.methods[0].standard_error == pytest.approx(20 * M**0.5 / TOTAL)
    with pytest.raises(lifecap.FitError, match="does not exist"):
        estimate(sample, "moment_index", "gied", limit=20, draws=2048)


def test_a_common_shape_has_the_literal_joint_maximum():
    stress = np.array([5.0, 9, 22, 30, 41, 66])

    def loss(point):
        lives = (stats.weibull_min(point[0], scale=scale) for scale in point[1:])
        return -sum(life.logpdf(x).sum() for life, x in zip(lives, (TIMES, stress), strict=True))

    shape, first, second = optimize.minimize(loss, [1, 100, 30], method="Nelder-Mead", tol=1e-9).x
    found = lifecap.stress_strength(
        SAMPLE, lifecap.CompleteSample(stress), "weibull", shared=["beta"], draws=2048
    )
    assert found.estimate == pytest.approx(1 / (1 + (second / first) ** shape), rel=1e-5)
    assert found.stress.parameters == pytest.approx({"shape": shape, "scale": second}, rel=1e-5)
    assert "common" in found.assumes


@pytest.mark.parametrize(
    ("family", "parameters", "name"),
    [
        ("weibull", [{"shape": 2, "scale": 9}, {"shape": 2, "scale": 5}], "shape"),
        ("gied", [{"shape": 1, "lambda": 2}, {"shape": 3, "lambda": 2}], "lambda"),
    ],
)
def test_sharing_a_parameter_lowers_the_error_and_keeps_the_coverage(family, parameters, name):
    lives, design = (
        [{"family": family, "parameters": own} for own in parameters],
        {"scheme": "0*7,72"},
    )
    apart = simulate("strength", lives, design, ["ml"], 1000)
    together = simulate("strength", lives, design, ["ml", "default"], 1000, shared=[name])
    assert np.nanmean(together["0/ml/mse"]) < 0.9 * np.nanmean(apart["0/ml/mse"])
    assert 0.93 < np.nanmean(together["0/default/coverage"]) < 0.97


def test_the_posterior_with_a_common_shape_matches_quadrature():
    stress = np.array([5.0, 9, 22, 30, 41, 66])

    def weight(shape, of_delta):
        """Given the shape, each multiplier is gamma distributed."""
        totals = [((x / 50) ** shape).sum() for x in (TIMES, stress)]
        level = (shape * np.log(np.r_[TIMES, stress] / 50)).sum() - np.log(totals) @ [8, 6]
        ratio = stats.betaprime(6, 8, scale=totals[0] / totals[1]).ppf((np.arange(400) + 0.5) / 400)
        return (
            np.exp(level + 25)
            * shape ** (14 - 3)
            * (np.mean(ratio / (1 + ratio)) if of_delta else 1)
        )

    above, below = (
        integrate.fixed_quad(np.vectorize(weight), 0.1, 4, (own,), 40)[0] for own in (1, 0)
    )
    found = lifecap.stress_strength(
        SAMPLE, lifecap.CompleteSample(stress), "weibull", shared=["shape"], method="bayes"
    )
    assert found.estimate == pytest.approx(above / below, abs=1e-3)


def test_a_table_of_methods_holds_each_ones_own_answer_under_the_defaults_verdict(cli, tmp_path):
    words = "index pumps.csv --limit 500 --family weibull --draws 2048 --json"
    default, wald, bayes = (
        json.loads(cli(f"{words} {more}").stdout)
        for more in ("", "--method ml", "--method bayes --prior shape=4,2")
    )
    both = json.loads(
        cli(f"{words} --method ml --method bayes --prior shape=4,2 --table t.csv").stdout
    )
    assert both["lower_bound"] == default["lower_bound"]
    for row, alone in zip(both["methods"], (wald, bayes), strict=True):
        assert (row["estimate"], row["lower_bound"]) == (alone["estimate"], alone["lower_bound"])
    pairs = [(row["method"], row["parameter"]) for row in both["parameter_methods"]]
    assert pairs == list(product(("ml", "bayes"), ("shape", "scale")))
    assert len((tmp_path / "t.csv").read_text().splitlines()) == 7


def test_a_users_own_target_and_estimators_run_on_data_and_in_simulations(tmp_path):
    files = {
        "rate.py": "def target(life, limit):\n    return life.hazard(limit)",
        "moments.py": "def estimate(sample):\n    return {'rate': 1 / sample.times.mean()}",
        "direct.py": "def estimate_target(sample, level):\n    return 1.0, 1 - level, 1 + level",
        "broken.py": "def estimate(sample):\n    return sample.nothing",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    rate, *methods = (str(tmp_path / name) for name in files)
    found = estimate(SAMPLE, rate, "exponential", limit=5, methods=methods)
    assert found.lower_bound == pytest.approx(stats.gamma(M).ppf(0.05) / TOTAL, rel=0.02)
    moments, direct, broken = found.methods
    assert (moments.estimate, moments.interval) == (pytest.approx(M / TOTAL), None)
    assert (direct.interval, direct.lower_bound) == (
        pytest.approx((0.05, 1.95)),
        pytest.approx(0.1),
    )
    assert "broken.py, line 2: AttributeError" in broken.note
    life = {"family": "exponential", "parameters": {"rate": 2}}
    measures = simulate(rate, [life], {"scheme": "0*6"}, ["ml", methods[0]], 20, limit=1)
    assert measures[f"0/{methods[0]}/estimate"] == pytest.approx(measures["0/ml/estimate"])


def test_uneven_inspections_withdraw_at_their_own_rates():
    life = lifecap.get_family("exponential").distribution({"rate": 0.1})
    design = build_design({"units": 1000, "times": [1, 2, 10], "removal": [0, 0.5]}, life)
    alive = 1000 * np.exp(-0.1 * np.array([1, 2, 10]))
    drawn = design.simulate(life, 400, np.random.default_rng(0)).survived.mean(axis=0)
    assert drawn == pytest.approx(alive * [0, 0.5, 0.5], rel=0.01)
    with pytest.raises(lifecap.LifecapError, match="must increase"):
        build_design({"units": 9, "times": [2, 1]}, life)


def test_a_posterior_deviation_is_not_that_of_a_single_wild_draw():
    pumps = lifecap.read_sample(lifecap.example_path("pumps.csv"))
    result = lifecap.performance_index(pumps, "weibull", 500, method=["ml", "bayes"])
    (scale,) = [
        row for row in result.parameter_methods if (row.method, row.parameter) == ("bayes", "scale")
    ]
    low, high = scale.interval
    assert (high - low) / 8 < scale.standard_error < high - low


def test_a_users_target_imports_the_module_beside_it(tmp_path):
    (tmp_path / "beside_the_target.py").write_text("FACTOR = 3")
    (tmp_path / "thrice.py").write_text(
        "from beside_the_target import FACTOR\ndef target(life): return FACTOR * life.mean()"
    )
    found = estimate(SAMPLE, tmp_path / "thrice.py", "exponential", draws=1024)
    assert found.estimate == pytest.approx(3 * TOTAL / M)
