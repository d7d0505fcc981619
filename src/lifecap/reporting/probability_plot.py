"""The probability plot: a sample, its fit and the bounds, on axes that make the fit straight."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from lifecap.arrays import Array, quiet
from lifecap.families.distribution import Distribution
from lifecap.families.weibull import FAMILY as WEIBULL
from lifecap.models.population import Population
from lifecap.reporting import plots
from lifecap.reporting.style import BLUE, GREY, ORANGE
from lifecap.reporting.wording.numbers import number, p_equals, stated, with_symbols

_BAND_POINTS = 60
# The axes reach out to a mark only within these: a factor from the data, and cumulative hazards.
_FURTHEST, _SHOWN_HAZARDS = 1e4, (1e-9, 9.0)
_LEGEND: dict[str, Any] = {
    "frameon": True,
    "framealpha": 0.9,
    "edgecolor": "none",
    "fontsize": "small",
}


def can_draw(population: Population) -> bool:
    """Whether there is a fit, of the whole or of its causes, with failures to hold against it."""
    own = population.parametric
    has_fit = own.life is not None or (len(own.causes) > 1 and not own.is_counted)
    return bool(has_fit and own.sample.summary.failures and population.fitted.answered[0])


def parameter_label(population: Population, unit: str) -> str:
    parts = []
    symbols = with_symbols(population.family, population.parameters)
    for (name, value), shown in zip(population.parameters.items(), symbols, strict=True):
        in_unit = f" {unit[:20]}" * bool(unit and name == "scale")
        parts.append(f"{shown} = {number(value)}{in_unit}{' (fixed)' * (name in population.fixed)}")
    return ", ".join(parts) or "no finite estimate, so continued beyond the exponential"


def _fit_label(population: Population, unit: str) -> str:
    if population.life is None or population.model is None:
        return "The causes' fits together"
    family = population.model.family.label
    name, test = f"{family[0].upper()}{family[1:]} fit", population.goodness
    # The plot may be passed on without the answer's warnings.
    if test and test.rejects:
        name += f", which the data reject ({p_equals(test.p_value)})"
    return f"{name}\n{parameter_label(population, unit)}"


@quiet
def probability_plot(
    axes: Axes,
    population: Population,
    level: float,
    marks: Sequence[plots.Mark],
    label: plots.Label,
) -> None:
    """The band is that of the answer. A counted one has that of the families drawn over it."""
    own, sample = population.parametric, population.sample
    paper = WEIBULL.distribution({"shape": 1, "scale": 1}) if own.life is None else own.life[0]
    times, alive = plots.plotting_positions(sample, _Fitted(own) if own.life is None else paper)
    ends, marked = _time_range(population, times, marks)
    grid = np.unique(np.r_[np.geomspace(ends[0], ends[1], _BAND_POINTS), marked])

    def height(cumhaz: Array) -> Array:
        return paper.standardise(paper.log_time_at(cumhaz))

    fitted, worst, best = plots.hazard_curves(own.fitted, grid, level)
    if own.life is not None:
        # A method's own estimate may differ from that behind the band.
        fitted = paper.cumhaz(grid)
    families, band_grid = (worst, best), grid
    if population.is_counted:
        band_grid = np.unique(np.r_[grid, plots.around_steps(population.sample, times, ends)])
        _, worst, best = plots.hazard_curves(population.fitted, band_grid, level)

    at_marks = np.r_[np.interp(marked, grid, fitted), np.interp(marked, band_grid, worst)]
    shares = np.array([mark.share for mark in marks if mark.share])
    seen = np.r_[-np.log(alive), -np.log1p(-shares), fitted[[0, -1]], at_marks[at_marks < 1e100]]
    low, high = height(np.clip([np.nanmin(seen), np.nanmax(seen)], *_SHOWN_HAZARDS))
    margin = 0.08 * (high - low) or 1.0
    low, high = low - margin, high + 1.5 * margin

    def placed(cumhaz: Array) -> Array:
        """A bound of 0 or 100% lies off the paper."""
        return np.clip(height(cumhaz), low - 20 * margin, high + 20 * margin)

    failed = f"{sample.summary.failures:,} of {sample.summary.units:,} failed"
    shown = axes.plot(
        times, height(-np.log(alive)), "o", color=GREY, markersize=4, zorder=3, label=failed
    )
    shown += axes.plot(grid, placed(fitted), "-", color=BLUE, label=_fit_label(own, label.unit))
    name = f"{stated(level)} one-sided bounds"
    band = axes.fill_between(
        band_grid, placed(worst), placed(best), color=BLUE, alpha=0.16, linewidth=0
    )
    band.set_label(name + ", from counting" * population.is_counted)
    handles = [*shown, band]
    if population.is_counted:
        for edge in families:
            (line,) = axes.plot(grid, placed(edge), "--", color=BLUE, linewidth=0.8)
        line.set_label("The same, from the plausible families")
        handles.append(line)
    plots.log_axis(axes, *ends)
    axes.set_ylim(low, high)
    plots.label_paper(axes, paper, str(label))
    if own.stresses:
        axes.set_title("Probability plot, with all times moved to the use condition")
    if marks:
        drawn = [_draw_mark(axes, mark, paper, ends) for mark in marks]
        names = [mark.text for mark in marks]
        axes.add_artist(plots.as_text(Legend(axes, drawn, names, loc="lower right", **_LEGEND)))
    plots.as_text(axes.legend(handles=handles, loc="upper left", **_LEGEND))


class _Fitted:
    """What the plotting positions need of a life that is several causes together."""

    def __init__(self, population: Population) -> None:
        self._fitted = population.fitted

    def survival(self, time: float) -> float:
        return float(np.exp(-self._fitted.estimate(np.log(time))[0])) if time else 1.0


def _time_range(
    population: Population, failures: Array, marks: Sequence[plots.Mark]
) -> tuple[Array, Array]:
    """The ends of the time axis, and the marked times between them."""
    first, last = population.sample.time_range
    first = failures[0] if len(failures) else first
    marked = np.array([time for mark in marks for time in (mark.time, mark.lower) if time])
    marked = marked[(marked > first / _FURTHEST) & (marked < last * _FURTHEST)]
    low, high = marked.min(initial=first), marked.max(initial=last)
    margin = (high / low if high > low * (1 + 1e-9) else 4) ** 0.07
    return np.array([low / margin, high * margin]), marked


def _draw_mark(axes: Axes, mark: plots.Mark, paper: Distribution, ends: Array) -> Line2D:
    look: dict[str, Any] = {"textcoords": "offset points", "color": ORANGE, "fontsize": "small"}
    if not mark.share:
        if mark.time and mark.lower:
            # Several remaining lives have lines alike.
            top = ("data", "axes fraction")
            axes.annotate(mark.name, (mark.time, 1), (3, -2), xycoords=top, va="top", **look)
        return plots.draw_time(axes, mark)
    height = float(plots.paper_height(paper, np.array(1 - mark.share)))
    axes.axhline(height, color=ORANGE, linestyle=":", linewidth=0.8)
    right = ("axes fraction", "data")
    axes.annotate(mark.name, (1, height), (-3, 2), xycoords=right, ha="right", **look)
    # The line runs from the lower bound to the estimate.
    span = [max(mark.lower or 0, ends[0] / 2), mark.time or mark.lower or 0]
    return axes.plot(span, [height] * 2, "D-", color=ORANGE, markersize=4.5, zorder=4)[0]
