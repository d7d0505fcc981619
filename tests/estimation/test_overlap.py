import itertools

import numpy as np
import pytest
from scipy import integrate, special

import lifecap
from lifecap.estimation.stress_strength import log_odds, log_odds_of_draws
from lifecap.families.distribution import Distribution
from oracles import FAMILIES, scipy_life, typical_life


def life(family, *values):
    family = lifecap.get_family(family)
    return family.distribution(dict(zip(family.parameter_names, values, strict=True)))


@pytest.mark.parametrize(
    ("strength", "stress", "expected"),
    [
        (life("inverse_weibull", 1, 2), life("inverse_weibull", 1, 1), 2 / 3),
        (life("inverse_weibull", 3, 1), life("inverse_weibull", 2, 2), 0.276215),
        (life("weibull", 3, 300), life("lognormal", 5, 1.7), 0.615775),
        (life("exponential", 1), life("exponential", 9), 0.9),
    ],
)
def test_known_values(strength, stress, expected):
    delta = special.expit(log_odds(strength, stress, precise=True))
    assert delta == pytest.approx(expected, abs=5e-7)


@pytest.mark.parametrize(("strength", "stress"), list(itertools.combinations(FAMILIES, 2))[::5])
def test_mixed_families_match_quadrature(strength, stress):
    x, y = scipy_life(strength), scipy_life(stress)
    expected = integrate.quad(lambda p: y.cdf(x.ppf(p)), 0, 1, epsabs=1e-10)[0]
    pair = typical_life(strength), typical_life(stress)
    assert special.expit(log_odds(*pair, precise=True)) == pytest.approx(expected, abs=1e-8)
    assert special.expit(log_odds(*pair)) == pytest.approx(expected, abs=1e-5)
    assert log_odds(*pair[::-1]) == pytest.approx(-log_odds(*pair))


@pytest.mark.parametrize("precise", [False, True])
def test_a_tiny_failure_probability_keeps_its_digits(precise):
    odds = log_odds(life("lognormal", 6, 0.3), life("lognormal", 1, 0.4), precise=precise)
    assert special.expit(-odds) == pytest.approx(special.ndtr(-10), rel=1e-6, abs=0)


def test_the_table_for_draws_matches_the_integral():
    kernel, noise = typical_life("inverse_weibull").kernel, np.random.default_rng(0).normal
    pair = [Distribution(kernel, np.exp(noise(1, 0.7, 5000)), noise(0, 1, 5000)) for _ in "xy"]
    quick, exact = special.expit([log_odds_of_draws(*pair), log_odds(*pair, precise=True)])
    assert np.abs(quick - exact).max() < 1e-4


@pytest.mark.parametrize(("needed", "of"), [(1, 1), (1, 3), (2, 4), (5, 5), (30, 40)])
@pytest.mark.parametrize("ratio", [0.02, 1.5])
def test_s_out_of_k_exponential_strengths_match_the_product_formula(needed, of, ratio):
    """The system fails at one of successive exponential gaps, unless the stress comes first."""
    family = lifecap.get_family("exponential")
    pair = [family.distribution({"rate": rate}).flattened((1,)) for rate in (ratio, 1)]
    failing = np.prod([k * ratio / (k * ratio + 1) for k in range(needed, of + 1)])
    for route in (log_odds, log_odds_of_draws):
        found = special.expit(-route(*pair, needed=needed, of=of))
        assert found == pytest.approx(failing, rel=2e-3)
