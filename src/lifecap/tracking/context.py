"""What differs in code, config and environment between two manifests."""

import json
from collections.abc import Iterator
from typing import Any

from lifecap.tracking.manifest import Manifest

_ABSENT = "(absent)"


def context_changes(old: Manifest, new: Manifest) -> dict[str, list[str]]:
    if not (old and new):
        return {
            part: ["unknown, since a manifest is missing"]
            for part in ("code", "config", "environment")
        }

    def differences(*names: str) -> list[str]:
        pairs = _leaves({n: old.get(n) for n in names}, {n: new.get(n) for n in names})
        return [
            f"{path.removeprefix('config.')}: {_brief(a)} → {_brief(b)}" for path, a, b in pairs
        ]

    # Format 1 had no list of data, and left out the templates and most rules.
    is_alike = (old["format_version"] == 1) == (new["format_version"] == 1)
    files = [
        _edit(path, a, b)
        for path, a, b in _leaves(old["code"], new["code"])
        if is_alike or path.endswith(".py") or _ABSENT not in (a, b)
    ]
    data = [
        _edit(path, a, b)
        for path in {**old["inputs"], **new["inputs"]}
        if is_alike and path not in {**old["code"], **new["code"]}
        if (a := old["inputs"].get(path, _ABSENT)) != (b := new["inputs"].get(path, _ABSENT))
    ]
    return {
        "code": differences("version", "commit", "dirty", "lifecap") + files,
        **({"data": data} if data else {}),
        "config": differences("config"),
        "environment": differences("lock_sha256", "python", "platform", "packages"),
    }


def _edit(path: str, old: str, new: str) -> str:
    return f"{path} {'added' if old == _ABSENT else 'removed' if new == _ABSENT else 'edited'}"


def _leaves(old: Any, new: Any, path: str = "") -> Iterator[tuple[str, Any, Any]]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in {**old, **new}:
            yield from _leaves(
                old.get(key, _ABSENT), new.get(key, _ABSENT), f"{path}.{key}".lstrip(".")
            )
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for place, pair in enumerate(zip(old, new, strict=True)):
            yield from _leaves(*pair, f"{path}[{place}]")
    elif old != new:
        yield path, old, new


def _brief(value: Any) -> str:
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    if len(text) in (40, 64) and text.isalnum():
        return text[:12]
    return text if len(text) <= 60 else f"{text[:59]}…"
