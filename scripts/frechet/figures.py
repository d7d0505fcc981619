"""Figures 1 to 9: densities, failure rates, power curves and Gini p-values; and the fits."""

import numpy as np
from matplotlib.figure import Figure

from lifecap.families.exponentiated_frechet import FAMILY
from lifecap.reporting.style import GREY, ORANGE, house_style
from scripts.drawing import read_frame, save
from scripts.frechet.power import power
from scripts.job import Job
from scripts.papers.fit_figure import add_legend, draw_fit, example_values
from scripts.papers.panels import new_panels

_VARIED = {3: "p", 4: "n", 5: "m", 6: "alpha", 7: "d"}


@house_style()
def main(job: Job) -> None:
    given, test = job.settings["figures"], job.settings["test"]
    save(job, "frechet_fit", _fits(job))
    times = np.linspace(0.01, 4, 400)
    for number, curve, label in ((1, "density", "Density"), (2, "hazard", "Failure rate")):
        figure, panels = new_panels(1, 2, height=2.8, titled=True)
        for axes, name, symbol, other in zip(panels, ("delta", "theta"), "δθ", "θδ", strict=True):
            for value in given[f"{name}s"]:
                life = FAMILY.distribution({"theta": 1, "delta": 1, name: value})
                axes.plot(times, getattr(life, curve)(times), label=f"{symbol} = {value:g}")
            axes.set(xlabel="Time", ylabel=label, title=f"{other} = 1", xlim=(0, 4), ylim=(0, None))
            axes.legend()
        save(job, f"frechet_{number}", figure)

    indices = np.linspace(test["target"], 1, 61)[:-1]
    for number, key in _VARIED.items():
        figure, panels = new_panels(1, 2, height=2.8, sharey=True, titled=True)
        for axes, as_published in zip(panels, (False, True), strict=True):
            for value in given["vary"][key]:
                curve_of = power(
                    test, given["base"] | {key: value}, indices, as_published=as_published
                )
                axes.plot(indices, curve_of, label=f"{key.replace('alpha', 'α')} = {value:g}")
            axes.set(
                xlabel="True overall index", title="As published" if as_published else "Correct"
            )
            axes.locator_params(axis="x", nbins=5)
        panels[0].set(ylabel="Power", ylim=(0, 1.02))
        panels[0].legend(loc="best")
        save(job, f"frechet_{number}", figure)

    components = read_frame(job, "frechet_gini.csv").groupby("component", sort=False)
    for number, (_, rows) in enumerate(components, 8):
        figure, (axes,) = new_panels(height=2.5)
        best = rows.loc[rows["p_value"].idxmax()]
        axes.plot(rows["delta"], rows["p_value"])
        label = f"δ = {best['delta']:g}, p = {best['p_value']:.4f}"
        axes.plot(best["delta"], best["p_value"], "o", color=ORANGE, label=label)
        axes.set(xlabel="δ", ylabel="p-value")
        axes.legend(loc="upper right")
        save(job, f"frechet_{number}", figure)


def _fits(job: Job) -> Figure:
    example = job.settings["example"]
    figure, panels = new_panels(1, len(example["components"]), height=3.0, titled=True)
    for axes, name in zip(panels, (given["data"] for given in example["components"]), strict=True):
        fitted = example_values(job, "frechet", name, theta="theta", delta="delta")
        draw_fit(axes, job, name, FAMILY, fitted, example["limit"])
        first = example_values(job, "frechet", name, time="first_inspection")["time"]
        shade = {
            "color": GREY,
            "alpha": 0.1,
            "linewidth": 0,
            "label": "Not yet inspected",
        }
        axes.axvspan(axes.get_xlim()[0], first, **shade)
        axes.set(xlabel="Time")
    add_legend(panels[0])
    return figure
