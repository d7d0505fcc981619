import numpy as np
import pytest

import lifecap
from lifecap.estimation.importance import recentred, sample_posterior
from lifecap.estimation.maximum import maximise
from lifecap.estimation.priors import GammaPrior
from lifecap.methods.papers.quick_posterior import QuickPosterior, gauss_rule
from lifecap.methods.papers.samplers import MODEL, Sampler, posteriors
from lifecap.methods.papers.strength import summarise_posterior
from lifecap.samples.designs import ProgressiveDesign
from lifecap.samples.schemes import parse_scheme
from lifecap.simulation.papers.strength import StrengthStudy
from lifecap.simulation.replication import replicate
from oracles import example

DESIGN = ProgressiveDesign(parse_scheme("18,0*11"), 3)
STRENGTH, STRESS = {"shape": 3, "lambda": 1}, {"shape": 2, "lambda": 2}
PRIORS = [({}, {}), ({"shape": (6, 2), "lambda": (2, 2)}, {"shape": (4, 2), "lambda": (4, 2)})]


def test_the_jute_example_gives_the_printed_estimate_and_the_recomputed_interval():
    pair = (example(name, group_size=3) for name in ("jute_10mm", "jute_20mm"))
    result = lifecap.stress_strength(*pair, "inverse_weibull", method="published")
    assert result.estimate == pytest.approx(0.57968, abs=5e-6)
    assert result.interval == pytest.approx((0.3377, 0.8217), abs=5e-5)


def test_the_papers_sampler_and_importance_sampling_agree():
    rng, count = np.random.default_rng(0), 40
    samples = [
        DESIGN.simulate(MODEL.family.distribution(v), count, rng) for v in (STRENGTH, STRESS)
    ]
    fitted = [(data, maximise(data, MODEL)) for data in samples]
    summaries = np.empty((2, len(PRIORS), 5, count))
    samplers = (Sampler("gibbs", 10_000, 2000), Sampler("importance", 1024))
    for found, sampler in zip(summaries, samplers, strict=True):
        for rows, prior, posterior in posteriors(*fitted, PRIORS, sampler, rng):
            summary = summarise_posterior(posterior, [1, -1, -2], 0.95)
            found[prior, :, rows] = [*summary.estimates.values(), summary.lower, summary.upper]
    gaps = summaries[0] - summaries[1]
    # The gaps are the chains' own noise: small, and without a drift.
    assert gaps[:, :3].std(axis=2).max() < 0.006
    assert (np.abs(gaps.mean(axis=2)) < 4 * gaps.std(axis=2) / np.sqrt(count)).all()


def test_the_first_row_matches_an_independent_run_and_its_mirror_image():
    sampler, mirrored = Sampler("importance", 512), [pair[::-1] for pair in PRIORS]
    first, mirror = (
        replicate(StrengthStudy(DESIGN, x, y, priors, [-1], 0.95, sampler), 1, x, 0, 3000)
        for x, y, priors in ((STRENGTH, STRESS, PRIORS), (STRESS, STRENGTH, mirrored))
    )
    recomputed = {"mle///ab": 0.0674, "mle///al": 0.313, "mle///cp": 0.912, "bayes/1/-1/ab": 0.054}
    for name, value in recomputed.items():
        assert first[name].mean == pytest.approx(value, abs=4 * first[name].mc_se + 5e-4), name
    for name, tally in first.items():
        noise = np.hypot(tally.mc_se, mirror[name].mc_se)
        assert mirror[name].mean == pytest.approx(tally.mean, abs=4 * noise), name


@pytest.mark.parametrize(
    ("scheme", "group_size"), [("18,0*11", 3), ("0*11,18", 5), ("10,0*39", 3), ("0*40", 1)]
)
def test_the_studys_quick_sampler_gives_the_posterior_that_users_get(scheme, group_size):
    design = ProgressiveDesign(parse_scheme(scheme), group_size)
    data = design.simulate(MODEL.family.distribution(STRENGTH), 20, np.random.default_rng(0))
    start = recentred(data, maximise(data, MODEL))
    quick = QuickPosterior(data, start).draw(slice(0, 20), 512, np.random.default_rng(1))
    general = sample_posterior(data, start, GammaPrior(MODEL, {}), 512, np.random.default_rng(1))
    assert np.abs(quick.weight - general.weight).sum(axis=1).max() < 0.003


@pytest.mark.parametrize("distinct", [1, 3, 30])
def test_gauss_rule_keeps_the_moments_even_with_ties(distinct):
    rng = np.random.default_rng(0)
    points, weights = rng.choice(rng.normal(size=distinct), (4, 30)), rng.random((4, 30))
    nodes, shares = gauss_rule(points, weights, 5)
    for order in range(10):
        assert np.vecdot(shares, nodes**order) == pytest.approx(np.vecdot(weights, points**order))
