"""Two approximations to the posterior mean that need no draws. Neither gives an interval."""

import numpy as np

from lifecap.arrays import Array, Rows, quiet
from lifecap.errors import FitError
from lifecap.estimation.joint import JointMaximum
from lifecap.estimation.matrices import cholesky
from lifecap.methods.bayes import describe_priors
from lifecap.methods.method import Method
from lifecap.models.model import Model
from lifecap.notices import notice
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.target import INDEX, Target

# The step of the differences, in standard errors.
_STEP = 0.01


@quiet
def lindley(target: Target, model: Model, level: float) -> Estimate:
    """Lindley (1980): g + ½Σ g_ii + Σ g_k·(ρ_k + ½Σ_i L_iik), at the ML estimate.

    L is the log-likelihood, ρ the log-prior and g the target. The derivatives are along axes on
    which the information is the identity. To this order the result is the same on any axes.
    """
    fit, size = model.maximum, len(model.maximum.point)
    axes, unit = _STEP * cholesky(fit.covariance).transpose(1, 0, 2), np.eye(size)

    def at(shifts: Array) -> Array:
        return fit.point[:, :, None] + axes @ shifts.T

    def drift() -> Array:
        likelihood, every = fit.total(fit.log_likelihood), slice(None)
        ahead, behind = (fit.total(model.log_prior())(every, at(sign * unit)) for sign in (1, -1))
        curvature = [
            sum(
                likelihood(every, at(middle + axis))
                + likelihood(every, at(middle - axis))
                - 2 * likelihood(every, at(middle))
                for axis in unit
            )
            for middle in (unit, -unit)
        ]
        return (ahead - behind + (curvature[0] - curvature[1]) / (2 * _STEP**2)) / (2 * _STEP)

    values = target.value(fit.lives_at(at(np.vstack([np.zeros(size), unit, -unit]))))
    middle, ahead, behind = np.split(values, [1, size + 1], axis=1)
    slope, bend = (ahead - behind) / (2 * _STEP), (ahead + behind - 2 * middle) / _STEP**2
    value = middle[:, 0] + bend.sum(axis=1) / 2 + np.vecdot(slope, model.shared("drift", drift))
    said = Remarks(notice("lindley", priors=describe_priors(model)))
    return Estimate(value, remarks=lambda *_: said).scattered(fit.rows)


@quiet
def tierney_kadane(target: Target, model: Model, level: float) -> Estimate:
    """Tierney and Kadane (1986): Laplace's approximation to ∫g·posterior, over that to ∫posterior.

    Both are taken in the family's own parameters, as papers do. g must be above 0, so an index is
    one less the mean of H.
    """
    fit = model.maximum
    likelihood, prior, flat = map(
        fit.total, (fit.log_likelihood, model.log_prior(), model.log_prior(is_flat=True))
    )

    def posterior(rows: Rows, points: Array) -> Array:
        return likelihood(rows, points) + prior(rows, points) - flat(rows, points)

    def weighted(rows: Rows, points: Array) -> Array:
        real = target.real(fit.lives_at(points, rows))
        if target.scale is INDEX:
            return posterior(rows, points) - real
        log = target.scale.log_from_real or np.log
        return posterior(rows, points) + log(real)

    def log_integral(peak: JointMaximum) -> Array:
        rows, found = peak.rows[fit.rows], np.full(fit.point.shape[1], np.nan)
        stretch = flat(np.flatnonzero(rows), peak.point[:, :, None])[:, 0] if rows.any() else 0
        found[rows] = peak.value + stretch + np.linalg.slogdet(peak.covariance)[1] / 2
        return found

    below = model.shared("laplace", lambda: log_integral(fit.climbed(posterior)))
    if np.isnan(mean := np.exp(log_integral(fit.climbed(weighted)) - below)).all():
        raise FitError("The approximation needs a quantity above 0, and a posterior with a peak.")
    said = Remarks(notice("tierney_kadane", priors=describe_priors(model)))
    value = 1 - mean if target.scale is INDEX else mean
    return Estimate(value, remarks=lambda *_: said).scattered(fit.rows)


_ALIKE: dict = {"needs": "plain", "takes_priors": True, "has_bounds": False}
METHODS = (
    Method("lindley", "Bayes, Lindley", lindley, **_ALIKE),
    Method("tierney-kadane", "Bayes, Tierney-Kadane", tierney_kadane, **_ALIKE),
)
