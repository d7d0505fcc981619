"""Bayes estimates under gamma priors, for several losses, with credible bounds."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
from scipy import special

from lifecap.arrays import Array, quiet, scatter
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.highest_density import highest_density_interval
from lifecap.estimation.weighted import Weighted, normalise
from lifecap.methods.entropy_loss import check_gelf, log_gelf
from lifecap.methods.method import Method
from lifecap.models import cautions
from lifecap.models.model import Model
from lifecap.notices import Notice, notice
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.parameters import FamilyParameter
from lifecap.targets.target import SHARE, Scale, Target

# The entropy loss is for positive quantities. So little of a posterior may lie outside.
_NEGLIGIBLE = 1e-3
# With an unknown shape, a life has no posterior moments at all, for the sake of shapes near 0 that
# are utterly implausible. So much of each tail is left out of its moments.
_FAR_TAIL = 1e-6


class Posterior:
    """Weighted draws of a target on its real scale."""

    def __init__(self, real: Weighted, scale: Scale) -> None:
        # A probability's interval is always that of highest density, as in its literature.
        self.real, self.scale, self.is_hpd = real, scale, scale is SHARE
        self.values = Weighted(quiet(scale.from_real)(real.values), real.weight)

    @classmethod
    def of(cls, target: Target, model: Model) -> "Posterior":
        return model.shared(
            ("posterior", target),
            lambda: cls(model.posterior.of(target.real_of_draws), target.scale),
        )

    @property
    def _weight_in_moments(self) -> Array:
        weight, below = self.real.weight, self.real.cumulative
        if self.scale is SHARE or not self.scale.log_from_real:
            return weight
        weight = weight * ((below > _FAR_TAIL) & (below - weight < 1 - _FAR_TAIL))
        return weight / weight.sum(axis=1, keepdims=True)

    @quiet
    def logarithms(self) -> tuple[Array, Array]:
        """Those of the draws, and their weights. NaN unless all but a trace lie above 0."""
        if self.scale.log_from_real:
            return self.scale.log_from_real(self.real.values), self._weight_in_moments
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
        kept = Weighted(self.values.values, self._weight_in_moments)
        return Weighted(abs(kept.values - kept.power_mean(1)[:, None]), kept.weight).power_mean(2)

    def estimate(self, real_value: Array, remarks: Callable[[], Remarks]) -> Estimate:
        real = Estimate.of_draws(real_value, self.real)
        if self.is_hpd:
            how: dict[str, Any] = {"smooth": False, "from_real": self.scale.from_real}
            real = replace(real, interval=partial(highest_density_interval, self.real, **how))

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

    def describe(self, estimator: Notice, model: Model, sampler: str = "importance") -> Notice:
        priors = describe_priors(model)
        return notice(
            "bayes", estimator=estimator, is_hpd=self.is_hpd, sampler=sampler, priors=priors
        )

    def remarks(
        self, estimator: Notice, model: Model, *warnings: Notice, **details: Any
    ) -> Remarks:
        _, lives, log_weight = model.posterior.blocks[-1]
        means, deviations = posterior_parameters(model, lives, normalise(log_weight))
        found = [*cautions.about_draws(self.real.weight), *warnings]
        return Remarks(
            self.describe(estimator, model), found, means, {"deviations": deviations, **details}
        )


def describe_priors(model: Model) -> list[Notice]:
    """Those that were given. The others are flat in the logarithm."""
    return [
        notice(
            "prior", parameter=name, shape=float(shape), rate=float(rate), whose=leaf.name.lower()
        )
        for leaf, (_, prior) in zip(model.leaves, model.priors(), strict=True)
        for name, (shape, rate) in prior.items()
    ]


@quiet
def posterior_parameters(
    model: Model, lives: Sequence[Any], weight: Array
) -> tuple[list[Any], list[dict[str, float]]]:
    """For a batch of one: each life at its parameters' posterior means, and their deviations."""
    means: list[Any] = []
    deviations: list[dict[str, float]] = []
    for part, life in zip(model.parts, lives, strict=True):
        if part.causes:
            return [], []
        family, own, spread = part.family, dict(part.family.fixed), {}
        for parameter in family.free:
            target = FamilyParameter(family.family, parameter)
            real = np.where(weight > 0, target.real([life]), 0).reshape(1, -1)
            found = Posterior(Weighted.sort(real, weight.reshape(1, -1)), target.scale)
            own[parameter.name] = float(target.scale.from_real(found.gelf(-1))[0])
            spread[parameter.name] = float(found.standard_deviation()[0])
        try:
            mean = family.family.distribution(own)
        except LifecapError:
            # A parameter's mean can lie beyond the range of floating point.
            return [], []
        means.append(mean.flattened((1,)))
        deviations.append(spread)
    return means, deviations


