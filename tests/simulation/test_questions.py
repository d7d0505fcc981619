"""Each question's truth against SciPy, and its default against what users are told."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import lifecap
from lifecap.methods.confidence import DEFAULT
from lifecap.simulation.calibration import calibration_measures
from lifecap.simulation.cells import build_scenario
from lifecap.simulation.study import Study
from oracles import is_within_noise
from scripts.calibration.table import LOW, MEETS, REPORTED, judge

WEAR = {"family": "weibull", "parameters": {"shape": 2, "scale": 100}}
CHANCE = {"family": "exponential", "parameters": {"rate": 0.02}}
FIRST, SECOND = stats.weibull_min(2, scale=100), stats.expon(scale=50)
LATE = {"scheme": "0*13,26"}


def ask(name, lives, design=LATE, **options):
    return build_scenario(name, [[life, design] for life in lives], options)


def measure(question, methods, size):
    return calibration_measures(Study(question, methods, draws=256), size, np.random.default_rng(3))


@pytest.mark.parametrize(
    ("name", "lives", "options", "truths"),
    [
        ("parameters", [WEAR | {"fixed": {"shape": 2}}], {}, [100]),
        (
            "life",
            [WEAR],
            {"percent": [1, 50], "mean": True},
            [*FIRST.ppf([0.01, 0.5]), FIRST.mean()],
        ),
        (
            "quantile_index",
            [WEAR],
            {"limit": 20},
            [(FIRST.median() - 20) / (FIRST.ppf(0.75) - FIRST.ppf(0.25))],
        ),
        ("components", [WEAR, CHANCE], {"limit": [10, 2]}, [1 + FIRST.logsf(10) + SECOND.logsf(2)]),
        (
            "stress-strength",
            [WEAR, CHANCE],
            {"needed": 2, "of": 4},
            [SECOND.expect(lambda load: stats.binom.sf(1, 4, FIRST.sf(load)))],
        ),
        (
            "modes",
            [WEAR, CHANCE],
            {"percent": 30},
            [optimize.brentq(lambda t: FIRST.sf(t) * SECOND.sf(t) - 0.7, 1, 100)],
        ),
    ],
)
def test_the_truth_is_scipys_and_the_default_covers_it(name, lives, options, truths):
    question = ask(name, lives, **options)
    assert list(question.truths.values()) == pytest.approx(truths)
    # Both 90% and 100% lie six standard errors away or more.
    coverage = np.nanmean(measure(question, ["default"], 1000)["0/default/coverage"])
    assert 0.93 <= coverage <= (0.99 if name == "modes" else 0.975)


def test_the_mean_of_two_causes_is_the_area_under_their_product():
    (mean,) = ask("modes", [WEAR, CHANCE], mean=True).truths.values()
    area, _ = integrate.quad(lambda time: FIRST.sf(time) * SECOND.sf(time), 0, np.inf)
    assert mean == pytest.approx(area)


def test_causes_strike_as_the_first_of_independent_lives():
    question = ask("modes", [WEAR, CHANCE], {"units": 30, "failing": 0.8})
    rng, end = np.random.default_rng(0), question.tests[0].design.stop_times[0]
    assert FIRST.sf(end) * SECOND.sf(end) == pytest.approx(0.2, rel=1e-5)
    wear, chance = (life.rvs(30_000, random_state=rng) for life in (FIRST, SECOND))
    worn, other = question.draw(1000, rng)
    literal = wear[wear < np.minimum(chance, end)]
    assert stats.ks_2samp(np.exp(worn.log_time[worn.failed > 0]), literal).pvalue > 0.001
    assert is_within_noise(worn.failures.sum() / 30_000, len(literal) / 30_000, 15_000)
    assert (worn.units == other.units).all()


@pytest.mark.parametrize("family", ["weibull", None])
def test_a_simulated_hybrid_test_gets_the_bound_of_its_record(family):
    question = ask("index", [WEAR], LATE | {"stop": "earlier", "end": 65}, limit=30)
    groups = list(question.recorded(question.draw(8, np.random.default_rng(1))))
    assert len(groups) == 2
    for _, (data,) in groups:
        model = question.model([data], 16_384, lambda purpose: np.random.default_rng(1))
        simulated = DEFAULT(question.main, model if family else model.without_families, 0.95)
        times = np.exp(data.log_time[0, data.failed[0] > 0])
        clock = {} if data.failure_censored else {"end": 65, "removed_at_end": 40 - len(times)}
        sample = lifecap.ProgressiveSample(times, data.survived[0, : len(times)], **clock)
        told = lifecap.performance_index(sample, family, limit=30)
        assert 1 - simulated.lower(0.95)[0] == pytest.approx(1 - told.lower_bound, rel=0.02)


def test_naming_no_family_has_a_price():
    measures = measure(ask("index", [WEAR], yields=0.9), ["default", "unnamed"], 125)
    assert 1 < measures["0/unnamed/price"].item() < 1.5
    assert (measures["0/unnamed/width"] > 0).all()


@pytest.mark.parametrize(
    ("more", "verdict"),
    [
        ({"upper_coverage": 0.99}, MEETS),
        ({"upper_coverage": 0.91}, LOW),
        ({"upper_coverage": 0.91, "target": "outside"}, MEETS),
        ({"upper_coverage": 0.5, "target": "none"}, REPORTED),
        ({"upper_coverage": 0.91, "each_side": False}, MEETS),
        ({"test_size": 0.09}, LOW),
        ({"test_size": 0.05, "shape_test_size": None}, MEETS),
    ],
)
def test_each_side_of_a_cell_is_judged(more, verdict):
    targets = {"progressive": [0.94, 0.965], "other": [0.935, 1], "outside": [0.9, 1]}
    row = {"layout": "progressive", "coverage": 0.95, "replications": 2000, "failed": 0}
    assert judge(row | more, targets | {"standard_errors": 2}) == verdict
