"""What a user gives, and the checks of the arguments that all questions share."""

import functools
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, ParamSpec, Self, TypeVar

import numpy as np

from lifecap import checks
from lifecap.errors import LifecapWarning
from lifecap.estimation.bayes import Hyperparameters
from lifecap.methods.method import Method
from lifecap.methods.registry import get_method
from lifecap.models.family_set import Families
from lifecap.regression.laws import Stresses, read_stresses, slope_names
from lifecap.samples.layouts import as_sample
from lifecap.samples.sample import Sample

Seed = int | np.random.Generator | None
Fixed = Mapping[str, float] | None
Methods = str | Sequence[str]
Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

_answering: ContextVar[bool] = ContextVar("answering", default=False)


@dataclass(frozen=True)
class Given:
    """A sample, and what the user said about its family. `name` opens its errors and warnings."""

    sample: Sample
    family: Families = None
    fixed: Fixed = None
    prior: Hyperparameters | None = None
    name: str = ""

    @classmethod
    def checked(cls, sample: Any, *said: Any, name: str = "") -> "Given":
        with checks.naming_errors(name):
            return replace(cls(as_sample(sample), *said), name=name)


@dataclass(frozen=True)
class Request:
    """Samples, and how to analyse them. `method` is a name, unless options have picked one.

    `methods` are set side by side in a table. `shared` names the parameters common to two lives.
    """

    given: Sequence[Given]
    method: str | Method
    level: float
    draws: int
    seed: int
    accelerate: Stresses = None
    methods: tuple[str, ...] = ()
    shared: tuple[str, ...] = ()

    @classmethod
    def checked(
        cls,
        given: Sequence[Given],
        method: Methods,
        level: float,
        draws: int,
        rng: Seed,
        accelerate: Stresses = None,
        methods: Methods = (),
        shared: str | Sequence[str] = (),
    ) -> "Request":
        """Several methods, or one without bounds, go in the table. The default then decides."""
        main, table = _texts(method), _texts(methods)
        if len(main) != 1 or not get_method(main[0]).has_bounds:
            main, table = ("default",), tuple(dict.fromkeys(main + table))
        level, draws = checks.confidence(level), checks.draws(draws)
        return cls(given, main[0], level, draws, seed_of(rng), accelerate, table, _texts(shared))

    def without_families(self) -> Self:
        """The same samples by the default method. Only the slopes of stress laws stay fixed."""
        slopes = slope_names(read_stresses(self.accelerate)) if self.accelerate else ()
        given = [
            Given(
                g.sample,
                None,
                {n: v for n, v in (g.fixed or {}).items() if n in slopes},
                None,
                g.name,
            )
            for g in self.given
        ]
        return replace(self, given=given, method="default", methods=(), shared=())

    def with_families(self, families: Sequence[Any]) -> Self:
        pairs = zip(self.given, families, strict=True)
        return replace(self, given=[replace(given, family=own) for given, own in pairs])


def _texts(given: Any) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(str, given if isinstance(given, list | tuple) else [given])))


def seed_of(rng: Seed) -> int:
    """One seed for a whole answer, so that the result can record it."""
    if isinstance(rng, np.random.Generator):
        return int(rng.integers(2**32))
    return 0 if rng is None else checks.whole("The seed", rng, least=0)


def announced(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """Also issue a result's warnings as Python warnings, but not those of its inner steps."""

    @functools.wraps(function)
    def wrapper(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Answer:
        is_inner, token = _answering.get(), _answering.set(True)
        try:
            result: Any = function(*args, **kwargs)
        finally:
            _answering.reset(token)
        for message in () if is_inner else result.warnings:
            warnings.warn(message, LifecapWarning, stacklevel=2)
        return result

    return wrapper
