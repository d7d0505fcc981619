"""The data files that a config names, each under a key `file`."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def named_files(settings: Any) -> Iterator[str]:
    if isinstance(settings, dict):
        if isinstance(settings.get("file"), str):
            yield settings["file"]
        settings = list(settings.values())
    if isinstance(settings, list):
        for entry in settings:
            yield from named_files(entry)


def with_files_found(settings: Any, root: Path) -> Any:
    """A copy in which a file that the working directory lacks is taken from the checkout."""
    if isinstance(settings, list):
        return [with_files_found(entry, root) for entry in settings]
    if not isinstance(settings, dict):
        return settings
    copy = {key: with_files_found(value, root) for key, value in settings.items()}
    name = copy.get("file")
    if isinstance(name, str) and not os.path.lexists(name) and (root / name).is_file():
        copy["file"] = str(root / name)
    return copy
