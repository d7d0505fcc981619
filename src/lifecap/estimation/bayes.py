"""The posterior of a single sample under gamma priors."""

from collections.abc import Mapping

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.errors import FitError
from lifecap.estimation.existence import explain
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.importance import Draws, recentred, sample_posterior
from lifecap.estimation.likelihood import log_likelihood
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.estimation.priors import GammaPrior
from lifecap.samples.observations import Observations

Hyperparameters = Mapping[str, tuple[float, float]]

# Two distances from the peak, in the model's coordinates, between which a tail must still fall.
_FAR_OUT = (10.0, 13.0)
# A plateau so far below the peak, in ln(density), holds no mass within the range of a double.
_NEGLIGIBLE = 20.0


@quiet
def gamma_posterior(
    data: Observations,
    model: FamilyModel,
    hyperparameters: Hyperparameters,
    draws: int,
    rng: np.random.Generator,
) -> Draws:
    prior = GammaPrior(model, hyperparameters)
    maxima = maximise(data, model)
    if prior.flat and not maxima.converged[0]:
        raise FitError(f"{explain(data, model)} Proper priors on every parameter would also do.")

    if maxima.converged[0]:
        start = recentred(data, maxima)
    else:
        means = {name: shape / rate for name, (shape, rate) in prior.hyperparameters.items()}
        guess = {p.name: means[p.name] if p.positive else np.log(means[p.name]) for p in model.free}
        life = model.family.distribution({**model.fixed, **guess})
        centre = np.full(1, life.log_time_at(1.0))
        scales = np.eye(model.size)[None]
        start = Maxima(model, centre, model.coordinates(life, centre), scales, centre, np.ones(1))
    if is_improper(data, start, prior)[0]:
        # A shape is the likeliest cause.
        name = min(prior.flat, key=lambda p: p.role not in ("log_slope", "shape")).name
        raise FitError(
            f"With a flat prior on {name}, the posterior of these data is improper. "
            f"Give {name} a prior whose shape and rate are above 0."
        )
    if any(map(any, prior.hyperparameters.values())):
        start = _mode(data, start, prior)
    return sample_posterior(data, start, prior, draws, rng)


@quiet
def is_improper(data: Observations, maxima: Maxima, prior: GammaPrior) -> Array:
    """For which samples of a batch the posterior is improper, or not known to be proper."""
    model = maxima.model
    if not prior.flat:
        return np.zeros(len(data), dtype=bool)
    # Late entrants alone cannot tell whether hardly any unit lives to the earliest entry.
    improper = ~maxima.converged | (data.is_all_late & (not model.has_known_shape))
    if any(p.role == "log_slope" for p in prior.flat):
        log_time, failed, _ = data.as_points
        if model.free_power and model.kernel.is_tabulated:
            # Above time 1, these families without a scale tend to a Pareto law as the slope grows.
            improper |= log_time.min(axis=1, where=failed > 0, initial=np.inf) > 0
        if model.size >= 2:
            improper |= data.bracketed_failures < 2
    if not model.is_analytic or (model.size == 2 and model.family.ends_at_exponential):
        improper |= _has_plateau(data.with_pooled_survivors(), maxima, prior)
    return improper


def _has_plateau(data: Observations, maxima: Maxima, prior: GammaPrior) -> Array:
    """A family that tends to another at an edge leaves a plateau there, of infinite mass."""
    model, centre = maxima.model, maxima.centre
    axes = np.hstack([np.eye(model.size), -np.eye(model.size)])
    densities = []
    for distance in (0, *_FAR_OUT):
        points = maxima.coordinates[:, :, None] + distance * axes[:, None]
        life = model.distribution(points, centre[:, None])
        densities.append(log_likelihood(data, life) + prior(data, life, centre))
    peak, far, farther = densities
    return np.any((farther > far - 0.1) & (farther > peak - _NEGLIGIBLE), axis=1)


def _mode(data: Observations, start: Maxima, prior: GammaPrior) -> Maxima:
    """The posterior's peak and curvature, which a strong prior moves far from the likelihood's."""
    # Imported here because it is slow to import and nothing else on this path needs it.
    from scipy import optimize

    model, centre, size = start.model, start.centre, start.model.size
    data = data.with_pooled_survivors()

    def loss(point: Array) -> float:
        life = model.distribution(point[:, None, None], centre[:, None])
        return float(
            np.fmin(-(log_likelihood(data, life) + prior(data, life, centre))[0, 0], 1e300)
        )

    origin = start.coordinates[:, 0]
    simplex = origin + np.vstack([np.zeros(size), np.diag(np.sqrt(np.diag(start.covariance[0])))])
    options = {"initial_simplex": simplex, "xatol": 1e-7, "fatol": 1e-5, "maxiter": 2000}
    peak = optimize.minimize(loss, origin, method="Nelder-Mead", options=options).x
    steps = 1e-4 * np.eye(size)
    curvature = np.array(
        [
            [
                loss(peak + a + b) - loss(peak + a - b) - loss(peak - a + b) + loss(peak - a - b)
                for b in steps
            ]
            for a in steps
        ]
    ) / (4 * steps[0, 0] ** 2)
    if not (np.isfinite(curvature).all() and np.linalg.eigvalsh(curvature).min() > 0):
        raise FitError(
            "The posterior has no clear peak. Check that the priors suit the data's unit."
        )
    covariance = np.linalg.inv(curvature)[None]
    return Maxima(model, centre, peak[:, None], covariance, start.loglik, start.converged)
