"""The record of what produced a result folder."""

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

from lifecap.errors import LifecapError
from lifecap.tracking.fingerprint import sha256
from lifecap.tracking.packages import describe_environment
from lifecap.tracking.records import Present, Record
from lifecap.version import __version__

# Format 2 added `inputs`, `jobs`, and the table of what figures plot.
FORMAT_VERSION = 2
PLOTTED = "plotted.csv"
Manifest = dict[str, Any]

_NOT_PYTHON = (
    "Snakefile",
    "workflow/**/*.smk",
    "workflow/**/tables.yaml",
    "report/*.j2",
    "resources/*/*.csv",
    "src/lifecap/files/examples/*.csv",
    "src/lifecap/reporting/templates/*",
)


def build_manifest(
    present: Present,
    folder: Path,
    outputs: Sequence[Path],
    records: Sequence[Record],
    settings: Mapping[str, Any],
) -> Manifest:
    """`records` are the outputs' history, which has been held against the `present`.

    `settings` has the `commit`, `dirty`, the `config`, and the layout of each of the `tables`.
    """
    root, hashes = present.root, output_hashes(folder, outputs)
    code = {
        path: present.fingerprints.of_file(path)
        for part in ("scripts", "src")
        for path in sorted((root / part).rglob("*.py"))
    }
    for pattern in _NOT_PYTHON:
        code |= {path: sha256(path.read_bytes())[:16] for path in sorted(root.glob(pattern))}
    made = {path for record in records for path in record.outputs}
    return {
        "format_version": FORMAT_VERSION,
        "version": __version__,
        "commit": settings["commit"],
        "dirty": settings["dirty"],
        "platform": ", ".join(sorted({record.platform for record in records})),
        **describe_environment(root),
        "seed": settings["config"]["seed"],
        "config": settings["config"],
        "code": {path.relative_to(root).as_posix(): digest for path, digest in code.items()},
        "inputs": {
            _portable(path, root): digest
            for record in records
            for path, digest in record.inputs.items()
            if path not in made
        },
        "tables": {name: layout for name, layout in settings["tables"].items() if name in hashes},
        "outputs": hashes,
        "jobs": [describe_job(record, folder, root) for record in records],
    }


def describe_job(record: Record, folder: Path, root: Path) -> dict[str, Any]:
    job: dict[str, Any] = {
        name: getattr(record, name) for name in ("script", "code", "settings", "environment")
    }
    for side, hashes in (("inputs", record.inputs), ("outputs", record.outputs)):
        job[side] = {_portable(p, folder, root): (h or "")[:16] for p, h in hashes.items()}
    figures = list(dict.fromkeys(row["figure"] for row in plotted_rows([record], folder)))
    return job | ({"figures": figures} if figures else {})


def plotted_rows(records: Iterable[Record], folder: Path) -> list[dict[str, Any]]:
    """A figure within a report has only a number, so it is named after the report's folder."""
    rows = []
    for record in records:
        home = PurePosixPath(_portable(next(iter(record.outputs)), folder)).parent
        for row in record.plotted:
            is_numbered = row["figure"].startswith("#") and home.name
            rows.append(row | {"figure": f"{home} {row['figure']}"} if is_numbered else row)
    return rows


def _portable(path: str, *folders: Path) -> str:
    """Where the results and the checkout lie is no part of what they are."""
    whole = Path(path).absolute()
    for folder in map(Path.absolute, folders):
        if whole.is_relative_to(folder):
            return whole.relative_to(folder).as_posix()
    return path


def output_hashes(folder: Path, outputs: Iterable[Path]) -> dict[str, str]:
    return {
        path.relative_to(folder).as_posix(): sha256(path.read_bytes()) for path in sorted(outputs)
    }


def to_json(content: Any) -> str:
    return json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def parse_manifest(content: bytes, where: str) -> Manifest:
    try:
        manifest = json.loads(content)
        version = int(manifest["format_version"])
    except (ValueError, TypeError, KeyError) as error:
        raise LifecapError(f"{where}: manifest.json is damaged ({error}).") from None
    if version > FORMAT_VERSION:
        raise LifecapError(
            f"{where}: the manifest has format {version}, and this lifecap reads up to "
            f"{FORMAT_VERSION}. Upgrade lifecap."
        )
    for name in ("config", "code", "tables", "inputs", "outputs", "packages"):
        if not isinstance(manifest.setdefault(name, {}), dict):
            raise LifecapError(f"{where}: manifest.json is damaged ({name} is not a mapping).")
    for name in manifest["outputs"]:
        if name.startswith("/") or ".." in PurePosixPath(name).parts:
            raise LifecapError(f"{where}: manifest.json is damaged ({name} is not in the folder).")
    jobs = manifest.setdefault("jobs", [])
    if not isinstance(jobs, list) or not all(
        isinstance(job, dict) and job.keys() >= {"code", "settings", "inputs", "outputs"}
        for job in jobs
    ):
        raise LifecapError(f"{where}: manifest.json is damaged (a job's record is incomplete).")
    return manifest


def citation(manifest: Manifest) -> str:
    commit = f"commit {manifest['commit'][:12]}" if manifest["commit"] else "no commit recorded"
    dirty = " with uncommitted changes" if manifest["dirty"] else ""
    unlocked = f" (but other versions of {', '.join(off)})" if (off := manifest["off_lock"]) else ""
    return (
        "The lifecap developers. lifecap: lifetime performance and stress-strength reliability "
        f"from censored life tests. Version {manifest['version']}, {commit}{dirty}, "
        f"environment lock {manifest['lock_sha256'][:12]}{unlocked}, seed {manifest['seed']}."
    )
