"""The calls that version 0.1 offered on files. Each is now one inquiry."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from lifecap.answers.request import Given
from lifecap.files.reader import read_input
from lifecap.inquiry import Analysis, Inquiry
from lifecap.questions.declaration import get_question


@dataclass(frozen=True)
class Subject(Given):
    file: Any = None

    @classmethod
    def read(cls, path: Any, family: Any, fixed: Any, seed: int, **reading: Any) -> "Subject":
        sample, file = read_input(path, **reading)
        return cls(sample, family, fixed, file=file)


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
