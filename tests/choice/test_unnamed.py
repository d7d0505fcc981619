import numpy as np
import pytest

import lifecap
from lifecap.choice.early import FailureOrder, stopped_at
from lifecap.choice.route import assess
from lifecap.estimation.model import Model
from lifecap.samples.designs import ProgressiveDesign
from oracles import example

WEIBULL = lifecap.get_family("weibull")
LIFE = WEIBULL.distribution({"shape": 1.5, "scale": 1})


def test_a_cut_keeps_half_as_many_failures_again_and_every_unit():
    data = lifecap.CompleteSample(np.arange(1, 31)).observations
    cuts = [FailureOrder.of(data).cut(np.log(limit))[0] for limit in (0.5, 8.5, 25)]
    assert np.exp(cuts) == pytest.approx([3, 12, np.inf])
    stopped = stopped_at(data, np.log([12.0]), LIFE)
    assert (stopped.failures[0], stopped.units[0]) == (12, 30)


def test_an_interval_across_the_cut_is_split_by_its_chances():
    data = lifecap.IntervalSample([0, 0.5], [0.5, 2], [3, 10]).observations
    inside = (LIFE.cdf(1) - LIFE.cdf(0.5)) / (LIFE.cdf(2) - LIFE.cdf(0.5))
    assert stopped_at(data, np.zeros(1), LIFE).failures[0] == pytest.approx(3 + 10 * inside)


def test_both_bounds_hold_for_weibull_tests_stopped_at_the_14th_of_40_failures():
    rng, truth = np.random.default_rng(0), -np.log(0.97)
    data = ProgressiveDesign((0,) * 13 + (26,)).simulate(LIFE, 500, rng)
    route, limit = assess(data, None, 256, rng), LIFE.log_time_at(truth)
    assert np.mean(route.worst(limit).quantile(0.95) >= truth) >= 0.935
    assert np.mean(route.least(limit, 0.95) <= truth) >= 0.935


def test_the_guard_holds_where_every_family_has_the_wrong_early_tail():
    rng = np.random.default_rng(0)
    design, gompertz = ProgressiveDesign((0,) * 100), lambda cumhaz: np.log(np.log1p(cumhaz / 0.1))
    data = design.observe(gompertz(np.sort(rng.standard_exponential((300, 100)))))
    route, limit = assess(data, None, 256, rng), gompertz(0.03)
    assert np.mean(route.plausible.worst(limit).quantile(0.95) >= 0.03) < 0.5
    assert np.mean(route.worst(limit).quantile(0.95) >= 0.03) >= 0.9


@pytest.mark.parametrize("model", [None, Model(WEIBULL), Model(WEIBULL, {"shape": 2})])
@pytest.mark.parametrize("name", ["pumps", "devices"])
def test_bounds_on_a_percentile_are_where_the_bounds_on_h_reach_it(model, name):
    route = assess(example(name).observations, model, 8192, np.random.default_rng(0))
    bounds, cumhaz = route.percentile(0.1, 0.95), -np.log(0.9)
    assert route.worst(np.log(bounds.lower)).quantile(0.95) == pytest.approx(cumhaz, rel=2e-3)
    assert route.least(np.log(bounds.upper), 0.95) == pytest.approx(cumhaz, rel=2e-3)
