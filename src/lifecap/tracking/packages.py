"""The Python and the packages that are really installed, which outside ./run need not be locked."""

import json
import platform
import re
import sys
from pathlib import Path
from typing import Any

from lifecap.tracking.fingerprint import sha256

LOCK = "requirements.lock"


def locked_versions(lock: str) -> dict[str, str]:
    pins = (line.split()[0].partition("==") for line in lock.splitlines() if line[:1].isalnum())
    return {name: version for name, _, version in pins}


def describe_environment(root: Path) -> dict[str, Any]:
    lock = (root / LOCK).read_bytes()
    locked, installed = locked_versions(lock.decode()), _installed_versions()
    packages = {name: installed[name] for name in locked if name in installed}
    return {
        "lock_sha256": sha256(lock),
        "python": platform.python_version(),
        "packages": packages,
        "off_lock": [name for name in packages if packages[name] != locked[name]],
    }


def environment_hash(root: Path) -> str:
    return sha256(json.dumps(describe_environment(root)).encode())[:16]


def describe_platform() -> str:
    return " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip()


def _installed_versions() -> dict[str, str]:
    """Read off the folders' names. Every job asks, and importlib.metadata is far slower."""
    versions: dict[str, str] = {}
    for folder in sys.path:
        for path in sorted(Path(folder).glob("*-*.*-info")):
            name, version = path.stem.split("-")[:2]
            versions.setdefault(re.sub(r"[_.]+", "-", name).lower(), version)
    return versions
