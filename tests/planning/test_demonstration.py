"""Demonstration plans against SciPy, published examples, and the commands that they print."""

import json
import math
import shlex
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from scipy import special, stats

import lifecap
from lifecap import Costs, PlanningValues, plan_demonstration
from lifecap.planning.pass_fail import smallest_test


def verdict(cli, command, *files):
    """Run a plan's command on files that are given as their text."""
    for name, text in zip(["FILE"] if len(files) == 1 else ["FILE1", "FILE2"], files, strict=True):
        Path(name).write_text(text)
    return json.loads(cli(*shlex.split(command)[1:], "--json").stdout)["verdict"]


def outcome(units, end, failures, when):
    """So many failed at the share `when` of the test, and the others ran to its end."""
    rows = [(end * when, 1, failures), (end, 0, units - failures)]
    return "time,status,count\n" + "".join(f"{t!r},{s},{n}\n" for t, s, n in rows if n)


@pytest.mark.parametrize(("duration", "shape", "units"), [(100, 2, 22), (150, 2, 10), (150, 3, 7)])
def test_reliasofts_example_trades_time_for_units(duration, shape, units):
    asked = {"target_yield": 0.9, "confidence_level": 0.9, "duration": duration}
    plan = plan_demonstration("weibull", 100, fixed={"shape": shape}, **asked)
    assert (plan.units, plan.failures_allowed) == (units, 0)
    assert plan.assumes == (None if duration == 100 else f"the life is Weibull with shape {shape}")


def test_minitabs_example_has_its_duration_and_chance_to_pass():
    yields = {"target_yield": math.exp(-1), "true_yield": math.exp(-(0.25**1.3))}
    plan = plan_demonstration("weibull", 1000, fixed={"shape": 1.3}, units=3, **yields)
    assert plan.duration == 998.906
    assert plan.power == pytest.approx(math.exp(-3 * (998.906 / 4000) ** 1.3))
    for shape, wrong in zip((1.04, 1.625), plan.wrong_shape, strict=True):
        assert wrong.value == pytest.approx(1 - math.exp(-3 * 0.998906**shape))


def test_a_constant_rate_takes_the_chi_squared_total_time():
    plan = plan_demonstration(target_mean=2500, true_mean=3000, power=0.8, confidence_level=0.8)
    times = 2500 * stats.chi2.ppf(0.8, 2 * np.arange(100) + 2) / 2
    powers = stats.poisson.cdf(np.arange(100), times / 3000)
    assert plan.failures_allowed == np.argmax(powers >= 0.8) == 85
    assert plan.total_time == math.ceil(times[85]) == 234_230
    assert plan.power == pytest.approx(stats.poisson.cdf(85, 234_230 / 3000))


@pytest.mark.parametrize("duration", [700, 4000, 30_000])
def test_whole_units_do_not_cost_a_mean_its_power(duration):
    plan = plan_demonstration(target_mean=1000, true_mean=2000, power=0.8, duration=duration)
    assert stats.poisson.cdf(plan.failures_allowed, plan.units * duration / 2000) >= 0.8
    risks = stats.poisson.cdf(plan.failures_allowed + np.arange(2), plan.units * duration / 1000)
    assert risks[0] < 0.05 <= risks[1]


@pytest.mark.parametrize(
    ("family", "fixed", "life"),
    [
        ("weibull", {"shape": 2}, lambda mean: stats.weibull_min(2, 0, mean / special.gamma(1.5))),
        ("lognormal", {"sigma": 1}, lambda mean: stats.lognorm(1, 0, mean / math.exp(0.5))),
        ("gamma", {"shape": 3}, lambda mean: stats.gamma(3, 0, mean / 3)),
    ],
)
def test_a_mean_with_a_known_shape_matches_scipy(family, fixed, life):
    plan = plan_demonstration(
        family, fixed=fixed, target_mean=500, true_mean=900, units=12, failures=2
    )
    assert plan.duration == pytest.approx(life(500).ppf(stats.beta.ppf(0.95, 3, 10)), rel=1e-5)
    assert plan.power == pytest.approx(stats.binom.cdf(2, 12, life(900).cdf(plan.duration)))


def test_the_smallest_test_is_that_of_brute_force():
    rng, (units, allowed) = np.random.default_rng(0), np.ogrid[1:301, 0:300]
    for _ in range(25):
        hazard, ratio, level, power = rng.uniform([0.02, 0.02, 0.6, 0.5], [2, 0.7, 0.99, 0.95])
        risk, chance = (
            stats.binom.cdf(allowed, units, -np.expm1(-h)) for h in (hazard, ratio * hazard)
        )
        found = np.argwhere((risk < 1 - level) & (chance >= power))
        expected = (found[0, 0] + 1, found[0, 1]) if len(found) else None
        assert smallest_test(hazard, ratio * hazard, level, power, 300) == expected


