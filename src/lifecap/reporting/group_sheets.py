"""The panels and captions of accelerated tests and of lots."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from matplotlib.axes import Axes

from lifecap.models.population import Population
from lifecap.reporting import group_plots
from lifecap.reporting.plots import Label
from lifecap.reporting.probability_plot import parameter_label
from lifecap.reporting.wording.numbers import stated
from lifecap.results.groups import Lots

Panels = tuple[list[Callable[[Axes], None]], str]


def stress_panels(population: Population, percent: float, level: float, label: str) -> list[Panels]:
    """None can be drawn without a fit."""
    population = population.parametric
    if population.life is None or population.model is None:
        return []
    stresses = population.stresses.test.stresses
    panels: list[Callable[[Axes], None]] = [
        partial(
            group_plots.life_against_stress,
            population=population,
            which=which,
            percent=percent,
            level=level,
            label=label,
        )
        for which in range(len(stresses))
    ]
    caption = (
        f"The {population.model.family.label} fit. Each edge of the band is a one-sided "
        f"{stated(level)} bound. Levels whose own percentile, at the common shape, lies far from "
        "the line speak against the law."
    )
    if len(stresses) > 1:
        caption += " In each plot of life, the other stress is moved to its value in use."
    if (
        len(population.stresses.test.samples) > group_plots.MOST_ON_PAPER
        or not population.sample.summary.failures
    ):
        return [(panels, caption)]
    paper = partial(group_plots.levels_on_paper, population=population, label=label)
    on_paper = "Points that do not run parallel to their lines speak against a common shape."
    if len(stresses) > 1:
        return [(panels, caption), ([paper], on_paper)]
    return [([*panels, paper], f"{caption} {on_paper}")]


def lot_panels(result: Lots, label: str) -> Panels:
    samples, best = result.attached
    panels: list[Callable[[Axes], None]] = [partial(group_plots.ratios_plot, result=result)]
    caption = (
        f"Each ratio with its {stated(result.confidence_level)} interval, if the shape is common."
    )
    if len(result.lots) <= group_plots.MOST_ON_PAPER:
        lives = [fit.distribution[0] if fit.converged[0] else None for fit in best.separate]
        groups, paper = (
            list(zip((lot[:30] for lot in samples), samples.values(), lives, strict=True)),
            best.pooled.distribution[0],
        )
        panels.insert(
            0, partial(group_plots.groups_on_paper, groups=groups, paper=paper, label=label)
        )
        caption = f"Each lot with its own {best.model.family.label} fit. {caption}"
    return panels, caption


def cause_panels(causes: Mapping[str, Population], label: Label) -> Panels:
    """On the paper of the first cause's family."""
    groups: list[Any] = []
    for cause, own in list(causes.items())[: group_plots.MOST_ON_PAPER]:
        assert own.model and own.life
        name = f"{cause[:30]}: {own.model.family.label}, {parameter_label(own, label.unit)}"
        groups.append((name, own.sample, own.life[0]))
    paper = partial(
        group_plots.groups_on_paper, groups=groups, paper=groups[0][2], label=str(label)
    )
    return [paper], "Each cause with its own fit, as if it acted alone."
