import numpy as np
import pytest

import lifecap
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.maximum import maximise
from lifecap.methods.papers.inspection import InspectionTest, is_estimate_below, overall_power
from lifecap.samples.designs import InspectionDesign
from oracles import example

TIMES = np.array([0.1, 0.3, 0.4, 0.9])


def test_the_information_equals_that_of_one_units_multinomial_outcome():
    def outcomes(theta):
        kept, alive = 0.9 ** np.arange(4), np.exp(-theta * np.r_[0, TIMES])
        return np.r_[-np.diff(alive) * kept, alive[1:] * kept * [0.1, 0.1, 0.1, 1]]

    slopes = (outcomes(2 + 1e-6) - outcomes(2 - 1e-6)) / 2e-6
    assert outcomes(2).sum() == pytest.approx(1)
    expected = 25 * (slopes**2 / outcomes(2)).sum()
    assert InspectionTest(TIMES, 0.1, 25).information(2.0) == pytest.approx(expected)
    assert InspectionTest(TIMES, 0.1, 25, as_published=True).information(2.0) < 0.9 * expected


@pytest.mark.parametrize("components", [1, 2, 4])
def test_the_power_on_the_boundary_is_alpha(components):
    power = overall_power(InspectionTest(TIMES, 0.1, 25), components, 0.05, 0.8, 0.8, 0.05)
    assert power == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("name", "delta", "theta"), [("appliances", 0.6, 7.376792), ("devices", 0.87, 5.062244)]
)
def test_the_example_gives_the_printed_estimates(name, delta, theta):
    fitted = lifecap.fit(example(name), "exponentiated_frechet", fixed={"delta": delta})
    assert fitted.parameters["theta"] == pytest.approx(theta, abs=1e-6)


def test_a_very_good_component_passes_the_default_test_but_never_the_published_one():
    default, published = (
        lifecap.performance_index(
            example("devices"),
            "exponentiated_frechet",
            0.05,
            target=0.95,
            fixed={"delta": 0.87},
            method=method,
        )
        for method in ("default", "published")
    )
    assert (default.verdict, published.verdict) == ("met", "not shown")
    assert "however good the data" in str(published)
    assert not {"nan", "inf"} & set(str(published).lower().split())


def test_the_slope_tells_on_which_side_the_fitted_estimate_lies():
    model = FamilyModel(lifecap.get_family("exponential"))
    design = InspectionDesign(tuple(TIMES), 25, (0.1,) * 4)
    data = design.simulate(model.family.distribution({"rate": 2}), 500, np.random.default_rng(0))
    estimates = model.family.values(maximise(data, model).distribution)["rate"]
    for theta in (-1, 1.5, 2, 2.5):
        below = is_estimate_below(theta, TIMES, data.count, data.survived)
        assert (below == (estimates < theta)).all()
    none_and_all = np.array([[0, 0, 0, 0], [25, 0, 0, 0]]), np.array([[0, 0, 0, 25], [0, 0, 0, 0]])
    assert is_estimate_below(2, TIMES, *none_and_all).tolist() == [True, False]
