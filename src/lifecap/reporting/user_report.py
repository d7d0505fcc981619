"""The report on a user's analysis or plan."""

from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from lifecap.errors import FitError
from lifecap.estimation.family_model import FamilyModel
from lifecap.families.registry import all_families
from lifecap.files.atomic import write_atomically
from lifecap.models.population import Population, fit_family, rank
from lifecap.progress import report_progress
from lifecap.reporting import sheets, style
from lifecap.reporting.document import Block, Document, Heading, Paragraph, Table
from lifecap.reporting.render import to_html, to_latex
from lifecap.reporting.table_files import listing_table
from lifecap.reporting.wording.tables import ranking_listings
from lifecap.results import fits, plans
from lifecap.results.bounds import Bounded
from lifecap.results.record import MET, MISSED, Record
from lifecap.version import __version__

_FITTING = (
    "Families are fitted by maximum likelihood and ranked by AICc. The fit p-value comes from "
    "simulating the same life test from the fit and refitting each outcome; a small one speaks "
    "against the family. Every bound assumes that units were withdrawn without regard to their "
    "condition."
)
_NAMED = "The bounds hold only if the named family is right."
_UNNAMED = (
    "With no family named, failures are counted wherever that can answer; otherwise each bound is "
    "the most cautious among the plausible families."
)


def write_report(
    result: Any, path: str | PathLike[str], *, unit: str = "", title: str = ""
) -> None:
    """Write one self-contained file: LaTeX if the name ends in .tex, else HTML."""
    report_progress("Writing the report")
    for_latex = Path(path).suffix.lower() == ".tex"
    with style.house_style():
        document = build_report(result, unit, title, for_latex)
    write_atomically(Path(path), to_latex(document) if for_latex else to_html(document))


def build_report(result: Any, unit: str, title: str, for_latex: bool) -> Document:
    answer, files = getattr(result, "result", result), getattr(result, "files", ())
    seed, name = getattr(answer, "seed", 0), answer.title
    blocks: list[Block] = [
        Paragraph(result.headline(unit), tone_of(answer)),
        *(Paragraph(f"Warning: {warning}", "warning") for warning in result.warnings),
    ]
    figures = sheets.sheets_of(answer, unit)
    opening = [sheet for sheet in figures if not sheet.heading]
    pictures = [style.embedded(sheets.draw(s), s.caption, for_latex=for_latex) for s in opening]
    # A plan's figure is an aside. Elsewhere the main figure is what a reader looks for first.
    leading = 0 if isinstance(answer, plans.Plan) else 1
    blocks += [*pictures[:leading], Table("", (), result.facts(), "lp")]
    blocks += [*map(listing_table, result.listings()), *pictures[leading:]]
    if opening and not isinstance(answer, fits.Ranking):
        blocks += _all_families(next((s.population for s in opening if s.population), None), seed)
    sections = [sheet for sheet in figures if sheet.heading]
    names = [f": {file.name}" for file in files] if len(files) > 1 else [""] * len(sections)
    for sheet, name in zip(sections, names, strict=True):
        blocks.append(Heading(sheet.heading + name))
        blocks.append(style.embedded(sheets.draw(sheet), sheet.caption, for_latex=for_latex))
        blocks += _all_families(sheet.population, seed)

    if isinstance(answer, plans.Plan):
        blocks += [Heading("Method"), Paragraph(result.explanation)]
    elif answer.attached:
        sources = [(file.name, f"SHA-256 {file.sha256}") for file in files]
        blocks += [
            Heading("Method and inputs"),
            Paragraph(f"{answer.explanation} {_grounds(answer)} {_FITTING}".strip()),
            Table("", (), [*sources, ("Software", f"lifecap {__version__}, seed {seed}")], "pp"),
        ]
    return Document(title or name, f"lifecap {__version__}", blocks)


def tone_of(answer: Record) -> str:
    """A verdict whose model is in doubt gets no colour."""
    verdict = getattr(answer, "verdict", None)
    is_plain = verdict in (MET, MISSED) and not getattr(answer, "is_in_doubt", False)
    return str(verdict) if is_plain else "neutral"


def _is_named(population: Population) -> bool:
    return bool(population.families and population.families.is_named)


def _grounds(answer: Record) -> str:
    if not isinstance(answer, Bounded):
        return "Intervals and bounds hold only if their family is right."
    each = (_NAMED if _is_named(own) else _UNNAMED for own in answer.attached)
    return " ".join(dict.fromkeys(each))


def _all_families(population: Population | None, seed: int) -> list[Table]:
    """The ranking of all families, whichever the answer used. It is folded if one was named."""
    if population is None:
        return []
    models = map(FamilyModel, all_families().values())
    try:
        ranked = rank(models, partial(fit_family, population.sample, seed=seed))
    except FitError:
        return []
    tables = list(map(listing_table, ranking_listings(*ranked)))
    if not _is_named(population):
        return tables
    return [replace(tables[0], caption="How other families fit, best first", long=True)]
