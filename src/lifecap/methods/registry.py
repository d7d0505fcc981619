"""Finds a method by its name. A new file needs no entry here."""

import re
from dataclasses import replace
from functools import cache

from lifecap import checks, methods
from lifecap.errors import LifecapError
from lifecap.methods.confidence import DEFAULT, MODEL_FREE
from lifecap.methods.method import Method
from lifecap.plugins import defined_in
from lifecap.targets.target import Target


@cache
def all_methods() -> dict[str, Method]:
    return {own.name: own for each in defined_in(methods, "METHODS").values() for own in each}


def get_method(text: str, target: Target | None = None) -> Method:
    """From a name, with its number if it takes one: "bootstrap", or "bootstrap(200)"."""
    # The usual ones do not wait for the others to be imported.
    for method in (DEFAULT, MODEL_FREE):
        if text == method.name and (target is None or method.takes(target)):
            return method
    found = re.fullmatch(r"(.*?)\((.*)\)", str(text))
    known = {name: own for name, own in all_methods().items() if not target or own.takes(target)}
    method = known[checks.one_of("The method", found[1] if found else text, known)]
    if not found:
        return method
    if method.number is None:
        raise LifecapError(f"The method {method.name} takes no number.")
    if not (number := checks.finite(f"The number of {method.name}", found[2])):
        raise LifecapError(f"The number of {method.name} must not be 0.")
    method.check(number)
    return replace(method, number=number)
