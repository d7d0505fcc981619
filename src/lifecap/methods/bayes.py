"""Bayes estimates under gamma priors, for three losses, with credible bounds."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import special

from lifecap.arrays import Array, quiet
from lifecap.errors import FitError
from lifecap.estimation.highest_density import highest_density_interval
from lifecap.estimation.weighted import Weighted
from lifecap.methods.entropy_loss import check_gelf, log_gelf
from lifecap.methods.method import Method
from lifecap.models import cautions
from lifecap.models.model import Model
from lifecap.notices import Notice, notice
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.target import SHARE, Scale, Target

# The entropy loss is for positive quantities. So little of a posterior may lie outside.
_NEGLIGIBLE = 1e-3
# With an unknown shape, a life has no posterior moments at all, for the sake of shapes near 0 that
# are utterly implausible. So much of each tail is left out of its moments.
_FAR_TAIL = 1e-6


class Posterior:
    """Weighted draws of a target on its real scale."""

    def __init__(self, real: Weighted, scale: Scale) -> None:
        self.real, self.scale = real, scale
        self.values = Weighted(quiet(scale.from_real)(real.values), real.weight)

    @classmethod
    def of(cls, target: Target, model: Model) -> "Posterior":
        return model.shared(
            ("posterior", target),
            lambda: cls(model.posterior.of(target.real_of_draws), target.scale),
        )

    @quiet
    def logarithms(self) -> tuple[Array, Array]:
        """Those of the draws, and their weights. NaN unless all but a trace lie above 0."""
        if self.scale.log_from_real:
            weight, below = self.real.weight, self.real.cumulative
            if self.scale is not SHARE:
                weight = weight * ((below > _FAR_TAIL) & (below - weight < 1 - _FAR_TAIL))
                weight /= weight.sum(axis=1, keepdims=True)
            return self.scale.log_from_real(self.real.values), weight
        weight = self.real.weight * (self.values.values > 0)
        inside = weight.sum(axis=1, keepdims=True)
        weight /= np.where(inside > 1 - _NEGLIGIBLE, inside, np.nan)
        return np.log(self.values.values), weight

    @quiet
    def gelf(self, q: float) -> Array:
        """E[value^−q]^(−1/q) on the real scale. With q = −1 that is the mean."""
        if q == -1 and not self.scale.log_from_real:
            return self._to_real(self.values.power_mean(1))
        log = log_gelf(*self.logarithms(), q)
        back = self.scale.real_from_log
        return np.asarray(back(log) if back else self.scale.to_real(np.exp(log)))

    @quiet
    def linex(self, a: float) -> Array:
        """−ln E[exp(−a·value)]/a. With a above 0, too high an estimate costs more than too low."""
        values, weight = self.values.values, self.values.weight
        terms = np.where(weight > 0, np.log(weight) - a * values, -np.inf)
        return self._to_real(-special.logsumexp(terms, axis=1) / a)

    @quiet
    def standard_deviation(self) -> Array:
        gaps = abs(self.values.values - self.values.power_mean(1)[:, None])
        return Weighted(gaps, self.values.weight).power_mean(2)

    def estimate(self, real_value: Array, remarks: Callable[[], Remarks]) -> Estimate:
        """A probability's interval is that of highest density, as in its literature."""
        real = Estimate.of_draws(real_value, self.real)
        if self.scale is SHARE:
            real = replace(
                real, interval=partial(highest_density_interval, self.real, smooth=False)
            )

        def with_support(level: float, goal: float | None) -> Remarks:
            """The posterior probability that the goal is exceeded, for a Bayes test."""
            found = remarks()
            if goal is None:
                return found
            exceeds, weight = self.values.values[0] > goal, self.values.weight[0]
            support = float(weight @ exceeds)
            error = float(np.sqrt(weight**2 @ (exceeds - support) ** 2))
            return replace(
                found, details=found.details | {"support": support, "support_mc_se": error}
            )

        return replace(
            real.mapped(self.scale.from_real),
            p_value=lambda goal: np.vecdot(self.values.weight, self.values.values <= goal).clip(
                0, 1
            ),
            standard_error=self.standard_deviation,
            remarks=with_support,
        )

    def _to_real(self, mean: Array) -> Array:
        """Rounding can take a mean of draws at the edge of the range beyond it."""
        return np.asarray(self.scale.to_real(np.minimum(mean, self.values.values[:, -1])))

    def describe(self, estimator: Notice, sampler: str = "importance") -> Notice:
        return notice("bayes", estimator=estimator, is_hpd=self.scale is SHARE, sampler=sampler)


def entropy_loss(target: Target, model: Model, level: float, q: float = -1.0) -> Estimate:
    posterior = Posterior.of(target, model)
    value = posterior.gelf(q)

    def remarks() -> Remarks:
        warnings, details = cautions.about_draws(posterior.real.weight), {}
        if q != -1 or target.scale is SHARE:
            logarithms, weight = posterior.logarithms()
            if np.isnan(weight).any():
                raise FitError("The entropy loss is for values above 0, and this may be below.")
            details["estimate_mc_se"], found = check_gelf(logarithms[0], weight[0], q)
            warnings += found
        elif (
            not posterior.real.quantile(0.05)[0] - 1e-9
            <= value[0]
            <= (posterior.real.quantile(0.95)[0] + 1e-9)
        ):
            warnings.append(notice("tail_dominates_mean"))
        return Remarks(posterior.describe(notice("gelf", q=q)), warnings, details=details)

    return posterior.estimate(value, remarks).scattered(model.posterior.rows)


def linex_loss(target: Target, model: Model, level: float, a: float) -> Estimate:
    posterior = Posterior.of(target, model)
    description = posterior.describe(notice("linex", a=a))
    found = posterior.estimate(
        posterior.linex(a),
        lambda: Remarks(description, cautions.about_draws(posterior.real.weight)),
    )
    return found.scattered(model.posterior.rows)


METHODS = (
    Method("bayes", entropy_loss, "posterior", takes_priors=True),
    Method("linex", linex_loss, "posterior", 1.0, takes_priors=True),
    Method("gelf", entropy_loss, "posterior", 1.0, takes_priors=True),
)
