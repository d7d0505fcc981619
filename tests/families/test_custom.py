"""Users' families against the built-in ones that they copy, and against SciPy's own fit."""

import numpy as np
import pytest
from scipy import special, stats

import lifecap
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.likelihood import log_likelihood
from lifecap.estimation.starts import first_guess
from lifecap.families.custom import family_from_cumulative_hazard
from lifecap.families.registry import family_file
from lifecap.samples.designs import ProgressiveDesign
from oracles import make_sample, scipy_life

REAL = {"mu": (-np.inf, np.inf)}
COPIES = {
    "scale": ("weibull", lambda x, shape, scale: (x / scale) ** shape, None),
    "multiplier": ("weibull", lambda x, lambda_, beta: lambda_ * x**beta, None),
    "both": ("gied", lambda x, shape, lam: -shape * np.log(-np.expm1(-lam / x)), None),
    "neither": ("inverse_weibull", lambda x, a, b: -np.log1p(-np.exp(-b * x**-a)), None),
    "signed": ("lognormal", lambda x, mu, s: -special.log_ndtr((mu - np.log(x)) / s), REAL),
    "known shape": ("exponential", lambda x, rate: rate * x, None),
}


def copy_of(kind):
    name, function, ranges = COPIES[kind]
    return name, family_from_cumulative_hazard(function, ranges=ranges)


@pytest.mark.parametrize("layout", ["progressive", "right-censored", "inspections"])
@pytest.mark.parametrize("kind", COPIES)
def test_a_copy_of_a_family_gives_its_fit_and_its_bound(kind, layout):
    name, copy = copy_of(kind)
    sample, limit = make_sample(name, layout, unit=300)[0], 300 * scipy_life(name).ppf(0.1)
    ours, theirs = (lifecap.performance_index(sample, f, limit, draws=4096) for f in (copy, name))
    assert lifecap.fit(sample, copy).loglik == pytest.approx(lifecap.fit(sample, name).loglik)
    assert ours.estimate == pytest.approx(theirs.estimate, abs=1e-6)
    assert ours.lower_bound == pytest.approx(theirs.lower_bound, abs=0.01)
    assert ours.moment_index == pytest.approx(theirs.moment_index, rel=1e-2)
    assert copy.has_scale
    assert not copy.is_calibrated


@pytest.mark.parametrize("name", ["exponweib", "gengamma", "invgauss", "chi2", "halfnorm"])
def test_a_scipy_family_does_at_least_as_well_as_scipys_fit(name):
    distribution = getattr(stats, name)
    truth = [2.0, 1.5][: distribution.numargs]
    times = distribution.rvs(*truth, scale=40, size=400, random_state=1)
    fitted = lifecap.fit(lifecap.CompleteSample(times), distribution)
    *shapes, _, scale = theirs = distribution.fit(times, *truth, floc=0, scale=40)
    assert fitted.loglik >= -distribution.nnlf(theirs, times) - 1e-8
    assert list(fitted.parameters.values()) == pytest.approx([*shapes, scale], rel=2e-3)
    assert lifecap.get_family(fitted.family) is lifecap.get_family(distribution)


def test_a_parameter_stays_within_its_range():
    def transmuted(x, rate, mix):
        return rate * x - np.log1p(mix * np.expm1(-rate * x))

    family = family_from_cumulative_hazard(transmuted, ranges={"mix": (-1, 1)})
    times = family.distribution({"rate": 2, "mix": -0.6}).ppf((np.arange(500) + 0.5) / 500)
    fitted = lifecap.fit(lifecap.CompleteSample(times), family)
    assert fitted.parameters == pytest.approx({"rate": 2, "mix": -0.6}, rel=0.02)
    with pytest.raises(lifecap.LifecapError, match="mix must lie between -1 and 1"):
        family.distribution({"rate": 2, "mix": 1.5})


@pytest.mark.parametrize("kind", ["scale", "multiplier", "neither"])
def test_a_plan_solves_a_copy_for_the_true_index(kind):
    family = copy_of(kind)[1]
    guess = {family.parameter_names[kind == "multiplier"]: 2}
    values = lifecap.PlanningValues(family, guess, limit=50, true_yield=0.97)
    assert values.life.sf(50) == pytest.approx(0.97)


