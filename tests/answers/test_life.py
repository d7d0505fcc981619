import numpy as np
import pytest
from scipy import integrate, stats

import lifecap
from oracles import example

PUMPS = example("pumps")


def test_exponential_bounds_are_chi_squared():
    sample = lifecap.ProgressiveSample([3, 8, 20, 31], [0, 2, 0, 4])
    exposure = 3 + 3 * 8 + 20 + 5 * 31
    expected = np.array([exposure / 4, *(2 * exposure / stats.chi2.ppf([0.95, 0.05], 8))])
    mean, b10 = (
        lifecap.mean_life(sample, "exponential"),
        lifecap.life_percentile(sample, "exponential"),
    )
    assert [mean.estimate, mean.lower_bound, mean.upper_bound] == pytest.approx(expected)
    assert [b10.estimate, b10.lower_bound, b10.upper_bound] == pytest.approx(
        -np.log(0.9) * expected
    )
    rates = stats.chi2.ppf([0.025, 0.975], 8) / (2 * exposure)
    assert lifecap.fit(sample, "exponential").intervals["rate"] == pytest.approx(rates)


def test_lognormal_bounds_are_those_of_the_normal_theory():
    logs = np.array([0.1, 0.9, 1.2, 1.3, 2.0, 2.2, 2.9, 3.5])
    sample, mean, sd = lifecap.CompleteSample(np.exp(logs)), logs.mean(), logs.std(ddof=1)
    factor = stats.nct.ppf(0.95, 7, stats.norm.ppf(0.9) * 8**0.5) / 8**0.5
    b10 = lifecap.life_percentile(sample, "lognormal")
    assert np.log(b10.lower_bound) == pytest.approx(mean - factor * sd, abs=0.005)
    intervals = lifecap.fit(sample, "lognormal").intervals
    assert intervals["mu"] == pytest.approx(stats.t.interval(0.95, 7, mean, sd / 8**0.5), abs=0.005)
    sigmas = sd * np.sqrt(7 / stats.chi2.ppf([0.975, 0.025], 7))
    assert intervals["sigma"] == pytest.approx(sigmas, rel=0.005)


@pytest.mark.parametrize("family", ["weibull", "gied", None])
def test_the_bound_on_b10_is_where_the_bound_on_the_yield_is_90_percent(family):
    life = lifecap.life_percentile(PUMPS, family, 10)
    at_lower, at_upper = (
        lifecap.performance_index(PUMPS, family, time)
        for time in (life.lower_bound, life.upper_bound)
    )
    assert at_lower.yield_lower_bound == pytest.approx(0.9, abs=1e-4)
    if family:
        assert at_upper.yield_upper_bound == pytest.approx(0.9, abs=1e-4)
    else:
        # The counted upper bound moves in steps, and passes 90% at a failure.
        before = lifecap.performance_index(PUMPS, limit=life.upper_bound * (1 - 1e-6))
        assert at_upper.yield_upper_bound < 0.9 < before.yield_upper_bound


def test_verdicts_follow_the_bounds():
    verdicts = [
        lifecap.life_percentile(PUMPS, "weibull", target=t).verdict for t in (400, 900, 2000)
    ]
    assert verdicts == ["met", "not shown", "missed"]


def test_a_mean_that_does_not_exist_is_said_so():
    sample = lifecap.CompleteSample(stats.fisk(0.8).ppf(np.linspace(0.03, 0.97, 12)))
    result = lifecap.mean_life(sample, "loglogistic")
    assert (result.estimate, result.upper_bound) == (None, None)
    assert "has no mean" in result.headline()


def test_without_failures_a_known_shape_gives_a_lower_bound_alone():
    sample = lifecap.RightCensoredSample([100], [0], [20])
    result = lifecap.life_percentile(sample, "weibull", fixed={"shape": 2})
    assert result.lower_bound == pytest.approx(100 * np.sqrt(20 * np.log(0.9) / np.log(0.05)))
    assert (result.estimate, result.upper_bound) == (None, None)


