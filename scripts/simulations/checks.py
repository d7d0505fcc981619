"""What the schema cannot check of the config's simulations."""

from itertools import islice

from lifecap import checks
from lifecap.simulation.cells import build_design, build_life, kinds_of
from lifecap.simulation.study import MEASURES
from scripts.report.labels import Labels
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
    for name, designs in entries.designs_of(entry).items():
        for design in designs:
            yield from refusal(f"{key}.designs.{name}", build_design, design, truth)
    yield from refusal(key, lambda: entries.subjects(entries.cells_of(entry)))
    for measure in entry.get("columns", ()):
        yield from refusal(f"{key}.columns", checks.one_of, "A column", measure, MEASURES)
    curves = entries.curves_of(entry)
    for name in (name for name, own in curves.items() if len(own) < 2):
        yield f"{key}.designs", f"the curve {name!r} has only one design"
    names = [*entries.lives_of(entry), *entries.designs_of(entry), *curves]
    yield from refusal(key, Labels(entry).check, names)
    if "printed" in entry:
        choices = entries.choices(entries.cells_of(entry))
        path, count = entry["printed"]["file"], entry["printed"].get("replications")
        yield from refusal(f"{key}.printed", read_printed, path, choices, count)