def test_a_file_is_read_again_when_it_changes_and_never_passes_for_a_built_in(tmp_path):
    path = tmp_path / "weibull.py"
    for power in (2, 3):
        path.write_text(f"def cumulative_hazard(x, rate):\n    return rate * x**{power}\n")
        family = lifecap.get_family(str(path))
        assert family.distribution({"rate": 1}).cumhaz(2) == pytest.approx(2**power)
    assert family.name == "weibull.py"
    assert (family_file(str(path)), family_file("weibull")) == (path, None)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("x = 1", "must define the function cumulative_hazard"),
        ("\nraise KeyError(3)", "line 3: KeyError"),
        ("def cumulative_hazard(x, a:", "SyntaxError"),
        ("cumulative_hazard = lambda x: x", "each parameter by name"),
        ("cumulative_hazard = lambda x, a: math.exp(a * x) - 1", "NumPy's functions"),
        ("cumulative_hazard = lambda x, a: np.exp(-a * x)", "falls with time"),
        ("cumulative_hazard = lambda x, a: 1 - np.exp(-a * x)", "levels off"),
        ("cumulative_hazard = lambda x, a: -a * x", "is negative"),
        ("cumulative_hazard = lambda x, a: np.exp(a * x)", "does not start from 0"),
        ("cumulative_hazard = lambda x, a, b: a * x / b", "b does nothing"),
        ("FAMILY = scipy.stats.norm", "runs from -inf"),
        ("FAMILY = scipy.stats.gamma(2)", "without its parameters"),
        ("FAMILY = scipy.stats.poisson", "continuous"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, source, cause):
    path = tmp_path / "mine.py"
    path.write_text(f"import math, numpy as np, scipy.stats\n{source}\n")
    with pytest.raises(lifecap.LifecapError, match=f"mine.py.*{cause}"):
        lifecap.get_family(path)


def test_a_formula_that_underflows_far_out_does_not_mislead_the_search():
    family = lifecap.get_family(stats.exponweib)
    life = family.distribution({"a": 2, "c": 1.2, "scale": 100})
    data = ProgressiveDesign((0,) * 13 + (26,)).simulate(life, 12, np.random.default_rng(0))
    centre, start = first_guess(data, model := FamilyModel(family))
    assert np.isfinite(log_likelihood(data, model.distribution(start, centre)[:, None])).all()


def test_a_scipy_family_whose_shapes_set_the_scale_gets_no_other():
    family = lifecap.get_family(stats.genexpon)
    life = family.distribution({"a": 0.1, "b": 0.4, "c": 0.3})
    assert life.sf(2.0) == pytest.approx(stats.genexpon.sf(2, 0.1, 0.4, 0.3))
    assert family.has_scale


def test_a_plan_for_a_copy_is_that_of_the_original_and_says_that_it_is_unmeasured():
    ours, theirs = (
        lifecap.plan_failures(lifecap.PlanningValues(f, true_yield=0.98), target_yield=0.95)
        for f in reversed(copy_of("known shape"))
    )
    assert ours.failures == theirs.failures
    assert ("unmeasured" in str(ours), "unmeasured" in str(theirs)) == (True, False)


@pytest.mark.parametrize("seed", [2, 10])
def test_an_awkward_form_gives_the_standard_error_of_a_tame_one(seed):
    """For times near 10,000 and a power near 8, the multiplier is about 1e-32."""

    def erlang(scaled):
        return scaled - np.log1p(scaled)

    def lindley(x, power, beta):
        return beta * x**power - np.log1p(beta * x**power / (beta + 1))

    times = np.sort(1e4 * np.random.default_rng(seed).weibull(8, 30))[:20]
    sample = lifecap.ProgressiveSample(times, [0] * 19 + [10])
    awkward, tame = (
        lifecap.fit(sample, family_from_cumulative_hazard(form)).standard_errors["power"]
        for form in (lindley, lambda x, power, scale: erlang((x / scale) ** power))
    )
    assert awkward == pytest.approx(tame, rel=0.02)
