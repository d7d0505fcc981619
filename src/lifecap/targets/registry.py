"""Finds a target by the name of its file, or by an alias. A new file needs no entry here."""

from functools import cache

from lifecap import checks, targets, users_code
from lifecap.plugins import defined_in
from lifecap.targets import own
from lifecap.targets.target import Target


@cache
def all_targets() -> dict[str, type[Target]]:
    found = defined_in(targets, "TARGET")
    return {name: kind for file, kind in found.items() for name in (file, *kind.aliases)}


def get_target(name: str) -> type[Target]:
    """By its name, or from a user's file."""
    if users_code.is_file(name):
        return own.from_file(name)
    return all_targets()[checks.one_of("The question", name, all_targets())]
