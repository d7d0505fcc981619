"""From files to a verdict: choose and check the family, answer, and try the plausible others.

The command line and the workflow's studies both come through here.
"""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from lifecap import __version__
from lifecap.errors import FitError, LifecapError, LifecapWarning
from lifecap.families.registry import get_family
from lifecap.files.reader import InputFile, read_input
from lifecap.inference import wording
from lifecap.inference.components import OverallResult, overall_index, per_component
from lifecap.inference.index import IndexResult, performance_index
from lifecap.inference.options import Fixed
from lifecap.inference.ranking import Ranking, rank_families
from lifecap.inference.result import Facts, Listing, Result, plain
from lifecap.inference.strength import StrengthResult, stress_strength
from lifecap.progress import report_progress
from lifecap.samples.layouts import Sample

Answer = IndexResult | OverallResult | StrengthResult
# A bound on the cumulative hazard this many times as large is named in the headline.
_NOTABLE_RATIO = 1.2


@dataclass(frozen=True)
class Subject:
    """A sample and its family. `ranking` holds just that family if the user named it."""

    sample: Sample
    file: InputFile
    family: str
    fixed: Fixed
    is_chosen_by_fit: bool
    ranking: Ranking | None

    @classmethod
    def read(
        cls, path: str | Path, family: str | None, fixed: Fixed, seed: int, **reading: Any
    ) -> "Subject":
        name = None if family is None else get_family(family).name
        sample, file = read_input(path, **reading)
        try:
            with warnings.catch_warnings(action="ignore", category=LifecapWarning):
                ranking = rank_families(sample, name, fixed=fixed, rng=seed)
        except FitError as error:
            if name is None:
                raise FitError(f"{file.name}: {error}") from None
            # A bound can exist without a fit. If none does, asking for it will say why.
            return cls(sample, file, name, fixed, False, None)
        return cls(sample, file, ranking.best, fixed, name is None, ranking)


@dataclass(frozen=True)
class Alternative:
    """The answer with other plausible families. The share is the yield, or the reliability."""

    families: tuple[str, ...]
    estimate: float
    lower_bound: float
    share_lower_bound: float
    verdict: str | None


@dataclass(frozen=True)
class Analysis(Result):
    """A result with its inputs. As JSON it has the result's keys, and a few more."""

    question: str
    result: Result
    subjects: tuple[Subject, ...]
    alternatives: tuple[Alternative, ...]
    warnings: tuple[str, ...]

    @property
    def verdict_changes(self) -> bool:
        return len({alternative.verdict for alternative in self.alternatives}) > 1

    def headline(self, unit: str = "") -> str:
        sentences = [self.result.headline(unit)]
        # A family with one parameter can fit best and still promise more than the data support.
        cautious = min(self.alternatives, key=lambda a: a.share_lower_bound, default=None)
        if cautious and (
            cautious.share_lower_bound < self.alternatives[0].share_lower_bound ** _NOTABLE_RATIO
        ):
            sentences.append(
                f"The data also allow {' with '.join(cautious.families)}, for which the lower "
                f"bound is {wording.at_least(cautious.share_lower_bound)}."
            )
        if self.verdict_changes:
            sentences.append("The verdict changes among the plausible families.")
        return " ".join(sentences)

    def facts(self) -> Facts:
        files, checks = [], []
        for place, subject in enumerate(self.subjects, 1):
            file, number = subject.file, f" {place}" * (len(self.subjects) > 1)
            roles = ", ".join(f"{role} from {label}" for role, label in file.columns.items())
            sheet = f", sheet {file.sheet!r}" if file.sheet else ""
            files.append((f"File{number}", f"{file.name}{sheet}: {roles}"))
            if subject.ranking and self.question != "fit":
                checks.append((f"Fit{number}", subject.ranking.fits[0].fit_text))
        if any(subject.is_chosen_by_fit for subject in self.subjects) and self.question != "fit":
            checks.append(
                ("Choice of family", "by lowest AICc; the bound does not allow for this choice")
            )
        return [*files, *self.result.facts(), *checks]

    def listings(self) -> list[Listing]:
        if not self.alternatives:
            return self.result.listings()
        rows = [
            [
                ", ".join(a.families),
                wording.number(a.estimate),
                wording.number(a.lower_bound),
                wording.at_least(a.share_lower_bound),
                a.verdict or "–",
            ]
            for a in self.alternatives
        ]
        title = "The plausible families"
        if self.alternatives[0].verdict:
            title += ": the verdict " + ("changes" if self.verdict_changes else "stays the same")
        return [
            *self.result.listings(),
            (title, ["Family", "Estimate", "Lower bound", "At least", "Verdict"], rows),
        ]

    def to_dict(self) -> dict[str, Any]:
        return {
            **self.result.to_dict(),
            "warnings": list(self.warnings),
            "inputs": [
                {
                    **plain(s.file),
                    "family": s.family,
                    "fits": plain(s.ranking.fits if s.ranking else []),
                }
                for s in self.subjects
            ],
            "alternatives": plain(self.alternatives),
            "verdict_changes": self.verdict_changes,
            "version": __version__,
        }