def test_given_units_allow_the_fewest_failures_that_have_the_power():
    asked = {"fixed": {"shape": 2}, "target_yield": 0.9, "true_yield": 0.97, "units": 20}
    plan = plan_demonstration("weibull", 100, power=0.8, **asked)
    fewer = plan_demonstration("weibull", 100, failures=plan.failures_allowed - 1, **asked)
    assert fewer.power < 0.8 <= plan.power


WEIBULL = "--limit 100 --target-yield 0.9 --family weibull --fix shape=2"
PLANS = [
    "demonstration --limit 100 --target-yield 0.9 --confidence 0.9",
    "demonstration --limit 0.3 --target 0.99 --failures 7",
    # Two units have a risk of exactly 1/4, which the analysis does not accept.
    "demonstration --limit 5 --target-yield 0.5 --confidence 0.75",
    "demonstration --limit 100 --target-yield 0.999999 --confidence 0.99 --failures 1",
    "demonstration --limit 100 --target-yield 0.9 --units 80",
    "demonstration --limit 100 --target-yield 0.9 --true-yield 0.92 --power 0.9",
    f"demonstration {WEIBULL} --duration 150 --failures 2",
    f"demonstration {WEIBULL} --duration 7",
    f"demonstration {WEIBULL} --duration 9000",
    f"demonstration {WEIBULL} --units 5 --failures 3",
    f"demonstration {WEIBULL} --units 40 --duration 200",
    "demonstration --target-mean 900 --family lognormal --fix sigma=0.5 --units 9 --failures 1",
    "failures --limit 100 --target-yield 0.9 --true-yield 0.98",
    "progressive --limit 100 --target-yield 0.9 --true-yield 0.999 --position-cost 9",
    f"progressive {WEIBULL} --true-yield 0.98 --max-duration 130",
    f"inspections {WEIBULL} --true-yield 0.999 --time-cost 0.1",
]


@pytest.mark.parametrize("words", PLANS)
def test_a_pass_is_met_by_the_printed_command_and_one_failure_more_is_not(cli, words):
    plan = json.loads(cli(f"plan {words} --json").stdout)
    test = plan.get("demonstration", plan)
    units, end, allowed = plan["units"], test["duration"], plan["failures_allowed"]
    for failures, when in product((allowed, allowed + 1), (0.001, 1)):
        found = verdict(cli, plan["command"], outcome(units, end, failures, when))
        assert (found == "met") == (failures == allowed)
    for failures in (allowed, allowed + 1):
        inspected = f"inspection_time,failures,removed\n{end!r},{failures},{units - failures}\n"
        assert (verdict(cli, plan["command"], inspected) == "met") == (failures == allowed)


@pytest.mark.parametrize("size", ["", "--units 7", "--duration 333", "--units 9 --duration 800"])
def test_the_same_holds_for_a_total_time_with_failed_units_replaced(cli, size):
    asked = "--failures 2" * (size.count("--") < 2)
    plan = json.loads(cli(f"plan demonstration --target-mean 1000 {size} {asked} --json").stdout)
    end, allowed = plan["duration"], plan["failures_allowed"]
    for failures in (allowed, allowed + 1):
        # All failures are at the first position, and its last unit runs for what time is left.
        rows = [f"{end / 10},1"] * failures + [f"{end - failures * end / 10},0"]
        text = "\n".join(["time,status", *rows, *[f"{end},0"] * (plan["units"] - 1)])
        assert (verdict(cli, plan["command"], text) == "met") == (failures == allowed)


def test_the_same_holds_for_components_with_their_own_limits(cli):
    words = "plan inspections --limit 100 200 --target-yield 0.9 --true-yield 0.999 --json"
    plan = json.loads(cli(words).stdout)
    assert (plan["units"], plan["times"]) == (29, [100, 200])
    assert plan["power"] == pytest.approx(0.999**58)
    for first, second in ((0, 0), (1, 0), (0, 1)):
        files = outcome(29, 100, first, 0.99), outcome(29, 200, second, 0.99)
        assert (verdict(cli, plan["command"], *files) == "met") == (first + second == 0)


