"""A user's own estimator, as a function in a file. docs/own.md has an example of each kind.

`estimate(sample)` returns the family's parameters by name, from which any target follows.
`estimate_target(*samples)` returns the target itself. If it also takes `level`, it returns the
estimate with the ends of its two-sided interval at that level. Either returns None for a sample
without an estimate.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from lifecap import users_code
from lifecap.arrays import Array, quiet
from lifecap.errors import FitError, LifecapError
from lifecap.methods.method import Method
from lifecap.models.model import Model, Part
from lifecap.notices import notice
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.parameters import FamilyParameter
from lifecap.targets.target import Target


@dataclass(frozen=True)
class PlainSample:
    """At each of `times`, in order, so many units `failed` and so many `survived` and left.

    Each row of `intervals` is a start, an end, and the units that failed between them.
    """

    times: Array
    failed: Array
    survived: Array
    intervals: Array
    group_size: int

    @classmethod
    def of(cls, part: Part, row: int) -> "PlainSample":
        data = part.data[row : row + 1]
        if data.has_entry:
            raise LifecapError("An estimator of your own is not given ages at entry.")
        used = np.flatnonzero(data.leaving[0])
        used = used[np.argsort(data.log_time[0, used], kind="stable")]
        spans = np.c_[np.exp(data.log_start[0]), np.exp(data.log_end[0]), data.count[0]]
        points = np.exp(data.log_time[0, used]), data.failed[0, used], data.survived[0, used]
        return cls(*points, spans, part.group_size)


def from_file(name: str) -> Method:
    path = Path(name)
    defined = users_code.names_in(path)
    if callable(function := defined.get("estimate")):
        run, takes = _by_parameters, lambda target: True
    elif callable(function := defined.get("estimate_target")):
        run, takes = _directly, lambda target: not isinstance(target, FamilyParameter)
    else:
        raise LifecapError(f"{path} must define the function estimate, or estimate_target.")
    label, own = str(defined.get("LABEL", path.stem)), partial(run, path, function)
    return Method(name, label, own, "separate", takes=takes, has_bounds=False)


@quiet
def _by_parameters(
    path: Path, function: Callable[..., Any], target: Target, model: Model, level: float
) -> Estimate:
    def life(part: Part, row: int) -> Any:
        with users_code.naming_line(path):
            values = function(PlainSample.of(part, row))
            if values is None or not np.isfinite(list(values.values())).all():
                return None
            return part.family.family.distribution({**values, **part.family.fixed})

    def fit() -> list[list[Any]]:
        return [[life(part, row) for part in model.parts] for row in range(len(model))]

    values = [target.value(own) if all(own) else np.nan for own in model.shared(path, fit)]
    return _checked(path, Estimate(np.array(values, dtype=float)))


@quiet
def _directly(
    path: Path, function: Callable[..., Any], target: Target, model: Model, level: float
) -> Estimate:
    takes = inspect.signature(function).parameters
    limit = {"limit": np.exp(getattr(target, "log_limit", np.nan))} if "limit" in takes else {}

    @cache
    def answers(level: float) -> Array:
        """Rows of estimates, lower ends and upper ends."""
        found = np.full((3, len(model)), np.nan)
        for row in range(len(model)):
            with users_code.naming_line(path):
                samples = (PlainSample.of(part, row) for part in model.parts)
                own = function(*samples, **limit, **({"level": level} if "level" in takes else {}))
                found[: 3 if "level" in takes else 1, row] = np.nan if own is None else own
        return found

    if "level" not in takes:
        return _checked(path, Estimate(answers(level)[0]))
    lower, upper = (lambda level, end=end: answers(2 * level - 1)[end] for end in (1, 2))
    return _checked(path, Estimate(answers(2 * level - 1)[0], lower, upper))


def _checked(path: Path, found: Estimate) -> Estimate:
    if np.isnan(found.value).all():
        raise FitError(f"{path} gives no estimate for these data.")
    said = Remarks(notice("own_method", file=path.name))
    return Estimate(found.value, found.lower, found.upper, remarks=lambda *_: said)