def analyse_fit(subject: Subject) -> Analysis:
    ranking = subject.ranking
    if ranking is None:
        # Repeating the fit raises the reason why there is none.
        ranking = _naming_files(
            [subject], lambda: rank_families(subject.sample, subject.family, fixed=subject.fixed)
        )
    result = (
        ranking if subject.is_chosen_by_fit else replace(ranking.fits[0], warnings=ranking.warnings)
    )
    return Analysis("fit", result, (subject,), (), ranking.warnings)


def analyse_index(subject: Subject, limit: float, **options: Any) -> Analysis:
    def ask(families: Sequence[str]) -> Answer:
        return performance_index(subject.sample, families[0], limit, fixed=subject.fixed, **options)

    return _analyse("index", [subject], ask, options.get("prior"))


def analyse_components(
    subjects: Sequence[Subject], limits: Sequence[float], **options: Any
) -> Analysis:
    samples, fixed = [s.sample for s in subjects], [s.fixed for s in subjects]
    limits = per_component("limits", limits, len(subjects))
    return _analyse(
        "components",
        subjects,
        lambda families: overall_index(samples, families, limits, fixed=fixed, **options),
    )


def analyse_strength(strength: Subject, stress: Subject, **options: Any) -> Analysis:
    def ask(families: Sequence[str]) -> Answer:
        return stress_strength(
            strength.sample,
            stress.sample,
            families[0],
            stress_family=families[1],
            strength_fixed=strength.fixed,
            stress_fixed=stress.fixed,
            **options,
        )

    priors = options.get("strength_prior") or options.get("stress_prior")
    return _analyse("stress-strength", [strength, stress], ask, priors)


def _analyse(
    question: str,
    subjects: Sequence[Subject],
    ask: Callable[[Sequence[str]], Answer],
    prior: Any = None,
) -> Analysis:
    if prior and any(subject.is_chosen_by_fit for subject in subjects):
        raise LifecapError("Name the family whose parameters have a prior.")
    families = [subject.family for subject in subjects]
    report_progress("Computing the bound")
    result = _naming_files(subjects, lambda: ask(families))
    notes, alternatives = list(result.warnings), []
    if any(subject.is_chosen_by_fit for subject in subjects):
        alternatives.append(_alternative(families, result))
    for place, subject in enumerate(subjects):
        if subject.ranking is None:
            continue
        best, *others = subject.ranking.fits
        source = f"{subject.file.name}: " if len(subjects) > 1 else ""
        notes += [source + note for note in subject.ranking.warnings if note not in best.warnings]
        # One sample changes family at a time, which keeps the list short.
        for rival in (fit.family for fit in others if fit.plausible):
            report_progress(f"Trying the {rival} family")
            swapped = [*families[:place], rival, *families[place + 1 :]]
            try:
                with warnings.catch_warnings(action="ignore", category=LifecapWarning):
                    alternatives.append(_alternative(swapped, ask(swapped)))
            except FitError as error:
                notes.append(f"{source}The plausible {rival} family gives no bound. {error}")
    return Analysis(question, result, tuple(subjects), tuple(alternatives), tuple(notes))


def _alternative(families: Sequence[str], result: Answer) -> Alternative:
    if isinstance(result, StrengthResult):
        lower = share = result.interval[0]
    else:
        lower, share = result.lower_bound, result.yield_lower_bound
    return Alternative(tuple(families), result.estimate, lower, share, result.verdict)


def _naming_files(subjects: Sequence[Subject], step: Callable[[], Any]) -> Any:
    try:
        with warnings.catch_warnings(action="ignore", category=LifecapWarning):
            return step()
    except FitError as error:
        raise FitError(f"{', '.join(s.file.name for s in subjects)}: {error}") from None
