"""The examples' fits and Gini p-values, and the power curves."""

import numpy as np

from lifecap.families.gied import FAMILY
from lifecap.reporting.style import COLOURS, house_style
from scripts.drawing import read_frame, save
from scripts.job import Job
from scripts.papers.fit_figure import add_legend, draw_fit, example_values
from scripts.papers.panels import new_panels

_CURVES = 4


@house_style()
def main(job: Job) -> None:
    examples = job.settings["examples"]
    figure, panels = new_panels(1, len(examples), height=2.9, titled=True)
    for axes, given in zip(panels, examples, strict=True):
        fitted = example_values(job, "gied", given["name"], shape="beta", **{"lambda": "lambda"})
        draw_fit(axes, job, given["data"], FAMILY, fitted, given["limit"])
        axes.set(xlabel=f"Life or strength, Example {given['name']}")
    add_legend(panels[-1])
    save(job, "gied_fit", figure)

    tables = read_frame(job, "gied_gini.csv").groupby("table")
    figure, panels = new_panels(1, len(tables), height=2.9, titled=True)
    for axes, (number, rows) in zip(panels, tables, strict=True):
        axes.plot(rows["lambda"], rows["p_value"], label="Normal")
        axes.plot(rows["lambda"], rows["exact_p_value"], label="Exact")
        axes.set(xlabel="λ", ylabel="p-value", title=f"Table {number}")
    panels[0].legend(loc="lower center")
    save(job, "gied_gini", figure)

    tables = read_frame(job, "gied_power.csv").groupby("table")
    columns = min(len(tables), 2)
    lines = -(-len(tables) // columns)
    figure, panels = new_panels(lines, columns, height=0.4 + 2.6 * lines, sharey=True, titled=True)
    for axes, (number, rows) in zip(panels, tables, strict=False):
        schemes = rows.drop_duplicates("m").sort_values("m")["scheme"].to_numpy()
        chosen = schemes[np.unique(np.linspace(0, len(schemes) - 1, _CURVES).round().astype(int))]
        for scheme, colour in zip(chosen, COLOURS, strict=False):
            own = rows[rows["scheme"] == scheme]
            axes.plot(own["c1"], own["exact"], label=f"m = {own['m'].iloc[0]} (no. {scheme})")
            axes.errorbar(own["c1"], own["power"], 2 * own["mc_se"], fmt="o", ms=3, color=colour)
        axes.set(xlabel="True index", ylabel="Power", title=f"Table {number}")
    for unused in panels[len(tables) :]:
        unused.remove()
    panels[0].legend(loc="upper left", fontsize=8)
    save(job, "gied_power", figure)
