"""A life or a design of the config, as one line of a report."""

from typing import Any


def described(given: Any, joint: str = "; ") -> str:
    if isinstance(given, list):
        return f"({', '.join(map(described, given))})"
    if not isinstance(given, dict):
        return str(given)
    parts = (
        described(own, ", ")
        if key in ("family", "parameters")
        else f"{key.replace('_', ' ')} {described(own, ', ')}"
        for key, own in given.items()
    )
    return joint.join(parts)
