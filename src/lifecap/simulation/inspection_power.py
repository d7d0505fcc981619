"""Wu and Yeh's test on simulated inspection data, as a check of its asymptotic power."""

from dataclasses import replace

import numpy as np

from lifecap.arrays import Array
from lifecap.estimation.maximum import maximise
from lifecap.estimation.model import Model
from lifecap.families.distribution import Distribution
from lifecap.published.inspection import InspectionTest, component_index, component_level
from lifecap.samples.designs import InspectionDesign


def passes_test(
    size: int,
    rng: np.random.Generator,
    *,
    model: Model,
    baseline: Distribution,
    design: InspectionDesign,
    components: int,
    limit: float,
    target: float,
    true_index: float,
    alpha: float,
) -> dict[str, Array]:
    """Whether all components pass, with the correct information and with the printed one."""
    null_theta, theta = ((1 - component_index(c, components)) / limit for c in (target, true_index))
    data = design.simulate(replace(baseline, log_power=np.log(theta)), size * components, rng)
    maxima = maximise(data, model)
    # Without failures the estimate is 0, and when all fail at once it is infinite.
    estimate = np.where(data.failures == 0, 0, np.nan)
    estimate[data.count[:, 0] == data.units] = np.inf
    estimate[maxima.converged] = np.exp(maxima[maxima.converged].distribution.log_power)
    worst = estimate.reshape(size, components).max(axis=1)

    measures = {}
    times, removal = baseline.cumhaz(np.array(design.times)), np.array(design.removal)
    for name, as_published in (("simulated", False), ("simulated_as_published", True)):
        test = InspectionTest(times, removal, design.units, as_published)
        critical = test.critical_theta(null_theta, component_level(alpha, components))
        measures[name] = np.where(np.isnan(worst), np.nan, worst < critical)
    return measures
