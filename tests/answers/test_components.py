import pytest

import lifecap
from oracles import example, hard_input, make_sample

SAMPLES = [example("pumps"), example("guinea_pigs", group_size=2), example("appliances")]
FAMILIES, LIMITS = ["weibull", "gied", "exponential"], [500, 20, 0.01]


def test_the_yields_of_unlike_components_multiply():
    result = lifecap.overall_index(SAMPLES, FAMILIES, LIMITS)
    parts = list(map(lifecap.performance_index, SAMPLES, FAMILIES, LIMITS))
    assert 1 - result.estimate == pytest.approx(sum(1 - part.estimate for part in parts))
    margins = [part.estimate - part.lower_bound for part in parts]
    assert max(margins) * 0.9 < result.estimate - result.lower_bound < sum(margins)


def test_the_direct_test_agrees_with_the_bound():
    bound = lifecap.overall_index(SAMPLES, FAMILIES, LIMITS).lower_bound
    below, above = (
        lifecap.overall_index(SAMPLES, FAMILIES, LIMITS, target=bound + step)
        for step in (-1e-9, 1e-9)
    )
    assert (below.verdict, above.verdict) == ("met", "not shown")
    assert below.p_value == pytest.approx(0.05)


def test_one_component_is_the_plain_index():
    overall = lifecap.overall_index(SAMPLES[:1], "weibull", 500)
    assert overall.lower_bound == lifecap.performance_index(SAMPLES[0], "weibull", 500).lower_bound


def test_a_good_component_makes_up_for_a_weak_one_only_in_the_direct_test():
    sample = make_sample("exponential", "complete", units=2000)[0]
    result = lifecap.overall_index([sample] * 2, "exponential", [0.4, 0.001], target=0.9)
    assert (result.verdict, result.every_component.verdict) == ("met", "missed")
    assert result.every_component.component_target == pytest.approx(0.95)
    assert result.every_component.p_value == max(part.p_value for part in result.components)


@pytest.mark.parametrize(("method", "level"), [("default", 0.05), ("published", 0.05 ** (1 / 3))])
def test_the_level_of_each_components_test(method, level):
    result = lifecap.overall_index(SAMPLES, FAMILIES, LIMITS, target=0.8, method=method)
    assert result.every_component.level == pytest.approx(level)


def test_errors_name_the_component():
    with pytest.raises(lifecap.FitError, match="Component 2"):
        lifecap.overall_index([SAMPLES[0], hard_input("all_equal")], "weibull", 9)
    with pytest.raises(lifecap.LifecapError, match="3 components but 2 limits"):
        lifecap.overall_index(SAMPLES, "weibull", [1, 2])
