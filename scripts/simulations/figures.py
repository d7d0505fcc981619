"""One life and case of a study: each method's main measures under each design."""

from itertools import cycle

import numpy as np

from lifecap.reporting.style import COLOURS, GREY, house_style, new_figure
from scripts.drawing import MARKERS, save
from scripts.job import Job
from scripts.simulations.summary import HEADINGS, by_subject, read_rows


@house_style()
def main(job: Job) -> None:
    number = job.settings["number"]
    rows = by_subject(read_rows(job.input("table.csv")))[number - 1]
    designs, methods, present = (
        list(dict.fromkeys(row[key] for row in rows)) for key in ("design", "method", "measure")
    )
    measures = ["bias", "mse", "coverage", "power" if "power" in present else "width"]
    height = 1.3 + len(designs) * (0.1 + 0.07 * len(methods))
    figure, panels = new_figure(1, len(measures), height, sharey=True)
    for axes, measure in zip(panels, measures, strict=True):
        # Colours and markers come in equal numbers, so the second round is left unfilled.
        styles = zip(methods, cycle(COLOURS), cycle(MARKERS), strict=False)
        for place, (method, colour, marker) in enumerate(styles):
            own = [
                r for r in rows if (r["method"], r["measure"]) == (method, measure) and r["mc_se"]
            ]
            value, error = ([float(row[key]) for row in own] for key in ("value", "mc_se"))
            shift = 0.7 * ((place + 0.5) / len(methods) - 0.5)
            axes.errorbar(
                value,
                [designs.index(row["design"]) + shift for row in own],
                xerr=error,
                fmt=marker,
                color=colour,
                markerfacecolor=colour if place < len(COLOURS) else "white",
                markersize=3.5,
                elinewidth=0.8,
                label=method if measure == "bias" else None,
            )
        if (ideal := {"bias": 0, "coverage": float(rows[0]["level"])}.get(measure)) is not None:
            axes.axvline(ideal, color=GREY, linewidth=1)
        axes.set_xlabel(HEADINGS[measure])
        axes.locator_params(axis="x", nbins=3)
        axes.set_yticks(np.arange(len(designs) + 1) - 0.5, minor=True)
        axes.grid(False, axis="y")
        axes.grid(True, axis="y", which="minor")
        axes.tick_params(axis="y", which="both", length=0)
    panels[0].set_yticks(range(len(designs)), designs, parse_math=False)
    panels[0].set_ylim(len(designs) - 0.5, -0.5)
    figure.legend(loc="outside upper center", ncols=min(len(methods), 6))
    save(job, f"figure_{number}", figure)
