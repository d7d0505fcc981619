"""The picture of an example's fit against its complete data."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, PercentFormatter

from lifecap.families.family import Family
from lifecap.reporting.style import BLUE, GREY, ORANGE
from scripts.examples import read_columns
from scripts.job import Job


def draw_fit(
    axes: Axes,
    job: Job,
    data: str,
    family: Family,
    parameters: Mapping[str, float],
    limit: float | None = None,
) -> None:
    (times,) = read_columns(job, data, "time")
    ends = np.array([min(times[0], limit or np.inf), max(times[-1], limit or 0)])
    margin = (ends[1] / ends[0]) ** 0.03
    grid = np.geomspace(ends[0] / margin, ends[1] * margin, 200)
    failed = np.r_[np.arange(len(times) + 1) / len(times), 1]
    label = "Complete data"
    axes.step(np.r_[grid[0], times, grid[-1]], failed, where="post", color=BLUE, label=label)
    fitted = family.distribution(parameters).cdf(grid)
    axes.plot(grid, fitted, color=ORANGE, linestyle="--", label="Fit to the sample")
    if limit:
        axes.axvline(limit, color=GREY, linestyle=":", label="The limit")
    is_wide = ends[1] > 5 * ends[0]
    axes.set(xscale="log" if is_wide else "linear", xlim=grid[[0, -1]], ylim=(0, 1.02))
    axes.set(ylabel="Share failed", title=data.replace("_", " ").capitalize())
    if is_wide:
        axes.xaxis.set_major_locator(LogLocator(subs=[1] if ends[1] > 99 * ends[0] else [1, 2, 5]))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.minorticks_off()
    axes.yaxis.set_major_formatter(PercentFormatter(1))


def add_legend(axes: Axes) -> None:
    axes.legend(loc="upper left", fontsize=8, frameon=True, framealpha=1, edgecolor="none")


def example_values(job: Job, paper: str, name: str, **quantities: str) -> dict[str, float]:
    """Some of an example's results, under new names."""
    rows = job.read_table(f"examples/{paper}.csv")
    values = {row["quantity"]: row["value"] for row in rows if row["example"] == name}
    return {new: float(values[quantity]) for new, quantity in quantities.items()}
