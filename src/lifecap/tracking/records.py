"""Beside each result lies a record of what made it: hashes of code, settings, inputs and packages.

A result is fresh when its record matches what would make it now. Dates play no part.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from lifecap.errors import LifecapError
from lifecap.files.atomic import write_atomically
from lifecap.tracking.fingerprint import Fingerprints, file_hash, sha256
from lifecap.tracking.installation import Installation
from lifecap.tracking.packages import (
    LOCK,
    describe_environment,
    environment_hash,
    installed_versions,
)

Hashes = dict[str, str | None]

_CODE = (
    "scripts/**/*.py",
    "src/lifecap/**/*.py",
    "workflow/Snakefile",
    "workflow/**/*.smk",
    "workflow/**/tables.yaml",
    "report/*.j2",
    "resources/*/*.csv",
    "src/lifecap/files/examples/*.csv",
    "src/lifecap/reporting/templates/*",
)


@dataclass(frozen=True)
class Record:
    """`code` follows the script's imports. `loaded` has the modules that it reached otherwise.

    `read` has the further files that a user's code imported or read, and `packages` the versions
    of the installed packages that it imported.
    """

    script: str
    code: str
    loaded: Hashes
    settings: str
    environment: str
    platform: str
    inputs: Hashes
    outputs: Hashes
    plotted: list[dict[str, Any]] = field(default_factory=list)
    read: Hashes = field(default_factory=dict)
    packages: dict[str, str] = field(default_factory=dict)

    @property
    def task(self) -> str:
        return task_hash(self.script, self.settings, self.inputs)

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


def task_hash(script: str, settings: str, inputs: Iterable[str]) -> str:
    """What a rule asks of a job. `settings` is their hash."""
    return settings_hash([script, settings, list(dict.fromkeys(inputs))])


def hashes_of(paths: Iterable[Path]) -> Hashes:
    return {str(path): file_hash(path) for path in paths}


class Present:
    """The code, packages and files of a checkout, each read once, to hold records against."""

    def __init__(self, root: Path, lock: Path | None = None) -> None:
        self.own, self.lock = Installation(root), lock or root / LOCK
        self.fingerprints = Fingerprints({"lifecap": self.own.package.parent, "scripts": root})
        self._hash = cache(file_hash)
        self._code = cache(self.fingerprints.of_script)

    @cached_property
    def environment(self) -> str:
        return environment_hash(describe_environment(self.lock))

    @cached_property
    def installed(self) -> dict[str, str]:
        return installed_versions()

    @cached_property
    def all_code(self) -> dict[str, str]:
        """A fingerprint of each of lifecap's own files."""
        return {
            str(self.own.name_of(path)): self.fingerprints.of_file(path)
            if path.suffix == ".py"
            else sha256(path.read_bytes())[:16]
            for pattern in _CODE
            for path in self.own.glob(pattern)
        }

    def script_path(self, script: str) -> Path:
        """`script` is module:function within scripts/."""
        return self.own.root / f"scripts/{script.partition(':')[0].replace('.', '/')}.py"

    def code(self, script: str) -> str:
        return self._code(self.script_path(script))

    def module(self, name: str) -> str | None:
        path = self.own.path(name)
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
        if record.environment != self.environment or any(
            self.installed.get(name) != version for name, version in record.packages.items()
        ):
            return "Python, the installed packages or the lock changed"
        if record.code != self.code(record.script) or any(
            self.module(name) != digest for name, digest in record.loaded.items()
        ):
            return "the code changed"
        for path, recorded in [*record.read.items(), *(record.inputs | record.outputs).items()]:
            if (found := self._hash(Path(path))) != recorded:
                return f"{path} {'changed' if found else 'is missing'}"
        return None

    def history(
        self, results: Iterable[Path], folder: Path, planned: Mapping[str, str]
    ) -> list[Record]:
        """The records of these results and of what led to them within `folder`, each checked.

        `planned` has, by output, the hash of the task that the rules and the config set now.
        """
        found: dict[str, Record] = {}

        def visit(path: Path, record: Record | None) -> Iterator[Record]:
            if str(path) in found:
                return
            if record is None or str(path) not in record.outputs:
                raise LifecapError(f"{path} cannot be cited: there is no record of what made it.")
            is_as_planned = planned.get(str(path), record.task) == record.task
            if cause := self.mismatch(record) if is_as_planned else "the settings changed":
                raise LifecapError(f"{path} cannot be cited: {cause} since it was made. Run again.")
            found.update(dict.fromkeys(record.outputs, record))
            for source in map(Path, record.inputs):
                earlier = read_record(source)
                if str(source) in planned or (earlier and source.is_relative_to(folder)):
                    yield from visit(source, earlier)
            yield record

        return [record for path in results for record in visit(path, read_record(path))]
