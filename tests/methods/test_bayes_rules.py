"""The Bayes test, the GELF estimate and the general Gibbs sampler, against closed forms."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import integrate, special, stats

import lifecap
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.bayes import gamma_posterior
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.stress_strength import PairedDraws
from lifecap.estimation.weighted import Weighted
from lifecap.methods.bayes import Posterior
from lifecap.methods.entropy_loss import check_gelf, checked_q
from lifecap.methods.papers.delta_chains import sample_delta
from lifecap.methods.papers.strength import equally_weighted
from lifecap.targets.target import SHARE
from oracles import example


def model(name, **fixed):
    return FamilyModel(lifecap.get_family(name), fixed)


def bayes_test(losses, **options):
    pigs = example("guinea_pigs", group_size=2)
    how = {"method": "published", "prior": {"shape": (2, 3)}, "losses": losses}
    return lifecap.performance_index(pigs, "gied", 20, target=0.975, **how, **options)


def test_the_guinea_pigs_pass_with_equal_losses_but_not_with_a_costly_false_pass():
    equal, cautious = bayes_test((1, 1)), bayes_test((1, 19))
    exact = stats.gamma(17).cdf((3 + 46.35164) * 0.025 / 0.0644445)
    assert equal.bayes_test.support == pytest.approx(exact, abs=equal.bayes_test.mc_se)
    assert equal.bayes_test.mc_se == pytest.approx(np.sqrt(exact * (1 - exact) / 2**15), rel=0.2)
    assert (equal.verdict, cautious.verdict, cautious.bayes_test.needed) == (
        "met",
        "not shown",
        0.95,
    )


@pytest.mark.parametrize("losses", [(0, 1), (1, -1), (1,), (1, np.nan)])
def test_bad_losses_are_refused(losses):
    with pytest.raises(LifecapError, match="loss"):
        bayes_test(losses)


def gelf_estimate(log_odds, q):
    posterior = Posterior(log_odds, SHARE)
    error, warnings = check_gelf(*(each[0] for each in posterior.logarithms()), checked_q(q))
    estimate, complement = special.expit(posterior.gelf(q)[0] * np.array([1, -1]))
    return SimpleNamespace(estimate=estimate, complement=complement, mc_se=error, warnings=warnings)


def pooled(log_odds):
    return equally_weighted(log_odds.reshape(1, -1))


def gelf_of_chains(log_odds, q):
    error, _ = check_gelf(
        special.log_expit(log_odds), np.full(log_odds.shape, 1 / log_odds.size), q
    )
    return SimpleNamespace(estimate=gelf_estimate(pooled(log_odds), q).estimate, mc_se=error)


def beta_draws(a, b, seed=0, size=20_000):
    rng = np.random.default_rng(seed)
    return equally_weighted(np.log(rng.gamma(a, size=(1, size)) / rng.gamma(b, size=(1, size))))


@pytest.mark.parametrize("q", [2, 1, 1e-9, -1, -2, -15])
def test_gelf_and_its_error_match_the_beta_distributions_moments(q):
    exact = np.exp(special.digamma(9) - special.digamma(14))
    if abs(q) > 1e-6:
        exact = (special.beta(9 - q, 5) / special.beta(9, 5)) ** (-1 / q)
    found = [gelf_estimate(beta_draws(9, 5, seed, 4000), q) for seed in range(60)]
    scores = np.array([(one.estimate - exact) / one.mc_se for one in found])
    assert abs(scores.mean()) < 0.5
    assert scores.std() == pytest.approx(1, abs=0.3)


def test_gelf_keeps_the_digits_of_a_tiny_failure_probability():
    found = gelf_estimate(Weighted(np.array([[40.0, 41.0] * 100]), np.full((1, 200), 0.005)), 1)
    assert found.complement == pytest.approx((np.exp(-40) + np.exp(-41)) / 2, rel=1e-9, abs=0)


@pytest.mark.parametrize("q", [3, 4, 50])
def test_a_moment_that_does_not_exist_is_refused(q):
    # For a beta distribution (a, b), E[δ^−q] is finite only if q < a.
    for seed in range(10):
        with pytest.raises(FitError, match="infinite"):
            gelf_estimate(beta_draws(3, 5, seed), q)


def test_a_moment_without_a_variance_warns_and_a_sound_one_does_not():
    assert gelf_estimate(beta_draws(3, 5), 1.9).warnings[0].code == "few_draws_dominate"
    assert gelf_estimate(beta_draws(3, 5), 1).warnings == []
    with pytest.raises(LifecapError, match="must not be 0"):
        gelf_estimate(beta_draws(3, 5), 0)


def test_the_chains_match_the_closed_form_for_exponential_samples():
    times = [np.array([3.0, 9, 14, 30, 41]), np.array([1.0, 2, 4, 5, 8, 13, 20])]
    data = [lifecap.CompleteSample(part).observations for part in times]
    priors = [{"rate": (2, 30)}, {}]
    chains = sample_delta(
        data, [model("exponential")] * 2, priors, 20_000, np.random.default_rng(0)
    )
    # δ = r/(1 + r), where r, the ratio of the rates, is a scaled beta prime variable.
    ratio = stats.betaprime(7, 5 + 2, scale=(times[0].sum() + 30) / times[1].sum())
    for q in (1, -1, -2):
        moment = integrate.quad(lambda r, q=q: (r / (1 + r)) ** -q * ratio.pdf(r), 0, np.inf)[0]
        found = gelf_of_chains(chains.log_odds, q)
        assert found.estimate == pytest.approx(moment ** (-1 / q), abs=4 * found.mc_se)
    assert found.mc_se == pytest.approx(
        gelf_estimate(pooled(chains.log_odds), -2).mc_se * chains.error_factor, rel=0.15
    )
    assert [d.quantity for d in chains.diagnoses] == ["strength rate", "stress rate", "delta"]
    assert chains.warnings == []


@pytest.mark.parametrize(
    ("names", "models"),
    [
        (("jute_10mm", "jute_20mm"), [model("inverse_weibull")] * 2),
        (("devices", "appliances"), [model("weibull"), model("lognormal")]),
        (("guinea_pigs", "jute_20mm"), [model("gied"), model("exponential", rate=0.01)]),
    ],
)
def test_the_chains_match_importance_sampling_on_any_family_and_layout(names, models):
    data, rng = [example(name).observations for name in names], np.random.default_rng(0)
    chains = sample_delta(data, models, [{}, {}], 8000, rng)
    drawn = [gamma_posterior(d, m, {}, 16_384, rng) for d, m in zip(data, models, strict=True)]
    odds = PairedDraws(*drawn).weigh(*(each.log_weight for each in drawn))
    expected = gelf_estimate(odds, -1).estimate
    found = gelf_of_chains(chains.log_odds, -1)
    assert found.estimate == pytest.approx(expected, abs=4 * found.mc_se)
    assert chains.r_hat < 1.05


def test_the_sampler_refuses_by_name_what_it_cannot_take():
    small, large = (lifecap.CompleteSample(np.arange(1.0, n)).observations for n in (9, 3000))
    rng = np.random.default_rng(0)
    with pytest.raises(LifecapError, match="Strength: The Gibbs sampler takes up to 2,000"):
        sample_delta([large, small], [model("weibull")] * 2, [{}, {}], 1000, rng)
    with pytest.raises(LifecapError, match="needs a parameter"):
        sample_delta([small, small], [model("exponential", rate=1)] * 2, [{}, {}], 1000, rng)
