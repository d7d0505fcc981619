"""Plots of a sample against its fitted distribution."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from lifecap.arrays import Array, quiet
from lifecap.estimation.nonparametric import SurvivalEstimate, survival_estimate
from lifecap.families.distribution import Distribution
from lifecap.models.fitted_life import FittedLife
from lifecap.reporting import ticks
from lifecap.reporting.style import BLUE, COLOURS, GREY, ORANGE
from lifecap.reporting.wording.numbers import in_unit
from lifecap.results.forecast import Forecast
from lifecap.samples.sample import Sample

_MOST_POINTS, _BAND_POINTS, _MOST_STEPS, _MOST_MARKED = 400, 45, 60, 24
# The ticks of probability paper, the most wanted first.
_PERCENTS = (10, 50, 90, 1, 99, 0.1, 0.01, 99.9, 5, 20, 2, 70, 30, 0.5, 0.2, 40, 3, 0.05, 0.02, 0.3)
_RARE_PERCENTS = tuple(10.0**-k for k in range(3, 13))


@dataclass(frozen=True)
class Label:
    """The label of an axis of time, or of strength."""

    name: str
    unit: str

    def __str__(self) -> str:
        return in_unit(self.name, self.unit)


@dataclass(frozen=True)
class Mark:
    """A time to point out, with its `text` for the legend. A percentile also has its `share`."""

    name: str
    text: str
    time: float | None
    lower: float | None = None
    share: float | None = None


def draw_time(axes: Axes, mark: Mark) -> Line2D:
    """Its kind of line tells a mark from the others."""
    dashes = {"Target": "-.", "Age": ":"}.get(mark.name, "--")
    colour = "black" if mark.name in ("Target", "Age") else ORANGE
    time = mark.time or mark.lower or np.nan
    return axes.axvline(time, color=colour, linestyle=dashes, linewidth=1.1, label=mark.text)


def as_text(legend: Legend) -> Legend:
    """A user's unit or label is never read as a formula."""
    for text in legend.get_texts():
        text.set_parse_math(False)
    return legend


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
    ticks.place(axes.xaxis, ticks.logarithmic)


@quiet
def plotting_positions(sample: Sample, life: Any) -> Array:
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
    percents = np.array(_PERCENTS + _RARE_PERCENTS)
    heights = paper_height(life, 1 - percents / 100)

    def options(low: float, high: float) -> Iterator[list[float]]:
        for most in (16, 13, 10, 8, 6, 4, 2):
            kept: list[float] = []
            for height in heights[(heights > low) & (heights < high)]:
                kept += [height] * all(abs(height - other) > (high - low) / most for other in kept)
            yield kept

    ticks.place(axes.yaxis, options, lambda at: f"{percents[np.nanargmin(abs(heights - at))]:g}")
    axes.set(ylabel="Failed (%)", title="Probability plot")
    _label_time(axes, time_label)


def hazard_curves(fit: FittedLife, times: Array, level: float) -> Array:
    """Rows of the estimate of H, its upper bound and its lower bound."""
    return np.hstack(
        [
            (fit.estimate(y), fit.upper_hazard(y).quantile(level), fit.lower_hazard(y, level))
            for y in np.log(times)
        ]
    )


def around_steps(sample: Sample, failures: Array, ends: Array) -> Array:
    """The times on either side of where a counted bound jumps, if those are few enough to see."""
    steps = np.r_[failures[:_MOST_STEPS], sample.time_range[1]]
    return np.outer(steps, [1 - 1e-9, 1 + 1e-9]).ravel().clip(*ends)


def survival_plot(
    axes: Axes,
    sample: Sample,
    fit: FittedLife,
    level: float,
    marks: Sequence[Mark],
    time_label: str,
    has_fit: bool = True,
) -> None:
    """The fitted curve between its one-sided bounds at `level`, over the nonparametric estimate."""
    marks = [mark for mark in marks if not mark.share and mark.time]
    (first, last), marked = sample.time_range, [mark.time or 0 for mark in marks]
    low, high = min([first, *marked]), max([last, *marked])
    if (
        is_log := high / float(np.median(np.exp(sample.observations.as_points[0]))) > 30
        or high / low < 3
    ):
        times = np.geomspace(
            low / (high / low + 0.5) ** 0.1, high * (high / low + 0.5) ** 0.05, _BAND_POINTS
        )
    else:
        times = np.linspace(high / 1000, high * 1.05, _BAND_POINTS)
    times = np.unique(np.r_[times, marked, min(last, times[-1])])
    fitted, worst, best = 100 * np.exp(-hazard_curves(fit, times, level))
    axes.fill_between(
        times, worst, best, color=BLUE, alpha=0.18, linewidth=0, label=f"{100 * level:g}% bounds"
    )
    if has_fit:
        axes.plot(times, fitted, color=BLUE, label="Fitted")
    estimate = survival_estimate(sample.observations)
    # After late entry, the estimate is of the units alive at its start. The fit says how many.
    alive = np.exp(-fit.estimate(np.log(estimate.since))[0]) if estimate.since else 1.0
    _draw_estimate(axes, estimate, estimate.since or times[0], 100 * alive)
    for mark in marks:
        draw_time(axes, mark)
    if is_log:
        log_axis(axes, times[0], times[-1])
    else:
        axes.set_xlim(0, times[-1])
        ticks.place(axes.xaxis, ticks.linear)
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.set(ylabel="Surviving (%)", title="Survival")
    _label_time(axes, time_label)
    as_text(axes.legend(loc="best"))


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
    else:
        ticks.place(axes.xaxis, ticks.linear)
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
    ticks.place(axes.xaxis, ticks.linear)
    _label_time(axes, time_label)
    as_text(axes.legend(lines, [cause[:30] for cause in causes]))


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


def forecast_plot(axes: Axes, result: Forecast, time_label: str) -> None:
    """The running total."""
    rows = [
        (p.end, p.total_estimate, p.total_lower_bound, p.total_upper_bound) for p in result.periods
    ]
    times, expected, lower, upper = np.array([(0, 0, 0, 0), *rows]).T
    marker = "o" if len(rows) <= _MOST_MARKED else ""
    axes.plot(times, expected, "-", marker=marker, markersize=3.5, color=BLUE, label="Expected")
    axes.fill_between(times, lower, upper, color=BLUE, alpha=0.18, linewidth=0)
    _label_forecast(axes, result, time_label, "Failures in all")


def periods_plot(axes: Axes, result: Forecast, time_label: str) -> None:
    edges = [0, *(own.end for own in result.periods)]
    rows = [(own.estimate, own.lower_bound, own.upper_bound) for own in result.periods]
    # The last value is repeated, to draw the last period's step.
    expected, lower, upper = np.array([*rows, rows[-1]]).T
    axes.step(edges, expected, "-", where="post", color=BLUE, label="Expected")
    axes.fill_between(edges, lower, upper, step="post", color=BLUE, alpha=0.18, linewidth=0)
    _label_forecast(axes, result, time_label, "Failures in each period")


def _label_forecast(axes: Axes, result: Forecast, time_label: str, title: str) -> None:
    axes.collections[-1].set_label(f"{100 * result.confidence_level:g}% one-sided bounds")
    top = max(1.2 * axes.dataLim.y1, 1)
    axes.set(xlim=(0, 1.02 * result.horizon), ylim=(0, top), ylabel="Units", title=title)
    ticks.place(axes.xaxis, ticks.linear)
    ticks.place(axes.yaxis, lambda *ends: (np.unique(own.round()) for own in ticks.linear(*ends)))
    _label_time(axes, time_label)
    axes.legend(loc="upper left")
