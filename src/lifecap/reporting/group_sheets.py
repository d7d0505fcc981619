"""The panels and captions of accelerated tests and of lots."""

from collections.abc import Callable
from functools import partial

from matplotlib.axes import Axes

from lifecap.inference.groups.accelerated import AcceleratedBasis
from lifecap.inference.groups.lots_result import LotsResult
from lifecap.inference.wording import stated
from lifecap.reporting import group_plots

Panels = tuple[list[Callable[[Axes], None]], str]


def stress_panels(
    basis: AcceleratedBasis, percent: float, level: float, label: str
) -> list[Panels]:
    """None can be drawn without a fit."""
    if basis.life is None or basis.model is None:
        return []
    stresses = basis.test.stresses
    panels: list[Callable[[Axes], None]] = [
        partial(
            group_plots.life_against_stress,
            basis=basis,
            which=which,
            percent=percent,
            level=level,
            label=label,
        )
        for which in range(len(stresses))
    ]
    caption = (
        f"The {basis.model.family.label} fit. Each edge of the band is a one-sided {stated(level)} "
        "bound. Levels whose own percentile, at the common shape, lies far from the line speak "
        "against the law."
    )
    if len(stresses) > 1:
        caption += " In each plot of life, the other stress is moved to its value in use."
    if len(basis.test.samples) > group_plots.MOST_ON_PAPER or not basis.sample.summary.failures:
        return [(panels, caption)]
    paper = partial(group_plots.levels_on_paper, basis=basis, label=label)
    on_paper = "Points that do not run parallel to their lines speak against a common shape."
    if len(stresses) > 1:
        return [(panels, caption), ([paper], on_paper)]
    return [([*panels, paper], f"{caption} {on_paper}")]


def lot_panels(result: LotsResult, label: str) -> Panels:
    (basis,) = result.bases
    panels: list[Callable[[Axes], None]] = [partial(group_plots.ratios_plot, result=result)]
    caption = (
        f"Each ratio with its {stated(result.confidence_level)} interval, if the shape is common."
    )
    if len(result.lots) <= group_plots.MOST_ON_PAPER:
        groups = list(zip(basis.samples, basis.samples.values(), basis.lives, strict=True))
        panels.insert(
            0, partial(group_plots.groups_on_paper, groups=groups, paper=basis.paper, label=label)
        )
        caption = f"Each lot with its own {basis.model.family.label} fit. {caption}"
    return panels, caption
