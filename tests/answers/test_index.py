import math

import numpy as np
import pytest

import lifecap
from oracles import FAMILIES, LAYOUTS, SCALE_FAMILIES, example, make_sample, scipy_life

PUMPS = example("pumps")


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("family", FAMILIES)
def test_the_index_is_one_plus_the_log_yield_and_the_test_agrees_with_the_bound(family, layout):
    sample, limit = make_sample(family, layout)[0], scipy_life(family).ppf(0.1)

    def ask(**options):
        return lifecap.performance_index(sample, family, limit, draws=2048, **options)

    result = ask()
    fitted = scipy_life(family, result.parameters)
    assert result.estimate == pytest.approx(1 + fitted.logsf(limit))
    assert result.yield_lower_bound == pytest.approx(math.exp(result.lower_bound - 1))
    assert result.lower_bound < result.estimate < result.upper_bound
    below, above = (ask(target=result.lower_bound + step) for step in (-1e-9, 1e-9))
    assert (below.verdict, above.verdict) == ("met", "not shown")
    assert below.p_value < 0.05 <= above.p_value
    assert ask(target=result.upper_bound + 1e-9).verdict == "missed"


@pytest.mark.parametrize("layout", ["right-censored", "progressive", "inspections"])
@pytest.mark.parametrize("family", SCALE_FAMILIES)
def test_the_unit_of_time_changes_nothing(family, layout):
    def answers(unit):
        strength, stress = (make_sample(family, layout, seed, unit=unit)[0] for seed in (0, 1))
        index = lifecap.performance_index(strength, family, 1.5 * unit, draws=2048)
        delta = lifecap.stress_strength(strength, stress, family, draws=2048)
        return [index.estimate, index.lower_bound, delta.estimate, *delta.interval]

    for unit in (1e-9, 1e9):
        assert answers(unit) == pytest.approx(answers(1), rel=1e-6)


def test_the_moment_index_is_on_the_original_scale_where_it_exists():
    result = lifecap.performance_index(PUMPS, "weibull", 500)
    fitted = scipy_life("weibull", result.parameters)
    assert result.moment_index == pytest.approx((fitted.mean() - 500) / fitted.std())
    heavy = lifecap.performance_index(example("guinea_pigs", group_size=2), "gied", 20)
    assert heavy.moment_index is None


def test_results_are_seeded_and_their_error_covers_the_spread_between_seeds():
    results = [lifecap.performance_index(PUMPS, "weibull", 500, rng=seed) for seed in range(12)]
    assert results[0] == lifecap.performance_index(PUMPS, "weibull", 500)
    assert 0 < np.std([result.lower_bound for result in results]) < results[0].mc_se
    drawn = lifecap.performance_index(PUMPS, "weibull", 500, rng=np.random.default_rng(1))
    assert drawn == lifecap.performance_index(PUMPS, "weibull", 500, rng=drawn.seed)


def test_warnings_name_a_far_limit_and_a_family_without_a_scale():
    assert not lifecap.performance_index(PUMPS, "weibull", 500).warnings
    with pytest.warns(lifecap.LifecapWarning, match="far outside the data"):
        lifecap.performance_index(PUMPS, "weibull", 50_000)
    with pytest.warns(lifecap.LifecapWarning, match="depends on the unit of time"):
        lifecap.performance_index(example("appliances"), "burr12", 0.3)


@pytest.mark.parametrize(
    ("share", "words"),
    [
        (0.85, "at least 90.9% of units outlive 500 hours; the target of 85% is met."),
        (0.95, "do not show that the target of 95% is met, nor that it is missed."),
        (0.999, "the target of 99.9% is missed"),
    ],
)
def test_the_headline_tells_not_shown_from_missed(share, words):
    result = lifecap.performance_index(PUMPS, "weibull", 500, target_yield=share)
    assert words in result.headline("hours")
    assert "<table>" in result._repr_html_()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"limit": 0}, "limit must be above 0"),
        ({"limit": math.nan}, "limit must be a finite"),
        ({"target": 1}, "below 1"),
        ({"target_yield": 90}, "write 0.9"),
        ({"target": 0.9, "target_yield": 0.9}, "not both"),
        ({"confidence_level": 0.05}, "from 0.5"),
        ({"method": "exact"}, "one of .*default"),
        ({"fixed": {"shape": -1}}, "shape must be above 0"),
        ({"draws": 5}, "draws"),
        ({"rng": -1}, "seed"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(lifecap.LifecapError, match=message):
        lifecap.performance_index(PUMPS, "weibull", **{"limit": 500} | options)
