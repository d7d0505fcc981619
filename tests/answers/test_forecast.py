import json
import warnings

import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap import forecast
from lifecap.estimation.counts import Count
from lifecap.simulation.cells import build_design, build_life
from lifecap.simulation.forecast import Forecast
from lifecap.simulation.scenario import LifeTest
from lifecap.simulation.study import Study
from lifecap.targets.forecast import FutureFailures

pytestmark = pytest.mark.filterwarnings("ignore::lifecap.LifecapWarning")

CHARGERS = lifecap.read_sample(lifecap.example_path("chargers.csv"))
KNOWN = {"shape": 2.0, "scale": 30.0}


def in_service(failures, ages, counts):
    return lifecap.RightCensoredSample(
        [*failures, *ages], [1] * len(failures) + [0] * len(ages), [1] * len(failures) + [*counts]
    )


def exact_cdf(units, chances):
    mass = np.ones(1)
    for count, chance in zip(units, chances, strict=True):
        mass = np.convolve(mass, stats.binom.pmf(np.arange(count + 1), count, chance))
    return np.cumsum(mass)


def chances_of(parameters, ages, horizon):
    life = stats.weibull_min(parameters["shape"], scale=parameters["scale"])
    return 1 - life.sf(ages + horizon) / life.sf(ages)


def count_of(units, chances):
    sums = Count.sums(np.array(chances, float), np.array(units))
    return Count(*sums.sum(axis=1).reshape(3, 1, 1))


@pytest.mark.parametrize(
    ("units", "chances"),
    [([40], [0.3]), ([900], [1e-4]), ([5], [0.999]), ([7, 3], [1, 0]), ([20, 9], [0.2, 1])],
)
def test_a_count_with_one_uncertain_chance_is_binomial(units, chances):
    exact = exact_cdf(units, chances)
    found = count_of(units, chances).cdf(np.arange(len(exact)))
    assert found[0] == pytest.approx(exact, abs=1e-9)


def test_the_tails_of_a_count_follow_the_convolution_of_unequal_binomials():
    rng = np.random.default_rng(3)
    for _ in range(100):
        cohorts = rng.integers(2, 12)
        units = rng.integers(5, 200, cohorts)
        chances = rng.random(cohorts) ** rng.uniform(1, 4) * 10 ** rng.uniform(-3, 0)
        exact = exact_cdf(units, chances)
        error = count_of(units, chances).cdf(np.arange(len(exact)))[0] - exact
        assert abs(error[abs(exact - 0.5) > 0.4]).max() < 0.001


def test_a_known_life_leaves_only_chance():
    ages, counts = np.array([5.0, 10, 25]), [300, 200, 50]
    found = forecast(in_service([8], ages, counts), "weibull", 6, fixed=KNOWN, period=4)
    chances = chances_of(KNOWN, ages, 6)
    assert found.estimate == pytest.approx(chances @ counts)
    ends = tuple(np.searchsorted(exact_cdf(counts, chances), [0.05, 0.95]))
    assert (found.lower_bound, found.upper_bound) == ends
    assert (found.plug_in_lower_bound, found.plug_in_upper_bound) == ends
    # The second period is cut short, and its units must first outlive the first.
    last, chances = found.periods[1], chances - chances_of(KNOWN, ages, 4)
    assert (last.start, last.end, last.estimate) == (4, 6, pytest.approx(chances @ counts))
    ends = tuple(np.searchsorted(exact_cdf(counts, chances), [0.05, 0.95]))
    assert (last.lower_bound, last.upper_bound) == ends


@pytest.mark.parametrize("failures", [0, 3, 40])
def test_a_constant_rate_of_rare_failures_gives_the_negative_binomial(failures):
    sample = in_service([5] * failures, [10], [10**6])
    found = forecast(sample, "exponential", 15, period=15)
    share = 10 / (10 + 15)
    assert found.estimate == pytest.approx(1.5 * failures, rel=1e-3)
    assert found.upper_bound == stats.nbinom.ppf(0.95, failures + 1, share)
    assert found.lower_bound == (failures and stats.nbinom.ppf(0.05, failures, share))


def test_shipments_start_with_their_period():
    sample = lifecap.CompleteSample([10, 20, 30])
    found = forecast(sample, "weibull", 3, fixed=KNOWN, shipments=[1000, 0, 500])
    first, second, third = stats.weibull_min(2, scale=30).cdf([1, 2, 3])
    totals = [1000 * first, 1000 * second, 1000 * third + 500 * first]
    assert [own.total_estimate for own in found.periods] == pytest.approx(totals)
    assert (found.survivors, found.shipped) == (0, 1500)
    assert "1,500 units to be shipped" in found.headline()


def test_the_table_agrees_with_the_headline_and_the_families_with_their_own():
    found = forecast(CHARGERS, horizon=4, shipments=500, draws=2048)
    last = found.periods[-1]
    assert sum(own.estimate for own in found.periods) == pytest.approx(found.estimate)
    assert (last.total_lower_bound, last.total_upper_bound) == (
        found.lower_bound,
        found.upper_bound,
    )
    assert found.lower_bound < found.plug_in_lower_bound < found.estimate
    assert found.estimate < found.plug_in_upper_bound < found.upper_bound
    assert found.headline().startswith("If the life is Weibull, ")
    assert found.upper_bound == max(own.upper_bound for own in found.alternatives)
    assert found.lower_bound == min(own.lower_bound for own in found.alternatives)
    alone = forecast(CHARGERS, found.bound_set_by, 4, shipments=500, draws=2048)
    assert alone.upper_bound == found.upper_bound


