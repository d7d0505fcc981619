"""From files to an answer. The command line and the workflow's studies both come through here."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from lifecap import __version__
from lifecap.errors import FitError, LifecapWarning
from lifecap.files.reader import InputFile, read_input
from lifecap.inference.basis import Basis
from lifecap.inference.grounds import Alternative
from lifecap.inference.result import Facts, Listing, Result, plain
from lifecap.models.family_set import FamilySet
from lifecap.progress import report_progress
from lifecap.questions.declaration import Given, Question, get_question

# An option that only says how to read a file, and so is not passed on.
_READ_ONLY = ("mode_column",)


@dataclass(frozen=True)
class Analysis(Result):
    """A result with its files. As JSON it has the result's keys, and a few more."""

    result: Result
    files: tuple[InputFile, ...]
    warnings: tuple[str, ...]

    @property
    def alternatives(self) -> tuple[Alternative, ...]:
        return getattr(self.result, "alternatives", ())

    @property
    def verdict_changes(self) -> bool:
        return getattr(self.result, "verdict_changes", False)

    def headline(self, unit: str = "") -> str:
        return self.result.headline(unit)

    def facts(self) -> Facts:
        files, tests = [], []
        for place, (file, basis) in enumerate(zip(self.files, self._bases_by_file, strict=True), 1):
            number = f" {place}" * (len(self.files) > 1)
            roles = ", ".join(f"{role} from {label}" for role, label in file.columns.items())
            sheet = f", sheet {file.sheet!r}" if file.sheet else ""
            files.append((f"File{number}", f"{file.name}{sheet}: {roles}"))
            files += [(f"Not used{number}", ", ".join(file.unused))] * bool(file.unused)
            files += [(f"Note{number}", note) for note in file.notes]
            tests += [(f"Fit{number}", basis.fit.fit_text)] if basis and basis.fit else []
        return [*files, *self.result.facts(), *tests]

    def listings(self) -> list[Listing]:
        return self.result.listings()

    def to_dict(self) -> dict[str, Any]:
        result: Any = self.result
        # A fit is its own ranking, and rests on no other.
        own = getattr(result, "fits", [result] * hasattr(result, "goodness_of_fit"))
        inputs = [
            {
                **plain(file),
                "family": getattr(basis or (own[0] if own else result), "family", None),
                "fits": plain(basis.fits if basis and basis.fit else own),
            }
            for file, basis in zip(self.files, self._bases_by_file, strict=True)
        ]
        return {
            "alternatives": [],
            "assumes": None,
            **result.to_dict(),
            "warnings": list(self.warnings),
            "inputs": inputs,
            "verdict_changes": self.verdict_changes,
            "version": __version__,
        }

    @property
    def _bases_by_file(self) -> list[Basis | None]:
        """What each file's answer rests on, where it is one sample's."""
        if len(self.result.bases) != len(self.files):
            return [None] * len(self.files)
        return [basis if isinstance(basis, Basis) else None for basis in self.result.bases]


@dataclass(frozen=True)
class Inquiry:
    """A question with its files read, ready to be answered for any seed."""

    question: Question
    given: tuple[Given, ...]
    files: tuple[InputFile, ...]
    options: Mapping[str, Any]

    @classmethod
    def read(
        cls, question: Question, samples: Sequence[Mapping[str, Any]], options: Mapping[str, Any]
    ) -> "Inquiry":
        """Each of `samples` has a `file`, and may have a family, fixed, prior and reading keys."""
        question.check(options)
        given, files = [], []
        for entry in map(dict, samples):
            path, family, fixed, prior = (
                entry.pop(k, None) for k in ("file", "family", "fixed", "prior")
            )
            FamilySet.read(family)
            sample, file = read_input(path, **entry, **question.reading(options))
            given.append(Given(sample, family, fixed, prior))
            files.append(file)
        passed = {key: value for key, value in options.items() if key not in _READ_ONLY}
        return cls(question, tuple(given), tuple(files), passed)

    def answer(self, seed: int) -> Analysis:
        report_progress("Computing the answer")
        try:
            with warnings.catch_warnings(action="ignore", category=LifecapWarning):
                result = self.question.answer(*self.given, rng=seed, **self.options)
        except FitError as error:
            raise FitError(f"{', '.join(file.name for file in self.files)}: {error}") from None
        notes = [text for file in self.files for text in file.warnings]
        return Analysis(result, self.files, (*result.warnings, *notes))


# The calls of version 0.1, each of which is now one inquiry.


@dataclass(frozen=True)
class Subject(Given):
    file: Any = None

    @classmethod
    def read(cls, path: Any, family: Any, fixed: Any, seed: int, **reading: Any) -> "Subject":
        sample, file = read_input(path, **reading)
        return cls(sample, family, fixed, None, file)


def analyse_fit(subject: Subject) -> Analysis:
    return _ask("fit", [subject])


def analyse_index(subject: Subject, limit: float, prior: Any = None, **options: Any) -> Analysis:
    return _ask("index", [replace(subject, prior=prior)], limit=limit, **options)


def analyse_components(
    subjects: Sequence[Subject], limits: Sequence[float], **options: Any
) -> Analysis:
    return _ask("components", subjects, limit=limits, **options)


def analyse_strength(strength: Subject, stress: Subject, **options: Any) -> Analysis:
    strength = replace(strength, prior=options.pop("strength_prior", None))
    stress = replace(stress, prior=options.pop("stress_prior", None))
    return _ask("stress-strength", [strength, stress], **options)


def _ask(question: str, subjects: Sequence[Subject], rng: int = 0, **options: Any) -> Analysis:
    files = tuple(subject.file for subject in subjects)
    return Inquiry(get_question(question), tuple(subjects), files, options).answer(rng)
