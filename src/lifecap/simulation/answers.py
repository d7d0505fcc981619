"""What a method is given in a simulation, and what it hands back."""

import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Protocol, TypeVar

import numpy as np
from scipy import special

from lifecap.arrays import Array, Values
from lifecap.samples.observations import Observations

Shared = TypeVar("Shared")


@dataclass(frozen=True)
class Scale:
    """An increasing map of a quantity's range onto the real line, and its inverse."""

    to_real: Callable[[Any], Any]
    from_real: Callable[[Any], Any]


REAL = Scale(np.asarray, np.asarray)
POSITIVE = Scale(np.log, np.exp)
SHARE = Scale(special.logit, special.expit)
INDEX = Scale(lambda index: -np.log1p(-index), lambda real: -np.expm1(-real))


@dataclass(frozen=True)
class Quantity:
    truth: float
    scale: Scale


@dataclass(frozen=True)
class Batch:
    """Replications with one sample for each life test. `draws` is the effort spent on each."""

    samples: Sequence[Observations]
    draws: int
    seed: tuple[int, ...]
    _shared: dict[str, Any] = field(default_factory=dict, init=False, repr=False)

    def __len__(self) -> int:
        return len(self.samples[0])

    def rng(self, purpose: str) -> np.random.Generator:
        """A stream of its own, so that no method's results depend on which others run."""
        return np.random.default_rng([*self.seed, zlib.crc32(purpose.encode())])

    def shared(self, name: str, compute: Callable[[], Shared]) -> Shared:
        """Work that several methods need is done once."""
        if name not in self._shared:
            self._shared[name] = compute()
        return self._shared[name]


class HasQuantiles(Protocol):
    def quantile(self, probability: float) -> Values: ...


@dataclass(frozen=True)
class Bounds:
    """One method on one quantity. `lower` and `upper` give one-sided bounds at a level.

    `events` are further measures at a level, such as whether a test rejects.
    """

    estimate: Array
    lower: Callable[[float], Values]
    upper: Callable[[float], Values] | None = None
    events: Mapping[str, Callable[[float], Array]] = field(default_factory=dict)

    @classmethod
    def of(cls, estimate: Array, low: HasQuantiles, high: HasQuantiles | None = None) -> "Bounds":
        """From the distribution behind the lower bound, and that behind the upper if it differs."""
        return cls(estimate, lambda level: low.quantile(1 - level), (high or low).quantile)

    @classmethod
    def at_levels(cls, ask: Callable[[float], Any]) -> "Bounds":
        """From a route that gives an estimate and both bounds at a level."""
        asked = cache(ask)
        return cls(
            # The estimate is the same at any level, and this one is the likeliest to be needed.
            asked(0.95).estimate,
            lambda level: asked(level).lower,
            lambda level: asked(level).upper,
        )

    def mapped(self, increasing: Callable[[Any], Any]) -> "Bounds":
        upper = self.upper
        return Bounds(
            increasing(self.estimate),
            lambda level: increasing(self.lower(level)),
            upper and (lambda level: increasing(upper(level))),
            self.events,
        )


@dataclass(frozen=True)
class Answers:
    """The bounds on each case, for the replications that `answered` marks in the batch.

    The others have failed, as has one with a NaN. If all have, `cases` may be empty.
    """

    answered: Array
    cases: Mapping[str, Bounds] = field(default_factory=dict)
