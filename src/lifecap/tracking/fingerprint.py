"""Hashes of code that ignore comments, docstrings and layout, and follow imports.

Snakemake does not notice an edit to an imported module. A rule that carries the fingerprint of its
script as a parameter reruns exactly when code that it can reach has changed.
"""

import ast
import contextlib
import hashlib
import importlib.util
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_hash(path: Path) -> str | None:
    """None if the file cannot be read."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


_THIS_FILE = Path(__file__).read_bytes()


@dataclass(frozen=True)
class _Module:
    digest: str
    imports: tuple[Path, ...]


class Fingerprints:
    """Follows imports within the packages named in `homes`, each with the folder that holds it."""

    def __init__(self, homes: Mapping[str, Path]) -> None:
        self.homes = homes
        self._modules: dict[Path, _Module] = {}
        # Hundreds of imports name the same few files.
        self._files_at = cache(_files_at)

    def of_file(self, path: Path) -> str:
        return self._module(path).digest

    def is_of(self, path: Path, source: bytes) -> bool:
        """Whether the file's fingerprint is also that of this text."""
        return _digest_and_imports(path, source)[0] == self.of_file(path)

    def reachable(self, script: Path) -> list[Path]:
        seen, waiting = set(), [script]
        while waiting:
            if (path := waiting.pop()) not in seen:
                seen.add(path)
                waiting += self._module(path).imports
        return sorted(seen)

    def of_script(self, script: Path) -> str:
        digests = (f"{path.name} {self.of_file(path)}" for path in self.reachable(script))
        return sha256("\n".join(digests).encode())[:16]

    def _module(self, path: Path) -> _Module:
        if path not in self._modules:
            digest, names = _digest_and_imports(path, path.read_bytes())
            imports = [file for name in names for file in self._files(name)]
            # A module that scans its package for plug-ins depends on all of them.
            if "lifecap.plugins.defined_in" in names:
                imports += path.parent.glob("*.py")
            self._modules[path] = _Module(digest, tuple(imports))
        return self._modules[path]

    def _files(self, name: str) -> Iterator[Path]:
        """The module with this dotted name, and the packages above it."""
        parts = name.split(".")
        if root := self.homes.get(parts[0]):
            for depth in range(1, len(parts) + 1):
                yield from (found := self._files_at(root, *parts[:depth]))
            # The top package, or a name that it loads lazily, could lead anywhere in it.
            is_lazy_name = len(parts) == 2 and not found and not parts[1].startswith("__")
            if len(parts) == 1 or (is_lazy_name and not root.joinpath(*parts).is_dir()):
                yield from (root / parts[0]).rglob("*.py")


def _files_at(root: Path, *parts: str) -> list[Path]:
    stem = root.joinpath(*parts)
    return [file for file in (stem / "__init__.py", stem.with_suffix(".py")) if file.is_file()]


def _digest_and_imports(path: Path, source: bytes) -> tuple[str, list[str]]:
    """Every job asks this of all its code, so the answer is kept beside Python's own bytecode."""
    key = sha256(_THIS_FILE + source)
    kept = Path(importlib.util.cache_from_source(str(path))).with_suffix(".fingerprint")
    with contextlib.suppress(OSError, ValueError, KeyError):
        digest, names = json.loads(kept.read_bytes())[key]
        return digest, names
    tree = ast.parse(source, str(path))
    names = sorted(set(_tidy_and_list_imports(tree)))
    digest = sha256(_dump(tree).encode())[:16]
    with contextlib.suppress(OSError):
        kept.parent.mkdir(exist_ok=True)
        kept.write_text(json.dumps({key: [digest, names]}))
    return digest, names


def _dump(node: Any) -> str:
    """What ast.dump gives in Python 3.11. Later versions add some fields and leave out others."""
    if isinstance(node, list):
        return f"[{', '.join(map(_dump, node))}]"
    if not isinstance(node, ast.AST):
        return repr(node)
    fields = {name: getattr(node, name, None) for name in node._fields}
    if isinstance(node, ast.JoinedStr):
        fields["values"] = [part for part in node.values if getattr(part, "value", None) != ""]
    shown = (
        f"{name}={_dump(value)}"
        for name, value in fields.items()
        if not (value is None and getattr(type(node), name, ...) is None)
        and (value or name != "type_params")
    )
    return f"{type(node).__name__}({', '.join(shown)})"


def _tidy_and_list_imports(node: ast.AST) -> Iterator[str]:
    """Drop docstrings from the tree, and name what it imports when it runs."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        if node.level:
            raise ValueError(f"line {node.lineno}: fingerprints cannot follow a relative import")
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for field in ("body", "orelse", "finalbody", "handlers", "cases"):
            statements = getattr(node, field, [])
            statements[:] = [
                s
                for s in statements
                if not (isinstance(s, ast.Expr) and isinstance(s.value, ast.Constant))
            ]
            for statement in statements:
                yield from _tidy_and_list_imports(statement)
