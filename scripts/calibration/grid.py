"""Turns a group of the calibration grid into a study like a user's, and that into its cells."""

from lifecap.errors import LifecapError
from scripts.simulations import entries
from scripts.simulations.entries import Settings

_LABELS = {"topic": "A named family", "target": "", "example": False}
# The questions that the papers have a method for. The others are set beside Wald's.
_PUBLISHED = ("index", "components", "strength", "stress-strength")


def cells_of(group: Settings, section: Settings) -> list[Settings]:
    own = {"name", "share", *_LABELS}
    entry = {
        "methods": ["default", "published" if group["question"] in _PUBLISHED else "ml-log"],
        "confidence_level": section["level"],
        **{key: section[key] for key in ("draws", "power_ratio")},
        **{"limit" if key == "limits" else key: v for key, v in group.items() if key not in own},
        **{kind: _looked_up(group, section, kind) for kind in ("lives", "designs")},
    }
    labels = {"group": group["name"]} | {key: group.get(key, v) for key, v in _LABELS.items()}
    cells = entries.cells_of(entry).values()
    return [cell | {"labels": labels | cell["labels"], "is_calibration": True} for cell in cells]


def _looked_up(group: Settings, section: Settings, kind: str) -> Settings:
    """A cell has one life test for an index, and several for components or stress and strength."""
    found = {}
    for names in ([each] if isinstance(each, str) else each for each in group[kind]):
        if unknown := [name for name in names if name not in section[kind]]:
            raise LifecapError(f"{unknown[0]!r} is not listed under calibration.{kind}")
        are_alike = len(names) > 3 and len(set(names)) == 1
        label = f"{len(names)} × {names[0]}" if are_alike else " + ".join(names)
        found[label] = [section[kind][name] for name in names]
    return found
