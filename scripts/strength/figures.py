"""Figure 1, the failure rate; Figures 2 to 7, the jute chains; and the report's own figures."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifecap.arrays import Array
from lifecap.estimation.chains import autocovariance
from lifecap.families.inverse_weibull import FAMILY
from lifecap.reporting.style import BLUE, GREY, ORANGE, house_style
from scripts.drawing import MARKERS, read_frame, save
from scripts.job import Job
from scripts.papers.fit_figure import add_legend, draw_fit, example_values
from scripts.papers.panels import new_panels

_SYMBOLS = "αλβθ"
_TRACE_COLUMNS, _LAGS = 500, 100
_INTERVALS = {("mle", -1): "Delta method", ("bayes", 0): "HPD, Prior0", ("bayes", 1): "HPD, Prior1"}


@house_style()
def main(job: Job) -> None:
    figure, (axes,) = new_panels(height=2.9)
    times = np.linspace(0.005, 4, 500)
    for shape in job.settings["hazard_shapes"]:
        life = FAMILY.distribution({"shape": shape, "lambda": 1})
        axes.plot(times, life.hazard(times), label=f"α = {shape:g}")
    axes.set(xlabel="Time", ylabel="Failure rate", xlim=(0, 4), ylim=(0, None))
    axes.legend()
    save(job, "strength_1", figure)

    saved = np.load(job.input("jute_chains.npz"))
    raw = saved["first"]
    thinned = raw[:, job.settings["burn_in"] :: job.settings["thinning"]]
    views = [
        (chains, draw) for chains in (raw, thinned) for draw in (_trace, _density, _correlation)
    ]
    for number, (chains, draw) in enumerate(views, 2):
        figure, panels = new_panels(2, 2, height=3.7)
        for axes, symbol, chain in zip(panels, _SYMBOLS, chains, strict=True):
            draw(axes, symbol, chain)
        save(job, f"strength_{number}", figure)
    save(job, "strength_coverage", _coverage(job))
    save(job, "strength_chains", _all_chains(saved["delta"]))

    figure, panels = new_panels(1, 2, height=2.7, titled=True)
    for axes, role in zip(panels, ("strength", "stress"), strict=True):
        names = {name: f"censored_{name}" for name in FAMILY.parameter_names}
        fitted = example_values(job, "strength", role, **names)
        draw_fit(axes, job, job.settings[role]["data"], FAMILY, fitted)
        axes.set(xlabel="Breaking strength")
    add_legend(panels[0])
    save(job, "strength_fit", figure)


def _all_chains(delta: Array) -> Figure:
    """Chains that have met look alike, and their running means close in on each other."""
    figure, (trace, means) = new_panels(1, 2, height=2.6)
    count = np.arange(1, delta.shape[1] + 1)
    shown = slice(None, None, -(-len(count) // _TRACE_COLUMNS))
    for number, chain in enumerate(delta, 1):
        trace.plot(count[shown], chain[shown], linestyle="-", linewidth=0.4, alpha=0.8)
        means.plot(count[shown][1:], (chain.cumsum() / count)[shown][1:], label=f"Chain {number}")
    trace.set(xlabel="Kept draw", ylabel="δ", xlim=(0, len(count)))
    means.set(xlabel="Kept draw", ylabel="Running mean of δ", xlim=(0, len(count)))
    means.legend(ncols=2, loc="lower right")
    return figure


def _trace(axes: Axes, symbol: str, chain: Array) -> None:
    # The range within each narrow column looks like the full line, at a hundredth of its size.
    starts = np.unique(np.linspace(0, len(chain), _TRACE_COLUMNS, endpoint=False).astype(int))
    low, high = (extreme.reduceat(chain, starts) for extreme in (np.minimum, np.maximum))
    axes.fill_between(starts, low, high, color=BLUE, linewidth=0.3)
    axes.set(xlabel="Draw", ylabel=symbol, xlim=(0, len(chain)))


def _density(axes: Axes, symbol: str, chain: Array) -> None:
    """A histogram and a Gaussian kernel estimate with Silverman's bandwidth."""
    end = np.quantile(chain, 0.9995 if symbol in "αβ" else 0.95)
    counts, edges = np.histogram(chain, 400, (0, end))
    width, middles = edges[1], edges[:-1] + edges[1] / 2
    spread = min(chain.std(), np.ptp(np.quantile(chain, [0.25, 0.75])) / 1.34)
    bandwidth = max(0.9 * spread * len(chain) ** -0.2, width)
    kernel = np.exp(-(((middles[:, None] - middles) / bandwidth) ** 2) / 2)
    bars = counts.reshape(-1, 10).mean(axis=1) / (len(chain) * width)
    axes.stairs(bars, edges[::10], fill=True, color=BLUE, alpha=0.35)
    smooth = kernel @ counts / kernel.sum(axis=1) / (len(chain) * width)
    axes.plot(middles, smooth, color=ORANGE, linestyle="-")
    axes.set(xlabel=symbol, ylabel="Density", xlim=(0, end))


def _correlation(axes: Axes, symbol: str, chain: Array) -> None:
    covariance = autocovariance(chain)[: _LAGS + 1]
    axes.stairs(
        covariance / covariance[0], np.arange(len(covariance) + 1) - 0.5, fill=True, color=BLUE
    )
    axes.set(xlabel="Lag", ylabel=f"Correlation of {symbol}", ylim=(-0.2, 1.02))


def _coverage(job: Job) -> Figure:
    table = read_frame(job, "stress_strength_simulation.csv").fillna({"prior": -1})
    figure, panels = new_panels(1, 2, height=3.1)
    for axes, measure, label in zip(panels, ("cp", "al"), ("Coverage", "Mean length"), strict=True):
        for place, ((estimator, prior), name) in enumerate(_INTERVALS.items()):
            rows = table[
                (table["measure"] == measure)
                & (table["estimator"] == estimator)
                & (table["prior"] == prior)
            ]
            # Designs with the same m are set side by side.
            across = rows["m"] + 0.8 * (
                rows.groupby("m").cumcount() / rows.groupby("m")["m"].transform("size") - 0.5
            )
            style = {"fmt": MARKERS[place], "ms": 2.5, "elinewidth": 0.5, "label": name}
            axes.errorbar(across, rows["value"], rows["mc_se"], **style)
        axes.set(xlabel="Failures in each sample", ylabel=label)
    panels[0].axhline(job.settings["level"], color=GREY, linewidth=1)
    panels[1].legend()
    return figure
