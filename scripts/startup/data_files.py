"""The files that a config names: under the keys `file` and `depends_on`, and users' Python."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

# Keys whose values are only shown, whatever they end in.
_WORDS = ("title", "unit", "label", "life", "design")


def named_files(settings: Any, key: Any = None) -> Iterator[str]:
    if isinstance(settings, dict):
        for name, entry in settings.items():
            yield from named_files(entry, name)
    elif isinstance(settings, list):
        for entry in settings:
            yield from named_files(entry, key)
    elif _names_a_file(key, settings):
        yield settings


def with_files_found(settings: Any, root: Path, key: Any = None) -> Any:
    """A copy in which a file that the working directory lacks is taken from the checkout."""
    if isinstance(settings, dict):
        return {name: with_files_found(entry, root, name) for name, entry in settings.items()}
    if isinstance(settings, list):
        return [with_files_found(entry, root, key) for entry in settings]
    is_elsewhere = _names_a_file(key, settings) and not os.path.lexists(settings)
    return str(root / settings) if is_elsewhere and (root / settings).is_file() else settings


def _names_a_file(key: Any, value: Any) -> bool:
    if not isinstance(value, str):
        return False
    return key in ("file", "depends_on") or (value.endswith(".py") and key not in _WORDS)
