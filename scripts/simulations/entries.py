"""Turns an entry of the config's `simulations` into self-contained cells."""

import hashlib
import json
from itertools import product
from typing import Any

from lifecap import checks
from lifecap.errors import LifecapError
from lifecap.simulation.cells import build_scenario, pair_up
from lifecap.simulation.study import MEASURES, Study
from lifecap.targets.target import INDEX

Settings = dict[str, Any]

_DEFAULTS = {
    "methods": ["default"],
    "replications": 1000,
    "chunk": 5000,
    "draws": 512,
    "confidence_level": 0.95,
    "power_ratio": 3,
}
_SCORING = ("confidence_level", "draws", "power_ratio", "target", "target_yield", "sides")
_ENTRY_KEYS = {"title", "question", "life", "lives", "designs", "prior", "printed", "depends_on"}
POOLED_DETAILS = [
    "cells",
    "cells_passing",
    "shift_score",
    "scatter_score",
    "detectable_gap",
    "cell_allowance",
    "verdict",
]


def completed(entry: Settings) -> Settings:
    return _DEFAULTS | entry


def lives_of(entry: Settings) -> dict[str, list[Settings]]:
    """A single life has no name. The entry's prior serves each life without its own."""
    if ("life" in entry) == ("lives" in entry):
        raise LifecapError("Give either life or lives.")
    shared = {"prior": entry["prior"]} if "prior" in entry else {}
    lives = entry["lives"] if "lives" in entry else {"": entry["life"]}
    return {
        name: [life | shared | life for life in own] for name, own in named_lists(lives).items()
    }


def named_lists(given: Settings) -> dict[str, list[Settings]]:
    return {str(name): own if isinstance(own, list) else [own] for name, own in given.items()}


def cells_of(entry: Settings) -> dict[str, Settings]:
    """Each life under each design, by a name that any file system takes."""
    known, cells = {*_DEFAULTS, *_SCORING, *_ENTRY_KEYS}, {}
    pairs = product(lives_of(entry).items(), named_lists(entry["designs"]).items())
    for (life, lives), (design, designs) in pairs:
        cells[hashlib.sha256(json.dumps([life, design]).encode()).hexdigest()[:12]] = {
            "labels": {"life": life, "design": design},
            "tests": pair_up(lives, designs),
            "options": {key: value for key, value in entry.items() if key not in known},
            **{key: entry.get(key) for key in ("question", "methods", *_SCORING)},
            "depends_on": entry.get("depends_on", []),
        }
    return cells


def study_of(cell: Settings) -> Study:
    scenario = build_scenario(cell["question"], cell["tests"], cell["options"])
    target = cell["target"]
    if cell["target_yield"] is not None:
        if scenario.main.scale is not INDEX:
            raise LifecapError("target_yield goes with an index. Give target instead.")
        target = checks.index_below_one("target", target, cell["target_yield"])
    level, draws, ratio = (cell[key] for key in _SCORING[:3])
    return Study(scenario, cell["methods"], level, draws, ratio, target, cell["sides"])


def subjects(cells: dict[str, Settings]) -> list[tuple[str, str]]:
    """Each life and case, in the table's order. Each gets a table and a figure."""
    pairs = (
        (c["labels"]["life"], case) for c in cells.values() for case in study_of(c).scenario.targets
    )
    return list(dict.fromkeys(pairs))


def figure_stems(cells: dict[str, Settings]) -> list[str]:
    return [f"figure_{number + 1}" for number in range(len(subjects(cells)))]


def choices(cells: dict[str, Settings]) -> dict[str, list[str]]:
    """What each key of the study's table can hold."""
    lives, cases = zip(*subjects(cells), strict=True)
    listed = {"life": lives, "case": cases, "measure": MEASURES}
    listed["design"] = tuple(cell["labels"]["design"] for cell in cells.values())
    listed["method"] = next(iter(cells.values()))["methods"]
    return {key: list(dict.fromkeys(own)) for key, own in listed.items()}
