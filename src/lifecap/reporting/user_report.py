"""The report on a user's analysis or plan."""

import warnings
from pathlib import Path

import numpy as np

from lifecap import __version__
from lifecap.analysis import Analysis, Subject
from lifecap.errors import FitError, LifecapWarning
from lifecap.estimation.evidence import Evidence
from lifecap.families.distribution import Distribution
from lifecap.files.atomic import write_atomically
from lifecap.inference.options import model_for
from lifecap.inference.ranking import rank_families
from lifecap.inference.result import Listing, Result
from lifecap.inference.wording import MET, MISSED, stated
from lifecap.progress import report_progress
from lifecap.reporting import plots, style
from lifecap.reporting.document import Block, Document, Heading, Paragraph, Table
from lifecap.reporting.render import to_html, to_latex

_BAND_DRAWS = 8192
_TITLES = {
    "fit": "Lifetime distribution",
    "index": "Lifetime performance",
    "components": "Lifetime performance of several components",
    "stress-strength": "Stress-strength reliability",
}
_INDEX = (
    "The index is 1 + ln(yield), where the yield is the share of units that outlive the limit. "
    "A target is met when the lower bound exceeds it, and missed when the upper bound falls short "
    "of it. In between, the data do not decide."
)
_METHODS = {
    "fit": "",
    "index": _INDEX,
    "components": f"{_INDEX} The components are taken as independent, so their yields multiply.",
    "stress-strength": (
        "The reliability is the probability that a random strength exceeds an independent random "
        "stress. A target is met when the whole interval lies above it."
    ),
}
_FITTING = (
    "Families are fitted by maximum likelihood and ranked by AICc. The fit p-value comes from "
    "simulating the same life test from the fit and refitting each outcome; a small one speaks "
    "against the family. Every bound assumes that the family is right, and that units were "
    "withdrawn without regard to their condition."
)


def write_report(result: Result, path: str | Path, *, unit: str = "", title: str = "") -> None:
    """Write one self-contained file: LaTeX if the name ends in .tex, else HTML."""
    report_progress("Writing the report")
    for_latex = Path(path).suffix.lower() == ".tex"
    with style.house_style():
        document = build_report(result, unit, title, for_latex)
    write_atomically(path, to_latex(document) if for_latex else to_html(document))


def build_report(result: Result, unit: str, title: str, for_latex: bool) -> Document:
    answer = result.result if isinstance(result, Analysis) else result
    verdict = getattr(answer, "verdict", None)
    doubtful = isinstance(result, Analysis) and result.verdict_changes
    blocks: list[Block] = [
        Paragraph(
            result.headline(unit),
            str(verdict) if verdict in (MET, MISSED) and not doubtful else "neutral",
        ),
        *(Paragraph(f"Warning: {warning}", "warning") for warning in result.warnings),
        Table("", (), result.facts(), "lp"),
    ]
    if isinstance(result, Analysis):
        blocks += _about_analysis(result, unit, for_latex)
        return Document(title or _TITLES[result.question], f"lifecap {__version__}", blocks)
    blocks += map(_table, result.listings())
    if hasattr(result, "trade_off"):
        blocks += _about_plan(result, unit, for_latex)
        title = title or "Life-test plan"
    return Document(title or "Life-test result", f"lifecap {__version__}", blocks)


def _table(listing: Listing) -> Table:
    title, header, rows = listing
    wraps = (max(map(len, column)) > 34 for column in zip(header, *rows, strict=True))
    return Table(title, header, rows, "".join("p" if wrap else "l" for wrap in wraps))


