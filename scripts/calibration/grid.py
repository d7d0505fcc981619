"""Turns a group of the config's calibration grid into self-contained cells."""

from itertools import product
from typing import Any

from lifecap.errors import LifecapError
from lifecap.simulation.cells import pair_up
from lifecap.simulation.questions.registry import get_question

_DEFAULTS = {"topic": "A named family", "target": "", "example": False}
_GROUP_KEYS = {"name", "question", "lives", "designs", "methods", "share", "draws", *_DEFAULTS}


def cells_of(group: dict[str, Any], section: dict[str, Any]) -> list[dict[str, Any]]:
    """A cell has one life test for an index, and several for components or stress and strength."""
    rival = "published" if "published" in get_question(group["question"]).methods else "ml-log"
    options = {"limit" if k == "limits" else k: v for k, v in group.items() if k not in _GROUP_KEYS}
    cells = []
    for entries in product(group["lives"], group["designs"]):
        names, given = [[e] if isinstance(e, str) else e for e in entries], []
        for kind, listed in zip(("lives", "designs"), names, strict=True):
            if unknown := [name for name in listed if name not in section[kind]]:
                raise LifecapError(f"{unknown[0]!r} is not listed under calibration.{kind}")
            given.append([section[kind][name] for name in listed])
        labels = {"group": group["name"], "life": _joined(names[0]), "design": _joined(names[1])}
        cells.append(
            {
                "labels": labels | {key: group.get(key, value) for key, value in _DEFAULTS.items()},
                "question": group["question"],
                "tests": pair_up(*given),
                "options": options,
                "draws": group.get("draws", section["draws"]),
                "methods": group.get("methods", ["default", rival]),
            }
        )
    return cells


def _joined(names: list[str]) -> str:
    if len(names) > 3 and len(set(names)) == 1:
        return f"{len(names)} × {names[0]}"
    return " + ".join(names)
