"""How a question declares its files and options."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, Literal

from lifecap import checks, questions, users_code
from lifecap.plugins import defined_in

# A pair is two numbers. The last three may be one, or a list; of "numbers", one for each file.
Kind = Literal["number", "integer", "text", "flag", "pair", "numbers", "number list", "texts"]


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
    has_flag: bool = True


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
    """A target without a question of its own, or a user's file, stands for its estimate."""
    if name in ("moment_index", "quantile_index") or users_code.is_file(name):
        any_target = all_questions()["estimate"]
        answer = partial(any_target.answer, quantity=name)
        return replace(any_target, name=name, answer=answer, options=any_target.options[1:])
    return all_questions()[checks.one_of("The question", name, all_questions())]
