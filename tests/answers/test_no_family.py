"""The answers with no family named, and the data overruling one that is."""

import json

import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap.models import population
from lifecap.tuning import USUAL_FAMILIES
from oracles import LAYOUTS, example, make_sample
from tiny import tiny_sample

SURVIVORS = lifecap.RightCensoredSample([1000], [0], [59])


def test_59_survivors_show_a_yield_of_95_percent():
    result = lifecap.performance_index(SURVIVORS, limit=1000, target_yield=0.95)
    assert result.yield_lower_bound == pytest.approx(0.05 ** (1 / 59))
    assert result.model_free_yield_lower_bound == result.yield_lower_bound
    assert (result.p_value, result.verdict) == (pytest.approx(0.95**59), "met")
    assert lifecap.life_percentile(SURVIVORS, percent=5, target=1000).verdict == "met"
    assert lifecap.performance_index(SURVIVORS, limit=1001, target=0).verdict == "not shown"


@pytest.mark.parametrize("method", ["default", "model-free"])
def test_a_product_without_failures_is_as_good_as_its_least_tested_part(method):
    more = lifecap.RightCensoredSample([1000], [0], [300])
    result = lifecap.overall_index([SURVIVORS, more], limit=1000, method=method)
    assert result.yield_lower_bound == pytest.approx(0.05 ** (1 / 59))


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_unit_of_time_does_not_matter(factor):
    def answers(unit):
        pumps, devices = example("pumps"), example("devices")
        pumps = lifecap.RightCensoredSample(pumps.times * unit, pumps.status, pumps.counts)
        devices = lifecap.InspectionSample(
            devices.times * 900 * unit, devices.failures, devices.removed
        )
        product = lifecap.overall_index([pumps, devices], limit=300 * unit, target=0.3, draws=2048)
        return [
            *(part.lower_bound for part in product.components),
            product.lower_bound,
            product.upper_bound,
            product.p_value,
            *lifecap.stress_strength(pumps, devices, draws=2048).interval,
            lifecap.life_percentile(pumps, draws=2048).lower_bound / unit,
        ]

    assert answers(factor) == pytest.approx(answers(1), rel=1e-5)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_bounds_hold_those_of_every_allowed_model_and_agree_with_the_p_value(layout):
    sample, _ = make_sample("weibull", layout)
    limit = float(lifecap.fit(sample, "weibull").ppf(0.1))
    result = lifecap.performance_index(sample, "plausible", limit, draws=4096)
    assert result.lower_bound == min(each.lower_bound for each in result.alternatives)
    assert result.lower_bound < result.estimate < result.upper_bound
    at_bound = lifecap.performance_index(
        sample, "plausible", limit, target=result.lower_bound, draws=4096
    )
    assert at_bound.p_value == pytest.approx(0.05, abs=0.002)
    bound = lifecap.performance_index(sample, limit=limit, draws=4096).lower_bound
    at_bound = lifecap.performance_index(sample, limit=limit, target=bound, draws=4096)
    assert at_bound.p_value == pytest.approx(0.05, abs=0.002)


def test_counted_failures_overrule_a_named_family():
    # Two failures are too few for a test of fit, but not for counting.
    sample = lifecap.RightCensoredSample([1, 2, 1000], [1, 1, 0], [1, 1, 48])
    result = lifecap.performance_index(sample, "rayleigh", 10, target_yield=0.99)
    assert (result.verdict, result.family_in_doubt) == ("met", True)
    assert result.without_family == lifecap.performance_index(sample, limit=10, target_yield=0.99)
    assert result.headline().startswith("The data speak against the Rayleigh family: the 2 of 50")
    exact = stats.binomtest(48, 50).proportion_ci(0.9).low
    assert result.model_free_yield_lower_bound == pytest.approx(exact)


def test_a_family_that_fits_is_not_in_doubt():
    result = lifecap.performance_index(example("pumps"), "weibull", 500)
    assert (result.family_in_doubt, result.without_family) == (False, None)


@pytest.mark.parametrize("method", ["published", "bayes"])
def test_the_methods_for_one_family_get_the_most_cautious(method):
    sample = example("guinea_pigs", group_size=2)
    default = lifecap.performance_index(sample, limit=20)
    whole = [each for each in default.alternatives if each.families != ("gompertz",)]
    result = lifecap.performance_index(sample, limit=20, method=method)
    assert (result.family,) == min(whole, key=lambda each: each.lower_bound).families


def test_any_tiny_sample_gets_finite_numbers_or_a_reason():
    rng, answered = np.random.default_rng(3), 0
    questions = [
        lambda s: lifecap.performance_index(s, limit=1.0, target=0.8, draws=1000),
        lambda s: lifecap.overall_index([s, s], limit=1.0, target=0.8, draws=1000),
        lambda s: lifecap.life_percentile(s, target=1.0, draws=1000),
        lambda s: lifecap.mean_life(s, draws=1000),
    ]
    for place in range(60):
        try:
            result = questions[place % 4](tiny_sample(rng))
        except lifecap.FitError:
            continue
        answered += 1
        assert np.isfinite([result.lower_bound, result.mc_se]).all()
        assert "nan" not in json.dumps(result.to_dict(), allow_nan=False) + str(result)
    assert answered >= 30


def test_a_family_at_its_edge_has_bounds_but_no_parameters():
    sample = lifecap.CompleteSample([1, 2, 3, 4, 5])
    index = lifecap.performance_index(sample, "lomax", 1, draws=2048)
    delta = lifecap.stress_strength(sample, sample, "lomax", draws=2048)
    assert index.parameters == delta.strength.parameters == {}
    assert index.lower_bound < index.estimate
    assert delta.estimate == pytest.approx(0.5)


def test_only_json_tests_the_fit_of_every_family(cli, monkeypatch):
    tested, test = [], population.goodness_of_fit

    def counted(data, model, *rest):
        tested.append(model.family.name)
        return test(data, model, *rest)

    monkeypatch.setattr(population, "goodness_of_fit", counted)
    assert "no sign of a poor fit" in cli("index pumps.csv --limit 500").stdout
    assert tested == ["weibull"]
    printed = json.loads(cli("index pumps.csv --limit 500 --json").stdout)
    assert set(tested[1:]) == set(USUAL_FAMILIES)
    alone = lifecap.rank_families(lifecap.read_sample("pumps.csv"), USUAL_FAMILIES)
    assert printed["inputs"][0]["fits"] == alone.to_dict()["fits"]
