"""The results of maximum likelihood fits. Each can be called like a frozen SciPy distribution."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifecap.arrays import Array
from lifecap.errors import FitError, LifecapError
from lifecap.families.competing import Competing
from lifecap.families.distribution import Distribution
from lifecap.models.goodness import GoodnessOfFit
from lifecap.results.groups import Acceleration
from lifecap.results.record import Record, plain
from lifecap.samples.sample import SampleSummary

_COLUMNS = ("parameter", "estimate", "standard_error", "lower", "upper", "mc_se")


class CallableLife:
    """Each method takes a number or an array, in the data's unit of time."""

    @property
    def life(self) -> Any:
        """The fitted distribution."""
        raise NotImplementedError

    def sf(self, time: ArrayLike) -> Any:
        """The share of units that outlive `time`."""
        return np.exp(-self.life.cumhaz(_times(time)))[()]

    def cdf(self, time: ArrayLike) -> Any:
        """The share of units that fail by `time`."""
        return -np.expm1(-self.life.cumhaz(_times(time)))[()]

    def hazard(self, time: ArrayLike) -> Any:
        """The failure rate of the units alive at `time`."""
        times = _times(time)
        if not ((times > 0) & (times < np.inf)).all():
            raise LifecapError("The hazard needs finite times above 0.")
        return np.asarray(self.life.hazard(times))[()]

    def ppf(self, share: ArrayLike) -> Any:
        """The time by which `share` of the units fail."""
        shares = np.asarray(share, dtype=float)
        if not ((shares >= 0) & (shares <= 1)).all():
            raise LifecapError("A share must lie from 0 to 1. For B10 life, write 0.1.")
        return np.asarray(self.life.quantile(shares))[()]

    def mean(self) -> float:
        """The mean life; infinity if the tail is too heavy for one."""
        return float(self.life.mean())


def _times(time: ArrayLike) -> Array:
    times = np.asarray(time, dtype=float)
    if np.isnan(times).any():
        raise LifecapError("A time must be a number, not NaN.")
    return np.maximum(times, 0)


@dataclass(frozen=True)
class Fit(Record, CallableLife):
    """A converged fit of one family, from `fit`.

    Attributes
    ----------
    family, parameters, standard_errors, fixed
        The estimates, with errors from the observed information. Fixed ones have an error of 0.
    loglik, aic, aicc, bic
        The log-likelihood leaves out the censoring scheme's constant. The AICc and the BIC count
        units. The AICc is None when there are too few.
    confidence_level
        That of `intervals`.
    sample, warnings, notices
        A summary of the data, and reasons for care: in words, and as codes with their numbers.

    Examples
    --------
    >>> import lifecap
    >>> fitted = lifecap.fit(lifecap.CompleteSample([2, 4, 9]), "exponential")
    >>> round(fitted.parameters["rate"], 6), round(fitted.mean(), 6)
    (0.2, 5.0)
    """

    family: str
    parameters: dict[str, float]
    standard_errors: dict[str, float]
    fixed: tuple[str, ...]
    loglik: float
    aicc: float | None
    sample: SampleSummary
    warnings: tuple[str, ...]
    confidence_level: float = field(default=0.95, kw_only=True)
    aic: float | None = field(default=None, kw_only=True)
    bic: float | None = field(default=None, kw_only=True)

    @property
    def life(self) -> Distribution:
        return self.attached[0].life[0]

    @property
    def intervals(self) -> dict[str, tuple[float, float]]:
        """An equal-tailed interval for each parameter, from the confidence distribution."""
        return {name: (low, high) for name, (low, high, _) in self._ends.items()}

    @cached_property
    def _ends(self) -> dict[str, tuple[float, float, float]]:
        ends = {name: (value, value, 0.0) for name, value in self.parameters.items()}
        for name in set(self.parameters) - set(self.fixed):
            bounds = self.attached[0].fitted.parameter(name, (1 + self.confidence_level) / 2)
            error = np.nan_to_num(np.fmax(bounds.lower_error, bounds.upper_error), posinf=0)
            ends[name] = float(bounds.lower[0]), float(bounds.upper[0]), float(error[0])
        return ends

    def records(self) -> list[dict[str, Any]]:
        rows = ((n, v, self.standard_errors[n], *self._ends[n]) for n, v in self.parameters.items())
        return [dict(zip(_COLUMNS, row, strict=True)) for row in rows]

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | self._interval_fields()

    def _interval_fields(self) -> dict[str, Any]:
        """`mc_se` is the largest Monte Carlo error of an interval's end."""
        error = max((error for _, _, error in self._ends.values()), default=0.0)
        return {"intervals": plain(self.intervals), "mc_se": error}


