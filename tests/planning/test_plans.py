"""Plans against closed forms, and against the analysis that users really run."""

import json
import shlex
from functools import cache, partial
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap import Costs, PlanningValues
from lifecap.models.population import Population
from oracles import chi_squared_power, example, is_within_noise, scipy_life

WEIBULL = PlanningValues("weibull", {"shape": 2}, limit=10, true_yield=0.95)


def test_with_a_known_shape_the_fewest_failures_are_exact(cli):
    power = partial(chi_squared_power, ratio=2)
    words = "plan failures --family exponential --target 0.9 --true-index 0.95 --power 0.8 --json"
    plan = json.loads(cli(words).stdout)
    assert power(plan["failures"] - 1) < 0.8 <= power(plan["failures"])
    assert plan["power"] == pytest.approx(power(plan["failures"]))
    assert (plan["proven_best"], plan["mc_se"]) == (True, 0)
    known = PlanningValues("weibull", true_index=0.95, fixed={"shape": 3})
    assert lifecap.plan_failures(known, target=0.9).failures == plan["failures"]


@pytest.fixture(autouse=True)
def no_test_of_fit(monkeypatch):
    """It takes most of an analysis's time, and changes neither a verdict nor an interval."""
    monkeypatch.setattr(Population, "goodness", None)


def passing_share(draw, sample_of, runs=400):
    """The real analysis of simulated outcomes. It is seeded, so an outcome is analysed once."""
    rng = np.random.default_rng(1)
    life = scipy_life("weibull", WEIBULL.parameters)

    @cache
    def passes(outcome):
        try:
            result = lifecap.performance_index(
                sample_of(outcome), "weibull", 10, target_yield=0.8, draws=1000
            )
        except lifecap.FitError:
            return False
        return result.verdict == "met"

    return np.mean([passes(tuple(draw(life, rng))) for _ in range(runs)])


def test_with_an_estimated_shape_the_real_test_has_the_promised_power():
    plan = lifecap.plan_failures(WEIBULL, target_yield=0.8, replications=2000)
    known = PlanningValues("exponential", true_yield=0.95)
    assert plan.failures > 2 * lifecap.plan_failures(known, target_yield=0.8).failures
    assert 0.8 <= plan.power < 0.86
    assert "not proven best" in str(plan)
    share = passing_share(
        lambda life, rng: life.ppf(rng.random(plan.failures)), lifecap.CompleteSample
    )
    assert is_within_noise(share, plan.power, 400, errors=3)


def test_an_inspection_plan_has_the_promised_power():
    costs = Costs(unit=1, inspection=3, time=0.5)
    plan = lifecap.plan_inspections(
        WEIBULL, target_yield=0.8, costs=costs, replications=2000, demonstration=False
    )

    def counts(life, rng):
        return np.histogram(life.ppf(rng.random(plan.units)), [0, *plan.times, np.inf])[0]

    def sample(counts):
        removed = [0] * (plan.inspections - 1) + [counts[-1]]
        return lifecap.InspectionSample(plan.times, counts[:-1], removed)

    assert plan.power >= 0.8
    assert plan.cost == pytest.approx(plan.units + 3 * plan.inspections + 0.5 * plan.times[-1])
    assert is_within_noise(passing_share(counts, sample), plan.power, 400, errors=3)


def test_two_components_need_more_units_than_one():
    part = PlanningValues("exponential", limit=10, true_yield=0.97)
    one, two = (
        lifecap.plan_inspections(
            [part] * count, target_yield=0.88, max_duration=30, replications=600
        )
        for count in (1, 2)
    )
    assert one.units < two.units
    assert two.power >= 0.8
    assert max(two.times) <= 30


def test_a_progressive_plan_shows_its_trade_off_and_how_wrong_guesses_matter():
    costs = Costs(unit=1, position=4, time=3)
    plan = lifecap.plan_progressive(WEIBULL, target_yield=0.85, costs=costs, replications=2000)
    assert plan.groups == plan.failures + sum(plan.removed)
    assert plan.cost == pytest.approx(plan.units + 4 * plan.groups + 3 * plan.expected_duration)
    assert plan.power >= 0.8
    durations = [option.expected_duration for option in plan.trade_off]
    assert len(durations) > 3
    assert durations == sorted(durations)
    better, worse, worst = (variation.value for variation in plan.sensitivity[:3])
    assert better > worse > worst


