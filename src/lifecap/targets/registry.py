"""Finds a target by the name of its file, or by an alias. A new file needs no entry here."""

from functools import cache

from lifecap import targets
from lifecap.plugins import defined_in
from lifecap.targets.target import Target


@cache
def all_targets() -> dict[str, type[Target]]:
    found = defined_in(targets, "TARGET")
    return {name: own for file, own in found.items() for name in (file, *own.aliases)}