def test_a_fit_can_be_called_like_scipys():
    fitted = lifecap.fit(PUMPS, "weibull")
    frozen, times = (
        stats.weibull_min(fitted.parameters["shape"], scale=fitted.parameters["scale"]),
        [1, 700],
    )
    assert fitted.sf([-1, *times]) == pytest.approx(frozen.sf([-1, *times]))
    assert fitted.cdf(700) == pytest.approx(frozen.cdf(700))
    assert fitted.hazard(times) == pytest.approx(frozen.pdf(times) / frozen.sf(times))
    assert [fitted.ppf(0.1), fitted.mean()] == pytest.approx([frozen.ppf(0.1), frozen.mean()])
    with pytest.raises(lifecap.LifecapError, match=r"write 0\.1"):
        fitted.ppf(10)


def two_causes(size=60):
    rng = np.random.default_rng(2)
    lives = np.array([100 * rng.weibull(3, size), 300 * rng.weibull(1, size), np.full(size, 110)])
    first = lives.argmin(axis=0)
    sample = lifecap.RightCensoredSample(lives.min(axis=0), first < 2)
    return lifecap.FailureModeSample(sample, np.array(["wear", "shock", ""])[first])


def test_one_cause_equals_no_causes():
    one = lifecap.FailureModeSample(PUMPS, ["seal"] * len(PUMPS.times))
    for ask in (lifecap.life_percentile, lifecap.mean_life):
        with_cause, without = ask(one, "weibull"), ask(PUMPS, "weibull")
        assert (with_cause.estimate, with_cause.lower_bound) == (
            without.estimate,
            without.lower_bound,
        )


def test_the_product_of_two_causes_is_the_product_of_scipys_fits():
    sample, frozen = two_causes(), {}
    for cause, own in sample.modes.items():
        data = stats.CensoredData.right_censored(own.times, own.status == 0)
        frozen[cause] = stats.weibull_min(*stats.weibull_min.fit(data, floc=0))

    def survival(time):
        return frozen["wear"].sf(time) * frozen["shock"].sf(time)

    b10, mean = (
        ask(sample, "weibull", draws=2048) for ask in (lifecap.life_percentile, lifecap.mean_life)
    )
    assert survival(b10.estimate) == pytest.approx(0.9, abs=1e-4)
    assert mean.estimate == pytest.approx(integrate.quad(survival, 0, np.inf)[0], rel=1e-4)
    assert mean.lower_bound < mean.estimate < mean.upper_bound
    fitted = lifecap.fit(sample, "weibull")
    assert [fitted.ppf(0.1), fitted.mean()] == pytest.approx(
        [b10.estimate, mean.estimate], rel=1e-4
    )
    assert (b10.main_mode, mean.main_mode) == ("shock", "wear")
    assert b10.modes[0].estimate_without == pytest.approx(frozen["wear"].ppf(0.1), rel=1e-4)
    assert b10.lower_bound < min(mode.lower_bound for mode in b10.modes)


@pytest.mark.parametrize("family", ["weibull", None])
@pytest.mark.parametrize("place", [0, 4])
def test_a_cause_with_one_failure_does_not_stop_the_answer(family, place):
    causes = ["rare" if row == place else "usual" for row in range(5)]
    sample = lifecap.FailureModeSample(lifecap.CompleteSample([4, 5, 7, 8, 12]), causes)
    result = lifecap.life_percentile(sample, family, 50, draws=2048)
    assert 0 < result.lower_bound < result.estimate < result.upper_bound
    assert {mode.cause: mode.failures for mode in result.modes} == {"rare": 1, "usual": 4}


@pytest.mark.parametrize(("units", "percent"), [(60, 10), (20, 50), (40, 25), (1000, 1), (35, 20)])
def test_a_counted_percentile_is_the_first_time_by_which_that_share_has_failed(units, percent):
    # The share failed stays at exactly that percentage until the next failure.
    times = np.sort(np.random.default_rng(units).weibull(1.5, units))
    life = lifecap.life_percentile(
        lifecap.CompleteSample(times), None, percent, method="model-free"
    )
    assert life.estimate == pytest.approx(times[units * percent // 100 - 1], rel=1e-8)
