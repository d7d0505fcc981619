"""The fit that a sample calls for: of one family, of several, of each cause, or under stresses."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, overload

from lifecap import checks
from lifecap.answers.request import Fixed, Seed, announced, seed_of
from lifecap.errors import FitError
from lifecap.estimation.family_model import FamilyModel
from lifecap.families.registry import FamilyLike, all_families
from lifecap.models.family_set import Families, FamilySet
from lifecap.models.goodness import DEFAULT_REPLICATIONS
from lifecap.models.population import Population, Ranked, fit_family, rank
from lifecap.notices import notice
from lifecap.regression.laws import Stresses
from lifecap.reporting.wording.fits import AcceleratedFit, FitResult, ModesFit, RankedFit, Ranking
from lifecap.reporting.wording.messages import warned
from lifecap.results.record import values_of
from lifecap.samples.groups import FailureModeSample
from lifecap.samples.layouts import SampleLike, as_sample
from lifecap.samples.sample import Sample


@overload
def fit(
    sample: SampleLike,
    family: FamilyLike,
    *,
    fixed: Fixed = None,
    confidence_level: float = 0.95,
    accelerate: Stresses = None,
    rng: Seed = 0,
) -> FitResult: ...


@overload
def fit(
    sample: SampleLike,
    family: Families = None,
    *,
    fixed: Fixed = None,
    confidence_level: float = 0.95,
    accelerate: Stresses = None,
    rng: Seed = 0,
) -> FitResult | Ranking | ModesFit: ...


@announced
def fit(
    sample: SampleLike,
    family: Families = None,
    *,
    fixed: Fixed = None,
    confidence_level: float = 0.95,
    accelerate: Stresses = None,
    rng: Seed = 0,
) -> FitResult | Ranking | ModesFit:
    """Fit a family by maximum likelihood, or rank several.

    Parameters
    ----------
    sample
        From `read_sample` or a sample class, or SciPy's `CensoredData`.
    family
        A family, or a list of those to rank. By default all are ranked.
    fixed
        Known parameters by name, such as ``{"shape": 2}``.
    confidence_level
        That of the parameters' two-sided intervals.
    accelerate
        "COLUMN:LAW:USE", or a list of two, for the fit at a use condition.
    rng
        The seed or generator of the intervals and of the tests of fit.

    Returns
    -------
    FitResult or Ranking
        For a `FailureModeSample`, a result whose `modes` holds each cause's fit.

    Raises
    ------
    FitError
        With the reason, when the data have no finite estimate.

    References
    ----------
    The likelihood, Newton's method and the intervals are in the manual's page on methods.

    Examples
    --------
    >>> import lifecap
    >>> fitted = lifecap.fit(lifecap.read_sample(lifecap.example_path("pumps.csv")), "weibull")
    >>> round(fitted.parameters["shape"], 2), round(float(fitted.sf(500)), 2)
    (1.9, 0.97)
    """
    data, level, seed = as_sample(sample), checks.confidence(confidence_level), seed_of(rng)
    # With stresses, `fixed` may hold slopes, which need no family.
    families = None if accelerate else FamilySet.read(family, fixed)
    if families and families.single and not isinstance(data, FailureModeSample):
        return describe_fit(fit_family(data, families.single, seed), level)
    return fit_and_test(data, family, fixed, level, accelerate, seed)


@announced
def rank_families(
    sample: SampleLike,
    families: Families = None,
    *,
    fixed: Fixed = None,
    confidence_level: float = 0.95,
    replications: int = DEFAULT_REPLICATIONS,
    rng: Seed = 0,
) -> Ranking:
    """Fit several families, test each fit, and rank them by AICc.

    Parameters
    ----------
    sample
        From `read_sample` or a sample class, or SciPy's `CensoredData`.
    families
        By default all. One that cannot be fitted does not stop the others.
    fixed
        Known parameters. This needs a single family, since a name means something else in each.
    confidence_level
        That of the parameters' two-sided intervals.
    replications, rng
        The number of simulated tests behind each p-value, and their seed or generator.

    Returns
    -------
    Ranking

    References
    ----------
    The test is a parametric bootstrap of Anderson and Darling's statistic, or of the deviance for
    inspection counts. See the manual's page on methods.

    Examples
    --------
    >>> import lifecap
    >>> pumps = lifecap.read_sample(lifecap.example_path("pumps.csv"))
    >>> lifecap.rank_families(pumps, ["weibull", "exponential"]).best
    'weibull'
    """
    given: Any = families or all_families()
    is_listed = isinstance(given, Iterable) and not isinstance(given, str)
    named = FamilySet.read(list(given) if is_listed else given, fixed)
    assert named is not None
    count = checks.whole("The number of replications", replications, 19, 100_000)
    data, seed, level = as_sample(sample), seed_of(rng), checks.confidence(confidence_level)
    return ranking(
        named.models,
        lambda model: replace(fit_family(data, model, seed), replications=count),
        level,
    )


def fit_and_test(
    sample: Sample, family: Families, fixed: Fixed, level: float, accelerate: Stresses, seed: int
) -> FitResult | Ranking | ModesFit:
    """What the command shows: a named family's fit is tested too."""
    if accelerate:
        return _fit_in_use(sample, family, fixed, level, accelerate, seed)
    ranked = partial(rank_families, families=family, fixed=fixed, confidence_level=level, rng=seed)
    if isinstance(sample, FailureModeSample) and sample.modes:
        return _fit_modes(sample, lambda own: _best(ranked(own)))
    families = FamilySet.read(family, fixed)
    return _best(ranked(sample)) if families and families.single else ranked(sample)


