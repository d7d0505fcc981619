"""Reasons to read an answer about one sample with care."""

import math
from collections.abc import Mapping

from lifecap import tuning
from lifecap.arrays import Array
from lifecap.errors import FitError
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.weighted import effective_draws
from lifecap.notices import Notice, notice
from lifecap.samples.sample import Sample

_FEW_FAILURES = 5
_FEWEST_DRAWS, _FEW_DRAWS = 30, 1000


def about_family(sample: Sample, model: FamilyModel, values: Mapping[str, float]) -> list[Notice]:
    found, family, data = [], model.family, sample.observations
    if not family.has_scale:
        found.append(notice("no_scale", family=family.label))
    if not family.is_calibrated:
        found.append(notice("uncalibrated_family", family=family.label))
    if not (failures := sample.summary.failures):
        found.append(notice("no_failures"))
    elif failures < _FEW_FAILURES and model.size >= 2:
        found.append(notice("few_failures", failures=failures, least=_FEW_FAILURES))
    inspections = data.as_inspections()
    if model.size >= 2 and inspections and len(inspections[0]) <= tuning.FEW_INSPECTIONS:
        found.append(notice("few_inspections", inspections=len(inspections[0])))
    if model.size >= 2 and data.has_entry and data.is_all_late[0]:
        found.append(notice("all_entered_late"))
    for parameter in family.parameters:
        value = values.get(parameter.name, 1.0)
        if not math.isfinite(value) or (parameter.positive and value == 0):
            found.append(notice("parameter_overflows", parameter=parameter.name))
    return found


def about_draws(weight: Array, *, may_refuse: bool = True) -> list[Notice]:
    effective = float(effective_draws(weight)[0])
    if effective < _FEWEST_DRAWS and may_refuse:
        raise FitError(
            "The data leave the parameters too uncertain to compute a bound. "
            "Fix the shape, or try another family."
        )
    is_few = effective < min(_FEW_DRAWS, weight.size / 10)
    return [notice("few_draws", effective=effective)] * is_few
