"""The most cautious answer among the families that the data allow."""

from collections.abc import Mapping, Sequence

import numpy as np

from lifecap.arrays import Array, Values
from lifecap.choice.assessment import Assessment, Bounds, Quantity
from lifecap.choice.envelope import Envelope
from lifecap.choice.fitted import Fitted

# All have a scale, so the unit of time does not matter, and a free shape, so none promises more
# than the data show. With two parameters each, their AICc differ as their deviances do.
CANDIDATES = ("weibull", "lognormal", "loglogistic", "inverse_weibull", "gied")
MAX_AICC_GAP = 6.0


def aicc_gaps(logliks: Sequence[Array]) -> Array:
    """One row for each family. NaN, in and out, stands for a fit that does not exist."""
    return 2 * (np.fmax.reduce(logliks) - np.array(logliks))


class Plausible(Assessment):
    """Estimates come from the family that fits best, and bounds from the most cautious."""

    def __init__(self, fits: Sequence[Fitted], gaps: Array) -> None:
        best = np.fmin(gaps, np.inf).argmin(axis=0)
        allowed = [fit.only(gap <= MAX_AICC_GAP) for fit, gap in zip(fits, gaps, strict=True)]
        self.fits = having_a_say(allowed)
        self.best = having_a_say([fit.only(best == place) for place, fit in enumerate(allowed)])
        self.answered = np.any([fit.answered for fit in self.best], axis=0)
        self.centre = np.fmax.reduce([fit.centre for fit in self.fits])

    def estimate(self, log_limit: Values) -> Array:
        return np.fmax.reduce([fit.estimate(log_limit) for fit in self.best])

    def worst(self, log_limit: Values) -> Envelope:
        return Envelope([fit.member(log_limit) for fit in self.fits])

    def least(self, log_limit: Values, level: float) -> Array:
        return np.fmin.reduce([fit.least(log_limit, level) for fit in self.fits])

    def models(self, log_limit: Values | None) -> list[Fitted]:
        return self.fits

    def quantity(self, of: Quantity, level: float) -> Bounds:
        return self.widest({fit.name: fit.quantity(of, level) for fit in self.fits})

    def percentile(self, share: float, level: float) -> Bounds:
        return self.widest({fit.name: fit.percentile(share, level) for fit in self.fits})

    def mean(self, level: float) -> Bounds:
        return self.widest({fit.name: fit.mean(level) for fit in self.fits})

    def widest(self, by_name: Mapping[str, Bounds]) -> Bounds:
        estimate, each = np.full(len(self.answered), np.nan), by_name.values()
        for fit in self.best:
            estimate[fit.answered] = by_name[fit.name].estimate[fit.answered]
        lower, upper = (
            np.fmin.reduce([b.lower for b in each]),
            np.fmax.reduce([b.upper for b in each]),
        )
        return Bounds(
            estimate,
            lower,
            upper,
            np.fmax.reduce([np.where(b.lower == lower, b.lower_error, 0) for b in each]),
            np.fmax.reduce([np.where(b.upper == upper, b.upper_error, 0) for b in each]),
        )


def having_a_say(fits: Sequence[Fitted]) -> list[Fitted]:
    """If none has, one stays, to answer with NaN."""
    return [fit for fit in fits if fit.answered.any()] or list(fits[:1])
