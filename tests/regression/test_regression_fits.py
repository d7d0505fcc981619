"""Fits under stress, against SciPy, least squares and identities."""

import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.gompertz_lomax import joined_at_edge
from lifecap.estimation.likelihood import log_likelihood
from lifecap.estimation.maximum import maximise
from lifecap.regression.existence import require_free_scale
from lifecap.regression.laws import Stress, read_stresses, slope_names
from lifecap.regression.levels import Levels, scaled
from lifecap.regression.maximum import regress
from lifecap.samples.designs import LateEntryDesign, TimeCensoredDesign
from oracles import LAYOUTS, SCALE_FAMILIES, numerical_hessian, scipy_life, scipy_loglik
from stressed import ONE_STRESS, TWO_STRESSES, many_tests, model_of, one_test


class Scaled:
    def __init__(self, life, scale):
        self.sf = lambda x: life.sf(x / scale)
        self.logsf = lambda x: life.logsf(x / scale)
        self.logpdf = lambda x: life.logpdf(x / scale) - np.log(scale)


CASES = [(f, LAYOUTS[n % 5], ONE_STRESS) for n, f in enumerate(SCALE_FAMILIES)]
CASES += [("weibull", layout, TWO_STRESSES) for layout in LAYOUTS]


@pytest.mark.parametrize(("family", "layout", "covariates"), CASES)
def test_the_fit_is_the_peak_of_scipys_likelihood(family, layout, covariates):
    levels, censored = one_test(family, layout, covariates)
    fit = regress(levels, covariates, model_of(family))
    at_use = fit.maxima_at(np.zeros(covariates.shape[1]))
    values = {n: float(v[0]) for n, v in at_use.model.family.values(at_use.distribution).items()}
    point = np.r_[list(values.values()), fit.slopes[0]]

    def loglik(point):
        life = scipy_life(family, dict(zip(values, point, strict=False)))
        scales = np.exp(covariates @ point[len(values) :])
        return sum(scipy_loglik(d, Scaled(life, s)) for d, s in zip(censored, scales, strict=True))

    assert fit.converged[0]
    assert fit.loglik[0] == pytest.approx(loglik(point), abs=1e-6)
    steps = 1e-4 * np.abs(point)
    covariance = np.linalg.inv(-numerical_hessian(loglik, point, steps))
    gradient = [(loglik(point + s) - loglik(point - s)) / (2 * s.sum()) for s in np.diag(steps)]
    errors = np.sqrt(np.diag(covariance))
    assert np.abs(covariance @ gradient / errors).max() < 1e-3
    own = [error[0] for error in at_use.standard_errors().values()]
    assert np.r_[own, np.sqrt(np.diag(fit.slope_covariance[0]))] == pytest.approx(errors, rel=2e-3)


def test_complete_lognormal_data_give_least_squares_with_a_stress_for_each_unit():
    rng = np.random.default_rng(1)
    stress = np.r_[np.full(300, 2.0), rng.uniform(1, 3, 200)]
    times = np.exp(3 - 2 * stress + rng.normal(size=500))
    each = [lifecap.CompleteSample(t).observations for t in (times[:300], *times[300:, None])]
    levels = Levels(each)
    fit, line = (
        regress(levels, stress[299:, None], model_of("lognormal")),
        stats.linregress(stress, np.log(times)),
    )
    assert levels.width <= 1000
    assert fit.slopes[0, 0] == pytest.approx(line.slope)
    assert fit.maxima_at(np.zeros(1)).distribution.location[0] == pytest.approx(line.intercept)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_moved_by_its_slope_the_test_is_one_sample_with_the_same_fit(layout):
    levels, _ = one_test("weibull", layout)
    fit = regress(levels, ONE_STRESS, model_of("weibull"))
    pooled = maximise(levels.moved(ONE_STRESS @ fit.slopes[0]).pooled(), fit.model).distribution
    assert fit.maxima_at(np.zeros(1)).distribution.quantile(0.1) == pytest.approx(
        pooled.quantile(0.1)
    )


