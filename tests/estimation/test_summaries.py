"""Summaries of draws and chains, against distributions whose answers are known."""

import numpy as np
import pytest
from scipy import optimize, signal, special, stats

from lifecap.estimation import chains
from lifecap.estimation.highest_density import highest_density_interval
from lifecap.estimation.known_shape import Gamma
from lifecap.estimation.total import TotalHazard
from lifecap.estimation.weighted import Weighted, normalise, order_rows


def test_weighted_summaries_match_the_gamma_distribution():
    life, values = stats.gamma(4), np.linspace(1e-3, 40, 40_000)[None]
    drawn = Weighted(values, normalise(life.logpdf(values)))
    assert drawn.quantile(0.9)[0] == pytest.approx(life.ppf(0.9), abs=2e-3)
    assert drawn.share_from(5)[0] == pytest.approx(life.sf(5), abs=2e-4)
    assert drawn.power_mean(-1)[0] == pytest.approx(3, rel=1e-5)


@pytest.mark.parametrize("width", [1, 2, 7, 512, 513, 40_000])
def test_rows_are_put_in_numpys_order_whatever_they_hold(width):
    rng = np.random.default_rng(width)
    values = rng.normal(size=(20, width)) * 10.0 ** rng.integers(-290, 290, (20, 1))
    odd = rng.random(values.shape) < 0.2
    values[odd] = rng.choice([0.0, -0.0, 1.0, np.inf, -np.inf, np.nan, -np.nan], odd.sum())
    order = order_rows(values)
    assert (np.sort(order) == np.arange(width)).all()
    np.testing.assert_allclose(np.take_along_axis(values, order, 1), np.sort(values), rtol=2e-11)


@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize("shapes", [(3, 9), (20, 4), (40, 45)])
def test_the_shortest_interval_matches_the_beta_distribution(shapes, smooth):
    life = stats.beta(*shapes)
    tail = optimize.brentq(lambda p: np.diff(life.pdf(life.ppf([p, p + 0.95])))[0], 1e-6, 0.0499)
    values = special.logit(life.ppf((np.arange(20_000)[None] + 0.5) / 20_000))
    ends = highest_density_interval(Weighted(values, normalise(0 * values)), 0.95, smooth=smooth)
    assert special.expit(np.ravel(ends)) == pytest.approx(life.ppf([tail, tail + 0.95]), abs=1e-3)


def test_effective_size_matches_an_autoregression():
    noise = np.random.default_rng(0).standard_normal((4, 50_000))
    draws = signal.lfilter([1], [1, -0.8], noise)
    assert chains.effective_size(draws) == pytest.approx(draws.size * 0.2 / 1.8, rel=0.08)


def test_r_hat_notices_a_chain_that_is_off_in_place_or_in_spread():
    draws = np.random.default_rng(0).standard_normal((4, 2000))
    odd = np.array([[1], [0], [0], [0]])
    assert chains.r_hat(draws) < 1.005
    assert chains.r_hat(draws + odd) > 1.05
    assert chains.r_hat(draws * (1 + 2 * odd)) > 1.05


@pytest.mark.parametrize("parts", [2, 3])
def test_the_bound_on_a_sum_covers_where_summed_draws_are_too_cautious(parts):
    rng, runs, failures = np.random.default_rng(0), 4000, 5
    totals = rng.gamma(failures, size=(parts, runs))
    hazards = [Gamma(failures, 1 / total) for total in totals]
    bound = TotalHazard.combine(hazards, 1024, rng).quantile(0.95)
    summed = np.quantile((1 / totals).T @ rng.gamma(failures, size=(parts, 1024)), 0.95, axis=1)
    assert 0.94 < (bound >= parts).mean() < 0.965 < (summed >= parts).mean()


def test_a_negligible_part_leaves_the_bound_of_the_other():
    parts = [Gamma(6, np.array([0.01])), Gamma(6, np.array([1e-12]))]
    total = TotalHazard.combine(parts, 32_768, np.random.default_rng(0))
    bound = total.quantile(0.95)[0]
    assert bound == pytest.approx(stats.gamma.ppf(0.95, 6, scale=0.01), rel=0.002)
    assert total.share_from(bound)[0] == pytest.approx(0.05)
