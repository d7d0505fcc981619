"""Finds a method by its name. A new file needs no entry here."""

import re
from dataclasses import replace
from functools import cache

from lifecap import checks, methods, users_code
from lifecap.errors import LifecapError
from lifecap.methods.confidence import DEFAULT, MODEL_FREE
from lifecap.methods.method import Method
from lifecap.plugins import defined_in
from lifecap.targets.target import Target


@cache
def all_methods() -> dict[str, Method]:
    return {own.name: own for each in defined_in(methods, "METHODS").values() for own in each}


def get_method(text: str, target: Target | None = None) -> Method:
    """From a name, with its number if it takes one: "bootstrap(200)". Or from a user's file."""
    # The usual ones do not wait for the others to be imported.
    for method in (DEFAULT, MODEL_FREE):
        if text == method.name and (target is None or method.takes(target)):
            return method
    if users_code.is_file(text):
        from lifecap.methods.own import from_file

        method = from_file(text)
        if target and not method.takes(target):
            raise LifecapError(f"{text} estimates a target of its own, and no parameters.")
        return method
    found = re.fullmatch(r"(.*?)\((.*)\)", str(text))
    known = {name: own for name, own in all_methods().items() if not target or own.takes(target)}
    method = known[checks.one_of("The method", found[1] if found else text, known)]
    given = found[2].split(",") if found else []
    if len(given) > len(method.numbers):
        most = ("no number", "one number", "two numbers")[len(method.numbers)]
        raise LifecapError(f"The method {method.name} takes {most}.")
    numbers = [checks.finite(f"The number of {method.name}", each) for each in given]
    numbers += method.numbers[len(numbers) :]
    method.check(*numbers)
    return replace(method, numbers=tuple(numbers), label=method.label.format(*numbers))
