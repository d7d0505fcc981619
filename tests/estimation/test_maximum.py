import numpy as np
import pytest
from scipy import stats

import lifecap
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.maximum import maximise
from lifecap.samples.designs import ProgressiveDesign, TimeCensoredDesign
from lifecap.samples.schemes import parse_scheme
from oracles import FAMILIES, typical_life


@pytest.mark.parametrize("family", FAMILIES)
def test_a_batch_equals_its_samples_one_by_one(family):
    life, model = typical_life(family), FamilyModel(lifecap.get_family(family))
    design = TimeCensoredDesign((float(life.quantile(0.6)),), (30,))
    data = design.simulate(life, 6, np.random.default_rng(0))
    batch = maximise(data, model)
    assert batch.converged.sum() >= (3 if family == "lomax" else 6)
    for row in np.flatnonzero(batch.converged):
        failed = np.exp(data.log_time[row, data.failed[row] > 0])
        sample = lifecap.RightCensoredSample(
            [*failed, *design.stop_times],
            [1] * len(failed) + [0],
            [1] * len(failed) + [30 - len(failed)],
        )
        expected = model.family.values(batch.distribution[row])
        assert lifecap.fit(sample, family).parameters == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("family", ["weibull", "loglogistic", "inverse_weibull", "gied", "gamma"])
@pytest.mark.parametrize("scheme", ["0,18", "0*11,18"])
def test_one_sample_takes_the_steps_of_a_batch_even_where_they_are_hard(family, scheme):
    design, model = (
        ProgressiveDesign(parse_scheme(scheme), 5),
        FamilyModel(lifecap.get_family(family)),
    )
    data = design.simulate(typical_life(family), 60, np.random.default_rng(0))
    batch, alone = maximise(data, model), [maximise(data[[row]], model) for row in range(60)]
    assert [fit.converged[0] for fit in alone] == batch.converged.tolist()
    # Derivatives by differences magnify rounding.
    tolerance = 1e-8 if model.is_analytic else 1e-3
    for row in np.flatnonzero(batch.converged):
        for name in ("coordinates", "covariance", "loglik"):
            expected = getattr(batch[row : row + 1], name)
            assert getattr(alone[row], name) == pytest.approx(expected, rel=tolerance, abs=1e-8)


def test_the_design_on_which_plain_newton_diverges_always_converges():
    family = lifecap.get_family("inverse_weibull")
    life = family.distribution({"shape": 3, "lambda": 1})
    design = ProgressiveDesign(parse_scheme("0*11,18"), 5)
    data = design.simulate(life, 20_000, np.random.default_rng(0))
    assert maximise(data, FamilyModel(family)).converged.all()


def test_samples_without_an_estimate_are_flagged_and_do_not_disturb_the_rest():
    life, model = typical_life("weibull"), FamilyModel(lifecap.get_family("weibull"))
    design = TimeCensoredDesign((float(life.quantile(0.1)),), (10,))
    data = design.simulate(life, 300, np.random.default_rng(0))
    converged = maximise(data, model).converged
    assert not converged[data.failures == 0].any()
    assert converged[data.failures >= 2].all()


def test_a_large_sample_that_is_fitted_coarsely_first_ends_at_its_own_peak():
    times = np.random.default_rng(0).gamma(3, 10, 30_000)
    shape, _, scale = stats.gamma.fit(times, floc=0)
    fitted = lifecap.fit(lifecap.CompleteSample(times), "gamma")
    assert fitted.parameters == pytest.approx({"shape": shape, "rate": 1 / scale}, rel=1e-8)
