"""The three papers' own procedures, for the targets that they treat. Their parts are in papers/."""

from dataclasses import replace
from functools import partial, singledispatch
from typing import Any

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.existence import explain
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.maximum import maximise
from lifecap.methods.bayes import entropy_loss
from lifecap.methods.method import Method
from lifecap.methods.papers.plug_in import NormalHazard, PlugIn, total_standard_error
from lifecap.models.family_set import FamilySet
from lifecap.models.model import Model, Part
from lifecap.notices import notice
from lifecap.targets.components import OverallIndex
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.index import Index
from lifecap.targets.strength import Reliability
from lifecap.targets.target import Target

_MAX_GINI_FAILURES = 5_000_000


@singledispatch
def published(target: Target, model: Model, level: float) -> Estimate:
    raise NotImplementedError


@published.register
def _index(target: Index, model: Model, level: float) -> Estimate:
    """Yi and Wijekularathna's χ² bound, or for inspections Wu and Yeh's normal test."""
    plug_in, part = _plug_in(model, target.place), model.parts[target.place]
    hazard: Any = plug_in.hazard(target.log_limit)

    def remarks(level: float, goal: float | None) -> Remarks:
        found = _about_shape(part, plug_in)
        is_normal = isinstance(hazard, NormalHazard)
        if goal is not None and is_normal and not hazard.can_reject(1 - goal, 1 - level)[0]:
            return replace(found, warnings=[*found.warnings, notice("published_cannot_pass")])
        return found

    return Estimate(
        1 - plug_in.estimate(target.log_limit),
        lambda level: 1 - hazard.quantile(level),
        p_value=lambda goal: hazard.share_from(1 - goal),
        standard_error=lambda: np.sqrt(hazard.variance),
        remarks=remarks,
    ).scattered(plug_in.answered)


@published.register
def _components(target: OverallIndex, model: Model, level: float) -> Estimate:
    """Wu and Yeh's normal approximation."""
    places = range(len(model.parts))
    rows = np.all([_plug_in(model, place).answered for place in places], axis=0)
    if not rows.any():
        raise FitError("No sample has a fit of every component.")
    fits = [PlugIn.choose(part.data[rows], part.family) for part in model.parts]
    value = target.value([fit.life for fit in fits])
    error = total_standard_error(list(map(PlugIn.hazard, fits, target.log_limits)))
    return replace(
        Estimate.normal(value, error),
        upper=None,
        p_value=lambda goal: special.ndtr((goal - value) / error),
        remarks=lambda *_: Remarks(notice("published_components")),
    ).scattered(rows)


@published.register
def _strength(target: Reliability, model: Model, level: float) -> Estimate:
    """Krishna, Dube and Garg's delta method, cut off at 0 and 1."""
    if any(part.data.has_entry for part in model.parts):
        raise LifecapError("The papers have no method for late entry.")
    fit = model.maximum
    log_odds = fit.value_of(target.real)
    # δ and 1 − δ have the same error, and the smaller one has the digits.
    side = np.where(log_odds > 0, -1, 1)[:, None]
    error = fit.standard_error_of(lambda lives: special.expit(side * target.real(lives)))

    @np.errstate(divide="ignore")
    def end(sign: int, level: float) -> np.ndarray:
        step = sign * special.ndtri(level) * error
        shares = np.clip([special.expit(log_odds) + step, special.expit(-log_odds) - step], 0, 1)
        return np.log(shares[0]) - np.log(shares[1])

    said = Remarks(notice("published_interval"), [notice("published_interval_short")])
    real = Estimate(log_odds, partial(end, -1), partial(end, 1), remarks=lambda *_: said)
    return replace(real.mapped(special.expit), standard_error=lambda: error).scattered(fit.rows)


def _plug_in(model: Model, place: int) -> PlugIn:
    def choose() -> PlugIn:
        data, family = part.data, part.family
        if data.has_entry:
            raise LifecapError("The papers have no method for late entry.")
        if data.has_intervals and not data[:1].as_inspections():
            raise LifecapError("The papers have no method for intervals but inspection counts.")
        if not family.size:
            raise LifecapError("The published method needs a parameter to estimate.")
        if not data.has_intervals and data.failures[0] > _MAX_GINI_FAILURES:
            raise LifecapError(f"The published method takes up to {_MAX_GINI_FAILURES:,} failures.")
        plug_in = PlugIn.choose(data, family)
        if plug_in.answered.any():
            return plug_in
        if plug_in.by_gini and maximise(data[:1], family).converged[0]:
            raise FitError("No shape makes the Gini statistic 1/2. Fix the shape instead.")
        raise FitError(explain(data[:1], family))

    with checks.naming_errors((part := model.parts[place]).name):
        return model.shared(("plug-in", place), choose)


def _about_shape(part: Part, plug_in: PlugIn) -> Remarks:
    source = None if part.family.has_known_shape else "gini" if plug_in.by_gini else "likelihood"
    warnings = [notice("shape_taken_as_known")] * bool(source)
    return Remarks(notice("published", shape_from=source), warnings, [plug_in.life])


def _with_prior(target: Index, model: Model, level: float) -> Estimate:
    """Yi and Wijekularathna's Bayes bound: the shape is chosen first, and then held."""
    plug_in, (part,) = _plug_in(model, 0), model.parts
    chosen = part.family.values(plug_in.life)
    known = {name: value for name, value in chosen.items() if name not in part.prior}
    held = part.assuming(FamilySet.of(FamilyModel(part.family.family, known)))
    found = entropy_loss(target, replace(model, parts=[held]), level)

    def remarks(level: float, goal: float | None) -> Remarks:
        first, then = _about_shape(part, plug_in), found.remarks(level, goal)
        description = notice("in_turn", steps=[first.description, then.description])
        return Remarks(description, [*first.warnings, *then.warnings], then.lives, then.details)

    return replace(found, remarks=remarks)


def _is_treated(target: Target) -> bool:
    return type(target) in published.registry


METHODS = (
    Method(
        "published",
        "As published",
        published,
        "separate",
        coverage="coverage_published",
        takes=_is_treated,
    ),
)
# This takes a single sample, so it is asked for by giving a prior, and not by name.
PUBLISHED_WITH_PRIOR = Method(
    "published", "As published", _with_prior, "separate", takes_priors=True
)
