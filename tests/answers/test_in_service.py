"""Remaining life, tables of lives and failure rates."""

import json

import numpy as np
import pytest
from scipy import integrate, stats

import lifecap
from oracles import example

PUMPS = example("pumps")


@pytest.mark.parametrize("family", ["weibull", "loglogistic"])
def test_the_remaining_life_is_that_of_the_conditional_distribution(family):
    fitted, how = lifecap.fit(PUMPS, family), {"age": 1500, "draws": 4096}
    index = lifecap.performance_index(PUMPS, family, 400, **how)
    life, mean = (
        lifecap.life_percentile(PUMPS, family, **how),
        lifecap.mean_life(PUMPS, family, **how),
    )
    alive = fitted.sf(1500)
    assert index.yield_estimate == pytest.approx(fitted.sf(1900) / alive)
    assert life.estimate == pytest.approx(fitted.ppf(1 - 0.9 * alive) - 1500)
    assert mean.estimate == pytest.approx(
        integrate.quad(fitted.sf, 1500, np.inf)[0] / alive, rel=1e-5
    )
    at_bound = lifecap.performance_index(PUMPS, family, life.lower_bound, **how)
    assert at_bound.yield_lower_bound == pytest.approx(0.9, abs=1e-3)
    assert "units that have reached 1,500" in life.headline()


def test_an_exponential_life_forgets_its_age():
    new, old = (
        lifecap.performance_index(PUMPS, "exponential", 400, age=age) for age in (None, 900)
    )
    assert old.lower_bound == pytest.approx(new.lower_bound)


def test_with_no_family_the_units_that_reached_the_age_are_counted():
    sample = lifecap.RightCensoredSample([5, 8, 12, 14, 30], [1, 0, 1, 1, 0], [3, 4, 1, 1, 18])
    stepped = lifecap.performance_index(sample, limit=6, age=10, method="model-free")
    assert stepped.yield_lower_bound == pytest.approx(
        stats.binomtest(18, 20).proportion_ci(0.9).low
    )
    for age, limit in ((10, 25), (40, 1)):
        beyond = lifecap.performance_index(
            sample, limit=limit, age=age, target_yield=0.1, draws=1000
        )
        assert (beyond.yield_lower_bound, beyond.verdict) == (0, "not shown")
    assert lifecap.life_percentile(sample, age=40, draws=1000).lower_bound == 0


def test_each_repeated_percent_is_answered(cli):
    words = "life pumps.csv --family weibull --json"
    table = json.loads(cli(f"{words} --percent 1 --percent 50 --mean").stdout)
    alone = [
        json.loads(cli(f"{words} {own}").stdout)
        for own in ("--percent 1", "--percent 50", "--mean")
    ]
    rows = [*table["percentiles"], table["mean"]]
    assert [row["lower_bound"] for row in rows] == [each["lower_bound"] for each in alone]
    assert table["lower_bound"] == alone[1]["lower_bound"]


@pytest.mark.parametrize(
    "words",
    [
        "index pumps.csv --limit 500 --limit 600",
        "life pumps.csv --target 5 --target 6",
        "life pumps.csv --family weibull --fix shape=2 --fix shape=3",
        "life pumps.csv --family weibull --method bayes --prior shape=2,1 --prior shape=3,1",
    ],
)
def test_no_repeated_option_is_dropped_in_silence(cli, words):
    assert "one" in cli(words, status=2).stderr


def test_the_failure_rate_is_the_chi_squared_one_in_fit():
    sample = lifecap.RightCensoredSample([400, 1000], [1, 0], [1, 230])
    found = lifecap.mean_life(sample, "exponential", confidence_level=0.6)
    assert found.failure_rate == pytest.approx(1 / 230_400)
    assert found.failure_rate_upper_bound == pytest.approx(stats.chi2(4).ppf(0.6) / 460_800)
    assert "at most 8,780 FIT" in found.headline("hours")


def test_the_weibulls_parameters_go_by_their_letters_too():
    named, greek = (lifecap.fit(PUMPS, "weibull", fixed={name: 2}) for name in ("shape", "β"))
    assert named == greek
    assert "scale η" in str(named)


def test_the_help_keeps_the_reading_options_short(cli):
    assert "Text encoding" not in cli("life --help").stdout
    assert "Text encoding" in cli("life --help-reading").stdout


def test_a_duration_is_no_number():
    sample = lifecap.CompleteSample([1, 2, 4])
    with pytest.raises(lifecap.LifecapError, match="finite number"):
        lifecap.performance_index(sample, "weibull", np.timedelta64(3, "ns"))