def test_late_entry_gives_the_peak_of_the_summed_likelihoods():
    designs = [lambda life: LateEntryDesign(40, *life.quantile(np.array([0.3, 0.8])))] * 3
    levels = many_tests("weibull", designs, ONE_STRESS, 20)
    fit = regress(levels, ONE_STRESS, model_of("weibull"))
    life = fit.maxima_at(np.zeros(1)).distribution[:, None]
    slopes = fit.slopes + np.array([0, -1e-3, 1e-3])
    each = [
        log_likelihood(d, scaled(life, x * slopes))
        for d, x in zip(levels.each, ONE_STRESS, strict=True)
    ]
    assert np.sum(each, axis=0)[:, 0] == pytest.approx(fit.loglik)
    assert not np.sum(each, axis=0).argmax(axis=1).any()


def test_a_batch_equals_its_tests_one_by_one_and_marks_those_without_a_slope():
    def stopped(share):
        return lambda life: TimeCensoredDesign((float(life.quantile(share)),), (10,))

    levels = many_tests("lognormal", map(stopped, (0.05, 0.1, 0.7)), ONE_STRESS, 3000)
    fits = regress(levels, ONE_STRESS, model_of("lognormal"))
    has_slope = np.count_nonzero(levels.failures, axis=1) > 1
    assert 0.1 < 1 - has_slope.mean() < 0.4
    assert (fits.converged == has_slope).all()
    for row in np.flatnonzero(has_slope)[::300]:
        alone = regress(levels[row : row + 1], ONE_STRESS, fits.model)
        assert alone.slopes[0] == pytest.approx(fits.slopes[row])


def test_a_users_weibull_without_a_scale_parameter_gives_the_weibulls_answer():
    from lifecap.families.custom import family_from_cumulative_hazard as family_from

    model = joined_at_edge(FamilyModel(family_from(lambda x, rate, beta: rate * x**beta, "own")))
    require_free_scale(model, "a test")
    levels, _ = one_test("weibull", "right-censored")
    own, weibull = (regress(levels, ONE_STRESS, m) for m in (model, model_of("weibull")))
    lives = [fit.maxima_at(np.zeros(1)).distribution for fit in (own, weibull)]
    assert lives[0].quantile(0.1) == pytest.approx(lives[1].quantile(0.1), rel=1e-5)
    with pytest.raises(lifecap.LifecapError, match="write it with one scale"):
        require_free_scale(
            FamilyModel(family_from(lambda x, a, b: a * x + b * x**2, "sum")), "a test"
        )


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (model_of("burr12"), "no scale parameter"),
        (model_of("weibull", scale=3), "scale cannot be fixed"),
        (model_of("gied", **{"lambda": 3}), "lambda cannot be fixed"),
        (model_of("exponential", rate=3), "rate cannot be fixed"),
    ],
)
def test_the_scale_must_be_free(model, message):
    with pytest.raises(lifecap.LifecapError, match=message):
        require_free_scale(model, "a test")


def test_the_laws_by_hand():
    hot, volts = read_stresses(["a:b:Arrhenius:25", ("volts", "power", 10)])
    assert (hot.column, slope_names((hot, volts))) == ("a:b", ["activation_energy", "exponent"])
    # 0.7 eV from 25 to 125 °C is the handbooks' factor of about 940.
    assert np.exp(-0.7 * hot.from_use(125.0)) == pytest.approx(937.6, rel=1e-3)
    assert np.exp(-3 * volts.from_use(20.0)) == pytest.approx(8)
    assert slope_names((volts, Stress("load", "power", 1))) == ["exponent_volts", "exponent_load"]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("temp:arrhenius", "COLUMN:LAW:USE"),
        ("temp:eyring:40", "must be one of arrhenius, power, linear"),
        ("temp:arrhenius:warm", "finite number"),
        ("temp:arrhenius:-300", "absolute zero"),
        ("volts:power:0", "above 0"),
        (["a:linear:1", "a:power:1"], "twice"),
        (["a:linear:1", "b:linear:1", "c:linear:1"], "one or two"),
    ],
)
def test_bad_stresses_are_refused(given, message):
    with pytest.raises(lifecap.LifecapError, match=message):
        read_stresses(given)
