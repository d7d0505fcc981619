"""Runs a user's own Python file, so that its errors name the file and the line."""

import runpy
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

from lifecap.errors import LifecapError


def is_file(name: object) -> bool:
    return str(name).endswith(".py")


def names_in(path: Path) -> dict[str, Any]:
    """What the file defines."""
    try:
        return _run(path, path.read_bytes())
    except OSError as error:
        raise LifecapError(f"{path} cannot be read: {error.strerror}.") from None


@lru_cache(maxsize=32)
def _run(path: Path, contents: bytes) -> dict[str, Any]:
    """`contents` is part of the cache's key, so that an edited file is run again."""
    # The file may import those beside it, as it does in the workflow.
    before = sys.path[:]
    sys.path.append(folder := str(path.absolute().parent))
    try:
        with naming_line(path):
            return runpy.run_path(str(path))
    finally:
        sys.path[:] = [entry for entry in sys.path if entry != folder or entry in before]


@contextmanager
def naming_line(path: Path) -> Iterator[None]:
    try:
        yield
    except LifecapError as error:
        raise type(error)(f"{path}: {error}") from error
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(path)]
        cause = f"{type(error).__name__}: {error}"
        raise LifecapError(f"{path}{''.join(lines[-1:])}: {cause}") from error
