"""What each method makes of one sample's cumulative hazard at a limit."""

from dataclasses import dataclass

import numpy as np

from lifecap.errors import FitError, LifecapError
from lifecap.estimation.bayes import Hyperparameters, gamma_posterior
from lifecap.estimation.evidence import MAX_CUMHAZ, OPTIMISTIC, HazardDistribution
from lifecap.estimation.existence import explain
from lifecap.estimation.importance import is_large
from lifecap.estimation.maximum import maximise
from lifecap.estimation.model import Model
from lifecap.estimation.weighted import Weighted
from lifecap.families.distribution import Distribution
from lifecap.inference import cautions
from lifecap.inference.fitting import parameter_values
from lifecap.inference.options import evidence_for
from lifecap.published.plug_in import NormalHazard, PlugIn
from lifecap.samples.layouts import InspectionSample, Sample

_MAX_GINI_FAILURES = 5_000_000


@dataclass(frozen=True)
class HazardAnswer:
    """`worst` gives upper bounds on H and tests; `best` lower bounds, if the method has them."""

    estimate: float
    worst: HazardDistribution | NormalHazard
    best: HazardDistribution | None
    fitted: Distribution | None
    description: str
    warnings: list[str]


def by_confidence(
    sample: Sample, model: Model, log_limit: float, draws: int, rng: np.random.Generator
) -> HazardAnswer:
    evidence, data = evidence_for(sample, model, draws, rng), sample.observations
    worst = evidence.hazard(log_limit)
    if evidence.is_closed_form:
        degrees = "2m" if data.failure_censored else "2m + 2"
        description = f"chi-squared bound with {degrees} degrees of freedom (known shape)"
    elif is_large(data):
        description = "large-sample confidence distribution over all estimated parameters"
    else:
        description = "confidence distribution over all estimated parameters"
        description += "" if data.failure_censored else ", allowing for one more failure"
    return HazardAnswer(
        float(evidence.estimate(log_limit)[0]),
        worst,
        evidence.hazard(log_limit, OPTIMISTIC),
        evidence.maxima.distribution if data.failures[0] or not model.size else None,
        description,
        cautions.about_draws(worst.weight) if isinstance(worst, Weighted) else [],
    )


def by_posterior(
    sample: Sample,
    model: Model,
    log_limit: float,
    prior: Hyperparameters,
    draws: int,
    rng: np.random.Generator,
) -> HazardAnswer:
    posterior = gamma_posterior(sample.observations, model, prior, draws, rng)
    cumhaz = Weighted.sort(
        np.fmin(posterior.life.cumhaz_at_log(log_limit), MAX_CUMHAZ), posterior.weight
    )
    warnings = cautions.about_draws(cumhaz.weight)
    mean = float(cumhaz.power_mean(1)[0])
    if mean > cumhaz.quantile(0.95)[0] * (1 + 1e-9):
        warnings.append("A far tail dominates the posterior mean. Rely on the bound instead.")
    maxima = maximise(sample.observations, model)
    fitted = maxima.distribution if maxima.converged[0] else None
    description = "posterior mean and credible bound under gamma priors"
    return HazardAnswer(mean, cumhaz, cumhaz, fitted, description, warnings)


def by_paper(
    sample: Sample,
    model: Model,
    log_limit: float,
    prior: Hyperparameters | None,
    draws: int,
    rng: np.random.Generator,
) -> HazardAnswer:
    data = sample.observations
    if data.has_intervals and not isinstance(sample, InspectionSample):
        raise LifecapError("The papers have no method for intervals other than inspection counts.")
    if not model.size:
        raise LifecapError("The published method needs a parameter to estimate.")
    if not data.has_intervals and data.failures[0] > _MAX_GINI_FAILURES:
        raise LifecapError(f"The published method takes up to {_MAX_GINI_FAILURES:,} failures.")
    plug_in = PlugIn.choose(data, model)
    if not plug_in.answered[0]:
        if plug_in.by_gini and maximise(data, model).converged[0]:
            raise FitError("No shape makes the Gini statistic 1/2. Fix the shape instead.")
        raise FitError(explain(data, model))

    description, warnings = "as published, with the shape known", []
    if not model.has_known_shape:
        source = "the Gini statistic" if plug_in.by_gini else "maximum likelihood"
        description = f"as published, with the shape from {source} treated as known"
        warnings.append(
            "The published method treats an estimated shape as known, so its bound can hold far "
            "less often than its confidence level says."
        )
    if prior is None:
        estimate = float(plug_in.estimate(log_limit)[0])
        return HazardAnswer(
            estimate, plug_in.hazard(log_limit), None, plug_in.life, description, warnings
        )
    chosen = parameter_values(model, plug_in.life)
    known = {name: value for name, value in chosen.items() if name not in prior}
    bayes = by_posterior(sample, Model(model.family, known), log_limit, prior, draws, rng)
    description = f"{description}; {bayes.description}"
    return HazardAnswer(
        bayes.estimate,
        bayes.worst,
        bayes.best,
        plug_in.life,
        description,
        warnings + bayes.warnings,
    )