def entropy_loss(
    target: Target, model: Model, level: float, q: float = -1.0, *, is_hpd: bool = False
) -> Estimate:
    posterior = copy(Posterior.of(target, model))
    posterior.is_hpd |= is_hpd
    value = posterior.gelf(q)

    def remarks() -> Remarks:
        estimator = notice("gelf", q=q)
        if q == -1 and target.scale is not SHARE:
            low, high = posterior.real.quantiles(np.array([[0.05, 0.95]]))[0]
            is_far = not low - 1e-9 <= value[0] <= high + 1e-9
            return posterior.remarks(estimator, model, *[notice("tail_dominates_mean")] * is_far)
        logarithms, weight = posterior.logarithms()
        if np.isnan(weight).any():
            raise FitError("The entropy loss is for values above 0, and this may be below.")
        error, warnings = check_gelf(logarithms[0], weight[0], q)
        return posterior.remarks(estimator, model, *warnings, estimate_mc_se=error)

    return posterior.estimate(value, cache(remarks)).scattered(model.posterior.rows)


def linex_loss(target: Target, model: Model, level: float, a: float) -> Estimate:
    posterior = Posterior.of(target, model)
    remarks = cache(lambda: posterior.remarks(notice("linex", a=a), model))
    return posterior.estimate(posterior.linex(a), remarks).scattered(model.posterior.rows)


@quiet
def balanced_loss(target: Target, model: Model, level: float, w: float, a: float = 0) -> Estimate:
    """Zellner's: the loss from the ML estimate has the weight w, and that from the truth 1 − w.

    With `a` it is the LINEX loss, and otherwise the squared error.
    """
    bayes = linex_loss(target, model, level, a) if a else entropy_loss(target, model, level)
    both = np.array(
        [scatter(model.maximum.value_of(target.value), model.maximum.rows), bayes.value]
    )
    weight = np.array([[w], [1 - w]])
    value = -special.logsumexp(-a * both, 0, weight) / a if a else (weight * both).sum(axis=0)

    def remarks(level: float, goal: float | None) -> Remarks:
        said = bayes.remarks(level, goal)
        return replace(said, description=notice("balanced", w=w, bayes=said.description))

    return replace(bayes, value=value, real=None, remarks=remarks)


def _not_zero(number: float) -> None:
    if not number:
        raise LifecapError("The number of this loss must not be 0.")


def _is_weight(w: float, a: float = 1.0) -> None:
    _not_zero(a)
    if not 0 <= w <= 1:
        raise LifecapError(f"The weight of a balanced loss must be from 0 to 1, not {w:g}.")


_bayes = partial(Method, needs="posterior", takes_priors=True, coverage="coverage_credible")
METHODS = (
    _bayes("bayes", "Bayes", entropy_loss),
    _bayes("hpd", "Bayes, HPD", partial(entropy_loss, is_hpd=True)),
    _bayes("linex", "Bayes, LINEX ({:g})", linex_loss, numbers=(1.0,), check=_not_zero),
    _bayes("gelf", "Bayes, GELF ({:g})", entropy_loss, numbers=(1.0,), check=_not_zero),
    _bayes("balanced", "Bayes, balanced ({:g})", balanced_loss, numbers=(0.5,), check=_is_weight),
    _bayes(
        "balanced-linex",
        "Bayes, balanced LINEX ({:g}, {:g})",
        balanced_loss,
        numbers=(0.5, 1.0),
        check=_is_weight,
    ),
)
