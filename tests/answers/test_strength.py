import numpy as np
import pytest
from scipy import special, stats

import lifecap
from oracles import hard_input, make_sample


def test_two_exponentials_get_the_exact_f_interval():
    x, y = (make_sample("exponential", "complete", n, n, unit)[0] for n, unit in ((6, 4), (9, 1)))
    odds = x.times.mean() / y.times.mean()
    result = lifecap.stress_strength(x, y, "exponential")
    ends = odds * stats.f.ppf([0.025, 0.975], 18, 12)
    assert result.estimate == pytest.approx(odds / (1 + odds))
    assert result.interval == pytest.approx(ends / (1 + ends), abs=1e-3)


@pytest.mark.parametrize("method", ["default", "published", "bayes"])
def test_swapping_unlike_samples_gives_the_complement(method):
    x, y = make_sample("weibull", "inspections")[0], make_sample("gied", "progressive")[0]
    one = lifecap.stress_strength(x, y, "weibull", stress_family="gied", method=method)
    other = lifecap.stress_strength(y, x, "gied", stress_family="weibull", method=method)
    assert one.estimate == pytest.approx(other.failure_probability, abs=5e-4)
    assert one.interval == pytest.approx(other.failure_interval, abs=0.003)


@pytest.mark.parametrize("method", ["default", "published", "bayes"])
def test_a_reliability_near_one_keeps_its_digits(method):
    x, y = (make_sample("lognormal", "complete", unit=unit)[0] for unit in (1e4, 1))
    with pytest.warns(lifecap.LifecapWarning):
        result = lifecap.stress_strength(x, y, "lognormal", method=method)
    low, high = result.failure_interval
    assert 0 <= low < high < 1e-10
    assert result.interval[1] <= 1
    assert "barely overlap" in str(result)
    if method != "bayes":
        expected = special.ndtr(-np.log(1e4) / (np.log(y.times).std() * np.sqrt(2)))
        assert result.failure_probability == pytest.approx(expected, rel=1e-5, abs=0)


def test_the_verdict_follows_the_interval():
    x, y = (make_sample("weibull", "complete", unit=unit)[0] for unit in (2, 1))
    results = [lifecap.stress_strength(x, y, "weibull", target=t) for t in (0.5, 0.77, 0.99)]
    assert [result.verdict for result in results] == ["met", "not shown", "missed"]


def test_errors_name_the_sample():
    good, bad = make_sample("weibull", "complete")[0], hard_input("all_equal")
    with pytest.raises(lifecap.FitError, match=r"Stress: .*no spread"):
        lifecap.stress_strength(good, bad, "weibull")
