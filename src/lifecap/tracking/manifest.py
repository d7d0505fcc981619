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

# Format 2 added `inputs`, `jobs`, and the table of what figures plot. In format 3 the commit is
# that of the author's repository, and `untracked` and `lifecap` were added.
FORMAT_VERSION = 3
PLOTTED = "plotted.csv"
Manifest = dict[str, Any]


def build_manifest(
    present: Present,
    project: Path,
    folder: Path,
    outputs: Sequence[Path],
    records: Sequence[Record],
    settings: Mapping[str, Any],
) -> Manifest:
    """`records` are the outputs' history, which has been held against the `present`.

    `settings` has the `state` of the `project`, the `config`, and the layouts of the `tables`.
    """
    hashes, state = output_hashes(folder, outputs), settings["state"]
    environment = describe_environment(present.lock)
    imported = {name: version for record in records for name, version in record.packages.items()}
    environment["off_lock"] += sorted(imported.keys() - environment["packages"].keys())
    environment["packages"] |= dict(sorted(imported.items()))
    return {
        "format_version": FORMAT_VERSION,
        "version": __version__,
        **state,
        "untracked": sorted({_portable(path, present, project) for path in state["untracked"]}),
        "platform": ", ".join(sorted({record.platform for record in records})),
        **environment,
        "seed": settings["config"]["seed"],
        "config": settings["config"],
        "code": present.all_code,
        "inputs": {
            _portable(path, present, project): digest for path, digest in sources(records).items()
        },
        "tables": {name: layout for name, layout in settings["tables"].items() if name in hashes},
        "outputs": hashes,
        "jobs": [describe_job(record, folder, present, project) for record in records],
    }


def sources(records: Sequence[Record]) -> dict[str, str]:
    """The files that these jobs read, and that none of them made."""
    made = {path for record in records for path in record.outputs}
    return {
        path: digest
        for record in records
        for path, digest in (record.inputs | record.read).items()
        if digest and path not in made
    }


def describe_job(record: Record, folder: Path, present: Present, project: Path) -> dict[str, Any]:
    job: dict[str, Any] = {
        name: getattr(record, name) for name in ("script", "code", "settings", "environment")
    }
    for side, hashes in (("inputs", record.inputs | record.read), ("outputs", record.outputs)):
        job[side] = {
            _within(path, folder) or _portable(path, present, project): (digest or "")[:16]
            for path, digest in hashes.items()
        }
    figures = list(dict.fromkeys(row["figure"] for row in plotted_rows([record], folder)))
    return job | ({"figures": figures} if figures else {})


def plotted_rows(records: Iterable[Record], folder: Path) -> list[dict[str, Any]]:
    """A figure within a report has only a number, so it is named after the report's folder."""
    rows = []
    for record in records:
        home = PurePosixPath(_within(next(iter(record.outputs)), folder)).parent
        for row in record.plotted:
            is_numbered = row["figure"].startswith("#") and home.name
            rows.append(row | {"figure": f"{home} {row['figure']}"} if is_numbered else row)
    return rows


def _within(path: str, folder: Path) -> str:
    whole, folder = Path(path).absolute(), folder.absolute()
    return whole.relative_to(folder).as_posix() if whole.is_relative_to(folder) else ""


def _portable(path: str, present: Present, project: Path) -> str:
    """Where lifecap and the author's repository lie is no part of what the results are."""
    names = (present.own.name_of(Path(path).absolute()), _within(path, project))
    return min(filter(None, names), key=len, default=_within(path, Path()) or path)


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
    unlocked = f" (but other versions of {', '.join(off)})" if (off := manifest["off_lock"]) else ""
    state = _state(manifest)
    # Results of lifecap's own checkout have one commit to cite, and those of a paper two.
    if (own := manifest.get("lifecap")) is None:
        version = f", {state},"
    else:
        version = f", {_state(own)}" if own["commit"] else ""
        version += f". The authors' repository: {state},"
    return (
        "The lifecap developers. lifecap: lifetime performance and stress-strength reliability "
        f"from censored life tests. Version {manifest['version']}{version} "
        f"environment lock {manifest['lock_sha256'][:12]}{unlocked}, seed {manifest['seed']}."
    )


def _state(state: Mapping[str, Any]) -> str:
    commit = f"commit {state['commit'][:12]}" if state["commit"] else "no commit recorded"
    return commit + (" with uncommitted changes" if state["dirty"] else "")
