"""What each method makes of one sample's cumulative hazard at a limit."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.bayes import Hyperparameters, gamma_posterior
from lifecap.estimation.confidence import MAX_CUMHAZ, ConfidenceDistribution, HazardDistribution
from lifecap.estimation.existence import explain
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.maximum import maximise
from lifecap.estimation.weighted import Weighted
from lifecap.families.distribution import Distribution
from lifecap.inference import cautions
from lifecap.inference.basis import Basis
from lifecap.inference.fit_result import parameter_values
from lifecap.inference.options import Fixed
from lifecap.inference.population import basis_for
from lifecap.inference.wording import time_text
from lifecap.methods.papers.plug_in import NormalHazard, PlugIn
from lifecap.models.counting import MODEL_FREE
from lifecap.models.envelope import Envelope
from lifecap.models.family import FamilyFit
from lifecap.models.family_set import Families, FamilySet
from lifecap.models.route import assess
from lifecap.samples.groups import FailureModeSample
from lifecap.samples.layouts import InspectionSample
from lifecap.samples.sample import Sample

METHODS = ("default", "published", "bayes", MODEL_FREE)
_MAX_GINI_FAILURES = 5_000_000


@dataclass(frozen=True)
class HazardAnswer:
    """`worst` gives upper bounds on H and tests; `least` lower bounds, if the method has them."""

    basis: Basis
    estimate: float
    worst: Envelope | HazardDistribution | NormalHazard
    least: Callable[[float], float] | None


def answer_hazard(
    sample: Sample,
    family: Families,
    fixed: Fixed,
    limit: float,
    *,
    method: str,
    prior: Hyperparameters | None = None,
    draws: int,
    seed: int,
    rng: np.random.Generator,
    **population: Any,
) -> HazardAnswer:
    """`population` holds the other keywords of `basis_for`."""
    log_limit = math.log(limit)
    if checks.one_of("The method", method, METHODS) in ("default", MODEL_FREE):
        if prior:
            raise LifecapError('A prior needs the method "bayes".')
        basis = basis_for(
            sample, family, fixed, method=method, draws=draws, seed=seed, rng=rng, **population
        )
        return _by_basis(basis, limit)
    if population.get("accelerate") or isinstance(sample, FailureModeSample):
        raise LifecapError(f"The {method} method takes neither stresses nor failure modes.")
    families = FamilySet.read(family, fixed) or FamilySet.usual(needs_estimate=True)
    if prior and not families.single:
        raise LifecapError("Name the family whose parameters have a prior.")
    model = families.single or _most_cautious(sample, families, log_limit, draws, seed)
    fitted = FamilyFit(
        ConfidenceDistribution.gather(
            sample.observations, model, draws, np.random.default_rng(seed)
        )
    )
    basis = Basis(sample, fitted, "", seed, FamilySet.of(model), model)
    if method == "bayes":
        answer = _by_posterior(basis, model, log_limit, prior or {}, draws, rng)
    else:
        answer = _by_paper(basis, model, log_limit, prior or None, draws, rng)
    warnings = cautions.about_model(sample, model, answer.basis.parameters)
    if not families.single:
        warnings.append(cautions.about_choice(method, model.family.name))
    basis = replace(answer.basis, warnings=(*warnings, *answer.basis.warnings))
    return replace(answer, basis=basis)


def _by_basis(basis: Basis, limit: float) -> HazardAnswer:
    assessment, log_limit = basis.assessment, math.log(limit)
    worst = assessment.upper_hazard(log_limit)
    if np.isnan(worst.quantile(0.5)[0]):
        raise FitError(f"There is no model-free bound: {why_not_counted(basis, limit)}.")
    return HazardAnswer(
        basis,
        float(assessment.estimate(log_limit)[0]),
        worst,
        lambda level: float(assessment.lower_hazard(log_limit, level)[0]),
    )


def why_not_counted(basis: Basis, limit: float) -> str:
    if basis.acceleration:
        return "the units did not run at the use condition"
    if basis.sample.observations.has_entry and limit <= basis.sample.time_range[1]:
        return f"at some age before {time_text(limit, '')}, no unit was being watched"
    return f"no unit was seen to reach {time_text(limit, '')}"


def _most_cautious(
    sample: Sample, families: FamilySet, log_limit: float, draws: int, seed: int
) -> FamilyModel:
    """For the methods that take one family."""
    found = assess(sample.observations, families, draws, np.random.default_rng(seed))
    name = found.upper_hazard(log_limit).setter(0.95).name if found.answered[0] else None
    return next((m for m in families.models if m.family.name == name), families.models[0])


def _by_posterior(
    basis: Basis,
    model: FamilyModel,
    log_limit: float,
    prior: Hyperparameters,
    draws: int,
    rng: np.random.Generator,
) -> HazardAnswer:
    data = basis.sample.observations
    posterior = gamma_posterior(data, model, prior, draws, rng)
    cumhaz = Weighted.sort(
        np.fmin(posterior.life.cumhaz_at_log(log_limit), MAX_CUMHAZ), posterior.weight
    )
    warnings = cautions.about_draws(cumhaz.weight)
    mean = float(cumhaz.power_mean(1)[0])
    if mean > cumhaz.quantile(0.95)[0] * (1 + 1e-9):
        warnings.append("A far tail dominates the posterior mean. Rely on the bound instead.")
    maxima = maximise(data, model)
    life = maxima.distribution if maxima.converged[0] else None
    description = "posterior mean and credible bound under gamma priors"
    basis = _described(basis, life, description, warnings)
    return HazardAnswer(basis, mean, cumhaz, lambda level: float(cumhaz.quantile(1 - level)[0]))


def _by_paper(
    basis: Basis,
    model: FamilyModel,
    log_limit: float,
    prior: Hyperparameters | None,
    draws: int,
    rng: np.random.Generator,
) -> HazardAnswer:
    data = basis.sample.observations
    if data.has_entry:
        raise LifecapError("The papers have no method for late entry.")
    if data.has_intervals and basis.sample.layout != InspectionSample.layout:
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
        basis = _described(basis, plug_in.life, description, warnings)
        estimate = float(plug_in.estimate(log_limit)[0])
        return HazardAnswer(basis, estimate, plug_in.hazard(log_limit), None)
    chosen = parameter_values(model, plug_in.life)
    known = {name: value for name, value in chosen.items() if name not in prior}
    bayes = _by_posterior(basis, FamilyModel(model.family, known), log_limit, prior, draws, rng)
    description, warnings = (
        f"{description}; {bayes.basis.description}",
        [*warnings, *bayes.basis.warnings],
    )
    return replace(bayes, basis=_described(basis, plug_in.life, description, warnings))


def _described(basis: Basis, life: Distribution | None, text: str, warnings: list[str]) -> Basis:
    return replace(basis, life=life, description=text, warnings=tuple(warnings))
