"""Whether lots differ in their life, by how much, and each lot's own answer."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.errors import FitError, LifecapError
from lifecap.inference import cautions, options, wording
from lifecap.inference.basis import Basis, counted_for_lack_of_fit, curve_basis, fitted_basis
from lifecap.inference.grounds import doubts_about
from lifecap.inference.groups.group_tests import GroupTest
from lifecap.inference.groups.lots_result import LotAnswer, LotsBasis, LotsResult
from lifecap.inference.ranking import REJECTION_LEVEL
from lifecap.models.family_set import Families, FamilySet
from lifecap.models.lots import Comparison, LifeRatio
from lifecap.progress import report_progress
from lifecap.regression.deviance import MOST_GROUPS
from lifecap.regression.existence import require_free_scale
from lifecap.regression.levels import Levels
from lifecap.samples.groups import FailureModeSample, GroupedSample, label_text
from lifecap.samples.sample import Sample


@cautions.announced
def compare_lots(
    lots: Any,
    family: Families = None,
    *,
    percent: float = 10,
    reference: Any = None,
    confidence_level: float = 0.95,
    fixed: options.Fixed = None,
    draws: int = options.DEFAULT_DRAWS,
    rng: options.Seed = 0,
) -> LotsResult:
    """Test whether lots share one life, and bound the ratio of each one's to the reference lot's.

    `lots` is a GroupedSample, or maps each lot's name to its sample. `reference` is by default the
    first lot with failures. With no family, a difference must show under all that the data allow.
    """
    sample, samples = _named_lots(lots)
    families = FamilySet.read(family, fixed) or FamilySet.usual()
    percent, level = checks.percentage("The percent", percent), checks.confidence(confidence_level)
    draws, seed = checks.draws(draws), options.seed_of(rng)
    for model in families.models:
        require_free_scale(model, "a comparison of lots")
    found = Comparison(Levels([own.observations for own in samples.values()]), families)
    life, shape, scale = _tests(found, list(samples))
    if reference is None:
        reference = next(name for name, own in samples.items() if own.summary.failures)
    reference = checks.one_of("The reference lot", label_text(reference), samples)

    answers, counted = [], []
    warnings: list[str] = []
    doubts: list[str] = []
    for name, own in samples.items():
        report_progress(f"Bounding the life of lot {name}")
        basis = _own_basis(own, families, draws, seed)
        ratio = (1.0, 1.0, 1.0, 0.0)
        if name != reference:
            ratio = _ratio(samples[reference], own, families, level, draws, seed)
        answers.append(_answer(name, basis, percent, level, ratio))
        if family is None:
            answer = _answer(name, curve_basis(own, draws, seed), percent, level, ratio)
            counted.append(replace(answer, family=basis.family, parameters=basis.parameters))
        warnings += [f"Lot {name}: {text}" for text in basis.warnings]
        against = doubts_about(basis, whose=f"lot {name}")
        # Among many lots some fit is rejected by chance, so the level is shared out.
        if against and basis.fit and (test := basis.fit.goodness_of_fit).p_value:
            is_grave = test.p_value <= max(REJECTION_LEVEL / len(samples), 1 / test.replications)
            (doubts if is_grave else warnings).extend(against)
    if shape.rejects(1 - level):
        warnings.insert(
            0,
            f"The lots differ in shape ({shape.p_text}), so no one ratio describes them, and the "
            "test of the scale does not apply. Compare each lot's own percentile.",
        )
    best = found.groups[found.selection.best[0]]
    lives = [fit.distribution[0] if fit.converged[0] else None for fit in best.separate]
    assert life.p_value is not None
    allowed = zip(found.groups, found.selection.allowed[:, 0], strict=True)
    labels = [groups.model.family.label for groups, counts in allowed if counts]
    held = f" with {wording.parameter_text(best.model.fixed)}" * bool(best.model.fixed)
    result = LotsResult(
        assumes=f"the lives are {wording.either(labels)}{held}",
        family_in_doubt=bool(doubts),
        doubts=tuple(doubts),
        p_value=life.p_value,
        differ=life.rejects(1 - level),
        life_test=life,
        shape_test=shape,
        scale_test=scale,
        lots=tuple(answers),
        reference=reference,
        by=sample.by,
        percent=percent,
        confidence_level=level,
        family=best.model.family.name,
        is_family_named=families.single is not None,
        fixed=tuple(best.model.fixed),
        seed=seed,
        sample=sample.summary,
        warnings=(*doubts, *warnings),
    ).resting_on(LotsBasis(samples, best.model, best.pooled.distribution[0], lives))
    if family is not None:
        return result
    # What is said of each lot's own fit does not bear on its counted answer.
    kept = (*doubts, *warnings[: shape.rejects(1 - level)])
    return replace(result, lots=tuple(counted), warnings=kept, with_families=result).resting_on(
        *result.bases
    )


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
    names, why = [groups.model.family.name for groups in found.groups], "the shape is not estimated"
    if found.groups[0].model.size > 1:
        why = "fewer than two lots have enough failures for a shape of their own"
    own = found.groups[found.shape.setter()].has_own_shape[0]
    note = f"without {', '.join(np.array(lots)[~own])}, for too few failures" * (not own.all())
    life = GroupTest.of(found.life, names, "")
    if life.p_value is None:
        label = (
            f"The {found.groups[0].model.family.label} family has no"
            if len(names) == 1
            else "No family has a"
        )
        raise FitError(
            f"{label} finite estimate with a scale for each lot: the failures within the lots "
            "show too little spread. Name a family and fix its shape, or use the exponential."
        )
    return life, GroupTest.of(found.shape, names, why, note), GroupTest.of(found.scale, names, "")


def _own_basis(sample: Sample, families: FamilySet, draws: int, seed: int) -> Basis:
    try:
        return fitted_basis(sample, families, draws, seed, np.random.default_rng(seed))
    except FitError:
        return counted_for_lack_of_fit(sample, seed)


def _ratio(
    reference: Sample, other: Sample, families: FamilySet, level: float, draws: int, seed: int
) -> tuple[float, float, float, float]:
    rng = np.random.default_rng(seed)
    found = LifeRatio(reference.observations, other.observations, families, draws, rng).bounds(
        (1 + level) / 2
    )
    estimate, lower, upper, *errors = (float(part[0]) for part in vars(found).values())
    return estimate, lower, upper, max(errors)


def _answer(
    name: str, basis: Basis, percent: float, level: float, ratio: tuple[float, float, float, float]
) -> LotAnswer:
    def finite(value: Any) -> float | None:
        return float(value) if math.isfinite(value) else None

    own, summary = basis.assessment.percentile(percent / 100, level), basis.sample.summary
    most = basis.far if basis.far and not (basis.families and basis.families.single) else math.inf
    lower, curve = finite(own.lower[0]) or 0.0, basis.assessment
    is_early = lower > 0 and bool(curve.extrapolates(math.log(lower), level)[0])
    estimate = np.clip(own.estimate, own.lower, own.upper) if basis.is_counted else own.estimate
    return LotAnswer(
        assumes=basis.assumes(is_early),
        far_beyond=basis.far,
        lot=name,
        units=summary.units,
        failures=summary.failures,
        estimate=float(estimate[0]) if estimate[0] < most else None,
        lower_bound=lower,
        upper_bound=float(own.upper[0]) if own.upper[0] < most else None,
        ratio=finite(ratio[0]),
        ratio_lower_bound=finite(ratio[1]),
        ratio_upper_bound=finite(ratio[2]),
        mc_se=float(own.lower_error[0]),
        ratio_mc_se=ratio[3],
        family=basis.family,
        parameters=basis.parameters,
    )