@dataclass(frozen=True)
class RankedFit(Fit):
    """A fit with its test, and its distance in AICc from the best of those that were tried."""

    goodness_of_fit: GoodnessOfFit
    delta_aicc: float | None = None
    plausible: bool = True

    @property
    def is_rejected(self) -> bool:
        """Whether the test of fit rejects the family at 5%."""
        return self.goodness_of_fit.rejects


@dataclass(frozen=True, kw_only=True)
class AcceleratedFit(RankedFit):
    """The fit at the use condition of an accelerated test, from `fit` with `accelerate`.

    It has the attributes of a `FitResult`, whose errors here include those of the slopes.

    Attributes
    ----------
    goodness_of_fit, delta_aicc, plausible
        The test of fit, and the family's standing among those that were tried.
    slopes
        Each stress law's slope, by name.
    acceleration
        The slopes' intervals, the factors and the checks. In a ranking, only the best fit has it.

    Examples
    --------
    >>> import lifecap
    >>> test = lifecap.read_sample(lifecap.example_path("insulation.csv"), by="temperature")
    >>> fitted = lifecap.fit(test, "weibull", accelerate="temperature:arrhenius:60")
    >>> round(fitted.slopes["activation_energy"], 2)
    0.94
    """

    slopes: dict[str, float]
    acceleration: Acceleration | None = None

    def records(self) -> list[dict[str, Any]]:
        effects = self.acceleration.effects if self.acceleration else ()
        rows = ((e.parameter, e.estimate, e.standard_error, *e.interval, e.mc_se) for e in effects)
        return super().records() + [dict(zip(_COLUMNS, row, strict=True)) for row in rows]


@dataclass(frozen=True)
class Ranking(Record, CallableLife):
    """Several families on one sample, from `rank_families`. It is called like its best fit.

    Attributes
    ----------
    best, fits
        The best family's name, and the fits by AICc. Each is a `FitResult` that also has
        `goodness_of_fit`, `delta_aicc` and `plausible`.
    not_fitted
        The reason for each family without a fit.
    acceleration
        In an accelerated test, the stress laws under the best family.
    sample, seed, warnings, notices
        A summary of the data, the seed of the tests of fit, and reasons for care.

    Examples
    --------
    >>> import lifecap
    >>> pumps = lifecap.read_sample(lifecap.example_path("pumps.csv"))
    >>> ranking = lifecap.rank_families(pumps, ["weibull", "exponential"])
    >>> [(fit.family, fit.plausible) for fit in ranking.fits]
    [('weibull', True), ('exponential', False)]
    """

    best: str
    fits: tuple[RankedFit, ...]
    not_fitted: dict[str, str]
    sample: SampleSummary
    seed: int
    warnings: tuple[str, ...]
    acceleration: Acceleration | None = field(default=None, kw_only=True)

    @property
    def life(self) -> Distribution:
        return self.fits[0].life

    def records(self) -> list[dict[str, Any]]:
        keys = ("family", "loglik", "aic", "aicc", "bic", "delta_aicc", "plausible", "parameters")
        return [
            {key: getattr(fit, key) for key in keys} | {"p_value": fit.goodness_of_fit.p_value}
            for fit in self.fits
        ]

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | self.fits[0]._interval_fields()


@dataclass(frozen=True)
class ModesFit(Record, CallableLife):
    """`modes` holds each cause's fit, with the other causes as survivors."""

    modes: dict[str, Fit]
    not_fitted: dict[str, str]
    sample: SampleSummary
    warnings: tuple[str, ...]

    @property
    def life(self) -> Competing:
        if self.not_fitted:
            raise FitError(f"The product's life needs a fit of {', '.join(self.not_fitted)}.")
        return Competing([fit.life for fit in self.modes.values()])

    def records(self) -> list[dict[str, Any]]:
        return [{"cause": c, **row} for c, fit in self.modes.items() for row in fit.records()]

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"modes": {c: fit.to_dict() for c, fit in self.modes.items()}}
