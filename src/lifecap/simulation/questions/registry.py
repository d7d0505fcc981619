"""Finds the questions by name. A new module that defines QUESTION needs no entry here."""

from functools import cache

from lifecap import checks
from lifecap.plugins import defined_in
from lifecap.simulation import questions
from lifecap.simulation.question import Question


@cache
def all_questions() -> dict[str, type[Question]]:
    """Each goes by its file's name, and by its aliases."""
    found = defined_in(questions, "QUESTION")
    return {name: own for file, own in found.items() for name in (file, *own.aliases)}


def get_question(name: str) -> type[Question]:
    return all_questions()[checks.one_of("The question", name, all_questions())]
