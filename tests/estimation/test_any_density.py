"""The optimiser and the sampler on densities whose answers are known in closed form."""

import numpy as np
import pytest
from scipy import special, stats

from lifecap.estimation.differences import by_differences
from lifecap.estimation.matrices import cholesky, invert
from lifecap.estimation.newton import NUMERICAL, climb
from lifecap.estimation.sampler import importance_sample
from lifecap.estimation.weighted import Weighted, effective_draws, normalise

UNITS, SAMPLES = 14, 5


def climb_numerically(log_density, start):
    return climb(by_differences(log_density), start, precision=NUMERICAL)


def regression(slopes):
    """Normal regressions in (coefficients, ln σ), with their least-squares answers."""
    rng = np.random.default_rng(slopes)
    design = np.c_[np.ones(UNITS), rng.normal(size=(UNITS, slopes))]
    y = design.sum(axis=1) + rng.normal(size=(SAMPLES, UNITS))

    def log_density(rows, points):
        residuals = y[rows, :, None] - design @ points[:-1].swapaxes(0, 1)
        return -UNITS * points[-1] - (residuals**2).sum(axis=1) / 2 * np.exp(-2 * points[-1])

    coefficients, squares, *_ = np.linalg.lstsq(design, y.T)
    return log_density, coefficients, squares, np.linalg.inv(design.T @ design)


@pytest.mark.parametrize("slopes", [0, 1, 2, 3])
def test_the_peak_of_a_normal_regression_is_least_squares(slopes):
    log_density, coefficients, squares, unscaled = regression(slopes)
    peaks = climb_numerically(log_density, np.zeros((slopes + 2, SAMPLES)))
    assert peaks.converged.all()
    assert peaks.point[:-1] == pytest.approx(coefficients, abs=1e-8)
    assert peaks.point[-1] == pytest.approx(np.log(squares / UNITS) / 2, abs=1e-8)
    expected = unscaled * (squares / UNITS)[:, None, None]
    assert peaks.covariance[:, :-1, :-1] == pytest.approx(expected, rel=1e-3, abs=1e-6)


@pytest.mark.parametrize("slopes", [1, 2, 3])
def test_the_sampled_bound_on_a_coefficient_is_students(slopes):
    log_density, coefficients, squares, unscaled = regression(slopes)
    peaks = climb_numerically(log_density, np.zeros((slopes + 2, SAMPLES)))
    points, log_weight = importance_sample(
        log_density, peaks.point, peaks.covariance, 8192, np.random.default_rng(0)
    )
    weight, degrees = normalise(log_weight), UNITS - slopes - 1
    bound = Weighted.sort(points[1], weight).quantile(0.95)
    score = (bound - coefficients[1]) / np.sqrt(unscaled[1, 1] * squares / degrees)
    assert stats.t.cdf(score, degrees) == pytest.approx(0.95, abs=0.005)
    assert effective_draws(weight).min() > 2000


def test_a_plateau_and_a_ridge_are_not_peaks():
    def log_density(rows, points):
        a, b, c = points
        each = [special.log_expit(a) - b**2 - c**2, -((a - b) ** 2) - c**2, -(a**2) - b**2 - c**2]
        return np.choose(np.arange(3)[rows, None], each)

    assert climb_numerically(log_density, np.ones((3, 3))).converged.tolist() == [0, 0, 1]


@pytest.mark.parametrize("size", [1, 2, 3, 5])
def test_a_bad_matrix_does_not_disturb_the_others(size):
    root = np.random.default_rng(0).normal(size=(3, size, size + 2))
    matrices = root @ root.mT
    matrices[1], matrices[2] = np.nan, -matrices[2]
    inverse, definite = invert(matrices)
    assert definite.tolist() == [True, False, False]
    assert inverse[0] == pytest.approx(np.linalg.inv(matrices[0]))
    assert cholesky(matrices)[0] == pytest.approx(np.linalg.cholesky(matrices[0]))
