"""Data of the kinds that break lifetime software. The Weibull values are those of R's survreg."""

import json

import numpy as np
import pytest

import lifecap
from oracles import FAMILIES, hard_input
from tiny import tiny_sample


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("heavy_censoring", (1.539821, 138.2323, -36.93635)),
        ("many_ties", (1.434682, 53.73792, -126.6776)),
        ("wide_intervals", (0.6530559, 146.7863, -3.715218)),
        ("open_ends", (1.141145, 15.12097, -105.6307)),
    ],
)
def test_fits_match_survreg(name, expected):
    fitted = lifecap.fit(hard_input(name), "weibull")
    assert (*fitted.parameters.values(), fitted.loglik) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("all_equal", "no spread"),
        ("no_failures", "No two-parameter fit exists"),
        ("all_fail_at_once", "earlier inspections"),
        ("last_unit_fails", "shape is unbounded"),
    ],
)
def test_data_without_an_estimate_are_refused_with_the_reason(name, reason):
    with pytest.raises(lifecap.FitError, match=reason):
        lifecap.fit(hard_input(name), "weibull")
    with pytest.raises(lifecap.FitError, match=reason):
        lifecap.performance_index(hard_input(name), "weibull", 10)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("status_one_two", "'status'.*--failure-code"),
        ("status_missing", "line 3"),
        ("zero_time", "line 2"),
    ],
)
def test_bad_files_are_refused_with_the_place(name, message):
    with pytest.raises(lifecap.DataError, match=message):
        hard_input(name)


def test_equal_times_fit_only_the_families_with_one_parameter():
    ranking = lifecap.rank_families(hard_input("all_equal"))
    fits = {fit.family: fit.parameters for fit in ranking.fits}
    assert set(fits) == {"exponential", "rayleigh"}
    assert fits["exponential"]["rate"] == pytest.approx(1 / 42)
    assert all("no spread" in reason for reason in ranking.not_fitted.values())


def test_no_failures_still_give_a_bound_and_a_verdict():
    result = lifecap.performance_index(hard_input("no_failures"), "exponential", 50, target=0.9)
    assert result.lower_bound == pytest.approx(1 + 50 * np.log(0.05) / 8400)
    assert result.verdict == "met"


@pytest.mark.parametrize("limit", [1e-30, 1, 1e4, 1e30])
def test_bounds_on_the_yield_stay_probabilities_at_any_limit(limit):
    result = lifecap.performance_index(hard_input("heavy_censoring"), "weibull", limit)
    assert 0 <= result.yield_lower_bound <= result.yield_estimate <= result.yield_upper_bound <= 1


# Their likelihoods are concave in suitable coordinates, or the gamma's.
REGULAR = (
    "exponential",
    "rayleigh",
    "weibull",
    "lognormal",
    "loglogistic",
    "inverse_weibull",
    "gamma",
)


def has_a_maximum(sample):
    """Two distinct exact failure times give each regular family a peak and a proper posterior."""
    spans = sample.spans
    return len(set(spans.start[(spans.start == spans.end) & (spans.counts > 0)])) >= 2


@pytest.mark.parametrize("method", ["default", "published", "bayes"])
@pytest.mark.parametrize("family", FAMILIES)
def test_any_tiny_sample_gets_finite_numbers_or_a_reason(family, method):
    rng, answered = np.random.default_rng(7), 0
    # Flat priors leave these posteriors improper, at the edge where the family is exponential.
    priors = {"lomax": {"alpha": (2, 1), "scale": (2, 1)}, "gompertz": {"eta": (2, 1)}}
    prior = priors.get(family) if method == "bayes" else None
    for _ in range(25):
        sample = tiny_sample(rng)
        try:
            result = lifecap.performance_index(
                sample, family, 1.0, target=0.8, method=method, prior=prior, draws=2000
            )
        except lifecap.FitError:
            assert not (family in REGULAR and has_a_maximum(sample)), sample
            continue
        answered += 1
        assert np.isfinite([result.estimate, result.lower_bound, result.mc_se]).all()
        assert 0 <= result.p_value <= 1
        is_powerless = "however good the data" in str(result)
        assert (result.verdict == "met") == (result.lower_bound > 0.8 and not is_powerless)
        assert "nan" not in json.dumps(result.to_dict(), allow_nan=False) + str(result)
    # Of the 25, 19 are not ruled out for every two-parameter family. Flat priors rule out more.
    is_limited = family in ("burr12", "exponentiated_frechet", "gompertz", "lomax")
    assert (
        answered
        >= {"default": (16, 11), "published": (16, 7), "bayes": (12, 5)}[method][is_limited]
    )
