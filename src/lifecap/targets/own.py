"""A user's own target: the function `target` in a file. docs/own.md has an example.

Its arguments are one or two lives, and `limit` if it needs one. `RANGE` may be (0, 1) or (0, inf).
"""

import inspect
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from lifecap import users_code
from lifecap.arrays import Array, Values, quiet
from lifecap.errors import LifecapError
from lifecap.families.family import Family
from lifecap.targets.index import Limits
from lifecap.targets.moment_index import log_mean_square
from lifecap.targets.target import POSITIVE, REAL, SHARE, Scale, Target

_SCALES = {(-np.inf, np.inf): REAL, (0, np.inf): POSITIVE, (0, 1): SHARE}


class PlainLife:
    """A life with the methods of a frozen SciPy distribution. Each returns an array of values."""

    def __init__(self, life: Any, family: Family | None) -> None:
        self._life, self._family = life, family
        self.cumhaz, self.hazard, self.ppf = life.cumhaz, life.hazard, life.quantile
        self.sf, self.cdf, self.pdf, self.mean = life.survival, life.cdf, life.density, life.mean

    def median(self) -> Array:
        return self.ppf(0.5)

    def var(self) -> Array:
        return np.exp(log_mean_square(self._life)) - self.mean() ** 2

    def std(self) -> Array:
        return np.sqrt(self.var())

    @property
    def parameters(self) -> dict[str, Values]:
        if self._family is None:
            raise LifecapError("A target of the parameters needs one named family.")
        return self._family.values(self._life)


def from_file(name: str) -> type[Target]:
    path = Path(name)
    defined = users_code.names_in(path)
    function: Any = defined.get("target")
    if not callable(function):
        raise LifecapError(f"{path} must define the function target.")
    arguments = list(inspect.signature(function).parameters)
    takes_limit, own_scale = (
        "limit" in arguments,
        _SCALES.get(tuple(defined.get("RANGE", ())), REAL),
    )
    if len(arguments) - takes_limit not in (1, 2):
        raise LifecapError(f"{path}: target takes one or two lives, and may take limit.")
    if "RANGE" in defined and tuple(defined["RANGE"]) not in _SCALES:
        raise LifecapError(f"{path}: RANGE must be (0, 1) or (0, inf).")

    @dataclass(frozen=True)
    class Own(Target):
        families: tuple[Family | None, ...]
        log_limit: float | None = None

        label = str(defined.get("LABEL", path.stem))
        lives = len(arguments) - takes_limit
        takes_causes = is_calibrated = has_own_question = False

        @classmethod
        def cases(
            cls, tests: Sequence[Any], limit: Any = None, yields: Any = None
        ) -> dict[str, Self]:
            families = tuple(test.model and test.model.family for test in tests)
            if not takes_limit:
                if (limit, yields) != (None, None):
                    raise LifecapError(f"The target in {path} takes no limit.")
                return {"": cls(families)}
            limits, life = Limits(limit, yields), tests[0].life
            return {
                limits.name(n): cls(families, limits.log_limit(life, n)) for n in limits.numbers
            }

        @property
        def scale(self) -> Scale:
            return own_scale

        @quiet
        def value(self, lives: Sequence[Any]) -> Array:
            limit = {} if self.log_limit is None else {"limit": float(np.exp(self.log_limit))}
            shape = np.broadcast_shapes(*(life.shape for life in lives))
            with users_code.naming_line(path):
                found = function(*map(PlainLife, lives, self.families), **limit)
                return np.broadcast_to(np.asarray(found, dtype=float), shape)

    return Own
