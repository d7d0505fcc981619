"""The unbiased estimate of least variance, where one is known.

It is known if only a multiplier θ of H is unknown, and the test stopped at its m-th failure. Then
the total time on test is gamma distributed, and each estimate is a function of the ML fit.
"""

import numpy as np
from scipy import special

from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.methods.method import Method
from lifecap.models.model import Model
from lifecap.notices import notice
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.strength import Reliability
from lifecap.targets.target import INDEX, Target

_MOST_FAILURES_FOR_DELTA = 4000


def umvue(target: Target, model: Model, level: float) -> Estimate:
    for part in model.parts:
        data = part.data
        is_stopped_at_failure = data.failure_censored or not data.survived.any()
        is_plain = not (data.has_intervals or data.has_entry)
        if not (part.family.has_known_shape and is_stopped_at_failure and is_plain):
            raise LifecapError(
                "A UMVUE is known only if the shape is known, and the test stopped at a failure."
            )
    failures = np.array([part.data.failures[model.maximum.rows] for part in model.parts])
    if failures.min() < 2:
        raise LifecapError("A UMVUE needs two failures or more.")
    estimate = _delta if target == Reliability() else _index if target.scale is INDEX else _power
    said = Remarks(notice("umvue"))
    found = Estimate(estimate(target, model, failures), remarks=lambda *_: said)
    return found.scattered(model.maximum.rows)


def _index(target: Target, model: Model, failures: Array) -> Array:
    """An index is linear in each θ, whose UMVUE is (m − 1)/m times its ML estimate."""
    fit = model.maximum
    return target.value(fit.lives_at((fit.point + np.log1p(-1 / failures))[:, :, None]))[:, 0]


@quiet
def _power(target: Target, model: Model, failures: Array) -> Array:
    """For a multiple of θ^p, the ML estimate times Γ(m)/(m^p · Γ(m − p))."""
    fit, factor = model.maximum, np.ones(failures.shape[1])
    value = fit.value_of(target.value)
    for axis, m in zip(np.eye(len(failures)), failures, strict=True):
        moved = target.value(fit.lives_at(fit.point[:, :, None] + axis[:, None, None] * [1, 2]))
        power, twice = np.log(moved / value[:, None]).T
        if not (np.allclose(twice, 2 * power, atol=1e-7) and (m > power + 1e-7).all()):
            raise LifecapError("No UMVUE is known for this quantity.")
        factor *= np.exp(special.gammaln(m) - special.gammaln(m - power) - power * np.log(m))
    return value * factor


def _delta(target: Target, model: Model, failures: Array) -> Array:
    """Tong's (1974): the chance that one stress lies below one strength, given both totals."""
    lives, (m, n) = model.maximum.lives, failures[:, :, None]
    log_times = lives[0].log_time_at(np.array([0.5, 2.0]))
    ratios = lives[1].cumhaz_at_log(log_times) / lives[0].cumhaz_at_log(log_times)
    if not np.allclose(ratios[:, 0], ratios[:, 1]) or (m + n).max() > _MOST_FAILURES_FOR_DELTA:
        raise LifecapError(
            "δ has a UMVUE only if both lives have the same known shape, and is computed for up to "
            f"{_MOST_FAILURES_FOR_DELTA:,} failures."
        )
    # The totals on test, in units of the strength's. The rule is exact for this polynomial.
    total, (nodes, weights) = (
        n / m / ratios[:, :1],
        special.roots_sh_legendre(int((m + n).max()) // 2),
    )
    reach = np.minimum(total, 1)
    density = (n - 1) / total * (1 - reach * nodes / total) ** (n - 2)
    return (reach * density * (1 - reach * nodes) ** (m - 1)) @ weights


METHODS = (Method("umvue", "UMVUE", umvue, "separate", has_bounds=False),)
