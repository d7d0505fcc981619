"""What the schema cannot check of the calibration study."""

from lifecap.errors import LifecapError
from lifecap.families.registry import get_family
from scripts.calibration.grid import cells_of
from scripts.problems import Config, Problems, repeats

_DESIGN_KEYS = [
    ({"scheme"}, {"group_size"}),
    *(({"units", stop}, set()) for stop in ("failing", "end")),
    *(({"units", stop, "inspections"}, {"removal"}) for stop in ("failing", "end")),
]


def problems(config: Config) -> Problems:
    section = config["calibration"]
    for name, life in section["lives"].items():
        try:
            get_family(life["family"]).distribution(life["parameters"])
        except LifecapError as error:
            yield f"calibration.lives.{name}.parameters", str(error)
    for name, design in section["designs"].items():
        if not any(needed <= set(design) <= needed | more for needed, more in _DESIGN_KEYS):
            yield f"calibration.designs.{name}", "needs a scheme, or units with failing or end"
    for grid in ("grid", "wide_grid"):
        yield from repeats({f"calibration.{grid}": [group["name"] for group in section[grid]]})
        for place, group in enumerate(section[grid]):
            try:
                cells_of(group, section)
            except LifecapError as error:
                yield f"calibration.{grid}[{place}]", str(error)
