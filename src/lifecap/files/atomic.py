"""Writes a file whole or not at all."""

import contextlib
import os
from pathlib import Path


def write_atomically(path: str | Path, content: str | bytes) -> None:
    """A kill or a full disk leaves the old file, or none, under the name."""
    path = Path(path)
    partial = path.with_name(f".{path.name[:200]}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            file.write(content.encode(errors="replace") if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()
