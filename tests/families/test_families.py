import numpy as np
import pytest
from scipy import integrate, special

import lifecap
from lifecap.arrays import log1mexp
from lifecap.families.distribution import Distribution
from lifecap.families.family import Family, Parameter
from lifecap.families.kernels import Logistic
from oracles import FAMILIES, scipy_life, typical_life

each_family = pytest.mark.parametrize("family", FAMILIES)


def test_the_registry_finds_the_families_and_their_parameters():
    found = {name: family.parameter_names for name, family in lifecap.all_families().items()}
    assert found == {name: tuple(typical) for name, (typical, _) in FAMILIES.items()}


@each_family
def test_functions_match_scipy(family):
    ours, theirs = typical_life(family), scipy_life(family)
    shares = np.array([1e-6, 0.01, 0.3, 0.5, 0.9, 0.9999])
    times = theirs.ppf(shares)
    assert ours.ppf(shares) == pytest.approx(times, rel=1e-8)
    assert ours.cdf(times) == pytest.approx(theirs.cdf(times), rel=1e-9)
    assert ours.sf(times) == pytest.approx(theirs.sf(times), rel=1e-9)
    assert ours.density(times) == pytest.approx(theirs.pdf(times), rel=1e-9)


@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "lomax"])
def test_moments_match_quadrature(family):
    survival = scipy_life(family).sf
    mean = integrate.quad(survival, 0, np.inf)[0]
    square = integrate.quad(lambda x: 2 * x * survival(x), 0, np.inf)[0]
    expected = (mean, np.sqrt(square - mean**2))
    assert typical_life(family).mean_and_sd() == pytest.approx(expected, rel=1e-6)
    assert typical_life(family).mean() == pytest.approx(mean, rel=1e-6)


def test_the_means_of_an_array_match_the_beta_function_up_to_where_they_end():
    c, k = np.array([[0.3], [1.0], [4.0]]), np.array([0.2, 0.251, 1.0, 1.01, 3.4, 50.0])
    life = Distribution(Logistic(), c, 0.0, np.log(k))
    expected = np.where(c * k > 1, k * special.beta(k - 1 / c, 1 + 1 / c), np.inf)
    assert life.mean() == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("family", "values"),
    [
        ("loglogistic", {"shape": 2, "scale": 1}),
        ("gied", {"shape": 0.32, "lambda": 55}),
        ("lomax", {"alpha": 2, "scale": 1}),
        ("burr12", {"c": 3, "k": 0.5}),
    ],
)
def test_heavy_tails_have_no_variance(family, values):
    assert lifecap.get_family(family).distribution(values).mean_and_sd() is None


@each_family
def test_the_inverse_holds_far_into_both_tails(family):
    life, cumhaz = typical_life(family), np.geomspace(1e-200, 600, 60)
    assert life.cumhaz_at_log(life.log_time_at(cumhaz)) == pytest.approx(cumhaz, rel=1e-9, abs=0)


@each_family
def test_parameters_survive_a_round_trip(family):
    values = lifecap.get_family(family).values(typical_life(family))
    assert values == pytest.approx(FAMILIES[family][0])


def test_log1mexp_matches_its_series_at_both_ends():
    small, large = np.array([1e-300, 1e-12]), np.array([40.0, 700.0])
    assert log1mexp(small) == pytest.approx(np.log(small) - small / 2, rel=1e-15)
    assert log1mexp(large) == pytest.approx(-np.exp(-large), rel=1e-14, abs=0)


def test_a_new_family_needs_only_its_definition():
    parameters = (Parameter("alpha", "log_power"), Parameter("scale", "location"))
    lomax = Family("lomax", "Lomax", Logistic(), parameters)
    times = 5 * np.random.default_rng(1).pareto(2, 4000)
    result = lifecap.performance_index(lifecap.CompleteSample(times), lomax, limit=1)
    assert result.parameters == pytest.approx({"alpha": 2, "scale": 5}, rel=0.2)
    assert result.yield_estimate == pytest.approx(1.2**-2, abs=0.02)


def test_an_unknown_family_is_refused_with_the_choices():
    with pytest.raises(lifecap.LifecapError, match=r"weibull.*'weibul'"):
        lifecap.get_family("weibul")


def test_times_too_close_for_a_steep_family_are_refused_for_that_reason():
    with pytest.raises(lifecap.FitError, match="so close together"):
        lifecap.fit(lifecap.CompleteSample([100, 100.05, 100.1, 100.2]), "gompertz")
