"""Krishna, Dube and Garg's study as one would first write it. It uses nothing of lifecap."""

import time
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import integrate, optimize

from lifecap.samples.schemes import parse_scheme

Vector = NDArray[np.float64]


def draw_sample(truth: Vector, removed: Vector, k: int, rng: np.random.Generator) -> Vector:
    at_risk = k * np.cumsum(removed[::-1] + 1)[::-1]
    survival = np.cumprod(rng.random(len(removed)) ** (1 / at_risk))
    return (-np.log1p(-survival) / truth[1]) ** (-1 / truth[0])


def reliability(alpha: float, lam: float, beta: float, theta: float) -> float:
    def integrand(x: float) -> float:
        return alpha * lam * x ** (-alpha - 1) * np.exp(-lam * x**-alpha - theta * x**-beta)

    return integrate.quad(integrand, 0, np.inf)[0]


def run_chain(
    times: Vector, survivors: Vector, prior: Vector, draws: int, rng: np.random.Generator
) -> Vector:
    """Metropolis-Hastings within Gibbs from the mode. `prior` has a row for each parameter."""

    def log_posterior(values: Vector) -> float:
        if values.min() <= 0:
            return -np.inf
        inner = values[1] * times ** -values[0]
        data = np.log(values[0] * inner / times) - inner + survivors * np.log(-np.expm1(-inner))
        return data.sum() + ((prior[:, 0] - 1) * np.log(values) - prior[:, 1] * values).sum()

    state = optimize.minimize(lambda v: -log_posterior(v), np.ones(2), method="Nelder-Mead").x
    steps, current = 2 * state / np.sqrt(len(times)), log_posterior(state)
    chain = np.empty((draws, 2))
    for draw in range(draws):
        for place in (0, 1):
            trial = state.copy()
            trial[place] += steps[place] * rng.standard_normal()
            proposed = log_posterior(trial)
            if np.log(rng.random()) < proposed - current:
                state, current = trial, proposed
        chain[draw] = state
    return chain


@np.errstate(all="ignore")
def posterior_mean(
    samples: list[Vector],
    survivors: Vector,
    priors: Vector,
    draws: int,
    burn_in: int,
    rng: np.random.Generator,
) -> float:
    """The Bayes estimate of δ for q = −1. The other summaries would add next to no time."""
    chains = [run_chain(x, survivors, p, draws, rng) for x, p in zip(samples, priors, strict=True)]
    return float(np.mean([reliability(*row) for row in np.hstack(chains)[burn_in:].tolist()]))


def study_seconds(simulation: dict[str, Any]) -> float:
    """One replication of a few designs under both priors, scaled to the whole study."""
    rng, setting, schemes = (
        np.random.default_rng(0),
        simulation["settings"][0],
        simulation["schemes"],
    )
    roles, k, timed = ("strength", "stress"), simulation["group_sizes"][0], schemes[::4]
    truths = [np.array(list(setting[role].values())) for role in roles]
    priors = np.array([list(setting[f"{role}_prior"].values()) for role in roles])
    started = time.process_time()
    for scheme in timed:
        removed = np.array(parse_scheme(scheme))
        samples = [draw_sample(truth, removed, k, rng) for truth in truths]
        for prior in (0 * priors, priors):
            survivors = k * (removed + 1) - 1
            posterior_mean(samples, survivors, prior, rng=rng, **simulation["gibbs"])
    designs = len(schemes) * len(simulation["settings"]) * len(simulation["group_sizes"])
    return (time.process_time() - started) / len(timed) * designs * simulation["replications"]
