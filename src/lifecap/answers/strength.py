"""Stress-strength reliability δ = P(stress < strength)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from scipy import special

from lifecap import checks, tuning
from lifecap.answers.comparison import with_methods
from lifecap.answers.driver import Run, in_two_statements, run
from lifecap.answers.fit import describe_fit
from lifecap.answers.request import Fixed, Given, Methods, Request, Seed, announced
from lifecap.errors import LifecapError
from lifecap.estimation.bayes import Hyperparameters
from lifecap.estimation.confidence import DEFAULT_DRAWS
from lifecap.methods.entropy_loss import checked_q
from lifecap.methods.registry import get_method
from lifecap.models.family_set import Families
from lifecap.models.population import fit_family
from lifecap.notices import notice
from lifecap.reporting.wording.messages import words
from lifecap.reporting.wording.strength import ROLES, StrengthResult
from lifecap.results.bounds import Chain
from lifecap.results.record import verdict_of_bounds
from lifecap.samples.layouts import SampleLike
from lifecap.targets.strength import Reliability

SAMPLERS = ("importance", "gibbs")
# Below this chance on either side, the samples barely overlap.
_LITTLE_OVERLAP = 1e-4


@announced
def stress_strength(
    strength: SampleLike,
    stress: SampleLike,
    family: Families = None,
    *,
    strength_family: Families = None,
    stress_family: Families = None,
    target: float | None = None,
    confidence_level: float = 0.95,
    strength_fixed: Fixed = None,
    stress_fixed: Fixed = None,
    needed: int | None = None,
    of: int | None = None,
    shared: Sequence[str] = (),
    method: Methods = "default",
    methods: Sequence[str] = (),
    strength_prior: Hyperparameters | None = None,
    stress_prior: Hyperparameters | None = None,
    loss_q: float | None = None,
    sampler: str = "importance",
    draws: int = DEFAULT_DRAWS,
    rng: Seed = 0,
) -> StrengthResult:
    """Estimate the chance δ that the strength exceeds the stress, with an interval.

    Parameters
    ----------
    strength, stress
        Two independent samples, in one unit.
    family, strength_family, stress_family
        `family` serves each sample that has none of its own. By default, the plausible families.
    target
        The reliability to exceed, such as 0.99.
    confidence_level
        That of the two-sided interval.
    strength_fixed, stress_fixed
        Known parameters by name.
    needed, of
        For the chance that at least `needed` out of `of` strengths exceed one shared stress.
    shared
        The parameters that the two have in common, such as ``["shape"]``. They need one family.
    method, methods
        As for `performance_index`, but δ cannot be counted. "published" is the delta method.
    strength_prior, stress_prior
        For the Bayes methods, a gamma (shape, rate) for each parameter that they name.
    loss_q
        With "bayes", the estimate E[δ^−q]^(−1/q) in place of the posterior mean.
    sampler
        With "bayes", "gibbs" draws by Metropolis-Hastings within Gibbs, with its diagnostics.
    draws, rng
        The number of draws behind the interval, and their seed or generator.

    Returns
    -------
    StrengthResult

    References
    ----------
    The published and Bayes methods are those of Krishna, Dube and Garg. The manual's page on
    methods describes the default.

    Examples
    --------
    >>> import lifecap
    >>> strength = lifecap.CompleteSample([61, 72, 80, 85, 93, 104])
    >>> stress = lifecap.CompleteSample([35, 44, 50, 58, 63, 75])
    >>> round(lifecap.stress_strength(strength, stress, "lognormal").estimate, 2)
    0.93
    """
    families = (family if own is None else own for own in (strength_family, stress_family))
    said = zip(
        (strength, stress),
        families,
        (strength_fixed, stress_fixed),
        (strength_prior, stress_prior),
        strict=True,
    )
    given = [Given.checked(*own, name=role) for own, role in zip(said, ROLES, strict=True)]
    request = Request.checked(given, method, confidence_level, draws, rng, None, methods, shared)
    goal = None if target is None else checks.fraction("The target", target)
    reliability = Reliability(*checks.out_of(needed, of))
    is_gibbs = checks.one_of("The sampler", sampler, SAMPLERS) == "gibbs"
    if loss_q is not None or is_gibbs:
        from lifecap.methods.papers.delta_chains import GIBBS

        q = -1.0 if loss_q is None else checked_q(loss_q)
        if request.method != "bayes":
            option = "The Gibbs sampler" if loss_q is None else "A loss"
            raise LifecapError(f'{option} needs the method "bayes".')
        request = replace(
            request, method=replace(GIBBS if is_gibbs else get_method("bayes"), numbers=(q,))
        )
    if request.method == "published" and reliability.of > 1:
        raise LifecapError("The papers have no method for several strengths.")

    def answer(own: Request) -> StrengthResult:
        result = _describe(run(own, reliability), reliability, goal)
        return result.changed(loss_q=loss_q) if own is request else result

    return with_methods(in_two_statements(request, answer), request, reliability)


def _describe(found: Run, reliability: Reliability, goal: float | None) -> StrengthResult:
    populations, doubts, warnings = found.populations, [], []
    for role, own in zip(ROLES, populations, strict=True):
        if own.model and not (own.life and own.maxima and own.maxima.converged[0]):
            # δ needs an estimate of the whole curve. This raises the reason why there is none.
            with checks.naming_errors(role):
                fit_family(own.sample, own.model)
        doubts += own.doubts(whose=f"the {role.lower()}")
        warnings += [each.about(role) for each in own.warnings]
    (value, low, high), real = found.numbers(), found.estimate.real
    assert high is not None
    failure = [1 - value, 1 - high, 1 - low]
    if real:
        ends: Any = real.ends(found.level)
        failure = special.expit([-real.value[0], -ends[1][0], -ends[0][0]]).tolist()
    if min(value, failure[0]) < _LITTLE_OVERLAP:
        warnings.append(notice("little_overlap"))
    failures = min(own.sample.summary.failures for own in populations)
    if found.method.is_own and failures <= tuning.FEW_FAILURES_FOR_DELTA:
        warnings.append(notice("uneven_interval"))
    first, second = (own.assumed for own in populations)
    condition = notice("each_is", strength=first, stress=second)
    details = found.estimate.remarks(found.level, goal).details
    fields = found.fields(goal, populations, doubts, warnings, lambda lower: lower)
    fits = list(map(describe_fit, populations))
    # A Bayes answer shows the posterior means, so their errors are the posterior's too.
    for place, own in enumerate(details.get("deviations", ())):
        fits[place] = fits[place].changed(standard_errors=fits[place].standard_errors | own)
    best, *others = fields["alternatives"] or [None]
    if best:
        fields["alternatives"] = (best, *sorted(others, key=lambda each: each.lower_bound))
    return StrengthResult(
        estimate=value,
        interval=(low, high),
        failure_probability=failure[0],
        failure_interval=(failure[1], failure[2]),
        verdict=verdict_of_bounds(low, high, goal),
        strength=fits[0],
        stress=fits[1],
        assumes=words(
            found.with_shared(notice("both_are", families=first) if first == second else condition)
        ),
        shared=found.request.shared,
        needed=reliability.needed,
        of=reliability.of,
        estimate_mc_se=details.get("estimate_mc_se", 0.0),
        chains=tuple(
            Chain(each.quantity, each.r_hat, each.effective_size, each.acceptance).attach(each)
            for each in details.get("chains", ())
        ),
        **fields,
    ).attach(*populations)
