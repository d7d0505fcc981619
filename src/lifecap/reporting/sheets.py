"""The figures of a result: which plots it has, and what their captions say."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from lifecap.errors import LifecapError
from lifecap.files.atomic import write_atomically
from lifecap.models.counting import Counting
from lifecap.models.population import Population
from lifecap.reporting import plots, style
from lifecap.reporting.group_sheets import lot_panels, stress_panels
from lifecap.reporting.wording.numbers import stated
from lifecap.results import bounds, fits, plans
from lifecap.results.groups import Acceleration, Lots
from lifecap.results.record import Record

Panel = Callable[[Axes], None]

PLOT_SUFFIXES = (".png", ".svg", ".pdf")


@dataclass(frozen=True)
class Sheet:
    """One figure: panels in rows of up to three. It opens the section of `population`."""

    panels: Sequence[Panel]
    caption: str
    heading: str = ""
    population: Population | None = None
    height: float = 3.4


def sheets_of(result: Record, unit: str) -> list[Sheet]:
    """The main figure comes first."""
    label = "Value" if isinstance(result, bounds.Strength) else "Time"
    label += f" ({unit})" if unit else ""
    level = getattr(result, "confidence_level", 0.95)
    if isinstance(result, bounds.Strength):
        samples = zip(result.attached, ("Strength", "Stress"), strict=True)
        return [
            *_strength_sheets(result, label),
            *(_sample_sheet(population, level, None, label, role) for population, role in samples),
        ]
    if isinstance(result, bounds.Overall):
        return [
            _sample_sheet(population, level, _mark(part), label, f"Component {place}")
            for place, (population, part) in enumerate(
                zip(result.attached, result.components, strict=True), 1
            )
        ]
    if isinstance(result, Lots):
        return [Sheet(*lot_panels(result, label), height=4.0)]
    if isinstance(result, Acceleration) or getattr(result, "acceleration", None):
        (population,), percent = result.attached, getattr(result, "percent", None) or 10
        stresses = [
            Sheet(*own, height=4.2) for own in stress_panels(population, percent, level, label)
        ]
        in_use = _sample_sheet(population, level, _mark(result), label)
        caption = f"In use, with each unit's time multiplied by its acceleration. {in_use.caption}"
        return [*stresses, Sheet(in_use.panels, caption)]
    if isinstance(result, fits.ModesFit):
        return _cause_sheets(
            dict(zip(result.modes, result.attached, strict=True)), level, None, label
        )
    if isinstance(result, plans.Plan):
        panel = partial(plots.trade_off_plot, options=result.trade_off, unit=unit)
        caption = "What a shorter or longer test would cost."
        return [Sheet([panel], caption)] * (len(result.trade_off) > 1)
    return [
        sheet
        for population in result.attached
        for sheet in population_sheets(population, level, _mark(result), label)
    ]


def population_sheets(
    population: Population, level: float, mark: plots.Mark | None, label: str
) -> list[Sheet]:
    causes = population.causes
    whole = _sample_sheet(population, level, mark, label)
    if len(causes) < 2:
        return [whole]
    shares = partial(plots.causes_plot, causes=causes, sample=population.sample, time_label=label)
    caption = f"{whole.caption} On the right, the share that each cause alone would fail."
    return [Sheet([*whole.panels, shares], caption), *_cause_sheets(causes, level, mark, label)]


def plot(result: Record, axes: Axes | None, unit: str) -> Axes:
    sheet = _main_sheet(result, unit)
    if axes is None:
        # Only here, since pyplot picks a backend and keeps the figure for a notebook to show.
        from matplotlib import pyplot

        axes = pyplot.subplots(layout="constrained")[1]
    sheet.panels[0](axes)
    return axes


def save_plot(result: Any, path: str | PathLike[str], unit: str = "") -> None:
    """Write the main figure of a result, or of an analysis, in the format of the path's suffix."""
    path = Path(path)
    if (suffix := path.suffix.lower()) not in PLOT_SUFFIXES:
        raise LifecapError(f"The plot's name must end in .png, .svg or .pdf, unlike {path.name}.")
    sheet = _main_sheet(getattr(result, "result", result), unit)
    with style.house_style():
        content = style.to_bytes(draw(sheet), suffix[1:])
    write_atomically(path, content)


def _main_sheet(result: Record, unit: str) -> Sheet:
    if not (sheets := sheets_of(result, unit)):
        raise LifecapError("This result has nothing to plot.")
    return sheets[0]


def draw(sheet: Sheet) -> Any:
    columns = min(len(sheet.panels), 3 if len(sheet.panels) != 4 else 2)
    rows = -(-len(sheet.panels) // columns)
    figure, axes = style.new_figure(rows, columns, height=sheet.height if rows == 1 else 2.2 * rows)
    for panel, own in zip(sheet.panels, axes, strict=False):
        panel(own)
    for spare in axes[len(sheet.panels) :]:
        spare.remove()
    return figure


def _mark(result: Any) -> plots.Mark | None:
    if isinstance(result, bounds.Life):
        return None if result.target is None else ("Target", result.target)
    return ("Limit", result.limit) if hasattr(result, "limit") else None


def _sample_sheet(
    population: Population, level: float, mark: plots.Mark | None, label: str, heading: str = ""
) -> Sheet:
    fit, sample = population.fitted, population.sample
    model, life = population.parametric.model, population.parametric.life
    if not fit.answered[0]:
        # A prior can give an answer where the default method has none.
        fit, model = Counting(sample.observations), None
    edges = f"Each edge of the band is the one-sided {stated(level)} bound at that point"
    if fit.is_counted:
        caption = f"{edges}, from counting alone."
    elif len(population.causes) > 1 or model is None:
        caption = f"The product of the causes' fits. {edges}."
    else:
        allowing = ", for the most cautious family" * (len(fit.fits()) > 1)
        caption = f"The {model.family.label} fit. {edges} by the default method{allowing}."
    has_fit = model is not None or bool(population.causes)
    panels: list[Panel] = [
        partial(
            plots.survival_plot,
            sample=sample,
            fit=fit,
            level=level,
            mark=mark,
            time_label=label,
            has_fit=has_fit and not fit.is_counted,
        )
    ]
    if life is not None and sample.summary.failures:
        panels.append(
            partial(plots.probability_plot, sample=sample, life=life[0], time_label=label)
        )
        caption += (
            f" The straight line is the {model.family.label} fit."
            if model and fit.is_counted
            else ""
        )
        caption += " Points that bend away from the straight line speak against the family."
    return Sheet(panels, caption, heading, population)


def _cause_sheets(
    causes: dict[str, Population], level: float, mark: plots.Mark | None, label: str
) -> list[Sheet]:
    return [
        _sample_sheet(own, level, mark, label, f"Cause {cause}") for cause, own in causes.items()
    ]


def _strength_sheets(result: bounds.Strength, label: str) -> list[Sheet]:
    lives = [result.strength.life, result.stress.life]
    densities = partial(plots.density_plot, lives=lives, unit_label=label)
    traces = [partial(plots.trace_plot, diagnosis=chain.attached[0]) for chain in result.chains]
    caption = "Four of the Gibbs chains after their burn-in. Chains that have mixed overlap."
    return [
        Sheet([densities], "The fitted densities of strength and stress."),
        *[Sheet(traces, caption)] * bool(traces),
    ]
