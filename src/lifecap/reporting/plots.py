"""Plots of a sample against its fitted distribution."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from lifecap.arrays import Array, quiet
from lifecap.estimation.evidence import OPTIMISTIC, Evidence
from lifecap.families.distribution import Distribution
from lifecap.inference.nonparametric import SurvivalEstimate, survival_estimate
from lifecap.reporting.style import BLUE, GREY, ORANGE
from lifecap.samples.layouts import Sample

_MOST_POINTS = 400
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


def _log_axis(axes: Axes, low: float, high: float) -> None:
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
def probability_plot(axes: Axes, sample: Sample, life: Distribution, time_label: str) -> None:
    """On these axes the fitted distribution is a straight line."""
    estimate = survival_estimate(sample.observations)
    before = np.r_[1, estimate.survival[:-1]]
    survival = (before + estimate.survival) / 2 if estimate.is_step else estimate.survival
    shown = (before - estimate.survival > 1e-6 * (1 - survival)) & (survival > 1e-9)
    times, survival = estimate.times[shown], survival[shown]

    def height(share_alive: Array) -> Array:
        return life.standardise(life.log_time_at(-np.log(share_alive)))

    first, last = sample.time_range
    margin = max(last / first, 1.5) ** 0.06
    ends = np.array([first / margin, last * margin])
    line, few = life.standardise(np.log(ends)), _few(len(times))
    axes.plot(ends, line, color=BLUE, label="Fitted")
    axes.plot(
        times[few], height(survival[few]), "o", color=GREY, markersize=3.5, label=estimate.name
    )
    _log_axis(axes, *ends)
    low, high = axes.get_ylim()
    ticks: dict[float, str] = {}
    for percent in _PERCENTS:
        place = float(height(np.array(1 - percent / 100)))
        if low < place < high and all(abs(place - other) > (high - low) / 14 for other in ticks):
            ticks[place] = f"{percent:g}"
    axes.set_yticks(list(ticks), list(ticks.values()))
    axes.set(ylabel="Failed (%)", title="Probability plot")
    _label_time(axes, time_label)
    axes.legend(loc="upper left")


def survival_plot(
    axes: Axes,
    sample: Sample,
    evidence: Evidence,
    level: float,
    limit: float | None,
    time_label: str,
) -> None:
    """The fitted curve between its one-sided bounds at `level`, over the nonparametric estimate."""
    first, last = sample.time_range
    marks = [first, last, limit or first]
    low, high = min(marks), max(marks)
    if (
        is_log := high / float(np.median(np.exp(sample.observations.as_points[0]))) > 30
        or high / low < 3
    ):
        times = np.geomspace(low / (high / low + 0.5) ** 0.1, high * (high / low + 0.5) ** 0.05, 70)
    else:
        times = np.linspace(high / 1000, high * 1.05, 70)
    times = np.unique(np.r_[times, limit or times[0]])
    fitted, worst, best = 100 * np.exp(
        -np.hstack(
            [
                [
                    evidence.estimate(log_time),
                    evidence.hazard(log_time).quantile(level),
                    evidence.hazard(log_time, OPTIMISTIC).quantile(1 - level),
                ]
                for log_time in np.log(times)
            ]
        )
    )
    axes.fill_between(
        times, worst, best, color=BLUE, alpha=0.18, linewidth=0, label=f"{100 * level:g}% bounds"
    )
    axes.plot(times, fitted, color=BLUE, label="Fitted")
    _draw_estimate(axes, survival_estimate(sample.observations), times[0])
    if limit is not None:
        axes.axvline(limit, color=ORANGE, linestyle="--", label=f"Limit {limit:g}")
    if is_log:
        _log_axis(axes, times[0], times[-1])
    else:
        axes.set_xlim(0, times[-1])
        axes.locator_params(axis="x", nbins=6)
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.set(ylabel="Surviving (%)", title="Survival")
    _label_time(axes, time_label)
    axes.legend(loc="best")


def _draw_estimate(axes: Axes, estimate: SurvivalEstimate, start: float) -> None:
    few = _few(len(estimate.times))
    times, survival = estimate.times[few], 100 * estimate.survival[few]
    if estimate.is_step:
        steps = (np.r_[start, times], np.r_[100, survival])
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
        _log_axis(axes, low, high)
    axes.set(ylabel="Density of the logarithm" if is_log else "Density", ylim=(0, None))
    _label_time(axes, unit_label)
    axes.legend()
