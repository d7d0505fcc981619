"""Holds an example's conclusion against the complete data that its censored sample came from."""

import numpy as np
from scipy import special

from lifecap.arrays import Array
from lifecap.families.distribution import Distribution


def counted_yield(times: Array, limit: float, level: float) -> dict[str, float]:
    """The share that reaches the limit, with Clopper and Pearson's one-sided bounds at `level`."""
    early = int((times < limit).sum())
    late = len(times) - early
    return {
        "complete_units": len(times),
        "complete_early": early,
        "complete_yield": late / len(times),
        "complete_lower": float(special.betaincinv(late, early + 1, 1 - level)) if late else 0.0,
        "complete_upper": float(special.betaincinv(late + 1, early, level)) if early else 1.0,
    }


def against_fit(times: Array, life: Distribution) -> dict[str, float]:
    """How well a fit to the censored sample describes all the units."""
    fitted, steps = life.cdf(np.sort(times)), np.arange(len(times) + 1) / len(times)
    return {
        "complete_median": float(np.median(times)),
        "fitted_median": float(life.quantile(0.5)),
        "largest_gap": float(max((steps[1:] - fitted).max(), (fitted - steps[:-1]).max())),
    }


def counted_reliability(strength: Array, stress: Array, level: float) -> dict[str, float]:
    """The share of all pairs in which the strength wins, with DeLong's interval on the log-odds."""
    wins = (np.sign(strength[:, None] - stress) + 1) / 2
    share = float(wins.mean())
    variance = sum(wins.mean(axis).var(ddof=1) / wins.shape[1 - axis] for axis in (0, 1))
    if not variance:
        return {"complete_delta": share, "complete_lower": 0.0, "complete_upper": 1.0}
    reach = special.ndtri((1 + level) / 2) * np.sqrt(variance) / (share * (1 - share))
    lower, upper = special.expit(special.logit(share) + np.array([-reach, reach])).tolist()
    return {"complete_delta": share, "complete_lower": lower, "complete_upper": upper}
