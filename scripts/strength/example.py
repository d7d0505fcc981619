"""The jute example: the delta method, and the posterior by both samplers."""

import io

import numpy as np
from scipy import special

from lifecap.answers.strength import stress_strength
from lifecap.arrays import Array
from lifecap.estimation import chains as diagnostics
from lifecap.estimation.maximum import maximise
from lifecap.estimation.stress_strength import log_odds_of_draws
from lifecap.estimation.weighted import Weighted
from lifecap.families.inverse_weibull import FAMILY
from lifecap.methods.papers import gibbs
from lifecap.methods.papers.samplers import MODEL, FittedSample, Sampler, posteriors
from lifecap.methods.papers.strength import equally_weighted, normal_interval, summarise_posterior
from lifecap.samples.layouts import ProgressiveSample
from lifecap.samples.observations import Observations
from lifecap.simulation.replication import stream
from scripts.examples import Example, read_columns, write_examples
from scripts.job import Job, Settings
from scripts.papers.complete_data import counted_reliability
from scripts.strength.fits import fits_of

ROLES = ("strength", "stress")
QUANTITIES = ("alpha", "lambda", "beta", "theta", "delta")
# Each chain is cut into this many batches, whose spread gives the Monte Carlo error.
_BATCHES = 5


def main(job: Job) -> None:
    settings, examples, samples, complete = job.settings, [], [], []
    for role in ROLES:
        columns = read_columns(job, settings[role]["sample"], "time", "removed")
        samples.append(ProgressiveSample(columns[0], columns[1], settings["group_size"]))
        complete += read_columns(job, settings[role]["data"], "time")
        examples.append(fits_of(role, complete[-1], samples[-1], settings))

    jute, fitted = (
        Example("jute"),
        [(s.observations, maximise(s.observations, MODEL)) for s in samples],
    )
    normal = normal_interval(fitted[0][1], fitted[1][1], settings["level"])
    jute.add(**{f"ml_{name}": value[0] for name, value in vars(normal).items()})
    default = stress_strength(
        samples[0], samples[1], FAMILY, confidence_level=settings["level"], rng=settings["seed"]
    )
    for name, end in zip(("default_lower", "default_upper"), default.interval, strict=True):
        jute.add_simulated(name, end, default.mc_se)
    jute.carry_warnings("default", default.warnings)
    published = stress_strength(samples[0], samples[1], FAMILY, method="published")
    jute.carry_warnings("published", published.warnings)
    jute.add(**counted_reliability(complete[0], complete[1], settings["level"]))

    chains = _run_chains(fitted, settings)
    kept = chains[..., settings["burn_in"] :: settings["thinning"]]
    _add_chain_summaries(jute, kept[-1], chains[0].size, settings)
    _add_importance_summaries(jute, fitted, settings)
    job.write_table("jute_chains.csv", map(_diagnose, QUANTITIES, chains, kept))
    write_examples(job, "strength", [*examples, jute])
    saved = io.BytesIO()
    np.savez(saved, first=chains[:-1, 0], delta=kept[-1])
    job.write("jute_chains.npz", saved.getvalue())


def _run_chains(fitted: list[FittedSample], settings: Settings) -> Array:
    """The QUANTITIES under the non-informative prior, of shape (5, chains, draws)."""
    # Both samples run as one batch, which takes half the time. Zero weights pad the shorter.
    points = np.zeros((3, 2, max(data.width for data, _ in fitted)))
    for row, (data, _) in enumerate(fitted):
        points[0, row] = data.log_time.max()
        points[:, row, : data.width] = np.vstack([data.log_time, data.failed, data.survived])
    both = Observations.build((points[0], points[1], points[2]))
    strength, stress = gibbs.run_chains(
        both,
        maximise(both, MODEL),
        np.zeros((2, 2)),
        settings["draws"],
        stream(settings["seed"], "jute chains"),
        np.array(settings["chain_starts"], dtype=float),
    ).swapaxes(0, 1)
    odds = log_odds_of_draws(gibbs.as_distribution(*strength), gibbs.as_distribution(*stress))
    return np.vstack([strength, stress, special.expit(odds)[None]])


def _summaries(log_odds: Weighted, settings: Settings) -> dict[str, Array]:
    summary = summarise_posterior(log_odds, settings["losses"], settings["level"])
    estimates = {f"bayes_q{q:g}": value for q, value in summary.estimates.items()}
    return estimates | {"hpd_lower": summary.lower, "hpd_upper": summary.upper}


def _standard_error(repeats: Array) -> float:
    return float(repeats.std(ddof=1) / np.sqrt(len(repeats)))


def _add_chain_summaries(jute: Example, delta: Array, draws: int, settings: Settings) -> None:
    odds = special.logit(delta)
    batches = odds[:, : odds.shape[1] // _BATCHES * _BATCHES].reshape(len(odds) * _BATCHES, -1)
    pooled, each = (
        _summaries(equally_weighted(x), settings) for x in (odds.reshape(1, -1), batches)
    )
    for name, value in pooled.items():
        jute.add_simulated(name, value[0], _standard_error(each[name]), draws)


def _add_importance_summaries(
    jute: Example, fitted: list[FittedSample], settings: Settings
) -> None:
    draws, repeats = settings["importance"]["draws"], settings["importance"]["repeats"]
    copies = np.zeros(repeats, dtype=int)
    strength, stress = ((data[copies], maxima[copies]) for data, maxima in fitted)
    rng = stream(settings["seed"], "jute importance")
    drawn = posteriors(strength, stress, [({}, {})], Sampler("importance", draws), rng)
    parts = [_summaries(posterior, settings) for _, _, posterior in drawn]
    for name in parts[0]:
        values = np.concatenate([part[name] for part in parts])
        jute.add_simulated(
            f"importance_{name}", values.mean(), _standard_error(values), draws * repeats
        )


def _diagnose(quantity: str, chains: Array, kept: Array) -> dict[str, object]:
    return {
        "quantity": quantity,
        "replications": chains.size,
        "acceptance": float((np.diff(chains) != 0).mean()),
        "effective_size": diagnostics.effective_size(diagnostics.normal_scores(kept)),
        "r_hat": diagnostics.r_hat(kept),
    }