@pytest.mark.parametrize("units", [13, 60])
def test_the_power_without_the_family_lies_between_two_binomial_tests(units):
    values = PlanningValues("exponential", limit=10, true_index=0.9)
    plan = lifecap.plan_failures(values, target=0.8, units=units)
    # Joining the counted bounds gains less than one more failure would.
    allowed = np.sum(stats.binom.cdf(np.arange(units), units, -np.expm1(-0.2)) < 0.05) - 1
    least, most = stats.binom.cdf([allowed, allowed + 1], units, -np.expm1(-0.1))
    noise = 3 * plan.power_without_family_mc_se
    assert least - noise < plan.power_without_family < min(most + noise, plan.power)
    assert f"the power is {plan.power_without_family:.3f} ± " in str(plan)


def test_the_printed_command_is_the_analysis_that_was_planned(cli):
    words = (
        "plan progressive --family weibull --fix shape=2 --limit 10 --true-yield 0.97 --json "
        "--target-yield 0.85 --confidence 0.9 --position-cost 9 --time-cost 9 --no-demonstration"
    )
    plan = json.loads(cli(words).stdout)
    times, size = 3.0 * np.arange(1, plan["failures"] + 1), plan["group_size"]
    rows = (f"{time},{removed}\n" for time, removed in zip(times, plan["removed"], strict=True))
    Path("FILE").write_text("time,removed\n" + "".join(rows))
    answer = json.loads(cli(*shlex.split(plan["command"])[1:], "--json").stdout)
    exposure = size * (np.array(plan["removed"]) + 1) @ (times / 10) ** 2
    assert (size > 1, answer["target_yield"]) == (True, pytest.approx(0.85))
    assert 1 - answer["lower_bound"] == pytest.approx(stats.gamma.ppf(0.9, len(times)) / exposure)


def test_a_stress_strength_plan_gives_the_promised_width():
    values = [{"shape": 3, "scale": 300}, {"shape": 2, "scale": 150}]
    plan = lifecap.plan_stress_strength(
        *(PlanningValues("weibull", each) for each in values), width=0.2, replications=400
    )
    rng, widths = np.random.default_rng(0), []
    for _ in range(100):
        samples = (
            lifecap.CompleteSample(scipy_life("weibull", each).ppf(rng.random(units)))
            for each, units in zip(values, (plan.strength_units, plan.stress_units), strict=True)
        )
        widths.append(np.ptp(lifecap.stress_strength(*samples, "weibull", draws=1000).interval))
    assert plan.command.endswith(
        "--strength FILE1 --stress FILE2 --confidence 0.95 --family weibull"
    )
    assert 0.185 < plan.width <= 0.2
    assert np.mean(widths) == pytest.approx(plan.width, abs=4 * stats.sem(widths))


def test_planning_values_come_from_an_earlier_file(cli):
    words = "plan failures --family rayleigh --data pumps.csv --limit 500 --target 0.95 --json"
    (assumed,) = json.loads(cli(words).stdout)["planning_values"]
    assert assumed["parameters"] == lifecap.fit(example("pumps"), "rayleigh").parameters


@pytest.mark.parametrize(
    ("function", "options", "named"),
    [
        ("plan_failures", {"max_failures": 6}, "--max-failures 6"),
        ("plan_progressive", {"max_units": 8}, "--max-units 8"),
        ("plan_progressive", {"max_duration": 0.01}, "--max-duration 0.01"),
        ("plan_inspections", {"max_units": 8}, "--max-units 8"),
    ],
)
def test_an_unreachable_goal_names_the_binding_constraint(function, options, named):
    with pytest.raises(lifecap.PlanError, match=f"within {named}\\."):
        getattr(lifecap, function)(WEIBULL, target_yield=0.9, replications=400, **options)


def test_planning_values_can_come_from_scipys_censored_data():
    data = stats.CensoredData([3, 5, 8, 9, 12], right=[12, 12])
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    values = lifecap.PlanningValues.from_sample(data, "weibull", limit=2)
    assert values.hazard == pytest.approx((2 / scale) ** shape, rel=1e-3)
