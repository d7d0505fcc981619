"""Wu and Yeh's test on simulated inspection data, as a check of its asymptotic power."""

from dataclasses import replace
from typing import Any

import numpy as np

from lifecap.arrays import Array
from lifecap.families.distribution import Distribution
from lifecap.methods.papers.inspection import (
    InspectionTest,
    component_index,
    component_level,
    is_estimate_below,
)
from lifecap.samples.designs import InspectionDesign


def passes_test(
    size: int,
    rng: np.random.Generator,
    *,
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
    times, removal = baseline.cumhaz(np.array(design.times)), np.array(design.removal)
    measures: dict[str, Any] = {}
    for name, as_published in (("simulated", False), ("simulated_as_published", True)):
        test = InspectionTest(times, removal, design.units, as_published)
        critical = float(test.critical_theta(null_theta, component_level(alpha, components)))
        passes = is_estimate_below(critical, times, data.count, data.survived)
        measures[name] = passes.reshape(size, components).all(axis=1)
    return measures
