"""Krishna, Dube and Garg's simulation: ML and Bayes estimates of δ for inverse Weibull samples."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifecap.arrays import Array, scatter
from lifecap.estimation.maximum import maximise
from lifecap.estimation.stress_strength import log_odds
from lifecap.estimation.weighted import effective_draws
from lifecap.families.inverse_weibull import FAMILY
from lifecap.methods.papers.samplers import MODEL, Hyperparameters, Sampler, posteriors
from lifecap.methods.papers.strength import normal_interval, summarise_posterior
from lifecap.samples.designs import ProgressiveDesign

# A posterior that rests on fewer effective draws counts as a failed replication.
_FEWEST_DRAWS = 20


@dataclass(frozen=True)
class StrengthStudy:
    """Both samples share one design. Measures are named estimator/prior/q/measure."""

    design: ProgressiveDesign
    strength: Mapping[str, float]
    stress: Mapping[str, float]
    priors: Sequence[tuple[Hyperparameters, Hyperparameters]]
    losses: Sequence[float]
    level: float
    sampler: Sampler

    @property
    def delta(self) -> float:
        lives = map(FAMILY.distribution, (self.strength, self.stress))
        return float(special.expit(log_odds(*lives, precise=True)))

    def __call__(self, size: int, rng: np.random.Generator) -> dict[str, Array]:
        samples = [
            self.design.simulate(FAMILY.distribution(values), size, rng)
            for values in (self.strength, self.stress)
        ]
        fits = [maximise(data, MODEL) for data in samples]
        fitted = fits[0].converged & fits[1].converged
        strength, stress = ((d[fitted], m[fitted]) for d, m in zip(samples, fits, strict=True))

        normal = normal_interval(strength[1], stress[1], self.level)
        estimates, intervals = {"mle//": normal.estimate}, {"mle//": (normal.lower, normal.upper)}
        bayes = np.empty((len(self.priors), len(self.losses) + 2, int(fitted.sum())))
        for rows, place, posterior in posteriors(strength, stress, self.priors, self.sampler, rng):
            summary = summarise_posterior(posterior, self.losses, self.level)
            values = [*summary.estimates.values(), summary.lower, summary.upper]
            trusted = effective_draws(posterior.weight) >= _FEWEST_DRAWS
            bayes[place, :, rows] = np.where(trusted, values, np.nan)
        for place, (*by_loss, lower, upper) in enumerate(bayes):
            estimates |= {
                f"bayes/{place}/{q}": v for q, v in zip(self.losses, by_loss, strict=True)
            }
            intervals[f"bayes/{place}/"] = (lower, upper)

        delta, measures = self.delta, {}
        for name, estimate in estimates.items():
            measures[f"{name}/ab"] = np.abs(estimate - delta)
            measures[f"{name}/mse"] = (estimate - delta) ** 2
        for name, (lower, upper) in intervals.items():
            measures[f"{name}/al"] = upper - lower
            covers = (lower <= delta) & (delta <= upper)
            measures[f"{name}/cp"] = np.where(np.isnan(upper - lower), np.nan, covers)
        return {name: scatter(values, fitted) for name, values in measures.items()}
