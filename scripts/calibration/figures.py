"""The coverage of every method in every cell, and what the default's coverage costs."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lifecap.reporting.style import BLUE, GREEN, GREY, ORANGE, house_style, new_figure
from scripts.calibration.table import OURS
from scripts.drawing import read_frame, save
from scripts.job import Job, Settings

_TICKS = (50, 80, 90, 95, 98, 100)
_METHODS = {"published": (ORANGE, "s", 0.2), "default": (BLUE, "o", -0.2)}


@house_style()
def main(job: Job) -> None:
    for name, figure in draw(read_frame(job, "calibration.csv"), job.settings).items():
        save(job, f"calibration_{name}", figure)


def draw(table: pd.DataFrame, settings: Settings) -> dict[str, Figure]:
    table = table.dropna(subset="coverage")
    return {"coverage": _coverage(table, settings), "price": _price(table, settings["level"])}


def _coverage(table: pd.DataFrame, settings: Settings) -> Figure:
    """On the logit scale, so that the misses of every method can be seen at once."""
    topics = list(dict.fromkeys(table["topic"]))
    lines = sorted(
        table.groupby(["topic", "label"], sort=False), key=lambda g: topics.index(g[0][0])
    )
    figure, panels = new_figure(1, 2, height=1.3 + 0.3 * len(lines), sharex=True, sharey=True)
    for axes, side in zip(panels, ("lower", "upper"), strict=True):
        for place, (_, rows) in enumerate(lines):
            for is_ours, own in rows.groupby(rows["method"].isin(OURS)):
                colour, marker, shift = _METHODS["default" if is_ours else "published"]
                own = own.reindex(columns=[f"{side}_coverage", f"{side}_coverage_mc_se"])
                share, error = own.to_numpy().T
                low, middle, high = (_placed(share + k * error) for k in (-1, 0, 1))
                height = place + shift + 0.35 * ((np.arange(len(own)) + 0.5) / len(own) - 0.5)
                bars = [middle - low, high - middle]
                axes.errorbar(
                    middle, height, None, bars, marker, color=colour, ms=2, elinewidth=0.3
                )
            kind = rows["target"].fillna("other").iloc[0]
            if kind != "none" and rows["each_side"].all():
                least = settings["targets"]["outside" if kind == "outside" else "other"][0]
                axes.vlines(_placed(least), place - 0.5, place + 0.5, color=GREEN, linewidth=1.2)
        axes.axvline(_placed(settings["level"]), color=GREY, linewidth=1)
        axes.set_xticks(_placed(np.array(_TICKS) / 100), map(str, _TICKS))
        axes.set(title=f"{side.capitalize()} bounds", xlabel="Coverage (%)")
    names = [f"{topic}: {label.lower()}" for (topic, label), _ in lines]
    panels[0].set_yticks(range(len(names)), names, fontsize=8, parse_math=False)
    panels[0].set_ylim(max(len(names), 1) - 0.5, -0.5)
    keys = [Line2D([], [], color=c, marker=m, linestyle="") for c, m, _ in _METHODS.values()]
    labels = ["Published, or Wald's", "lifecap", "Least allowed"]
    figure.legend([*keys, Line2D([], [], color=GREEN)], labels, loc="outside upper center", ncols=3)
    return figure


def _placed(share: Any) -> Any:
    """A logit that leaves room for 0 and 100%."""
    share = np.clip(share, 0, 1)
    return np.log((share + 0.01) / (1.01 - share))


def _price(table: pd.DataFrame, level: float) -> Figure:
    figure, (tests, widths) = new_figure(1, 2, height=3.4)
    table = table[table["group"].isin(table.loc[table["method"] == "published", "group"])]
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
    both = both.reindex(columns=pd.MultiIndex.from_product([["width", "width_mc_se"], _METHODS]))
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
