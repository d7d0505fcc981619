"""The files that a config names: under the keys `file` and `depends_on`, and users' Python."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from lifecap.tracking.installation import Installation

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


def with_files_found(settings: Any, home: Path, own: Installation, key: Any = None) -> Any:
    """A copy in which a file that the working directory lacks is taken from `home` or lifecap."""
    if isinstance(settings, dict):
        return {name: with_files_found(entry, home, own, name) for name, entry in settings.items()}
    if isinstance(settings, list):
        return [with_files_found(entry, home, own, key) for entry in settings]
    if not _names_a_file(key, settings) or os.path.lexists(settings):
        return settings
    return next((str(p) for p in (home / settings, own.path(settings)) if p.is_file()), settings)


def code_folders(files: Iterable[str], root: Path) -> list[str]:
    """Where a user's Python files may import from, after the installed packages."""
    folders = [Path(name).absolute().parent for name in files if name.endswith(".py")]
    return list(dict.fromkeys(map(str, [*folders, Path.cwd(), root]))) if folders else []


def _names_a_file(key: Any, value: Any) -> bool:
    if not isinstance(value, str):
        return False
    return key in ("file", "depends_on") or (value.endswith(".py") and key not in _WORDS)
