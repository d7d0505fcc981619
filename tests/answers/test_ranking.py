import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap.estimation.nonparametric import survival_estimate
from oracles import LAYOUTS, ROOT, hard_input, is_within_noise, make_sample, scipy_life


def p_value(sample, family, seed=0, replications=99):
    ranking = lifecap.rank_families(sample, [family], replications=replications, rng=seed)
    return ranking.fits[0].goodness_of_fit.p_value


def test_the_true_family_wins_in_a_large_sample_and_a_wrong_one_is_rejected():
    ranking = lifecap.rank_families(make_sample("lognormal", "right-censored", units=3000)[0])
    fits = {fit.family: fit for fit in ranking.fits}
    assert ranking.best == "lognormal"
    assert [fit.aicc for fit in ranking.fits] == sorted(fit.aicc for fit in ranking.fits)
    assert fits["weibull"].is_rejected
    assert not fits["weibull"].plausible


def test_a_family_that_cannot_be_fitted_is_listed_with_its_reason():
    ranking = lifecap.rank_families(hard_input("many_ties"))
    assert len(ranking.fits) + len(ranking.not_fitted) == len(lifecap.all_families())
    assert "no finite estimate" in ranking.not_fitted["burr12"]
    assert "Gini" not in str(ranking)


def played_out(layout, seed):
    """A Weibull life test whose design does not depend on its outcome."""
    rng = np.random.default_rng(seed)
    times = scipy_life("weibull").ppf(rng.random(40))
    if layout == "complete":
        return lifecap.CompleteSample(times)
    if layout == "progressive":
        return lifecap.ProgressiveSample(np.sort(times)[:15], [0] * 14 + [25])
    if layout == "right-censored":
        stops = rng.uniform(1, 7, 40)
        return lifecap.RightCensoredSample(np.minimum(times, stops), times <= stops)
    if layout == "inspections":
        counts = np.histogram(times, [0, 1, 2, 3, 4, 5, np.inf])[0]
        return lifecap.InspectionSample([1, 2, 3, 4, 5], counts[:5], [0, 0, 0, 0, counts[5]])
    phase = rng.random(40)
    start = np.floor(times - phase) + phase
    return lifecap.IntervalSample(start.clip(0), start + 1)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_fit_p_value_is_uniform_under_censoring_and_estimation(layout):
    p_values = np.array([p_value(played_out(layout, s), "weibull", s + 1) for s in range(250)])
    for level in (0.1, 0.5):
        assert is_within_noise((p_values <= level).mean(), level, 250, errors=3)


def test_scipy_also_rejects_the_inverse_weibull_for_the_jute_fibres():
    sample = lifecap.read_sample(ROOT / "resources/data/jute_10mm.csv")
    theirs = stats.goodness_of_fit(stats.gumbel_r, np.log(sample.times), n_mc_samples=499, rng=0)
    assert theirs.pvalue < 0.02
    assert p_value(sample, "inverse_weibull", replications=499) < 0.02


def test_kaplan_meier_matches_scipy():
    sample, data = make_sample("weibull", "right-censored")
    estimate = survival_estimate(sample.observations)
    assert estimate.survival == pytest.approx(stats.ecdf(data).sf.probabilities)


def test_turnbull_as_worked_by_hand():
    # The likelihood of the masses on (1, 2] and (3, 4] is p²·q·(p + q), so p = 2/3.
    sample = lifecap.IntervalSample([0, 3, 1], [2, 5, 4], [2, 1, 1])
    estimate = survival_estimate(sample.observations)
    assert (estimate.name, estimate.times[0]) == ("Turnbull", pytest.approx(2))
    assert estimate.survival[0] == pytest.approx(1 / 3)
