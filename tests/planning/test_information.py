"""The expected information of removal schemes, against closed forms and simulated scores."""

import math

import numpy as np
import pytest

from lifecap import PlanningValues
from lifecap.planning.information import covariances, every_scheme
from oracles import FAMILIES, scipy_life


def test_every_scheme_is_listed_once():
    schemes = every_scheme(9, 4)
    assert len(np.unique(schemes, axis=0)) == len(schemes) == math.comb(8, 3)
    assert (schemes.min(), set(schemes.sum(axis=1))) == (0, {5})


def test_at_a_constant_rate_only_the_failures_count():
    values = PlanningValues("exponential", {"rate": 0.02})
    assert covariances(values, every_scheme(9, 4), 3) == pytest.approx(0.02**2 / 4, rel=1e-7)


@pytest.mark.parametrize("units", [2, 700])
def test_a_complete_weibull_sample_has_the_textbook_covariance(units):
    shape, scale, c = 1.7, 3e6, 1 - np.euler_gamma
    cross = 6 * c / np.pi**2 * scale
    expected = [
        [6 * shape**2 / np.pi**2, cross],
        [cross, (1 + 6 * c**2 / np.pi**2) * (scale / shape) ** 2],
    ]
    values = PlanningValues("weibull", {"shape": shape, "scale": scale})
    found = covariances(values, np.zeros((1, units), int))[0]
    assert units * found == pytest.approx(np.array(expected), rel=1e-6)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_information_is_the_variance_of_the_score(family):
    removed, size, given = np.array([4, 0, 1, 0, 2]), 2, FAMILIES[family][0]
    leaving = size * (removed + 1)
    gaps = np.random.default_rng(0).standard_exponential((8000, 5))
    times = scipy_life(family, given).ppf(
        -np.expm1(-np.cumsum(gaps / np.cumsum(leaving[::-1])[::-1], axis=1))
    )

    def loglik(name, step):
        life = scipy_life(family, given | {name: given[name] + step})
        return (life.logpdf(times) + (leaving - 1) * np.log(life.sf(times))).sum(axis=1)

    values = PlanningValues(family, given)
    steps = {own.name: 1e-5 * abs(given[own.name]) for own in values.model.free}
    score = np.array([(loglik(n, h) - loglik(n, -h)) / (2 * h) for n, h in steps.items()])
    products = score[:, None] * score[None]
    gap = np.linalg.inv(covariances(values, removed[None], size)[0]) - products.mean(axis=2)
    assert (np.abs(gap) < 4 * products.std(axis=2) / math.sqrt(8000)).all()