def describe_fit(population: Population, level: float = 0.95) -> FitResult:
    assert population.maxima
    assert population.family
    parameters, errors = population.parameters, population.maxima.standard_errors()
    return FitResult(
        family=population.family,
        parameters=parameters,
        standard_errors={n: float(errors[n][0]) if n in errors else 0.0 for n in parameters},
        fixed=population.fixed,
        loglik=population.loglik,
        aic=population.aic,
        aicc=population.aicc,
        bic=population.bic,
        sample=population.sample.summary,
        confidence_level=level,
        **warned(population.warnings),
    ).attach(population)


def ranking(
    models: Sequence[FamilyModel], fit_of: Callable[[FamilyModel], Population], level: float
) -> Ranking:
    ranked, not_fitted = rank(models, fit_of)
    best, *others = (_ranked_fit(each, level) for each in ranked)
    rejected = notice("best_fit_rejected", family=best.family, p=best.goodness_of_fit.p_value)
    return Ranking(
        best.family,
        (best, *others),
        not_fitted,
        best.sample,
        ranked[0].population.seed,
        **warned([*[rejected] * best.is_rejected, *best.notices]),
    ).attach(*best.attached)


def ranking_behind(population: Population) -> tuple[RankedFit, ...]:
    """The fits of all the families that were tried for a bound. Their tests take a while."""

    def fit_of(model: FamilyModel) -> Population:
        own, seed = FamilyModel(model.family, model.fixed), population.seed
        if population.stresses:
            return population.stresses.test.fit(own, seed)
        return fit_family(population.sample, own, seed)

    if not (population.families and population.goodness):
        return ()
    return ranking(population.families.models, fit_of, 0.95).fits


def _ranked_fit(ranked: Ranked, level: float) -> RankedFit:
    own, gap, is_plausible = ranked
    values = values_of(describe_fit(own, level))
    values |= {"goodness_of_fit": own.goodness, "delta_aicc": gap, "plausible": is_plausible}
    if not own.stresses:
        return RankedFit(**values).attach(own)
    slopes = dict(zip(own.stresses.test.names, own.stresses.slopes.tolist(), strict=True))
    return AcceleratedFit(**values, slopes=slopes).attach(own)


def _best(found: Ranking) -> RankedFit:
    return found.fits[0].changed(**warned(found.notices))


def _fit_modes(sample: FailureModeSample, fit_of: Callable[[Sample], FitResult]) -> ModesFit:
    fits: dict[str, Any] = {}
    not_fitted = {}
    for cause, own in sample.modes.items():
        try:
            fits[cause] = fit_of(own)
        except FitError as error:
            not_fitted[cause] = str(error)
    if not fits:
        raise FitError(" ".join(f"Cause {cause}: {why}" for cause, why in not_fitted.items()))
    notices = [
        notice("not_fitted", reason=why).about(f"Cause {c}") for c, why in not_fitted.items()
    ]
    notices += [each.about(f"Cause {c}") for c, own in fits.items() for each in own.notices]
    populations = (own.attached[0] for own in fits.values())
    return ModesFit(fits, not_fitted, sample.summary, **warned(notices)).attach(*populations)


def _fit_in_use(
    sample: Sample, family: Families, fixed: Fixed, level: float, accelerate: Stresses, seed: int
) -> RankedFit | Ranking:
    # Imported here, so that other fits start sooner.
    from lifecap.answers import stresses

    test, families = stresses.read_test(sample, family, fixed, accelerate)
    test.require_slopes()
    scaled = [FamilyModel(each) for each in all_families().values() if each.has_scale]
    found = ranking(families.models if families else scaled, partial(test.fit, seed=seed), level)
    is_named = bool(families and families.single)
    acceleration = stresses.acceleration_of(found.attached[0], level, is_chosen=not is_named)
    shown = {"acceleration": acceleration, **warned([*acceleration.notices, *found.notices])}
    best = found.fits[0].changed(**shown)
    return best if is_named else found.changed(fits=(best, *found.fits[1:]), **shown)
