"""Where the workflow's own files lie: in a checkout, or beside the package if a wheel put them."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

_PACKAGE = "src/lifecap"


@dataclass(frozen=True)
class Installation:
    """`root` holds workflow/ and scripts/. Files go by the names that they have in a checkout."""

    root: Path

    @cached_property
    def is_checkout(self) -> bool:
        return (self.root / _PACKAGE).is_dir()

    @cached_property
    def package(self) -> Path:
        return self.root / _PACKAGE if self.is_checkout else self.root.parent / "lifecap"

    def path(self, name: str) -> Path:
        folder, rest = self._split(name)
        return folder / rest

    def glob(self, pattern: str) -> list[Path]:
        folder, rest = self._split(pattern)
        return sorted(folder.glob(rest))

    def name_of(self, path: Path) -> str | None:
        """None for a file that lies elsewhere."""
        for folder, prefix in ((self.package, f"{_PACKAGE}/"), (self.root, "")):
            if path.is_relative_to(folder):
                return prefix + path.relative_to(folder).as_posix()
        return None

    def origin(self) -> dict[str, Any]:
        """The address that pip installed this copy from, in the form of PEP 610, if it noted it."""
        notes = [] if self.is_checkout else self.root.parent.glob("lifecap-*/direct_url.json")
        return next((json.loads(path.read_bytes()) for path in notes), {})

    def _split(self, name: str) -> tuple[Path, str]:
        rest = name.removeprefix(f"{_PACKAGE}/")
        return self.root if rest == name else self.package, rest


def this_installation() -> Installation:
    home = Path(__file__).resolve().parents[2]
    shipped = home / "lifecap_workflow"
    return Installation(shipped if shipped.is_dir() else home.parent)


def workflow_path() -> str:
    """The Snakefile of lifecap's workflow, for a `module` in a Snakefile of your own.

    Returns
    -------
    str
        Its absolute path. Running it needs the extra ``lifecap[workflow]``.

    Examples
    --------
    >>> import lifecap
    >>> lifecap.workflow_path().endswith("Snakefile")
    True
    """
    return str(this_installation().path("workflow/Snakefile"))