@pytest.mark.parametrize("family", [None, "weibull"])
@pytest.mark.parametrize("planner", [lifecap.plan_inspections, lifecap.plan_progressive])
def test_a_better_product_never_needs_more_units(planner, family):
    plans = [
        planner(
            PlanningValues(family, family and {"shape": 2}, limit=100, true_yield=truth),
            target_yield=0.9,
            max_duration=100,
            replications=200,
        )
        for truth in (0.98, 0.995, 0.9999)
    ]
    assert [(plan.units, plan.failures_allowed) for plan in plans] == [(61, 2), (29, 0), (29, 0)]
    assert plans[1].power == plans[1].power_without_family == pytest.approx(0.995**29)


def test_a_demonstration_is_priced_like_its_rivals_and_can_be_ruled_out():
    values = PlanningValues("exponential", limit=10, true_yield=0.999)
    asked = {"target_yield": 0.9, "costs": Costs(1, 4, 0.5)}
    plan = lifecap.plan_progressive(values, **asked)
    assert plan.cost == pytest.approx(plan.units + 4 * plan.groups + 0.5 * plan.expected_duration)
    assert not plan.proven_best
    other = lifecap.plan_progressive(values, demonstration=False, **asked)
    assert (other.failures_allowed, other.cost > plan.cost) == (None, True)


def test_with_no_family_the_guess_is_the_counted_yield():
    sample = lifecap.CompleteSample(np.arange(1, 51))
    assert PlanningValues.from_sample(sample, limit=2.5).hazard == pytest.approx(-math.log(0.96))
    with pytest.raises(lifecap.FitError, match="Name a family"):
        PlanningValues.from_sample(sample, limit=0.5)


def test_the_words_carry_the_unit_and_no_index_that_was_not_asked_for(cli):
    words = f"plan inspections {WEIBULL} --true-yield 0.999 --time-cost 0.1 --unit km"
    text = cli(words, "--report", "r.html").stdout
    assert "index" not in text.replace("lifecap index", "")
    for each in (text, Path("r.html").read_text()):
        assert "Duration (km)" in each
        assert "limit 100 km" in each


SHOW = "demonstration --limit 100 --target-yield 0.9"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("demonstration --limit 100", "--target-yield"),
        (f"{SHOW} --duration 150", "--fix shape=2"),
        (f"{SHOW} --duration 150 --family weibull", "--fix shape=2"),
        (f"{SHOW} --fix shape=2", "Name the family"),
        (f"{SHOW} --family weibull --fix scale=2", "only the scale"),
        (f"{SHOW} --units 20", "it takes 29"),
        (f"{SHOW} --units 80 --failures 0", "up to 3 failures"),
        (f"{SHOW} --power 0.8", "--true-yield"),
        (f"{SHOW} --power 0.8 --true-yield 0.9", "no better than the target"),
        (f"{SHOW} --power 0.8 --true-yield 0.95 --failures 1", "Give it or --failures"),
        (f"{SHOW} --power 0.8 --true-yield 0.95 --units 29", "chance to pass of 0.226"),
        (f"{SHOW} --target-mean 5", "takes no limit"),
        (f"demonstration {WEIBULL} --units 3 --failures 3", "at most 2 failures"),
        (f"demonstration {WEIBULL} --duration 1e-9", "more than 1,000,000,000 units"),
        (f"demonstration {WEIBULL} --duration 1e9 --true-yield 0.99 --power 0.9", "this duration"),
        (f"demonstration {WEIBULL} --fix shape=3", "two different values"),
        (f"{SHOW} --failures 1 --failures 2", "given twice"),
        ("failures --target 0.9 --true-index 0.99 --power 0.8 --power 0.9", "given twice"),
        ("failures --target 0.9 --true-index 0.99 --true-index 0.98", "given 2 times"),
        ("demonstration --target-mean 5 --family weibull", "known shape"),
        (
            "demonstration --target-mean 5 --family loglogistic --fix shape=0.5",
            "cannot have a mean",
        ),
        ("demonstration --target-mean 500 --units 2 --duration 10", "it takes 1497.87"),
        (f"failures {WEIBULL} --true-yield 0.99 --parameter shape=3", "guessed and fixed"),
        ("failures --target-yield 0.9", "--true-yield"),
        ("failures --target-yield 0.9 --true-yield 0.99 --no-demonstration", "Name a family"),
        ("failures --target-yield 0.9 --true-yield 0.97 --max-failures 2", "--max-failures 2:"),
        ("progressive --limit 9 --target 0.9 --true-yield 0.99 --max-units 9", "--max-units 9:"),
        ("inspections --limit 9 --target 0.9 --true-yield 0.99 --max-duration 5", "to the limit"),
    ],
)
def test_a_request_that_cannot_be_met_says_why(cli, words, cause):
    assert cause in " ".join(cli(f"plan {words}", status=2).stderr.split())