def test_the_unit_of_time_does_not_matter():
    failures, ages, counts = np.array([2, 3, 5, 7, 8, 11]), np.array([4, 8, 12]), [90, 80, 70]
    months, hours = (
        forecast(in_service(k * failures, k * ages, counts), "weibull", 6 * k, period=2 * k)
        for k in (1, 730)
    )
    for one, other in zip(months.periods, hours.periods, strict=True):
        assert one.estimate == pytest.approx(other.estimate)
        assert (one.lower_bound, one.upper_bound) == (other.lower_bound, other.upper_bound)


@pytest.mark.parametrize("shape", [0.5, 12])
def test_pooling_many_ages_keeps_the_expected_count(shape):
    rng = np.random.default_rng(1)
    ages, lives = 20 * rng.random(5000), 25 * rng.weibull(shape, 5000)
    sample = lifecap.RightCensoredSample(np.minimum(ages, lives), lives < ages)
    found = forecast(sample, "weibull", 2, period=2, fixed={"shape": shape}, draws=1000)
    exact = chances_of(found.parameters, ages[lives >= ages], 2).sum()
    assert found.estimate == pytest.approx(exact, rel=1e-4)


def test_a_rejected_fit_opens_the_answer():
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = forecast(CHARGERS, "exponential", 2, draws=1000)
    assert found.headline().startswith("The data speak against the exponential family")
    assert "Only if the life is exponential" in found.headline()
    assert found.without_family.upper_bound > found.upper_bound
    assert str(caught[0].message) == found.doubts[0]


def test_withdrawn_units_and_a_far_horizon_are_warned_of():
    sample = lifecap.ProgressiveSample([1, 2, 3, 4, 5, 6], [3, 0, 2, 0, 0, 9])
    near, far = (forecast(sample, "weibull", h, period=h, draws=1000) for h in (6, 7))
    assert [(own.code, own.values) for own in near.notices] == [
        ("withdrawn_in_service", {"units": 5})
    ]
    assert far.notices[0].code == "forecast_beyond_data"


@pytest.mark.parametrize(
    ("given", "ends"),
    [((3,), [1, 2, 3]), ((0.3, 0.1), [0.1, 0.2, 0.3]), ((2, 5), [2]), ((500,), range(50, 501, 50))],
)
def test_the_periods_end_at_the_horizon(given, ends):
    assert FutureFailures.checked(*given).ends == tuple(ends)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "Give the horizon"),
        ({"horizon": -1}, "horizon must be above 0"),
        ({"horizon": 1e300, "period": 1e-300}, "at most 120 periods"),
        ({"horizon": 121, "shipments": 5}, "at most 120 periods"),
        ({"horizon": 3, "shipments": [1, 2]}, "one for each of the 3, not 2"),
        ({"horizon": 3, "shipments": -1}, "whole number"),
        ({"horizon": 3}, "Every unit has failed"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(lifecap.LifecapError, match=message):
        forecast(lifecap.CompleteSample([1, 2, 3]), "weibull", **options)


def test_without_a_fit_the_error_does_not_advise_counting():
    with pytest.raises(lifecap.FitError, match="fixed shape") as error:
        forecast(in_service([], [5], [100]), "weibull", 3)
    assert "model-free" not in str(error.value)


def test_the_command_answers_and_refuses_periods_before_reading(cli):
    command = "forecast chargers.csv --family weibull --horizon 2 --shipments 10 --shipments 20"
    found = json.loads(cli(f"{command} --json").stdout)
    assert found["estimate"] == forecast(CHARGERS, "weibull", 2, shipments=[10, 20]).estimate
    assert [own["shipped"] for own in found["periods"]] == [10, 20]
    refused = cli("forecast missing.csv --horizon 1000 --period 1", status=2)
    assert "at most 120 periods" in refused.output


def test_the_bounds_cover_the_future_count_and_the_plug_in_bounds_do_not():
    life, model, _ = build_life({"family": "weibull", "parameters": KNOWN})
    tests = [
        LifeTest(build_design({"units": 400, "failing": 0.1, "cohorts": 4}, life), life, model)
    ]
    scenario = Forecast(tests, FutureFailures.cases(tests, horizon=10))
    scores = Study(scenario, ["default", "plug-in"], draws=256)(600, np.random.default_rng(0))
    for side in ("lower", "upper"):
        assert 0.93 < scores[f"0/default/{side}_coverage"].mean() < 0.985
        assert scores[f"0/plug-in/{side}_coverage"].mean() < 0.8


def test_without_failures_the_headline_gives_only_the_upper_bound():
    found = forecast(in_service([], [10], [50]), "weibull", 5, fixed={"shape": 2}, draws=1000)
    assert f"at most {found.upper_bound} of the 50 units in service fail" in found.headline()
    assert "expect" not in found.headline()
