"""Accelerated tests: their model, and what they say about their stresses."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from lifecap.answers.request import Fixed, Request
from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.estimation.family_model import FamilyModel
from lifecap.models.family_set import Families, FamilySet, MostCautious
from lifecap.models.goodness import REJECTION_LEVEL
from lifecap.models.model import Model, Part
from lifecap.models.population import Population
from lifecap.models.stress_test import StressFit, StressTest
from lifecap.models.stresses import Accelerated
from lifecap.notices import Notice, notice
from lifecap.regression.deviance import MOST_GROUPS, Groups, Tested
from lifecap.regression.existence import require_free_scale
from lifecap.regression.laws import Stresses
from lifecap.regression.maximum import Regression
from lifecap.reporting.wording.groups import Acceleration
from lifecap.reporting.wording.messages import warned, words
from lifecap.results.groups import GroupTest, StressEffect, StressLevel
from lifecap.samples.sample import Sample

_MOST_LISTED = 30
_FEW_FAILURES = 10
# Far is this many times the range of the stresses with failures, or this factor beyond them.
_FAR_IN_RANGES, _FAR_FACTOR = 2, 100
_CLOSE_CORRELATION = 0.95
# Few life tests have every level this hot in °C, but nearly all do in kelvin.
_LIKE_KELVIN = 273


def read_test(
    sample: Sample, family: Families, fixed: Fixed, accelerate: Stresses
) -> tuple[StressTest, FamilySet | None]:
    test = StressTest(sample, accelerate, fixed)
    families = FamilySet.read(family, test.fixed)
    for model in families.models if families else ():
        require_free_scale(model, "an accelerated test")
    return test, families


def model_of(
    request: Request, rng: np.random.Generator, *, is_counted: bool
) -> tuple[Model, StressTest]:
    """If every slope is fixed, the times in use are known, and they are a plain sample."""
    (given,) = request.given
    test, families = read_test(given.sample, given.family, given.fixed, request.accelerate)
    if not test.is_free.any():
        part = Part(test.in_use(test.known).observations, families, given.prior or {})
        return Model([part], request.draws, lambda purpose: rng), test
    if is_counted:
        raise LifecapError(
            "The model-free method cannot estimate a slope. Use the default method, or "
            f"supply {' and '.join(test.names)} with --fix."
        )
    test.require_slopes()
    parts = [Part(data, families or FamilySet.usual()) for data in test.levels.each]
    return Accelerated(parts, request.draws, lambda _: rng, covariates=test.covariates), test


def describe(test: StressTest, model: Model, request: Request) -> tuple[Population, Acceleration]:
    """The population in use."""
    stresses = StressFit(test, None, test.known)
    if isinstance(model, Accelerated):
        slopes = test.all_slopes(model.regression.best().slopes[0])
        stresses = StressFit(test, model.regression, slopes)
    sample, families = test.in_use(stresses.slopes), model.parts[0].families
    own = Population.by_confidence(sample, model.fitted[0], families, request.seed)
    found = acceleration_of(replace(own, stresses=stresses), request.level)
    return replace(found.attached[0], warnings=(*found.notices, *own.warnings)), found


def acceleration_of(in_use: Population, level: float, *, is_chosen: bool = False) -> Acceleration:
    """`is_chosen` says that the family won a ranking, so no one has vouched for its shape."""
    fit: StressFit = in_use.stresses
    test, fitted = fit.test, in_use.fitted
    if fit.regression:
        pairs = zip(fit.regression.fits, fit.regression.selection.allowed, strict=True)
        fits = [own for own, has_a_say in pairs if has_a_say[0]]
        tests = _model_tests(test, [own.model for own in fits], fits)
    else:
        if fitted.is_joined:
            # The law is tested under the plausible families even where the failures are counted.
            data, rng = in_use.sample.observations, np.random.default_rng(in_use.seed)
            fitted = MostCautious.fit(data, FamilySet.usual(), 1, rng)
        models = [own.model for own, _ in fitted.fits() if in_use.sample.summary.failures]
        tests = _model_tests(test, models)
    if is_chosen and in_use.model and in_use.model.size == 1:
        tests = _model_tests(test, FamilySet.usual().models[:1])[0], tests[1]
    found = Acceleration(_effects(fit, level), _levels(fit, level), *tests, level, ())
    return replace(found, **warned(_warnings(fit, found))).attach(in_use)


def group_test(
    tested: Tested,
    models: Sequence[FamilyModel],
    why_not: Notice | None,
    note: Notice | None = None,
) -> GroupTest:
    if math.isnan(p_value := float(tested.p_value[0])):
        return GroupTest(None, note=words(why_not))
    own, family = tested.each[place := tested.setter()], models[place].family.name
    return GroupTest(p_value, float(own.statistic[0]), int(own.freedom[0]), family, words(note))


def _model_tests(
    test: StressTest, models: Sequence[FamilyModel], fits: Sequence[Regression] = ()
) -> tuple[GroupTest, GroupTest]:
    """Of the common shape and of the law, under the models that count and their `fits`, if any."""

    def untested(why: Notice) -> GroupTest:
        return GroupTest(None, note=words(why))

    levels, slopes = test.levels, test.covariates.shape[1]
    if len(levels.each) < 2 or not models:
        return (neither := untested(notice("one_level" if models else "no_family_fits"))), neither
    groups, counts = [Groups(levels, m) for m in models], np.ones((len(models), 1), dtype=bool)
    failing, is_many = int(np.count_nonzero(levels.failures)), len(levels.each) > MOST_GROUPS
    many = untested(notice("many_levels", most=MOST_GROUPS))
    # A scale for each level needs repeated failures there. A bend does not.
    if failing > slopes + 2 and (is_many or levels.failures.sum() < 2 * failing):
        bends = Tested(
            [g.curvature(fit, test.terms) for g, fit in zip_longest(groups, fits)], counts
        )
        law = group_test(bends, models, notice("no_curved_fit"), notice("curvature"))
        return many if is_many else untested(notice("single_failures")), law
    if is_many:
        return many, many
    why = notice("no_own_shapes", groups="levels") if models[0].size > 1 else notice("shape_known")
    shape = group_test(Tested([g.same_shape() for g in groups], counts), models, why)
    laws = list(map(Groups.on_the_law, groups, fits)) or [g.same_scale() for g in groups]
    law = group_test(Tested(laws, counts), models, notice("no_own_fits"))
    # A level without failures can speak against the law, but says little for it.
    if failing <= slopes + 1 and not law.rejects(REJECTION_LEVEL):
        law = untested(notice("few_levels", needed=slopes + 2, found=failing))
    return shape, law


def _effects(fit: StressFit, level: float) -> tuple[StressEffect, ...]:
    test, errors, effects = fit.test, np.zeros(len(fit.slopes)), []
    if fit.regression:
        errors[test.is_free] = np.sqrt(np.diag(fit.regression.best().slope_covariance[0]))
    for n, (stress, name) in enumerate(zip(test.stresses, test.names, strict=True)):
        low, high, mc_se = fit.interval(np.eye(len(errors))[n], level)
        numbers = float(fit.slopes[n]), float(errors[n]), (low, high), mc_se
        effects.append(
            StressEffect(stress.column, stress.law, stress.use, name, *numbers, not test.is_free[n])
        )
    return tuple(effects)


@quiet
def _levels(fit: StressFit, level: float) -> tuple[StressLevel, ...]:
    test, log_factors = fit.test, -fit.test.terms @ fit.slopes
    order, levels = np.argsort(log_factors, kind="stable"), []
    for n in order if len(order) <= _MOST_LISTED else order[[0, -1]]:
        low, high = np.exp(fit.interval(-test.terms[n], level)[:2]).tolist()
        stresses = dict(zip(test.columns, test.values[n].tolist(), strict=True))
        own, factor = test.samples[n].summary, float(np.exp(log_factors[n]))
        levels.append(StressLevel(stresses, own.units, own.failures, factor, (low, high)))
    return tuple(levels)


def _warnings(fit: StressFit, found: Acceleration) -> list[Notice]:
    test, failures = fit.test, fit.test.levels.failures[0]
    notices = [notice("stresses_in_doubt", doubts=found.doubts)] * found.is_in_doubt
    for stress, effect, values in zip(test.stresses, found.effects, test.values.T, strict=True):
        column, name = stress.column, effect.parameter
        if effect.is_fixed and effect.estimate:
            notices.append(notice("slope_taken_as_exact", parameter=name, value=effect.estimate))
        if effect.estimate < 0 and stress.law != "linear":
            notices.append(notice("life_rises_with_stress", column=column, parameter=name))
        if stress.law == "arrhenius" and not stress.scale and values.min() > _LIKE_KELVIN:
            notices.append(notice("like_kelvin", column=column))
    if not fit.free_slopes:
        return notices
    if (total := int(failures.sum())) < _FEW_FAILURES:
        notices.append(notice("few_accelerated_failures", failures=total, least=_FEW_FAILURES))
    seen: Array = test.covariates[failures > 0]
    if seen.shape[1] == 2 and abs(np.corrcoef(seen.T)[0, 1]) > _CLOSE_CORRELATION:
        notices.append(notice("stresses_move_together", columns=test.columns))
    beyond = float((np.maximum(seen.min(axis=0), -seen.max(axis=0)) / np.ptp(seen, axis=0)).max())
    nearest = float(np.exp(np.abs(test.terms @ fit.slopes)[failures > 0].min()))
    if beyond > _FAR_IN_RANGES or (beyond > 0 and nearest > _FAR_FACTOR):
        notices.append(notice("far_from_levels", ranges=beyond, factor=nearest))
    return notices
