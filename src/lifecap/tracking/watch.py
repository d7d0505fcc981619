"""Notes what a user's code imports and reads, through Python's audit events.

Files that compiled code or another program opens raise no event. `depends_on` is for those.
"""

import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from types import FrameType
from typing import Any

from lifecap.tracking.fingerprint import file_hash

_PYTHON = (os.path.dirname(os.__file__) + os.sep, "<")  # noqa: PTH120
_SYSTEM = ("/dev/", "/proc/", "/sys/", "/etc/", "/usr/share/", "/usr/lib/")
_PACKAGE_FOLDERS = {"site-packages", "dist-packages"}


def _installed_as(path: str) -> str | None:
    """The top-level name of the installed package that holds this file."""
    parts = path.split(os.sep)  # noqa: PTH206
    places = [n for n, part in enumerate(parts[:-1]) if part in _PACKAGE_FOLDERS]
    return parts[places[-1] + 1].partition(".")[0] if places else None


class Watch:
    """Runs from its creation to `stop`. `own` are the folders with lifecap's code.

    `files` has each file's hash from just before it was first read, or None if it was missing.
    `imported` has the top-level names of the installed packages that the user's code loaded.
    """

    def __init__(self, own: list[Path]) -> None:
        self.files: dict[str, str | None] = {}
        self.imported: set[str] = set()
        self._own = (*_PYTHON, *(f"{folder}{os.sep}" for folder in own))
        self._written: set[Path] = set()
        self._is_on = True
        sys.addaudithook(self._hear)

    def stop(self) -> None:
        """Python cannot remove a hook."""
        self._is_on = False

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "import") or not self._is_on:
            return
        if event == "open":
            name, flags = arguments[0], arguments[2]
        elif str(name := arguments[1]).endswith(tuple(EXTENSION_SUFFIXES)):
            flags = os.O_RDONLY
        else:
            return
        if not isinstance(name, int):
            # Hashing a file opens it.
            self._is_on = False
            try:
                self._note(Path(os.fsdecode(name)).absolute(), flags, sys._getframe(1))
            finally:
                self._is_on = True

    def _note(self, path: Path, flags: int, frame: FrameType | None) -> None:
        is_code = path.suffix in (".py", ".pyc", ".so")
        if package := _installed_as(str(path)):
            if is_code and package not in self.imported and self._is_for_user(frame, True):
                self.imported.add(package)
        elif str(path).startswith((*self._own, *_SYSTEM)):
            return
        elif flags & (os.O_CREAT | os.O_TRUNC):
            self._written.add(path)
        elif path.suffix == ".pyc" and path.parent.name == "__pycache__":
            # Python trusts bytecode by the source's size and date. Denied it, it reads the source.
            raise FileNotFoundError(path)
        elif is_code or self._is_for_user(frame, False):
            is_new = (name := _shortest(path)) not in self.files and path not in self._written
            if is_new and (path.is_file() or not path.exists()):
                self.files[name] = file_hash(path)

    def _is_for_user(self, frame: FrameType | None, through_imports: bool) -> bool:
        """Whether a user's code led here. What a package reads as it loads is its own affair."""
        while frame:
            name = frame.f_code.co_filename
            if not (name.startswith(self._own) or _installed_as(name)):
                return True
            if frame.f_code.co_name == "<module>" and not through_imports:
                return False
            frame = frame.f_back
        return False


def _shortest(path: Path) -> str:
    """Relative within the working directory, so that the folder may move."""
    path, here = path.parent.resolve() / path.name, Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)
