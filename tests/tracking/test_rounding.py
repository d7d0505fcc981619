"""Another processor rounds otherwise. The methods must not magnify that into a change."""

import numpy as np
import pytest

import lifecap
from lifecap.regression.levels import Levels
from lifecap.regression.surface import Plane
from lifecap.tracking.cells import RELATIVE_ROUNDING

TIMES = np.array([31.0, 44, 58, 73, 90, 104, 131, 177, 240, 412])
NUDGES = 1 + 1e-15 * np.random.default_rng(0).normal(size=(6, len(TIMES)))


@pytest.mark.parametrize("family", ["gamma", "generalized_exponential", "gompertz"])
def test_numerical_derivatives_stay_within_the_diffs_rounding(family):
    def numbers(times):
        sample = lifecap.CompleteSample(times)
        bound = lifecap.life_percentile(sample, family, draws=1024).lower_bound
        return [bound, *lifecap.fit(sample, family).standard_errors.values()]

    first, *others = (numbers(TIMES * nudge) for nudge in NUDGES)
    for other in others:
        assert other == pytest.approx(first, rel=RELATIVE_ROUNDING / 2)


def test_rounding_does_not_turn_the_axes_of_a_balanced_two_stress_test():
    levels = Levels([lifecap.CompleteSample(TIMES).observations] * 4)
    corners = np.array([[0.0, 0], [0, 1], [1, 0], [1, 1]])
    for nudge in NUDGES:
        plane = Plane.through(levels, corners, levels.pieces.failed * nudge[:4, None])
        assert plane.axes[0] == pytest.approx(2 * np.eye(2))
