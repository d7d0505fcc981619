"""Tests of an accelerated model, and the warnings that come with it."""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from lifecap.arrays import Array
from lifecap.estimation.family_model import FamilyModel
from lifecap.inference.groups.acceleration import REJECTION_LEVEL, Acceleration, factor_text
from lifecap.inference.groups.group_tests import GroupTest
from lifecap.inference.groups.stressed import Stressed
from lifecap.regression.deviance import MOST_GROUPS, Groups, Tested
from lifecap.regression.maximum import Regression

_FEW_FAILURES = 10
# Far is this many times the range of the stresses with failures, or this factor beyond them.
_FAR_IN_RANGES, _FAR_FACTOR = 2, 100
_CLOSE_CORRELATION = 0.95
# No life test is run this hot in °C unless its use is hot too, but all are in kelvin.
_LIKE_KELVIN = 273


def model_tests(
    test: Stressed, models: Sequence[FamilyModel], fits: Sequence[Regression] = ()
) -> tuple[GroupTest, GroupTest]:
    """Of the common shape and of the law, under the models that count and their `fits`, if any."""
    levels, slopes = test.levels, test.covariates.shape[1]
    if len(levels.each) < 2 or not models:
        why = "there is one level" if models else "no family can be fitted"
        return GroupTest(None, note=why), GroupTest(None, note=why)
    groups, names = [Groups(levels, m) for m in models], [m.family.name for m in models]
    counts, failing = np.ones((len(models), 1), dtype=bool), np.count_nonzero(levels.failures)
    is_many = len(levels.each) > MOST_GROUPS
    # A scale for each level needs repeated failures there. A bend does not.
    if failing > slopes + 2 and (is_many or levels.failures.sum() < 2 * failing):
        bends = [g.curvature(fit, test.terms) for g, fit in zip_longest(groups, fits)]
        law = GroupTest.of(Tested(bends, counts), names, "a curved law has no fit", "curvature")
        why = f"there are over {MOST_GROUPS} levels" if is_many else "most levels have one failure"
        return GroupTest(None, note=why), law
    if is_many:
        why = f"there are over {MOST_GROUPS} levels; round the stresses to test it"
        return GroupTest(None, note=why), GroupTest(None, note=why)
    why = "the shape is not estimated"
    if models[0].size > 1:
        why = "fewer than two levels have enough failures for a shape of their own"
    shape = GroupTest.of(Tested([g.same_shape() for g in groups], counts), names, why)
    laws = list(map(Groups.on_the_law, groups, fits)) or [g.same_scale() for g in groups]
    law = GroupTest.of(Tested(laws, counts), names, "the levels have no fit of their own")
    # A level without failures can speak against the law, but says little for it.
    if failing <= slopes + 1 and not law.rejects(REJECTION_LEVEL):
        law = GroupTest(None, note=f"that needs failures at {slopes + 2} levels, not {failing}")
    return shape, law


def stress_warnings(test: Stressed, found: Acceleration, log_factors: Array) -> list[str]:
    """`log_factors` holds the logarithm of each level's acceleration factor."""
    messages, failures = [], test.levels.failures[0]
    if found.doubts:
        messages.append(
            f"{' '.join(found.doubts)} A harsh stress can change how units fail, and then the "
            "answer does not hold in use. Look at the plots in the report, and try without the "
            "harshest level, or with another law."
        )
    for stress, effect, values in zip(test.stresses, found.effects, test.values.T, strict=True):
        if effect.is_fixed and effect.estimate:
            messages.append(f"The bounds take {effect.parameter} = {effect.estimate:g} as exact.")
        if effect.estimate < 0 and stress.law != "linear":
            messages.append(
                f"Life rises with {stress.column} here: {effect.parameter} is below 0. Check the "
                "column and the law."
            )
        if stress.law == "arrhenius" and min(values.min(), stress.use) > _LIKE_KELVIN:
            messages.append(f"{stress.column} is read as °C. If it is in kelvin, subtract 273.15.")
    if not test.is_free.any():
        return messages
    if failures.sum() < _FEW_FAILURES:
        messages.append(
            f"Only {failures.sum():.0f} failed. Bounds from an accelerated test are calibrated "
            f"from {_FEW_FAILURES} failures."
        )
    seen = test.covariates[failures > 0]
    if seen.shape[1] == 2 and abs(np.corrcoef(seen.T)[0, 1]) > _CLOSE_CORRELATION:
        messages.append(
            f"{' and '.join(test.columns)} nearly move together, so their effects are told apart "
            "by little but the form of the laws."
        )
    beyond = np.maximum(seen.min(axis=0), -seen.max(axis=0)) / np.ptp(seen, axis=0)
    nearest = float(np.exp(np.abs(log_factors[failures > 0]).min()))
    if beyond.max() > _FAR_IN_RANGES or (beyond.max() > 0 and nearest > _FAR_FACTOR):
        messages.append(
            f"The use condition lies far from the levels with failures: {beyond.max():.1f} times "
            f"their range beyond them, and a factor of {factor_text(nearest)} in life. The answer "
            "rests on the law, which the data cannot check there."
        )
    return messages