def _about_analysis(analysis: Analysis, unit: str, for_latex: bool) -> list[Block]:
    answer, question = analysis.result, analysis.question
    level, seed = getattr(answer, "confidence_level", 0.95), getattr(answer, "seed", 0)
    label = "Value" if question == "stress-strength" else "Time"
    label += f" ({unit})" if unit else ""
    parts = getattr(answer, "components", [answer] * len(analysis.subjects))
    listings = [] if question == "fit" else list(map(_table, analysis.listings()))
    sections: list[Block] = []
    lives: list[Distribution] = []
    for place, (subject, part) in enumerate(zip(analysis.subjects, parts, strict=True)):
        role = (
            ("Strength", "Stress")[place]
            if question == "stress-strength"
            else f"Component {place + 1}"
        )
        if len(parts) > 1:
            sections.append(Heading(f"{role}: {subject.file.name}"))
        model = model_for(subject.sample, subject.family, subject.fixed)
        evidence = Evidence.gather(
            subject.sample.observations, model, _BAND_DRAWS, np.random.default_rng(seed)
        )
        if evidence.answered[0]:
            lives.append(evidence.maxima.distribution[0])
            has_failures = subject.sample.summary.failures > 0
            figure, axes = style.new_figure(1, 1 + has_failures, height=3.4)
            plots.survival_plot(
                axes[0], subject.sample, evidence, level, getattr(part, "limit", None), label
            )
            caption = (
                f"The {model.family.label} maximum likelihood fit. Each edge of the band is the "
                f"default method's one-sided {stated(level)} bound at that point."
            )
            if has_failures:
                plots.probability_plot(axes[1], subject.sample, lives[-1], label)
                caption += " Points that bend away from the straight line speak against the family."
            sections.append(style.embedded(figure, caption, for_latex=for_latex))
        if len(parts) == 1:
            sections += listings
        sections += map(_table, _ranking(subject, seed))

    blocks: list[Block] = []
    if question == "stress-strength":
        figure, (axis,) = style.new_figure(height=2.9)
        plots.density_plot(axis, lives, label)
        blocks.append(
            style.embedded(
                figure, "The fitted densities of strength and stress.", for_latex=for_latex
            )
        )
    sources = [(s.file.name, f"SHA-256 {s.file.sha256}") for s in analysis.subjects]
    return [
        *blocks,
        *(listings if len(parts) > 1 else []),
        *sections,
        Heading("Method and inputs"),
        Paragraph(f"{_METHODS[question]} {_FITTING}".strip()),
        Table("", (), [*sources, ("Software", f"lifecap {__version__}, seed {seed}")], "pp"),
    ]


def _ranking(subject: Subject, seed: int) -> list[Listing]:
    """All families, also when the user named one."""
    if subject.is_chosen_by_fit and subject.ranking:
        return subject.ranking.listings()
    try:
        with warnings.catch_warnings(action="ignore", category=LifecapWarning):
            return rank_families(subject.sample, rng=seed).listings()
    except FitError:
        return []


def _about_plan(plan: Result, unit: str, for_latex: bool) -> list[Block]:
    blocks: list[Block] = []
    options = getattr(plan, "trade_off", ())
    if len(options) > 1:
        figure, (axes,) = style.new_figure(height=3.0)
        axes.plot(
            [o.expected_duration for o in options],
            [o.cost for o in options],
            "o-",
            label="Similar power",
        )
        chosen = next(option for option in options if option.chosen)
        axes.plot(
            chosen.expected_duration,
            chosen.cost,
            "*",
            markersize=15,
            color=style.ORANGE,
            label="Chosen",
        )
        axes.set_xlabel("Expected duration" + (f" ({unit})" if unit else ""), parse_math=False)
        axes.set(ylabel="Expected cost", ylim=(0, None), xlim=(0, None))
        axes.legend()
        blocks.append(
            style.embedded(figure, "What a shorter or longer test would cost.", for_latex=for_latex)
        )
    method = (
        "Designs are compared by their large-sample information. The chosen one is then confirmed "
        "by simulating the analysis that lifecap will really run, unless its power is exact. "
        "Figures after ± are Monte Carlo standard errors."
    )
    return [*blocks, Heading("Method"), Paragraph(method)]
