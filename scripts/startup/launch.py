"""Loads `lifecap` and `scripts` from the copy that this file belongs to, leaving sys.path alone.

Each job runs this file as its program. The Snakefile runs it by its path, and uses `own_imports`.
It needs only the standard library, so a job's environment need not have lifecap installed.
"""

import contextlib
import importlib.util
import marshal
import os
import sys
from collections.abc import Iterator, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

ROOT = Path(__file__).resolve().parents[2]
IS_CHECKOUT = (ROOT / "src/lifecap").is_dir()
# A wheel puts the workflow's folder beside the package.
_HOMES = {"scripts": ROOT, "lifecap": ROOT / "src" if IS_CHECKOUT else ROOT.parent}
# The text of each module as it was run, which the file may no longer hold.
_SOURCES: dict[Path, bytes] = {}
_CHECKED_BY_HASH = importlib.util.MAGIC_NUMBER + (0b11).to_bytes(4, "little")


class _Loader(SourceFileLoader):
    """Reads a source once, notes it, and uses only bytecode that was made from those bytes."""

    def get_code(self, fullname: str) -> CodeType:
        source = _SOURCES[Path(self.path)] = self.get_data(self.path)
        header = _CHECKED_BY_HASH + importlib.util.source_hash(source)
        kept = importlib.util.cache_from_source(self.path)
        with contextlib.suppress(OSError, EOFError, ValueError):
            if (content := self.get_data(kept)).startswith(header):
                code = marshal.loads(content[len(header) :])
                if code.co_filename == self.path:
                    return code
        code = self.source_to_code(source, self.path)
        if not sys.dont_write_bytecode:
            self.set_data(kept, header + marshal.dumps(code))
        return code


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if (home := _HOMES.get(name.partition(".")[0])) is None:
            return None
        spec = PathFinder.find_spec(name, path or [str(home)])
        # An installed copy keeps the bytecode that pip made, as its folder may be read-only.
        if IS_CHECKOUT and spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(name, spec.loader.path)
        return spec


def _take_out(package: str) -> dict[str, ModuleType]:
    names = [name for name in sys.modules if name.partition(".")[0] == package]
    return {name: sys.modules.pop(name) for name in names}


@contextlib.contextmanager
def own_imports() -> Iterator[None]:
    """Within this, the two names are ours. After it, the host has its own again, and its path.

    So what the Snakefile uses of `scripts` must import the rest at its top, not in a function.
    """
    path, finder = sys.path[:], _Finder()
    theirs = {"scripts": _take_out("scripts")}
    known = sys.modules.get("lifecap")
    if known and Path(known.__file__ or "").resolve().parents[1] != _HOMES["lifecap"]:
        theirs["lifecap"] = _take_out("lifecap")
    sys.meta_path.insert(0, finder)
    try:
        yield
    finally:
        sys.meta_path.remove(finder)
        sys.path[:] = path
        for package, modules in theirs.items():
            _take_out(package)
            sys.modules.update(modules)


if __name__ == "__main__":
    # This must precede NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.meta_path.insert(0, _Finder())
    sys.exit(importlib.import_module("scripts.job").main(_SOURCES))
