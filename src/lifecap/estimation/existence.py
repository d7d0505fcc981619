"""Recognises samples for which the likelihood has no maximum, and says why."""

import numpy as np

from lifecap.arrays import Array
from lifecap.estimation.family_model import FamilyModel
from lifecap.samples.observations import Observations

# A range of log-times within which the steeper kernels overflow.
_CLOSE = 0.03


def lacks_maximum(data: Observations, model: FamilyModel) -> Array:
    """Which samples are known, without iterating, to have no finite estimate."""
    if not model.size:
        return np.zeros(len(data), dtype=bool)
    latest_alive, earliest_failed = _extremes(data)
    lacking = np.zeros(len(data), dtype=bool)
    if model.free_location or model.free_power or model.size >= 2:
        lacking = (data.failures == 0) | (latest_alive == -np.inf)
    # If one instant could hold every failure, the fit improves for ever as it narrows to it.
    return lacking | (latest_alive <= earliest_failed) if model.size >= 2 else lacking


def explain(data: Observations, model: FamilyModel) -> str:
    """Why a single sample has no estimate, and what to try."""
    (latest_alive,), (earliest_failed,) = _extremes(data)
    family = model.family
    shapes = [p.name for p in model.free if p.role in ("log_slope", "shape")] or [
        model.free[-1].name
    ]
    remedy = f"Fix {shapes[0]} at a known value, or use the exponential family."
    opening = f"The {family.label} family has no finite estimate for these data"
    if data.failures[0] == 0:
        if model.size >= 2:
            count = "two" if model.size == 2 else model.size
            return (
                f"No {count}-parameter fit exists, because there are no failures. {remedy} "
                "That still gives a lower bound on the index."
            )
        return f"{opening}: there are no failures. The index may still have a lower bound."
    if latest_alive == -np.inf:
        return (
            f"{opening}: every unit had failed when it was first inspected. "
            "Repeat the test with earlier inspections."
        )
    if model.size >= 2 and latest_alive <= earliest_failed:
        if data.exact_failures[0] == 0:
            cause = "all failures could lie at one instant; more inspections would separate them"
        elif data.failures[0] == data.units[0]:
            cause = "they have no spread, since all failures share one time"
        else:
            cause = "no unit outlived the only failure time"
        return f"{opening}: {cause}, so the shape is unbounded. {remedy}"
    if model.size >= 2 and not data.bracketed_failures[0]:
        return (
            f"{opening}: every failure was found at its first inspection, so the data say too "
            f"little about the shape. Inspect earlier. {remedy}"
        )
    if not model.kernel.is_tabulated and latest_alive - earliest_failed < _CLOSE:
        return (
            f"{opening}: the times lie so close together that its parameters may be beyond the "
            "range of floating point. Try the Weibull or the lognormal family."
        )
    if model.size == 2 and family.ends_at_exponential and not data.has_entry:
        return (
            f"{opening}: the likelihood keeps rising towards the edge of the family, as it does "
            f"when the failure rate shows no {_trend(model)}. The exponential family is that "
            "edge. Bounds on the index and on life do not need the estimate."
        )
    if data.has_entry:
        return (
            f"{opening}: the likelihood keeps rising towards the edge of the family. Units that "
            f"entered late say little about early life. {remedy}"
        )
    advice = "Try another family" + ("." if family.has_scale else ", or another unit of time.")
    # A user's formula need not be smooth.
    corner = "" if model.is_analytic or family.is_calibrated else ", or its peak is a corner"
    cause = f"the likelihood keeps rising towards the edge of the family{corner}"
    return f"{opening}: {cause}. {advice}"


def _trend(model: FamilyModel) -> str:
    """What the failure rate does in a family that ends at the exponential."""
    return "fall" if np.isfinite(model.kernel.tail_rate) else "rise"


def _extremes(data: Observations) -> tuple[Array, Array]:
    """The latest log-time at which a unit was alive, and the earliest by which one had failed."""
    alive = data.log_time.max(axis=1, where=data.leaving > 0, initial=-np.inf)
    failed = data.log_time.min(axis=1, where=data.failed > 0, initial=np.inf)
    if data.has_intervals:
        counted = data.count > 0
        alive = np.maximum(alive, data.log_start.max(axis=1, where=counted, initial=-np.inf))
        failed = np.minimum(failed, data.log_end.min(axis=1, where=counted, initial=np.inf))
    return alive, failed
