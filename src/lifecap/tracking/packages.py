"""The Python and the packages that are really installed, which outside ./run need not be locked."""

import json
import platform
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lifecap.tracking.fingerprint import sha256

LOCK = "requirements.lock"


def canonical(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def locked_versions(lock: str) -> dict[str, str]:
    """lifecap itself is left out, since the manifest has its version and its code."""
    pins = re.findall(r"(?m)^(\w[\w.-]*)(?:\[.*?\])? *== *([^\s;\\]+)", lock)
    return {canonical(name): version for name, version in pins if name != "lifecap"}


def describe_environment(lock: Path) -> dict[str, Any]:
    content = lock.read_bytes()
    locked, installed = locked_versions(content.decode()), installed_versions()
    packages = {name: installed[name] for name in locked if name in installed}
    return {
        "lock_sha256": sha256(content),
        "python": platform.python_version(),
        "packages": packages,
        "off_lock": [name for name in packages if packages[name] != locked[name]],
    }


def environment_hash(environment: dict[str, Any]) -> str:
    return sha256(json.dumps(environment).encode())[:16]


def describe_platform() -> str:
    return " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip()


def installed_versions() -> dict[str, str]:
    """Read off the folders' names. Every job asks, and importlib.metadata is far slower."""
    versions: dict[str, str] = {}
    for folder in sys.path:
        for path in sorted(Path(folder).glob("*-*.*-info")):
            name, version = path.stem.split("-")[:2]
            versions.setdefault(canonical(name), version)
    return versions


def versions_behind(modules: Iterable[str]) -> dict[str, str]:
    """The version of each installed package that provides one of these top-level modules."""
    installed, modules = installed_versions(), set(modules) - {"lifecap", "lifecap_workflow"}
    names = set(map(canonical, modules))
    if not names <= installed.keys():
        from importlib.metadata import packages_distributions

        providers = packages_distributions()
        names |= {canonical(name) for module in modules for name in providers.get(module, ())}
    return {name: installed[name] for name in sorted(names & installed.keys())}
