"""Turns an entry of the config's `simulations` into self-contained cells."""

import hashlib
import json
from collections import defaultdict
from itertools import product
from statistics import mean
from typing import Any

from lifecap import checks
from lifecap.errors import LifecapError
from lifecap.samples.schemes import parse_scheme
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
_ENTRY_KEYS = {"question", "life", "lives", "designs", "prior", "printed", "depends_on"}
_ENTRY_KEYS |= {"title", "labels", "math", "columns", "decimals"}
# The keys of a design that set its size.
_SIZES = ("scheme", "units")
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


def designs_of(entry: Settings) -> dict[str, list[Settings]]:
    """Without `curve`, which only says where a design is drawn."""
    return {
        name: [{key: value for key, value in design.items() if key != "curve"} for design in own]
        for name, own in named_lists(entry["designs"]).items()
    }


def curves_of(entry: Settings) -> dict[str, list[str]]:
    """The designs on each curve against sample size.

    If none names a curve, they make one if they are three or more that differ in size alone.
    """
    curves = defaultdict(list)
    for name, own in named_lists(entry["designs"]).items():
        if named := [design["curve"] for design in own if "curve" in design]:
            curves[str(named[0])].append(name)
    designs = designs_of(entry)
    if curves or len(designs) < 3:
        return dict(curves)
    rest = [[{k: d[k] for k in d if k not in _SIZES} for d in own] for own in designs.values()]
    are_alike = all(own == rest[0] for own in rest)
    is_curve = are_alike and len(set(units_on_test(entry).values())) == len(designs)
    return {"": list(designs)} if is_curve else {}


def units_on_test(entry: Settings) -> dict[str, float]:
    """For each design, the mean over its tests. A group on a first-failure test counts as one."""
    return {
        name: mean(d["units"] if "units" in d else _groups(parse_scheme(d["scheme"])) for d in own)
        for name, own in designs_of(entry).items()
    }


def _groups(removals: Any) -> int:
    return len(removals) + int(sum(removals))


def named_lists(given: Settings) -> dict[str, list[Settings]]:
    return {str(name): own if isinstance(own, list) else [own] for name, own in given.items()}


def cells_of(entry: Settings) -> dict[str, Settings]:
    """Each life under each design, by a name that any file system takes."""
    known, cells = {*_DEFAULTS, *_SCORING, *_ENTRY_KEYS}, {}
    pairs = product(lives_of(entry).items(), designs_of(entry).items())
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


def figure_stems(entry: Settings) -> list[str]:
    kinds = ["figure", *["curves"] * bool(curves_of(entry))]
    return [f"{kind}_{n + 1}" for n in range(len(subjects(cells_of(entry)))) for kind in kinds]


def choices(cells: dict[str, Settings]) -> dict[str, list[str]]:
    """What each key of the study's table can hold."""
    lives, cases = zip(*subjects(cells), strict=True)
    listed = {"life": lives, "case": cases, "measure": MEASURES}
    listed["design"] = tuple(cell["labels"]["design"] for cell in cells.values())
    listed["method"] = next(iter(cells.values()))["methods"]
    return {key: list(dict.fromkeys(own)) for key, own in listed.items()}
