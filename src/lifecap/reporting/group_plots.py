"""Plots of several lots or levels of stress together."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lifecap.arrays import Array, quiet
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.maximum import maximise
from lifecap.families.distribution import Distribution
from lifecap.models.population import Population
from lifecap.regression.levels import scaled
from lifecap.reporting import plots, ticks
from lifecap.reporting.style import BLUE, COLOURS, GREY, ORANGE
from lifecap.results.groups import Lots
from lifecap.samples.sample import Sample

# A label, the units, and their fitted life. Either of the last two may be missing.
Group = tuple[str, Sample | None, Distribution | None]

MOST_ON_PAPER = 12
_MARKERS = "osD^vP"
_PLACES_ON_THE_BAND = 9
_MOST_FAILURES_SHOWN = 600


@quiet
def groups_on_paper(axes: Axes, groups: Sequence[Group], paper: Distribution, label: str) -> None:
    """Each group's failures and fit, on axes on which `paper` is a straight line."""
    points = [
        plots.plotting_positions(own, life or paper) if own else np.empty((2, 0))
        for _, own, life in groups
    ]
    times, alive = np.hstack(points)
    shares = np.array([min(1 - alive.max(), 0.1) / 2, max(1 - alive.min() / 2, 0.6)])
    shares = shares.clip(1e-9, 0.9995)
    handles, reach = [], [times.min(), times.max()]
    for place, ((_, sample, life), (own, survival)) in enumerate(zip(groups, points, strict=True)):
        colour = COLOURS[place % len(COLOURS)] if sample else "black"
        marker = _MARKERS[(place + place // len(COLOURS)) % len(_MARKERS)] if len(own) else ""
        line = "" if life is None else "-" if sample else "--"
        look: dict[str, Any] = {"color": colour, "markersize": 3.5, "linewidth": 1.1}
        axes.plot(own, plots.paper_height(paper, survival), marker=marker, linestyle="", **look)
        if life is not None:
            cumhaz = np.geomspace(-np.log1p(-shares[0]), -np.log1p(-shares[1]), 40)
            curve = np.exp(life.log_time_at(cumhaz)).clip(1e-100, 1e100)
            axes.plot(curve, plots.paper_height(paper, np.exp(-cumhaz)), line, **look)
            reach += life.quantile(np.array([0.1, 0.5])).clip(1e-100, 1e100).tolist()
        handles += axes.plot([], [], marker=marker, linestyle=line, **look)
    margin = max(max(reach) / min(reach), 1.5) ** 0.06
    plots.log_axis(axes, min(reach) / margin, max(reach) * margin)
    axes.set_ylim(*plots.paper_height(paper, 1 - shares))
    plots.label_paper(axes, paper, label)
    names = [
        name + ", no failures" * bool(own and not own.summary.failures) for name, own, _ in groups
    ]
    # Parallel lines leave no corner free.
    legend = axes.legend(
        handles,
        names,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=4,
        ncols=3 if (longest := max(map(len, names))) < 13 else 2 if longest < 45 else 1,
        fontsize=8.5,
    )
    plots.as_text(legend)


def levels_on_paper(axes: Axes, population: Population, label: str) -> None:
    test, life = population.stresses.test, population.life
    assert life is not None

    def name(values: Sequence[float]) -> str:
        units = [s.rule.stress_unit for s in test.stresses]
        return ", ".join(
            f"{value:g} {unit}" if unit else f"{column[:12]} {value:g}"
            for column, value, unit in zip(test.columns, values, units, strict=True)
        )

    log_scale = test.terms @ population.stresses.slopes
    groups: list[Group] = [
        (name(test.values[n]), test.samples[n], scaled(life[0], log_scale[n]))
        for n in np.argsort(log_scale)
    ]
    if test.terms.any(axis=1).all():
        groups.append((f"In use: {name([s.use for s in test.stresses])}", None, life[0]))
    groups_on_paper(axes, groups, life[0], label)


@quiet
def life_against_stress(
    axes: Axes, population: Population, which: int, percent: float, level: float, label: str
) -> None:
    """Along one stress, on the scale that makes its law straight. The other is as in use."""
    test, stress, share = (
        population.stresses.test,
        population.stresses.test.stresses[which],
        percent / 100,
    )
    terms = stress.terms(test.values[:, which])
    in_use = float(stress.terms(stress.use))
    low, high = min(terms.min(), in_use), max(terms.max(), in_use)
    places = np.unique(np.r_[np.linspace(low, high, _PLACES_ON_THE_BAND), in_use])
    values = np.tile([s.use for s in test.stresses], (len(places), 1))
    values[:, which] = stress.rule.stress_at(places)
    found = [
        population.stresses.percentile_at(population.fitted, row, share, level) for row in values
    ]
    estimate, lower, upper = np.hstack([(b.estimate, b.lower, b.upper) for b in found])
    failures, stops, own = _moved_units(population, which, terms, share)
    seen = np.r_[estimate, lower, upper, failures[1], stops[1], own[1]]
    seen = seen[np.isfinite(seen) & (seen > 0)]
    ends = seen.min() / 1.5, seen.max() * 1.5

    band = lower.clip(*ends), upper.clip(*ends)
    axes.fill_between(
        places, *band, color=BLUE, alpha=0.18, linewidth=0, label=f"{100 * level:g}% bounds"
    )
    axes.plot(places, estimate, color=BLUE, label=f"B{percent:g} life")
    for points, marker, colour, name in (
        (failures, ".", GREY, "Failed"),
        (stops, "^", GREY, "Last still running"),
        (own, "D", ORANGE, f"B{percent:g} of a level alone"),
    ):
        if points.size:
            face = "none" if marker == "^" else colour
            axes.plot(
                *points, marker, color=colour, markerfacecolor=face, markersize=4.5, label=name
            )
    axes.axvline(in_use, color="black", linestyle="--", linewidth=0.9, label="In use")
    _stress_axis(axes, stress, low, high)
    axes.set(yscale="log", ylim=ends, title="Life against stress")
    ticks.place(axes.yaxis, ticks.logarithmic)
    axes.set_ylabel(label[:60], parse_math=False)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=2, fontsize=8.5)


def _moved_units(
    population: Population, which: int, terms: Array, share: float
) -> tuple[Array, Array, Array]:
    """Rows of (term, time): failures, each level's last survivor, and its own percentile."""
    test, model = population.stresses.test, population.model
    assert model is not None and population.life is not None
    others = np.exp(np.delete(test.terms, which, 1) @ np.delete(population.stresses.slopes, which))
    data, level = test.raw.pieces, test.raw.level
    log_time, failed, _ = data.as_points
    piece = np.nonzero(failed)[0]
    failures = np.array([terms[level[piece]], np.exp(log_time[failed > 0]) / others[level[piece]]])
    failures = failures[:, :: -(-max(len(piece), 1) // _MOST_FAILURES_SHOWN)]
    stops, own = [], []
    shapes = {
        p.name: population.parameters[p.name]
        for p in model.family.parameters
        if population.parameters and p.role not in ("location", "intercept")
    }
    common = (
        FamilyModel(model.family, shapes) if model.free_location and population.parameters else None
    )
    for n, sample in enumerate(test.samples if len(test.samples) <= 4 * MOST_ON_PAPER else []):
        each = sample.observations
        if each.survived.any():
            stops.append((terms[n], np.exp(each.log_time[each.survived > 0].max()) / others[n]))
        if common and (alone := maximise(each, common)).converged[0]:
            own.append((terms[n], alone.distribution.quantile(share)[0] / others[n]))
    return failures, np.reshape(stops, (-1, 2)).T, np.reshape(own, (-1, 2)).T


def _stress_axis(axes: Axes, stress: Any, low: float, high: float) -> None:
    margin = 0.05 * (high - low) or 0.05 * abs(high) or 1.0
    terms = np.array([low - margin, high + margin])
    ends = stress.rule.stress_at(terms)
    spaced = ticks.logarithmic if stress.law == "power" else ticks.linear

    def options(*_: float) -> Iterator[Array]:
        for own in spaced(ends.min(), ends.max()):
            yield stress.rule.term(own[(own >= ends.min()) & (own <= ends.max())])

    def label(term: float) -> str:
        # The way back from the term leaves a rounding error, which would show at 0.
        value, size = float(stress.rule.stress_at(term)), np.abs(ends).max()
        return ticks.number_label(value * (stress.law == "power" or abs(value) > 1e-9 * size) + 0.0)

    ticks.place(axes.xaxis, options, label)
    axes.set_xlim(*terms[np.argsort(ends)])
    scale = "" if stress.law == "linear" else f" ({stress.rule.label} scale)"
    axes.set_xlabel(stress.column[:40] + scale, parse_math=False)


def ratios_plot(axes: Axes, result: Lots) -> None:
    """An arrow stands for an interval without an end."""
    lots = result.lots
    ends = np.array(
        [(lot.ratio_lower_bound, lot.ratio, lot.ratio_upper_bound) for lot in lots], dtype=float
    )
    known = ends[ends > 0]
    margin = max(known.max() / known.min(), 2) ** 0.15
    low, high = known.min() / margin, known.max() * margin
    for row, (lower, ratio, upper) in enumerate(ends):
        if lower > 0 or upper > 0:
            span = [lower if lower > 0 else low, upper if upper > 0 else high]
            axes.plot(span, [row, row], "-", color=BLUE)
            place, marker = (ratio, "o") if ratio > 0 else (high, ">") if lower > 0 else (low, "<")
            axes.plot(place, row, marker, color=BLUE, clip_on=False)
    axes.axvline(1, color=GREY, linestyle="--", linewidth=0.9)
    plots.log_axis(axes, low, high)
    rows = range(0, len(lots), -(-len(lots) // 20))
    axes.set_yticks(rows, [lots[row].lot[:20] for row in rows], parse_math=False)
    axes.set(ylim=(len(lots) - 0.5, -0.5), title="Ratio of lives")
    axes.set_xlabel(f"Life over that of {result.reference[:30]}", parse_math=False)
