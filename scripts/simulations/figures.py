"""One life and case of a simulation: its measures under each design, or against sample size."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from lifecap.reporting.style import COLOURS, GREY, house_style, lettering, new_figure
from scripts.drawing import MARKERS, save
from scripts.job import Job
from scripts.simulations import entries
from scripts.simulations.summary import (
    Row,
    by_subject,
    lines_of,
    read_rows,
    shown_measures,
    value_of,
)
from scripts.simulations.wording import Wording

# In inches. With its caption, a taller figure would not fit the report's page.
_TALLEST = 10.5
_MOST_PANELS = 4


@house_style()
def main(job: Job) -> None:
    rows, wording, measures = _read(job)
    lines, designs = lines_of(rows), list(dict.fromkeys(row["design"] for row in rows))
    styles = dict(_styles(rows))
    height = min(1.3 + len(designs) * (0.1 + 0.07 * len(styles)), _TALLEST)
    figure, panels = new_figure(1, len(measures), height, sharey=True)
    for axes, measure in zip(panels, measures, strict=True):
        for place, (method, style) in enumerate(styles.items()):
            shift = 0.7 * ((place + 0.5) / len(styles) - 0.5)
            own = {n + shift: value_of(lines[d, method], measure) for n, d in enumerate(designs)}
            at, value, error = _points(own)
            axes.errorbar(value, at, xerr=error, linestyle="none", **style)
        if (ideal := _ideal(measure, rows[0])) is not None:
            axes.axvline(ideal, color=GREY, linewidth=1)
        axes.set_xlabel(lettering(wording.measure(measure)))
        axes.locator_params(axis="x", nbins=3)
        axes.set_yticks(np.arange(len(designs) + 1) - 0.5, minor=True)
        axes.grid(False, axis="y")
        axes.grid(True, axis="y", which="minor")
        axes.tick_params(axis="y", which="both", length=0)
    panels[0].set_yticks(range(len(designs)), [lettering(wording.name(d)) for d in designs])
    panels[0].set_ylim(len(designs) - 0.5, -0.5)
    _legend(figure, list(styles), wording)
    save(job, f"figure_{job.settings['number']}", figure)


@house_style()
def curves(job: Job) -> None:
    """A row of panels for each curve of designs, and a line for each method."""
    rows, wording, measures = _read(job)
    lines, styles, groups = lines_of(rows), dict(_styles(rows)), entries.curves_of(wording.entry)
    sizes, label = entries.units_on_test(wording.entry), "Units on test"
    if any(len({sizes[design] for design in own}) < len(own) for own in groups.values()):
        sizes = {design: float(line["failures"]["value"]) for (design, _), line in lines.items()}
        label = "Mean failures"
    height = min(1.0 + 1.7 * len(groups), _TALLEST)
    figure, panels = new_figure(len(groups), len(measures), height, sharex=True, sharey="col")
    for own, (name, designs) in zip(panels.reshape(len(groups), -1), groups.items(), strict=True):
        for axes, measure in zip(own, measures, strict=True):
            for (method, style), dashes in zip(styles.items(), cycle(["-", "--", "-.", ":"])):
                at, value, error = _points(
                    {sizes[d]: value_of(lines[d, method], measure) for d in designs}
                )
                axes.errorbar(at, value, yerr=error, linestyle=dashes, linewidth=1, **style)
            if (ideal := _ideal(measure, rows[0])) is not None:
                axes.axhline(ideal, color=GREY, linewidth=0.8)
            axes.locator_params(nbins=4)
        own[0].set_ylabel(lettering(wording.name(name)))
    for place, measure in enumerate(measures):
        panels[place].set_title(lettering(wording.measure(measure)))
        panels[place - len(measures)].set_xlabel(label)
    ticks = {sizes[design] for designs in groups.values() for design in designs}
    if label == "Units on test" and len(ticks) < 6:
        panels[0].set_xticks(sorted(ticks))
    _legend(figure, list(styles), wording)
    save(job, f"curves_{job.settings['number']}", figure)


def _read(job: Job) -> tuple[list[Row], Wording, list[str]]:
    rows = by_subject(read_rows(job.input("table.csv")))[job.settings["number"] - 1]
    wording = Wording(job.settings["entry"])
    measures = shown_measures(rows, wording)[0] or ["bias"]
    lines = lines_of(rows).values()
    flat = [own for own in measures if len({value_of(line, own) for line in lines}) == 1]
    # The mean repeats the bias's picture, and the power says what the width does.
    for spare in (*flat, "estimate", "standard_error", "absolute_error", "width"):
        if len(measures) > _MOST_PANELS and spare in measures:
            measures.remove(spare)
    return rows, wording, measures[:_MOST_PANELS]


def _styles(rows: Sequence[Row]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Colours and markers come in equal numbers, so the second round is left unfilled."""
    methods = dict.fromkeys(row["method"] for row in rows)
    looks = zip(methods, cycle(COLOURS), cycle(MARKERS), strict=False)
    for place, (method, colour, marker) in enumerate(looks):
        face = colour if place < len(COLOURS) else "white"
        sizes = {"markersize": 3.5, "elinewidth": 0.8}
        yield method, {"color": colour, "marker": marker, "markerfacecolor": face, **sizes}


def _points(values: dict[float, tuple[float, float] | None]) -> Any:
    """The places that have a value, those values, and their errors."""
    return np.array(sorted((at, *own) for at, own in values.items() if own)).reshape(-1, 3).T


def _ideal(measure: str, row: Row) -> float | None:
    if measure.endswith("coverage"):
        return float(row["level"])
    return {"bias": 0, "estimate": float(row["truth"])}.get(measure)


def _legend(figure: Figure, methods: list[str], wording: Wording) -> None:
    handles: Any = figure.axes[0].containers
    names = [lettering(wording.method(method)) for method in methods]
    across = max(1, min(len(names), 105 // (max(map(len, names)) + 7)))
    figure.legend(handles, names, loc="outside upper center", ncols=across)
