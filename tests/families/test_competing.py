import numpy as np
import pytest
from scipy import integrate, stats

from lifecap import get_family
from lifecap.families.competing import Competing


def weibull(shape, scale):
    return get_family("weibull").distribution({"shape": shape, "scale": scale})


@pytest.mark.parametrize("shape", [0.3, 1, 20])
def test_weibull_causes_of_one_shape_make_a_weibull(shape):
    life = Competing([weibull(shape, 2), weibull(shape, 3)])
    expected = stats.weibull_min(shape, scale=(2**-shape + 3**-shape) ** (-1 / shape))
    shares = np.array([0, 1e-9, 0.1, 0.999, 1])
    assert life.quantile(shares) == pytest.approx(expected.ppf(shares), rel=1e-10)
    assert life.mean() == pytest.approx(expected.mean(), rel=1e-9)
    assert life.hazard(2) == pytest.approx(expected.pdf(2) / expected.sf(2))


@pytest.mark.parametrize(("wear", "early"), [(3, 0.7), (25, 0.5), (50, 0.3)])
def test_the_mean_under_early_failures_and_wear_is_the_area_under_the_survival(wear, early):
    def survival(time):
        return np.exp(-((time / 100) ** wear) - (time / 20) ** early)

    area, _ = integrate.quad(survival, 0, 500, points=[1, 100, 120], epsrel=1e-12, limit=500)
    life = Competing([weibull(wear, 100), weibull(early, 20)])
    assert life.mean() == pytest.approx(area, rel=1e-9)


def test_causes_without_a_mean_can_have_one_together():
    heavy = get_family("lomax").distribution({"alpha": 0.6, "scale": 1})
    assert Competing([heavy]).mean() == np.inf
    assert Competing([heavy, heavy]).mean() == pytest.approx(1 / 0.2, rel=1e-9)
