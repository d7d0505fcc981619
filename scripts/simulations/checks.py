"""What the schema cannot check of the config's simulations."""

from itertools import islice

from lifecap.simulation.cells import build_design, build_life, kinds_of
from scripts.simulations import entries
from scripts.simulations.printed import read_printed
from scripts.startup.problems import Config, Problems, refusal


def problems(config: Config) -> Problems:
    for name, entry in config["simulations"].items():
        # Each check counts on those before it.
        yield from islice(_in_entry(f"simulations.{name}", entries.completed(entry)), 1)


def _in_entry(key: str, entry: Config) -> Problems:
    yield from refusal(f"{key}.question", kinds_of, entry["question"])
    yield from refusal(key, entries.lives_of, entry)
    for name, lives in entries.lives_of(entry).items():
        for life in lives:
            yield from refusal(f"{key}.lives.{name}" if name else f"{key}.life", build_life, life)
    truth, _, _ = build_life(life)
    for name, designs in entries.named_lists(entry["designs"]).items():
        for design in designs:
            yield from refusal(f"{key}.designs.{name}", build_design, design, truth)
    yield from refusal(key, lambda: entries.subjects(entries.cells_of(entry)))
    if "printed" in entry:
        choices = entries.choices(entries.cells_of(entry))
        yield from refusal(f"{key}.printed", read_printed, entry["printed"]["file"], choices)
