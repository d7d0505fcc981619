"""How a question declares its files and options."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from lifecap import checks, questions
from lifecap.plugins import defined_in

# A pair is two numbers. Numbers and texts may be one, or a list.
Kind = Literal["number", "integer", "text", "flag", "pair", "numbers", "texts"]


@dataclass(frozen=True)
class Option:
    """`key` is the keyword of `answer` and the key of a study. The flag is spelled like it.

    `check` raises LifecapError for a bad value, which lets a study be refused before it runs.
    """

    key: str
    kind: Kind
    help: str
    check: Callable[[Any], Any] | None = None
    choices: tuple[str, ...] = ()
    is_required: bool = False
    flag: str = ""
    metavar: str | None = None


@dataclass(frozen=True)
class Question:
    """`answer` takes a Given for each file, then `rng` and the options as keywords.

    `files` names each file's role, or is None for any number of them. `reading` gives the keywords
    with which the files are read, from the options. `check` refuses options that conflict.
    """

    name: str
    help: str
    answer: Callable[..., Any]
    options: Sequence[Option]
    files: tuple[str, ...] | None = ("file",)
    takes_priors: bool = False
    reading: Callable[[Mapping[str, Any]], dict[str, Any]] = lambda options: {}
    check: Callable[[Mapping[str, Any]], Any] = lambda options: None


@cache
def all_questions() -> dict[str, Question]:
    return {question.name: question for question in defined_in(questions, "QUESTION").values()}


def get_question(name: str) -> Question:
    return all_questions()[checks.one_of("The question", name, all_questions())]
