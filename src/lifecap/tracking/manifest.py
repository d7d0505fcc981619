"""The record of what produced a result folder."""

import json
import platform
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import Any

from lifecap import __version__
from lifecap.errors import LifecapError
from lifecap.tracking.fingerprint import Fingerprints, sha256
from lifecap.tracking.git import current_commit, is_dirty

FORMAT_VERSION = 1
LOCK = "requirements.lock"
Manifest = dict[str, Any]


def build_manifest(
    root: Path,
    folder: Path,
    outputs: Iterable[Path],
    config: Mapping[str, Any],
    tables: Mapping[str, Any],
) -> Manifest:
    """`tables` names, for each table's path, its key columns and standard errors."""
    commit, lock = current_commit(root), (root / LOCK).read_bytes()
    code = Fingerprints([root / "src", root / "scripts"])
    sources = sorted(path for part in code.roots for path in part.rglob("*.py"))
    others = [
        root / "Snakefile",
        *root.glob("workflow/rules/*.smk"),
        *root.glob("resources/*/*.csv"),
        *root.glob("src/lifecap/files/examples/*.csv"),
    ]
    hashes = output_hashes(folder, outputs)
    return {
        "format_version": FORMAT_VERSION,
        "version": __version__,
        "commit": commit,
        "dirty": is_dirty(root) if commit else None,
        "lock_sha256": sha256(lock),
        "python": platform.python_version(),
        "platform": " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip(),
        **_packages(lock.decode()),
        "seed": config["seed"],
        "config": config,
        "code": {
            **{path.relative_to(root).as_posix(): code.of_file(path) for path in sources},
            **{
                path.relative_to(root).as_posix(): sha256(path.read_bytes())[:16]
                for path in sorted(others)
            },
        },
        "tables": {name: layout for name, layout in tables.items() if name in hashes},
        "outputs": hashes,
    }


def output_hashes(folder: Path, outputs: Iterable[Path]) -> dict[str, str]:
    return {
        path.relative_to(folder).as_posix(): sha256(path.read_bytes()) for path in sorted(outputs)
    }


def locked_versions(lock: str) -> dict[str, str]:
    pins = (line.split()[0].partition("==") for line in lock.splitlines() if line[:1].isalnum())
    return {name: version for name, _, version in pins}


def _packages(lock: str) -> dict[str, Any]:
    """The versions that really ran. Outside ./run they can differ from the lock."""
    locked, installed = locked_versions(lock), {}
    for name in locked:
        try:
            installed[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            continue
    return {
        "packages": installed,
        "off_lock": [name for name in installed if installed[name] != locked[name]],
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
    for name in ("config", "code", "tables", "outputs", "packages"):
        if not isinstance(manifest.setdefault(name, {}), dict):
            raise LifecapError(f"{where}: manifest.json is damaged ({name} is not a mapping).")
    return manifest


def citation(manifest: Manifest) -> str:
    commit = f"commit {manifest['commit'][:12]}" if manifest["commit"] else "no commit recorded"
    dirty = " with uncommitted changes" if manifest["dirty"] else ""
    return (
        "The lifecap developers. lifecap: lifetime performance and stress-strength reliability "
        f"from censored life tests. Version {manifest['version']}, {commit}{dirty}, "
        f"environment lock {manifest['lock_sha256'][:12]}, seed {manifest['seed']}."
    )
