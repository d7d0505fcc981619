"""Finds the questions by name. A new module that defines QUESTION needs no entry here."""

import importlib
import pkgutil
from functools import cache

from lifecap import checks
from lifecap.simulation import questions
from lifecap.simulation.question import Question


@cache
def all_questions() -> dict[str, type[Question]]:
    """Each goes by its file's name, and by its aliases."""
    found: dict[str, type[Question]] = {}
    for entry in pkgutil.iter_modules(questions.__path__):
        module = importlib.import_module(f"{questions.__name__}.{entry.name}")
        if hasattr(module, "QUESTION"):
            found |= dict.fromkeys((entry.name, *module.QUESTION.aliases), module.QUESTION)
    return found


def get_question(name: str) -> type[Question]:
    return all_questions()[checks.one_of("The question", name, all_questions())]
