"""Beside each result lies a record of what made it: hashes of code, settings, inputs and packages.

A result is fresh when its record matches what would make it now. Dates play no part.
"""

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from lifecap.errors import LifecapError
from lifecap.files.atomic import write_atomically
from lifecap.tracking.fingerprint import Fingerprints, file_hash, sha256
from lifecap.tracking.packages import environment_hash

Hashes = dict[str, str | None]


@dataclass(frozen=True)
class Record:
    """`code` follows the script's imports. `loaded` has the modules that it reached otherwise."""

    script: str
    code: str
    loaded: Hashes
    settings: str
    environment: str
    platform: str
    inputs: Hashes
    outputs: Hashes
    plotted: list[dict[str, Any]] = field(default_factory=list)

    def save(self) -> None:
        content = json.dumps(asdict(self))
        for output in self.outputs:
            write_atomically(_record_path(Path(output)), content)


def read_record(output: Path) -> Record | None:
    try:
        return Record(**json.loads(_record_path(output).read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def _record_path(output: Path) -> Path:
    return output.with_name(f".{output.name}.record")


def settings_hash(settings: Any) -> str:
    # Not sorted: the order of a mapping can set the order of rows, or of random draws.
    return sha256(json.dumps(settings).encode())[:16]


def hashes_of(paths: Iterable[Path]) -> Hashes:
    return {str(path): file_hash(path) for path in paths}


class Present:
    """The code, packages and files of a checkout, each read once, to hold records against."""

    def __init__(self, root: Path) -> None:
        self.root, self.fingerprints = root, Fingerprints([root / "src", root])
        self._hash = cache(file_hash)
        self._code = cache(self.fingerprints.of_script)

    @cached_property
    def environment(self) -> str:
        return environment_hash(self.root)

    def script_path(self, script: str) -> Path:
        """`script` is module:function within scripts/."""
        return self.root / "scripts" / f"{script.partition(':')[0].replace('.', '/')}.py"

    def code(self, script: str) -> str:
        return self._code(self.script_path(script))

    def module(self, name: str) -> str | None:
        path = self.root / name
        return self.fingerprints.of_file(path) if path.is_file() else None

    def why_stale(
        self, script: str, settings: Any, inputs: list[Path], outputs: list[Path]
    ) -> str | None:
        """Why this job must run again, or None if its outputs are what it would write now."""
        record = read_record(outputs[0])
        if record is None or any(read_record(output) != record for output in outputs[1:]):
            return "there is no record of what made them"
        if record.script != script or record.settings != settings_hash(settings):
            return "the settings changed"
        for recorded, paths in ((record.inputs, inputs), (record.outputs, outputs)):
            if list(recorded) != list(dict.fromkeys(map(str, paths))):
                return "the list of files changed"
        return self.mismatch(record)

    def mismatch(self, record: Record) -> str | None:
        if record.environment != self.environment:
            return "Python, the installed packages or the lock changed"
        if record.code != self.code(record.script) or any(
            self.module(name) != digest for name, digest in record.loaded.items()
        ):
            return "the code changed"
        for path, recorded in (record.inputs | record.outputs).items():
            if (found := self._hash(Path(path))) != recorded:
                return f"{path} {'changed' if found else 'is missing'}"
        return None

    def history(self, results: Iterable[Path], folder: Path) -> list[Record]:
        """The records of these results and of what led to them within `folder`, each checked."""
        found: dict[str, Record] = {}

        def visit(path: Path, record: Record | None) -> Iterator[Record]:
            if str(path) in found:
                return
            if record is None or str(path) not in record.outputs:
                raise LifecapError(f"{path} cannot be cited: there is no record of what made it.")
            if cause := self.mismatch(record):
                raise LifecapError(f"{path} cannot be cited: {cause} since it was made. Run again.")
            found.update(dict.fromkeys(record.outputs, record))
            for source in map(Path, record.inputs):
                if source.is_relative_to(folder) and (earlier := read_record(source)):
                    yield from visit(source, earlier)
            yield record

        return [record for path in results for record in visit(path, read_record(path))]
