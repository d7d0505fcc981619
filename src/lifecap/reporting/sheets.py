"""The figures of a result: which plots it has, and what their captions say."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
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
from lifecap.reporting.group_sheets import cause_panels, lot_panels, stress_panels
from lifecap.reporting.marks import marks_of
from lifecap.reporting.plots import Label, Mark
from lifecap.reporting.probability_plot import can_draw, probability_plot
from lifecap.reporting.wording.numbers import stated
from lifecap.results import bounds, fits, plans
from lifecap.results.forecast import Forecast
from lifecap.results.groups import Acceleration, Lots
from lifecap.results.record import Record

Panel = Callable[[Axes], None]

PLOT_SUFFIXES = (".png", ".svg", ".pdf")
# The height of a main figure, in inches.
_TALL = 5.0


@dataclass(frozen=True)
class Sheet:
    """One figure: panels in rows of up to three. It opens the section of `population`.

    A single panel fills the page's width only if it `is_wide`.
    """

    panels: Sequence[Panel]
    caption: str
    heading: str = ""
    population: Population | None = None
    height: float = 3.4
    is_wide: bool = False


def sheets_of(result: Record, unit: str) -> list[Sheet]:
    """The main figure comes first."""
    label = Label("Value" if isinstance(result, bounds.Strength) else "Time", unit)
    level, marks = getattr(result, "confidence_level", 0.95), marks_of(result, unit)
    if isinstance(result, fits.Ranking):
        level = result.fits[0].confidence_level
    if isinstance(result, Forecast):
        return [_forecast_sheet(result, unit), _main(result.attached[0], level, (), label)]
    if isinstance(result, bounds.Strength):
        samples = zip(result.attached, ("Strength", "Stress"), strict=True)
        return [
            *_strength_sheets(result, str(label)),
            *(_main(population, level, (), label, role) for population, role in samples),
        ]
    if isinstance(result, bounds.Overall):
        return [
            _main(population, level, marks_of(part, unit), label, f"Component {place}")
            for place, (population, part) in enumerate(
                zip(result.attached, result.components, strict=True), 1
            )
        ]
    if isinstance(result, Lots):
        return [Sheet(*lot_panels(result, str(label)), height=4.0)]
    if isinstance(result, Acceleration) or getattr(result, "acceleration", None):
        (population,), percent = result.attached, getattr(result, "percent", None) or 10
        panels = stress_panels(population, percent, level, str(label))
        stresses = [Sheet(*own, height=4.2) for own in panels]
        in_use = _main(population, level, marks, label)
        caption = f"In use, with each unit's time multiplied by its acceleration. {in_use.caption}"
        in_use = replace(in_use, caption=caption, population=None)
        return [*stresses, in_use] if isinstance(result, Acceleration) else [in_use, *stresses]
    if isinstance(result, fits.ModesFit):
        causes = dict(zip(result.modes, result.attached, strict=True))
        level = next(iter(result.modes.values())).confidence_level
        together = Sheet(*cause_panels(causes, label), height=_TALL, is_wide=True)
        return [together, *_cause_sheets(causes, level, (), label)]
    if isinstance(result, plans.Plan):
        panel = partial(plots.trade_off_plot, options=result.trade_off, unit=unit)
        caption = "What a shorter or longer test would cost."
        return [Sheet([panel], caption)] * (len(result.trade_off) > 1)
    return [
        sheet
        for population in result.attached
        for sheet in population_sheets(population, level, marks, label)
    ]


def population_sheets(
    population: Population, level: float, marks: Sequence[Mark], label: Label
) -> list[Sheet]:
    causes, survival = population.causes, _survival(population, level, marks, label)
    found = [_main(population, level, marks, label)] if can_draw(population) else []
    if len(causes) < 2:
        return [*found, survival]
    shares = partial(
        plots.causes_plot, causes=causes, sample=population.sample, time_label=str(label)
    )
    caption = f"{survival.caption} On the right, the share that each cause alone would fail."
    # The product's own bounds would mislead on the plot of one cause.
    given = [mark for mark in marks if mark.name in ("Age", "Limit", "Target")]
    times = [replace(mark, text=mark.text.partition(": ")[0]) for mark in given]
    both = Sheet([*survival.panels, shares], caption)
    found = [replace(sheet, population=None) for sheet in (*found, both)]
    return [*found, *_cause_sheets(causes, level, times, label)]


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
    if sheet.is_wide:
        figure.set_figwidth(style.WIDTH)
    for panel, own in zip(sheet.panels, axes, strict=False):
        panel(own)
    for spare in axes[len(sheet.panels) :]:
        spare.remove()
    return figure


def _main(
    population: Population, level: float, marks: Sequence[Mark], label: Label, heading: str = ""
) -> Sheet:
    """The probability plot, or without a fit the survival curve."""
    if not can_draw(population):
        return replace(_survival(population, level, marks, label), heading=heading)
    own = population.parametric
    if own.life is None or own.model is None:
        caption = f"The causes' fits together, on Weibull paper. {_band(population, level)}"
    else:
        best = ", which is the best of those tried" * (len(own.fitted.fits()) > 1)
        caption = (
            f"The line is the {own.model.family.label} fit{best}. Points that bend away from it "
            f"speak against the family. {_band(population, level)}"
        )
    if population.is_counted:
        caption += " The dashed lines are the most cautious bounds of the plausible families."
    if any(mark.share for mark in marks):
        caption += " Diamonds mark a percentile's lower bound and its estimate."
    panel = partial(probability_plot, population=population, level=level, marks=marks, label=label)
    return Sheet([panel], caption, heading, population, 4.0 if heading else _TALL, is_wide=True)


def _band(population: Population, level: float) -> str:
    edges = f"Each edge of the band is a one-sided {stated(level)} confidence bound at that time"
    if population.is_counted or not population.fitted.answered[0]:
        return f"{edges}, from counting alone."
    cautious = ", for the most cautious family" * (len(population.fitted.fits()) > 1)
    return f"{edges}, by the default method{cautious}."


def _survival(population: Population, level: float, marks: Sequence[Mark], label: Label) -> Sheet:
    fit, sample = population.fitted, population.sample
    if not fit.answered[0]:
        # A prior can give an answer where the default method has none.
        fit = Counting(sample.observations)
    panel = partial(
        plots.survival_plot,
        sample=sample,
        fit=fit,
        level=level,
        marks=marks,
        time_label=str(label),
        has_fit=not fit.is_counted,
    )
    caption = f"The share of units that survive. {_band(population, level)}"
    return Sheet([panel], caption, population=population, is_wide=True)


def _cause_sheets(
    causes: dict[str, Population], level: float, marks: Sequence[Mark], label: Label
) -> list[Sheet]:
    return [_main(own, level, marks, label, f"Cause {cause}") for cause, own in causes.items()]


def _forecast_sheet(result: Forecast, unit: str) -> Sheet:
    label = str(Label("Time from now", unit))
    panels = [partial(plots.forecast_plot, result=result, time_label=label)]
    caption = (
        f"The failures to expect. Each bound is a one-sided {stated(result.confidence_level)} "
        "prediction bound, which allows for chance and for the estimated parameters."
    )
    if len(result.periods) > 1:
        panels.append(partial(plots.periods_plot, result=result, time_label=label))
    return Sheet(panels, caption, height=3.8)


def _strength_sheets(result: bounds.Strength, label: str) -> list[Sheet]:
    lives = [result.strength.life, result.stress.life]
    densities = partial(plots.density_plot, lives=lives, unit_label=label)
    traces = [partial(plots.trace_plot, diagnosis=chain.attached[0]) for chain in result.chains]
    caption = "Four of the Gibbs chains after their burn-in. Chains that have mixed overlap."
    return [
        Sheet([densities], "The fitted densities of strength and stress."),
        *[Sheet(traces, caption)] * bool(traces),
    ]
