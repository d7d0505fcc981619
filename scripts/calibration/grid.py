"""Turns a group of the config's calibration grid into self-contained cells."""

from itertools import product
from typing import Any

from lifecap.errors import LifecapError

_TESTS = {"index": 1, "strength": 2}


def cells_of(group: dict[str, Any], section: dict[str, Any]) -> list[dict[str, Any]]:
    """A cell has one life test for an index, and several for components or stress and strength."""
    question, cells = group["question"], []
    cases: dict[str, Any] = {key: group[key] for key in ("yields", "limits") if key in group}
    if len(cases) != (question != "strength"):
        raise LifecapError("give either yields or limits, and neither for the question strength")
    for life_entry, design_entry in product(group["lives"], group["designs"]):
        lives, designs = ([e] if isinstance(e, str) else e for e in (life_entry, design_entry))
        for kind, names in (("lives", lives), ("designs", designs)):
            if unknown := [name for name in names if name not in section[kind]]:
                raise LifecapError(f"{unknown[0]!r} is not listed under calibration.{kind}")
        count = _TESTS.get(question, len(lives))
        if len(lives) != count or len(designs) not in (1, count):
            raise LifecapError(f"each entry needs {count} lives, and one design or one for each")
        if question == "components" and any(len(v) not in (1, count) for v in cases.values()):
            raise LifecapError("give one yield or limit for all components, or one for each")
        pairs = zip(lives, designs * (count // len(designs)), strict=True)
        cells.append(
            {
                "group": group["name"],
                "life": " + ".join(lives),
                "design": " + ".join(designs),
                "example": group.get("example", False),
                "question": question,
                "tests": [[section["lives"][a], section["designs"][b]] for a, b in pairs],
                **cases,
            }
        )
    return cells
