"""Warnings that come with an answer."""

import functools
import math
import warnings
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from typing import ParamSpec, TypeVar

from lifecap.arrays import Array
from lifecap.errors import FitError, LifecapWarning
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.weighted import effective_draws
from lifecap.inference.result import Result
from lifecap.inference.wording import rounded
from lifecap.samples.sample import Sample

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer", bound=Result)

_FEW_FAILURES, _FEW_INSPECTIONS = 5, 4
_FEWEST_DRAWS, _FEW_DRAWS = 30, 1000
_answering: ContextVar[bool] = ContextVar("answering", default=False)


def announced(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """Also issue a result's warnings as Python warnings, but not those of its inner steps."""

    @functools.wraps(function)
    def wrapper(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Answer:
        is_inner, token = _answering.get(), _answering.set(True)
        try:
            result = function(*args, **kwargs)
        finally:
            _answering.reset(token)
        for message in () if is_inner else result.warnings:
            warnings.warn(message, LifecapWarning, stacklevel=2)
        return result

    return wrapper


def about_model(sample: Sample, model: FamilyModel, parameters: Mapping[str, float]) -> list[str]:
    messages = []
    if not model.family.has_scale:
        messages.append(
            f"The {model.family.label} family has no scale parameter, so its answer depends on "
            "the unit of time."
        )
    if not model.family.is_calibrated:
        messages.append(
            f"How often bounds hold for the {model.family.label} family is unmeasured. To measure "
            "it, run a simulation study of this test (docs/simulations.md)."
        )
    failures = sample.summary.failures
    if failures == 0:
        messages.append("There are no failures, so the answer rests wholly on the assumed shape.")
    elif failures < _FEW_FAILURES and model.size >= 2:
        messages.append(
            f"Only {failures} failed. Fewer than {_FEW_FAILURES} failures say little about the "
            "family or its shape."
        )
    inspections = sample.observations.as_inspections()
    if model.size >= 2 and inspections and len(inspections[0]) <= _FEW_INSPECTIONS:
        messages.append(
            f"With only {len(inspections[0])} inspections, a 95% upper bound can hold in as few as "
            "91% of tests, so a target is called missed too readily. Lower bounds hold."
        )
    if model.size >= 2 and sample.observations.has_entry and sample.observations.is_all_late[0]:
        messages.append(
            "No unit was watched from new, so survival up to the earliest entry rests on the "
            "family alone. If all entered late in life, bounds hold less often than they claim."
        )
    for parameter in model.family.parameters:
        value = parameters.get(parameter.name, 1.0)
        if not math.isfinite(value) or (parameter.positive and value == 0):
            messages.append(
                f"{parameter.name} is beyond the range of floating point in this unit of time. "
                "Indices and probabilities are not affected."
            )
    return messages


def about_limit(sample: Sample, limit: float, name: str = "limit") -> list[str]:
    """Far means a factor of 2, or less if the data span less than that."""
    first, last = sample.time_range
    margin = min(2.0, max(last / first, 1.05))
    if first / margin <= limit <= last * margin:
        return []
    return [
        f"The {name} lies far outside the data ({rounded(first)} to {rounded(last)}). The answer "
        "rests on the family's tail, which the data cannot check."
    ]


def about_draws(weight: Array, *, may_refuse: bool = True) -> list[str]:
    effective = float(effective_draws(weight)[0])
    if effective < _FEWEST_DRAWS and may_refuse:
        raise FitError(
            "The data leave the parameters too uncertain to compute a bound. "
            "Fix the shape, or try another family."
        )
    if effective >= min(_FEW_DRAWS, weight.size / 10):
        return []
    return [f"The bound rests on only {effective:.0f} effective draws. Ask for more draws."]


def about_choice(method: str, families: str) -> str:
    return f"The {method} method takes one family, so it got the most cautious: {families}."
