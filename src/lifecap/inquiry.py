"""From files to an answer. The command line and the workflow's studies both come through here."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lifecap.answers.fit import ranking_behind
from lifecap.answers.request import Given
from lifecap.errors import FitError, LifecapWarning
from lifecap.files.reader import InputFile, read_input
from lifecap.models.family_set import FamilySet
from lifecap.models.population import Population
from lifecap.progress import report_progress
from lifecap.questions.declaration import Question
from lifecap.reporting.wording.messages import words
from lifecap.reporting.wording.result import Result
from lifecap.reporting.wording.tables import Facts, Listing, file_facts, goodness_text
from lifecap.results.bounds import Alternative, Bounded
from lifecap.results.record import plain
from lifecap.version import __version__

# An option that only says how to read a file, and so is not passed on.
_READ_ONLY = ("mode_column",)
# A longer doubt opens an answer without its advice.
_LINE = 80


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

    @property
    def reading_doubts(self) -> list[str]:
        """The ways in which a file could have been misread, as sentences."""
        named = len(self.files) > 1
        doubts = [f"{f.name}: " * named + text for f in self.files for text in f.reading_doubts]
        return doubts + [words(own) for own in self.notices if own.code == "like_kelvin"]

    def headline(self, unit: str = "") -> str:
        """Any doubt about the reading comes first, in one line. The warnings say it in full."""
        headline = self.result.headline(unit)
        if not (doubts := self.reading_doubts):
            return headline
        first, others = doubts[0].removesuffix("."), len(doubts) - 1
        finding = first if len(first) < _LINE else first.partition(". If ")[0]
        more = f" and {others} more doubt{'s' * (others > 1)}" * bool(others)
        return f"Check the reading: {finding} (see the warning{more}).\n{headline}"

    def facts(self) -> Facts:
        tests = [
            ("Fit" + f" {place}" * (len(self.files) > 1), goodness_text(own.goodness))
            for place, own in enumerate(self._populations, 1)
            if own.goodness
        ]
        return [*file_facts(self.files), *self.result.facts(), *tests]

    def listings(self) -> list[Listing]:
        return self.result.listings()

    def to_dict(self) -> dict[str, Any]:
        result: Any = self.result
        fits: list[tuple[str | None, Any]]
        if self._populations:
            fits = [(own.family, ranking_behind(own)) for own in self._populations]
        else:
            # A fit is its own ranking, and rests on no other.
            own = getattr(result, "fits", [result] * hasattr(result, "goodness_of_fit"))
            fits = [(getattr(own[0] if own else result, "family", None), own)]
        inputs = [
            {**plain(file), "family": family, "fits": plain(tried)}
            for file, (family, tried) in zip(self.files, fits, strict=True)
        ]
        return {
            "alternatives": [],
            "assumes": None,
            **result.to_dict(),
            "warnings": list(self.warnings),
            "reading_doubts": self.reading_doubts,
            "inputs": inputs,
            "verdict_changes": self.verdict_changes,
            "version": __version__,
        }

    @property
    def _populations(self) -> list[Population]:
        """The fit behind each file's bounds."""
        has_bounds = isinstance(self.result, Bounded)
        return [own.parametric for own in self.result.attached] if has_bounds else []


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
        return Analysis(result, self.files, (*result.warnings, *notes), notices=result.notices)
