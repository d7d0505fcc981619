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


@pytest.mark.parametrize(("wear", "chance"), [(3, 250), (12, 250), (12, 60), (25, 100)])
def test_the_mean_under_chance_failures_and_wear_is_the_area_under_the_survival(wear, chance):
    area = integrate.quad(
        lambda t: np.exp(-((t / 100) ** wear) - (t / chance) ** 0.7), 0, 500, points=[100]
    )[0]
    assert Competing([weibull(wear, 100), weibull(0.7, chance)]).mean() == pytest.approx(
        area, rel=1e-4
    )


def test_causes_without_a_mean_can_have_one_together():
    heavy = get_family("lomax").distribution({"alpha": 0.6, "scale": 1})
    assert Competing([heavy]).mean() == np.inf
    assert Competing([heavy, heavy]).mean() == pytest.approx(1 / 0.2, rel=1e-9)
