"""Whether lots differ in their life, by how much, and each lot's own answer."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.answers.driver import Run, run
from lifecap.answers.request import Fixed, Given, Request, Seed, announced
from lifecap.answers.stresses import group_test
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.confidence import DEFAULT_DRAWS
from lifecap.models.family_set import PLAUSIBLE, Families, FamilySet
from lifecap.models.goodness import REJECTION_LEVEL
from lifecap.models.lots import Comparison, Lots
from lifecap.models.model import Part
from lifecap.notices import Notice, notice
from lifecap.progress import report_progress
from lifecap.regression.deviance import MOST_GROUPS
from lifecap.regression.existence import require_free_scale
from lifecap.regression.levels import Levels
from lifecap.reporting.wording.groups import LotsResult
from lifecap.reporting.wording.messages import warned, words
from lifecap.results.groups import GroupTest, LotAnswer
from lifecap.samples.groups import FailureModeSample, GroupedSample, label_text
from lifecap.samples.layouts import SampleLike
from lifecap.samples.sample import Sample
from lifecap.targets.life import Life


@announced
def compare_lots(
    lots: Sample | Mapping[Any, SampleLike],
    family: Families = None,
    *,
    percent: float = 10,
    reference: object = None,
    confidence_level: float = 0.95,
    fixed: Fixed = None,
    draws: int = DEFAULT_DRAWS,
    rng: Seed = 0,
) -> LotsResult:
    """Test whether lots share one life, and bound the ratio of each one's to a reference lot's.

    Parameters
    ----------
    lots
        A `GroupedSample`, or a dict of samples by the name of their lot. Up to 100.
    family
        A family, or a list of them. By default, a difference must show under every plausible one.
    percent
        The percentile to give for each lot.
    reference
        The lot with which the others are compared. By default the first with failures.
    confidence_level
        That of the tests, of each percentile's one-sided bounds, and of each ratio's interval.
    fixed
        A known shape, by name.
    draws, rng
        The number of draws behind a bound, and their seed or generator.

    Returns
    -------
    LotsResult

    References
    ----------
    The tests are likelihood ratios with Bartlett's correction. See the manual's page on methods.

    Examples
    --------
    >>> import lifecap
    >>> old = lifecap.CompleteSample([21, 30, 38, 44, 52, 59, 70, 86])
    >>> new = lifecap.CompleteSample([63, 90, 114, 132, 156, 177, 210, 258])
    >>> result = lifecap.compare_lots({"old": old, "new": new}, "weibull")
    >>> result.differ, round(result.lots[1].ratio, 2)
    (True, 3.0)
    """
    sample, samples = _named_lots(lots)
    families = FamilySet.read(family, fixed) or FamilySet.usual()
    life = Life(checks.percentage("The percent", percent))
    request = Request.checked([], "default", confidence_level, draws, rng)
    level, size = request.level, 1 - request.level
    for model in families.models:
        require_free_scale(model, "a comparison of lots")
    found = Comparison(Levels([own.observations for own in samples.values()]), families)
    life_test, shape_test, scale_test = _tests(found, list(samples))
    if reference is None:
        reference = next(name for name, own in samples.items() if own.summary.failures)
    base = checks.one_of("The reference lot", label_text(reference), samples)

    fitted, counted = [], []
    doubts: list[Notice] = []
    warnings: list[Notice] = []
    for name, own in samples.items():
        report_progress(f"Bounding the life of lot {name}")
        ratio = _ratio(samples[base], own, families, request)
        own_run = _own_run(
            request, Given(own, PLAUSIBLE if family is None else family, fixed), life
        )
        (population,) = own_run.populations
        fitted.append(_answer(name, own_run, ratio))
        if family is None:
            answer = _answer(name, run(replace(request, given=[Given(own)]), life), ratio)
            counted.append(
                replace(answer, family=population.family, parameters=population.parameters)
            )
        warnings += [each.about(f"Lot {name}") for each in population.warnings]
        # Among many lots some fit is rejected by chance, so the level is shared out.
        if (test := population.goodness) and test.p_value:
            is_grave = test.p_value <= max(REJECTION_LEVEL / len(samples), 1 / test.replications)
            (doubts if is_grave else warnings).extend(population.doubts(whose=f"lot {name}"))
    shapes = [notice("lots_differ_in_shape", p=shape_test.p_value)] * shape_test.rejects(size)
    best = found.groups[found.selection.best[0]]
    pairs = zip(families.models, found.selection.allowed[:, 0], strict=True)
    assumed = [notice("family", label=m.family.label, fixed=m.fixed) for m, says in pairs if says]
    assert life_test.p_value is not None
    result = LotsResult(
        p_value=life_test.p_value,
        differ=life_test.rejects(size),
        life_test=life_test,
        shape_test=shape_test,
        scale_test=scale_test,
        lots=tuple(fitted),
        reference=base,
        by=sample.by,
        percent=float(percent),
        confidence_level=level,
        family=best.model.family.name,
        is_family_named=families.single is not None,
        fixed=tuple(best.model.fixed),
        seed=request.seed,
        sample=sample.summary,
        assumes=words(notice("lives_are", families=assumed)),
        family_in_doubt=bool(doubts),
        doubts=tuple(map(words, doubts)),
        **warned([*doubts, *shapes, *warnings]),
    ).attach(samples, best)
    if family is not None:
        return result
    # What is said of each lot's own fit does not bear on its counted answer.
    return result.changed(lots=tuple(counted), with_families=result, **warned([*doubts, *shapes]))


def _named_lots(lots: Any) -> tuple[GroupedSample, dict[str, Sample]]:
    if not isinstance(lots, GroupedSample | dict):
        raise LifecapError(
            'To compare lots, give {"A": sample, "B": sample}, or a sample read with by="lot".'
        )
    sample = lots if isinstance(lots, GroupedSample) else GroupedSample(lots, "lot")
    samples = {", ".join(label): own for label, own in sample.groups.items()}
    if any(isinstance(own, FailureModeSample) for own in samples.values()):
        raise LifecapError(
            "Lots and failure modes cannot be combined. Compare one cause at a time."
        )
    column = " and ".join(sample.by)
    if len(samples) < 2:
        raise LifecapError(f"{column} holds only {next(iter(samples))!r}: nothing to compare.")
    if len(samples) > MOST_GROUPS:
        raise LifecapError(
            f"{column} holds {len(samples):,} lots, but at most {MOST_GROUPS} can be compared. "
            "If it is a stress, use --accelerate."
        )
    if not sample.summary.failures:
        raise FitError(
            "No unit of any lot failed, so the data cannot tell the lots apart. `life` and `index` "
            "still give lower bounds."
        )
    return sample, samples


def _tests(found: Comparison, lots: list[str]) -> tuple[GroupTest, GroupTest, GroupTest]:
    models = [groups.model for groups in found.groups]
    if (life := group_test(found.life, models, None)).p_value is None:
        subject = "No family has a"
        if len(models) == 1:
            subject = f"The {models[0].family.label} family has no"
        raise FitError(
            f"{subject} finite estimate with a scale for each lot: the failures within the lots "
            "show too little spread. Name a family and fix its shape, or use the exponential."
        )
    why = notice("no_own_shapes", groups="lots") if models[0].size > 1 else notice("shape_known")
    left_out = np.array(lots)[~found.groups[found.shape.setter()].has_own_shape[0]].tolist()
    note = notice("lots_left_out", lots=left_out) if left_out else None
    return life, group_test(found.shape, models, why, note), group_test(found.scale, models, None)


def _own_run(request: Request, given: Given, life: Life) -> Run:
    """A lot without a fit is counted, and does not keep the others from their answer."""
    try:
        return run(replace(request, given=[given]), life)
    except FitError:
        found = run(replace(request, given=[Given(given.sample)], method="model-free"), life)
        warnings = (notice("counted_for_lack_of_fit"),)
        return replace(found, populations=[replace(found.populations[0], warnings=warnings)])


def _ratio(reference: Sample, other: Sample, families: FamilySet, request: Request) -> list[float]:
    """The estimate, the ends of its interval, and their larger Monte Carlo error."""
    if other is reference:
        return [1.0, 1.0, 1.0, 0.0]
    parts = [Part(own.observations, families) for own in (reference, other)]
    pair = Lots(parts, request.draws, lambda purpose: np.random.default_rng(request.seed))
    found = [
        float(part[0]) for part in vars(pair.log_ratio(1, (1 + request.level) / 2).exp()).values()
    ]
    return [*found[:3], max(found[3:])]


def _answer(name: str, found: Run, ratio: list[float]) -> LotAnswer:
    (population,), (value, lower, upper) = found.populations, found.numbers()
    lower, longest = lower if math.isfinite(lower) else 0.0, population.longest_given
    is_early = lower > 0 and bool(population.fitted.extrapolates(math.log(lower), found.level)[0])
    middle, low, high = (each if math.isfinite(each) else None for each in ratio[:3])
    return LotAnswer(
        lot=name,
        units=population.sample.summary.units,
        failures=population.sample.summary.failures,
        estimate=value if value < longest else None,
        lower_bound=lower,
        upper_bound=upper if upper is not None and upper < longest else None,
        ratio=middle,
        ratio_lower_bound=low,
        ratio_upper_bound=high,
        mc_se=found.mc_se,
        ratio_mc_se=ratio[3],
        family=population.family,
        parameters=population.parameters,
        assumes=words(found.condition(population, is_early)) or None,
        far_beyond=population.far,
    )
