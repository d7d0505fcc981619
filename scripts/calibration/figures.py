"""The coverage of both methods in every cell, and what the default's coverage costs."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lifecap.reporting.style import BLUE, GREEN, GREY, ORANGE, house_style, new_figure
from scripts.drawing import read_frame, save
from scripts.job import Job, Settings

QUESTIONS = {"index": "Index", "components": "Overall index", "strength": "Stress-strength"}
_METHODS = {"published": (ORANGE, "s", 0.2), "default": (BLUE, "o", -0.2)}


@house_style()
def main(job: Job) -> None:
    for name, figure in draw(read_frame(job, "calibration.csv"), job.settings).items():
        save(job, f"calibration_{name}", figure)


def draw(table: pd.DataFrame, settings: Settings) -> dict[str, Figure]:
    table = table.dropna(subset="coverage")
    return {"coverage": _coverage(table, settings), "price": _price(table, settings["level"])}


def _coverage(table: pd.DataFrame, settings: Settings) -> Figure:
    lines = table.groupby(["question", "design"], sort=False)
    ordered = sorted(lines, key=lambda line: list(QUESTIONS).index(line[0][0]))
    figure, (whole, close) = new_figure(1, 2, height=1.2 + 0.27 * len(lines), sharey=True)
    for place, (_, rows) in enumerate(ordered):
        kind = "progressive" if rows["layout"].iloc[0] == "progressive" else "other"
        band = [100 * end for end in settings["targets"][kind]]
        close.fill_betweenx([place - 0.5, place + 0.5], *band, color=GREEN, alpha=0.15, linewidth=0)
        for method, (colour, marker, shift) in _METHODS.items():
            own = rows[rows["method"] == method]
            spread = (np.arange(len(own)) + 0.5) / max(len(own), 1) - 0.5
            coverage, error = 100 * own["coverage"], 100 * own["coverage_mc_se"]
            style = {"fmt": marker, "color": colour, "ms": 2.5, "elinewidth": 0.4}
            label = method.capitalize() if place == 0 else None
            whole.errorbar(coverage, place + shift + 0.3 * spread, xerr=error, label=label, **style)
            if method == "default":
                close.errorbar(coverage, place + 0.8 * spread, xerr=error, **style)
    names = [f"{QUESTIONS[question]}: {design}" for (question, design), _ in ordered]
    whole.set_yticks(range(len(names)), names, fontsize=8, parse_math=False)
    whole.set(ylim=(len(names) - 0.5, -0.5), title="Both methods")
    close.set(title="The default and its target")
    for axes in (whole, close):
        axes.axvline(100 * settings["level"], color=GREY, linewidth=1)
        axes.set_xlabel("Coverage (%)")
    figure.legend(loc="outside upper center", ncols=2, markerscale=2)
    return figure


def _price(table: pd.DataFrame, level: float) -> Figure:
    figure, (tests, widths) = new_figure(1, 2, height=3.4)
    small = {"ms": 2.5, "elinewidth": 0.4, "alpha": 0.7}
    for method, (colour, marker, _) in _METHODS.items():
        own = 100 * table[table["method"] == method].select_dtypes("number")
        errors = own["power_mc_se"], own["size_mc_se"]
        style = {"fmt": marker, "color": colour, "label": method.capitalize()}
        tests.errorbar(own["size"], own["power"], *errors, **style, **small)
    tests.axvline(100 * (1 - level), color=GREY, linewidth=1)
    tests.set(xlabel="Size: wrongly passed (%)", ylabel="Power (%)")
    tests.legend(loc="lower right", markerscale=2)

    both = table.fillna({"case": ""}).pivot(
        index=["group", "life", "design", "case"], columns="method", values=["width", "width_mc_se"]
    )
    width, error = both["width"], both["width_mc_se"]
    widths.errorbar(
        width["published"],
        width["default"],
        error["default"],
        error["published"],
        "o",
        color=GREY,
        **small,
    )
    widths.axline((0.01, 0.01), (0.1, 0.1), color=GREY, linewidth=1)
    widths.set(xscale="log", yscale="log", xlabel="Width, published", ylabel="Width, default")
    return figure
