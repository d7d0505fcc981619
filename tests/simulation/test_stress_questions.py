"""Simulated accelerated tests and comparisons of lots."""

import numpy as np
import pytest

from lifecap import LifecapError
from lifecap.simulation.cells import build_scenario
from lifecap.simulation.study import Study
from oracles import is_within_noise

WEIBULL = {"family": "weibull", "parameters": {"shape": 2, "scale": 100}}
VOLTS = {"accelerate": "volts:power:10", "levels": [20, 40], "slopes": 2}


def means(question, methods, **options):
    measures = Study(question, methods, draws=256, **options)(600, np.random.default_rng(0))
    return {name: np.nanmean(values) for name, values in measures.items()}


def test_a_design_runs_on_the_clock_unless_it_is_scaled():
    tests = [[WEIBULL, {"units": 20, "end": 10}]] * 2
    for scaled, scales in ((False, np.array([25, 6.25])), (True, np.array([100, 100]))):
        question = build_scenario("accelerated", tests, VOLTS | {"scaled_designs": scaled})
        expected = -20 * np.expm1(-((10 / scales) ** 2)).sum()
        assert question.expected_failures() == pytest.approx(expected)
        drawn = question.draw(4000, np.random.default_rng(0))
        assert sum(data.failures.mean() for data in drawn) == pytest.approx(expected, abs=0.1)
        assert np.exp(drawn[1].log_time.max()) == pytest.approx(10 / 16 if scaled else 10)


def test_failure_censored_bounds_are_exact_where_walds_are_not():
    tests = [[WEIBULL, {"scheme": "0*3,10"}]] * 2
    question = build_scenario("accelerated", tests, VOLTS | {"scaled_designs": True})
    found = means(question, ["default", "ml-log"])
    for name in ("0/default/lower", "0/default/upper", "1/default/lower", "1/default/upper"):
        assert is_within_noise(found[f"{name}_coverage"], 0.95, 600, 3)
    assert found["0/ml-log/lower_coverage"] < 0.9
    assert found["1/ml-log/estimate"] == pytest.approx(found["1/default/estimate"])


def test_equal_lots_give_a_size_and_unequal_ones_a_power():
    design, longer = {"scheme": "0,0,7"}, WEIBULL | {"parameters": {"shape": 2, "scale": 400}}
    equal = means(build_scenario("lots", [[WEIBULL, design]] * 2, {}), ["default", "ml-log"])
    assert equal["0/default/test_size"] < 0.065 < 0.15 < equal["0/ml-log/test_size"]
    unequal = build_scenario("lots", [[WEIBULL, design], [longer, design]], {})
    apart = means(unequal, ["default"], goal=1, sides=2)
    # The interval on the ratio is exact here, and the test is nearly as sharp.
    assert apart["0/default/scale_test_power"] > 0.8 * apart["0/default/power"] > 0.3
    assert is_within_noise(apart["0/default/lower_coverage"], 0.95, 600, 3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"levels": [20]}, "as many levels"),
        ({"levels": [20, 20]}, "must vary"),
        ({"levels": [[20, 1], [40, 2]]}, "one value for each stress"),
        ({"levels": [-20, 40]}, "above 0"),
        ({"slopes": [1, 2]}, "must hold exponent"),
    ],
)
def test_bad_keys_are_refused(changes, message):
    with pytest.raises(LifecapError, match=message):
        build_scenario("accelerated", [[WEIBULL, {"scheme": "0*5"}]] * 2, VOLTS | changes)
