"""What the schema cannot check of the calibration study."""

from lifecap.simulation.cells import build_life, layout_of
from scripts.calibration.grid import cells_of
from scripts.simulations.entries import study_of
from scripts.startup.problems import Config, Problems, refusal, repeats


def problems(config: Config) -> Problems:
    section = config["calibration"]
    found = list(_in_definitions(section))
    yield from found
    for grid in ("grid", "wide_grid") if not found else ():
        yield from repeats({f"calibration.{grid}": [group["name"] for group in section[grid]]})
        for place, group in enumerate(section[grid]):
            yield from refusal(f"calibration.{grid}[{place}]", _check_group, group, section)


def _in_definitions(section: Config) -> Problems:
    for name, life in section["lives"].items():
        key = f"calibration.lives.{name}" + ".parameters" * (set(life) == {"family", "parameters"})
        yield from refusal(key, build_life, life)
    for name, design in section["designs"].items():
        yield from refusal(f"calibration.designs.{name}", layout_of, design)


def _check_group(group: Config, section: Config) -> None:
    for cell in cells_of(group, section):
        study_of(cell)
