"""Finds the parts of the workflow, each of which declares itself in workflow/parts/NAME."""

from pathlib import Path
from typing import Any

import yaml

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def part_names(root: Path) -> list[str]:
    return sorted(path.parent.name for path in root.glob("workflow/parts/*/rules.smk"))


def default_configs(root: Path) -> list[Path]:
    """The parts' own config files, and last config.yaml, which overrides them."""
    paths = (root / f"config/{name}.yaml" for name in [*part_names(root), "config"])
    return [path for path in paths if path.exists()]


def load_layouts(root: Path) -> dict[str, Any]:
    """How each result table is read, with the part that builds it."""
    layouts: dict[str, Any] = {}
    for path in sorted(root.glob("workflow/parts/*/tables.yaml")):
        own = yaml.load(path.read_bytes(), _Loader)
        layouts |= {table: {"part": path.parent.name, **layout} for table, layout in own.items()}
    return layouts | yaml.load((root / "workflow/tables.yaml").read_bytes(), _Loader)


def load_schema(root: Path) -> dict[str, Any]:
    """The schemas of all parts as one. YAML anchors do not span files, so each gets a copy."""
    folder = root / "workflow/schemas"
    anchors = b"".join(
        (folder / f"{name}.yaml").read_bytes() for name in ("definitions", "reading")
    )
    properties: dict[str, Any] = {}
    for path in sorted([*folder.glob("*.schema.yaml"), *root.glob("workflow/parts/*/schema.yaml")]):
        properties |= yaml.load(anchors + path.read_bytes(), _Loader)["properties"]
    properties["parts"]["items"] = {"enum": part_names(root)}
    return {"properties": properties}
