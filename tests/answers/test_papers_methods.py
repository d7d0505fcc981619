"""The papers' estimators and tests, as users reach them."""

import numpy as np
import pytest
from scipy import integrate, stats

import lifecap
from oracles import example

JUTE = [example(f"jute_{length}mm", group_size=3) for length in (10, 20)]


@pytest.mark.parametrize("sampler", ["importance", "gibbs"])
@pytest.mark.parametrize("q", [1, -1, -2])
def test_the_gelf_estimate_of_two_exponentials_matches_quadrature(sampler, q):
    strength, stress = (
        lifecap.CompleteSample([4, 9, 12, 20, 31]),
        lifecap.CompleteSample([2, 3, 7, 11]),
    )
    # With flat priors the rates are gamma variables, so δ is a function of a beta variable.
    moment = stats.beta(4, 5).expect(lambda b: (b / 23 / (b / 23 + (1 - b) / 76)) ** -q)
    result = lifecap.stress_strength(
        strength, stress, "exponential", method="bayes", loss_q=q, sampler=sampler, draws=8192
    )
    assert result.estimate == pytest.approx(moment ** (-1 / q), abs=4 * result.estimate_mc_se)
    assert all(chain.r_hat < 1.05 for chain in result.chains)
    assert len(result.chains) == 3 * (sampler == "gibbs")


@pytest.mark.parametrize(("losses", "verdict"), [((1, 1), "met"), ((1, 19), "not shown")])
def test_the_bayes_test_on_the_guinea_pigs(losses, verdict):
    result = lifecap.performance_index(
        example("guinea_pigs", group_size=2),
        "gied",
        20,
        target=0.975,
        method="published",
        prior={"shape": (2, 3)},
        losses=losses,
    )
    known = -np.log(-np.expm1(-55.4845 / 20))
    assert result.bayes_test.support == pytest.approx(
        stats.gamma.cdf(0.025 / known, 17, scale=1 / 49.3516), abs=0.003
    )
    assert (result.verdict, result.lower_bound < 0.975) == (verdict, True)


def test_the_quantile_index_is_that_of_the_fitted_quartiles():
    result = lifecap.performance_index(example("pumps"), "weibull", 500)
    shape, scale = result.parameters.values()
    first, median, third = stats.weibull_min.ppf([0.25, 0.5, 0.75], shape, scale=scale)
    assert result.quantile_index == pytest.approx((median - 500) / (third - first))
    assert result.quantile_index_lower_bound < result.quantile_index


def test_two_out_of_three_matches_quadrature():
    result = lifecap.stress_strength(*JUTE, "weibull", needed=2, of=3)
    strength, stress = (
        stats.weibull_min(fit.parameters["shape"], scale=fit.parameters["scale"])
        for fit in (result.strength, result.stress)
    )
    exact = integrate.quad(lambda u: stats.binom.sf(1, 3, strength.sf(stress.ppf(u))), 0, 1)[0]
    assert result.estimate == pytest.approx(exact, rel=1e-6)
    assert "at least 2 of 3 strengths" in result.headline()
