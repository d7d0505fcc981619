"""What the checks of the config share. A problem is a key and what is wrong with it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from lifecap.errors import LifecapError

Config = dict[str, Any]
Problems = Iterator[tuple[str, str]]


def key_of(path: Sequence[str | int]) -> str:
    return "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in path).lstrip(".")


def walk(node: Any, path: tuple[str | int, ...] = ()) -> Iterator[tuple[str, Config]]:
    """Every mapping in the config, with its key."""
    if isinstance(node, dict):
        yield key_of(path), node
    if isinstance(node, dict | list):
        for name, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from walk(child, (*path, name))


def repeats(names: dict[str, list[Any]]) -> Problems:
    for key, listed in names.items():
        if repeated := [name for name in listed if listed.count(name) > 1]:
            yield key, f"{repeated[0]!r} is used twice"


def refusal(key: str, attempt: Callable[..., Any], *arguments: Any) -> Problems:
    """The problem that the package itself finds, if it finds one."""
    try:
        attempt(*arguments)
    except LifecapError as error:
        yield key, str(error)
