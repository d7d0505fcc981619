"""Plots of a sample against its fitted distribution."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from lifecap.arrays import Array, quiet
from lifecap.estimation.nonparametric import SurvivalEstimate, survival_estimate
from lifecap.families.distribution import Distribution
from lifecap.models.fitted_life import FittedLife
from lifecap.reporting.style import BLUE, COLOURS, GREY, ORANGE
from lifecap.samples.sample import Sample

# A name and a time, drawn as a vertical line.
Mark = tuple[str, float]

_MOST_POINTS, _BAND_POINTS = 400, 45
_PERCENTS = (
    10,
    50,
    90,
    1,
    99,
    0.1,
    30,
    70,
    0.01,
    5,
    99.9,
    20,
    2,
    0.5,
    0.2,
    *(10.0**-k for k in range(3, 13)),
)


def _few(length: int) -> Array:
    """Places of points to draw: evenly spread, with extra ones in the early tail."""
    if length <= _MOST_POINTS:
        return np.arange(length)
    spread = np.r_[
        np.linspace(1, length, _MOST_POINTS // 2), np.geomspace(1, length, _MOST_POINTS // 2)
    ]
    return np.unique(spread.round().astype(int)) - 1


def _label_time(axes: Axes, label: str) -> None:
    axes.set_xlabel(label[:60], parse_math=False)


def log_axis(axes: Axes, low: float, high: float) -> None:
    axes.set(xscale="log", xlim=(low, high))
    narrow = high / low < 8
    ticks = (
        MaxNLocator(6)
        if narrow
        else LogLocator(subs=(1, 2, 5) if high / low < 300 else (1,), numticks=7)
    )
    axes.xaxis.set_major_locator(ticks)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())


@quiet
def plotting_positions(sample: Sample, life: Distribution) -> Array:
    """Rows of times and of shares alive. `life` gives the share lost before any late entry."""
    estimate = survival_estimate(sample.observations, life)
    before = np.r_[life.survival(estimate.since), estimate.survival[:-1]]
    survival = (before + estimate.survival) / 2 if estimate.is_step else estimate.survival
    shown = (before - estimate.survival > 1e-6 * (1 - survival)) & (survival > 1e-9)
    return np.array([estimate.times, survival])[:, shown][:, _few(shown.sum())]


@quiet
def paper_height(life: Distribution, share_alive: Array) -> Array:
    """Against this and the log-time, `life` is a straight line."""
    return life.standardise(life.log_time_at(-np.log(share_alive)))


def label_paper(axes: Axes, life: Distribution, time_label: str) -> None:
    low, high = axes.get_ylim()
    ticks: dict[float, str] = {}
    for percent in _PERCENTS:
        place = float(paper_height(life, np.array(1 - percent / 100)))
        if low < place < high and all(abs(place - other) > (high - low) / 14 for other in ticks):
            ticks[place] = f"{percent:g}"
    axes.set_yticks(list(ticks), list(ticks.values()))
    axes.set(ylabel="Failed (%)", title="Probability plot")
    _label_time(axes, time_label)


@quiet
def probability_plot(axes: Axes, sample: Sample, life: Distribution, time_label: str) -> None:
    (times, survival), (first, last) = plotting_positions(sample, life), sample.time_range
    first = times[0] if len(times) else first
    margin = max(last / first, 1.5) ** 0.06
    ends = np.array([first / margin, last * margin])
    axes.plot(ends, life.standardise(np.log(ends)), color=BLUE, label="Fitted")
    axes.plot(
        times, paper_height(life, survival), "o", color=GREY, markersize=3.5, label="Observed"
    )
    log_axis(axes, *ends)
    label_paper(axes, life, time_label)
    axes.legend(loc="upper left")


def survival_plot(
    axes: Axes,
    sample: Sample,
    fit: FittedLife,
    level: float,
    mark: Mark | None,
    time_label: str,
    has_fit: bool = True,
) -> None:
    """The fitted curve between its one-sided bounds at `level`, over the nonparametric estimate."""
    (first, last), limit = sample.time_range, mark and mark[1]
    marks = [first, last, limit or first]
    low, high = min(marks), max(marks)
    if (
        is_log := high / float(np.median(np.exp(sample.observations.as_points[0]))) > 30
        or high / low < 3
    ):
        times = np.geomspace(
            low / (high / low + 0.5) ** 0.1, high * (high / low + 0.5) ** 0.05, _BAND_POINTS
        )
    else:
        times = np.linspace(high / 1000, high * 1.05, _BAND_POINTS)
    times = np.unique(np.r_[times, limit or times[0], min(last, times[-1])])
    curves = [
        (fit.estimate(y), fit.upper_hazard(y).quantile(level), fit.lower_hazard(y, level))
        for y in np.log(times)
    ]
    fitted, worst, best = 100 * np.exp(-np.hstack(curves))
    axes.fill_between(
        times, worst, best, color=BLUE, alpha=0.18, linewidth=0, label=f"{100 * level:g}% bounds"
    )
    if has_fit:
        axes.plot(times, fitted, color=BLUE, label="Fitted")
    estimate = survival_estimate(sample.observations)
    # After late entry, the estimate is of the units alive at its start. The fit says how many.
    alive = np.exp(-fit.estimate(np.log(estimate.since))[0]) if estimate.since else 1.0
    _draw_estimate(axes, estimate, estimate.since or times[0], 100 * alive)
    if mark:
        axes.axvline(mark[1], color=ORANGE, linestyle="--", label=f"{mark[0]} {mark[1]:g}")
    if is_log:
        log_axis(axes, times[0], times[-1])
    else:
        axes.set_xlim(0, times[-1])
        axes.locator_params(axis="x", nbins=6)
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.set(ylabel="Surviving (%)", title="Survival")
    _label_time(axes, time_label)
    axes.legend(loc="best")


def _draw_estimate(axes: Axes, estimate: SurvivalEstimate, start: float, alive: float) -> None:
    few = _few(len(estimate.times))
    times, survival = estimate.times[few], alive * estimate.survival[few]
    if estimate.is_step:
        steps = (np.r_[start, times], np.r_[alive, survival])
        axes.step(
            *steps, where="post", color=GREY, linestyle="-", linewidth=1.1, label=estimate.name
        )
    else:
        axes.plot(times, survival, "o", color=GREY, markersize=3.5, label=estimate.name)


def density_plot(axes: Axes, lives: Sequence[Distribution], unit_label: str) -> None:
    """The strength and the stress, on a log scale if either has a long tail."""
    ends = np.array([life.quantile(np.array([0.002, 0.5, 0.98])) for life in lives]).clip(
        1e-100, 1e100
    )
    low, high = ends[:, 0].min(), ends[:, 2].max() * 1.1
    is_log = high / ends[:, 1].min() > 12
    points = np.geomspace(low, high, 400) if is_log else np.linspace(low, high, 400)
    # A narrow density needs points of its own.
    own = [life.quantile(np.linspace(0.002, 0.998, 120)) for life in lives]
    points = np.unique(np.concatenate([points, *own]).clip(low, high))
    for life, label, colour in zip(lives, ("Strength", "Stress"), (BLUE, ORANGE), strict=True):
        density = np.nan_to_num(life.density(points) * (points if is_log else 1))
        axes.plot(points, density, color=colour, label=label)
        axes.fill_between(points, density, color=colour, alpha=0.15, linewidth=0)
    if is_log:
        log_axis(axes, low, high)
    axes.set(ylabel="Density of the logarithm" if is_log else "Density", ylim=(0, None))
    _label_time(axes, unit_label)
    axes.legend()


def causes_plot(axes: Axes, causes: Mapping[str, Any], sample: Sample, time_label: str) -> None:
    """`causes` holds the population of each cause."""
    times = np.linspace(0, 1.05 * sample.time_range[1], 101)[1:]
    lines = []
    for own in causes.values():
        cumhaz = np.hstack([own.fitted.estimate(y) for y in np.log(times)])
        lines += axes.plot(times, -100 * np.expm1(-cumhaz))
    axes.set(xlim=(0, times[-1]), ylim=(0, None), ylabel="Failed (%)", title="Each cause alone")
    axes.locator_params(axis="x", nbins=6)
    _label_time(axes, time_label)
    for text in axes.legend(lines, [cause[:30] for cause in causes]).get_texts():
        text.set_parse_math(False)


def trace_plot(axes: Axes, diagnosis: Any) -> None:
    for chain, colour in zip(diagnosis.trace[:4], COLOURS, strict=False):
        axes.plot(diagnosis.trace_steps, chain, "-", color=colour, linewidth=0.5, alpha=0.8)
    if diagnosis.trace.min() > 0 and diagnosis.trace.max() > 50 * diagnosis.trace.min():
        axes.set_yscale("log")
    axes.set_title(f"{diagnosis.quantity}, R-hat {diagnosis.r_hat:.3f}", parse_math=False)
    axes.set_xlabel("Draw")


def trade_off_plot(axes: Axes, options: Sequence[Any], unit: str) -> None:
    """The cost of plans with similar power, against their duration."""
    points = [(option.expected_duration, option.cost) for option in options]
    chosen = points[[option.chosen for option in options].index(True)]
    axes.plot(*zip(*points, strict=True), "o-", label="Similar power")
    axes.plot(*chosen, "*", markersize=15, color=ORANGE, label="Chosen")
    _label_time(axes, "Expected duration" + (f" ({unit})" if unit else ""))
    axes.set(ylabel="Expected cost", ylim=(0, None), xlim=(0, None))
    axes.legend()
