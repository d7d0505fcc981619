"""The posterior of a single sample under gamma priors."""

from collections.abc import Mapping

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.errors import FitError
from lifecap.estimation.existence import explain
from lifecap.estimation.importance import Draws, recentred, sample_posterior
from lifecap.estimation.likelihood import log_likelihood
from lifecap.estimation.maximum import Maxima, maximise
from lifecap.estimation.model import Model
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
    model: Model,
    hyperparameters: Hyperparameters,
    draws: int,
    rng: np.random.Generator,
) -> Draws:
    prior = GammaPrior(model, hyperparameters)
    proper = {name for name, pair in prior.hyperparameters.items() if min(pair) > 0}
    maxima = maximise(data, model)
    if len(proper) < model.size:
        _require_proper_posterior(data, maxima, proper)

    if maxima.converged[0]:
        start = recentred(data, maxima)
    else:
        means = {name: shape / rate for name, (shape, rate) in prior.hyperparameters.items()}
        guess = {p.name: means[p.name] if p.positive else np.log(means[p.name]) for p in model.free}
        life = model.family.distribution({**model.fixed, **guess})
        centre = np.full(1, life.log_time_at(1.0))
        scales = np.eye(model.size)[None]
        start = Maxima(model, centre, model.coordinates(life, centre), scales, centre, np.ones(1))
    if any(map(any, prior.hyperparameters.values())):
        start = _mode(data, start, prior)
    if len(proper) < model.size:
        _require_tails(data, start, prior, proper)
    return sample_posterior(data, start, prior, draws, rng)


def _require_proper_posterior(data: Observations, maxima: Maxima, proper: set[str]) -> None:
    model = maxima.model
    if not maxima.converged[0]:
        raise FitError(f"{explain(data, model)} Proper priors on every parameter would also do.")
    if data.has_entry and data.entered[0].sum() == data.units[0] and not model.has_known_shape:
        # Such data cannot tell whether hardly any unit lives to the earliest entry.
        _refuse_flat_prior(next(p.name for p in model.free if p.name not in proper))
    for slope in (p.name for p in model.free if p.role == "log_slope" and p.name not in proper):
        log_time, failed, _ = data.as_points
        # Above time 1, the families without a scale tend to a Pareto law as the slope grows.
        plateau = model.free_power and log_time[failed > 0].min() > 0
        if plateau or (model.size >= 2 and data.bracketed_failures[0] < 2):
            _refuse_flat_prior(slope)


def _require_tails(data: Observations, start: Maxima, prior: GammaPrior, proper: set[str]) -> None:
    """A family that tends to another at an edge leaves a plateau there, of infinite mass."""
    model, centre, data = start.model, start.centre, data.with_pooled_survivors()
    if model.is_analytic and not (model.size == 2 and model.family.ends_at_exponential):
        return
    axes = np.hstack([np.eye(model.size), -np.eye(model.size)])
    densities = []
    for distance in (0, *_FAR_OUT):
        points = start.coordinates[:, :, None] + distance * axes[:, None]
        life = model.distribution(points, centre[:, None])
        densities.append(log_likelihood(data, life) + prior(data, life, centre))
    peak, far, farther = densities
    if ((farther > far - 0.1) & (farther > peak - _NEGLIGIBLE)).any():
        _refuse_flat_prior(next(p.name for p in model.free if p.name not in proper))


def _refuse_flat_prior(name: str) -> None:
    raise FitError(
        f"With a flat prior on {name}, the posterior of these data is improper. "
        f"Give {name} a prior whose shape and rate are above 0."
    )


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
