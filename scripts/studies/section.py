"""A study's section of the report. The study's job keeps it as JSON, and the report reads it."""

import json
from collections.abc import Sequence
from dataclasses import astuple, replace
from itertools import count
from typing import Any

from lifecap.errors import LifecapError
from lifecap.families.registry import all_families, get_family
from lifecap.inquiry import Analysis
from lifecap.methods.registry import get_method
from lifecap.models.family_set import PLAUSIBLE
from lifecap.reporting.document import (
    Block,
    Document,
    Heading,
    Paragraph,
    Picture,
    Span,
    Table,
    Text,
    as_cell,
    concat,
    plain,
    spans,
)
from lifecap.reporting.table_files import listing_table
from scripts.job import Job, Settings
from scripts.report.labels import Labels
from scripts.studies.checks import methods_of


def study_labels(study: Settings) -> Labels:
    """The answer calls families and methods by their own labels, so the author's replace those."""
    own = {name: family.label for name, family in all_families().items()}
    own |= {name: get_method(name).label for name in methods_of(study)}
    given = Labels(study)
    shown = {label: text for name, label in own.items() if (text := given.get(name))}
    return Labels(study | {"labels": study.get("labels", {}) | shown})


def study_tables(result: Analysis, study: Settings) -> list[Table]:
    """The facts of the answer, and then its tables with the author's columns and labels."""
    labels, chosen = study_labels(study), study.get("columns", ())
    tables = list(map(listing_table, result.listings()))
    known = list(dict.fromkeys(plain(name) for table in tables for name in table.header))
    if unknown := [name for name in chosen if name not in known]:
        offered = f"Its tables have {', '.join(known)}" if known else "It has no tables"
        raise LifecapError(f"columns: this study has no column {unknown[0]!r}. {offered}.")
    tables = [_with_columns(_with_families(table, study), chosen) for table in tables]
    return [
        replace(
            table,
            caption=labels.within(table.caption),
            header=list(map(labels.within, table.header)),
            rows=[[labels.within(as_cell(cell).text) for cell in row] for row in table.rows],
        )
        for table in (Table("", (), result.facts(), "lp"), *tables)
    ]


def _with_families(table: Table, study: Settings) -> Table:
    """A table in a manuscript stands alone, so its caption names the family that it assumes."""
    names = [sample.get("family") for sample in study["samples"]]
    if "Family" in table.header or not all(isinstance(n, str) and n != PLAUSIBLE for n in names):
        return table
    own = list(dict.fromkeys(get_family(name).label for name in names))
    families = f"{' and '.join(own)} {'families' if own[1:] else 'family'}"
    return replace(table, caption=concat(table.caption, f", under the {families}"))


def _with_columns(table: Table, chosen: Sequence[str]) -> Table:
    """The texts before the first number name the rows, and stay. So does a table with no choice."""
    names = max(table.align.find("r"), 1)
    places = [*range(names), *(table.header.index(n) for n in chosen if n in table.header[names:])]
    if len(places) == names:
        return table
    return replace(
        table,
        header=[table.header[n] for n in places],
        rows=[row if table.is_heading(row) else [row[n] for n in places] for row in table.rows],
        align="".join(table.align[n] for n in places),
    )


def pictures_of(report: Document, labels: Labels) -> list[Picture]:
    """A figure that stands under a heading of the study's own report takes it into its caption."""
    pictures, heading = [], ""
    for block in report.blocks:
        if isinstance(block, Heading):
            heading = f"{plain(block.text)}. "
        elif isinstance(block, Picture):
            pictures.append(replace(block, caption=labels.within(concat(heading, block.caption))))
    return pictures


def to_json(blocks: Sequence[Paragraph | Table | Picture]) -> str:
    """Each block as its kind, its one detail, and its lines of texts."""

    def parts(block: Any) -> tuple[str, list[Any]]:
        if isinstance(block, Table):
            return block.align, [[block.caption], block.header, *block.rows]
        if isinstance(block, Picture):
            return block.svg.decode(), [[block.caption]]
        return block.tone, [[block.text]]

    return json.dumps(
        [
            [block.kind, detail, [[list(map(astuple, spans(t))) for t in line] for line in lines]]
            for block in blocks
            for detail, lines in [parts(block)]
        ]
    )


def study_blocks(job: Job, studies: Settings) -> list[Block]:
    blocks: list[Block] = [Heading("Analyses of data")] if studies else []
    for name, study in studies.items():
        blocks.append(Heading(Labels(study).title(name), 2))
        pages, path = count(1), f"../studies/{name}/figures.pdf"
        for kind, detail, lines in json.loads(job.input(f"{name}/section.json").read_bytes()):
            (text,), *rows = ([_text(cell) for cell in line] for line in lines)
            if kind == Table.kind:
                blocks.append(Table(text, rows[0], rows[1:], detail))
            elif kind == Picture.kind:
                blocks.append(Picture(text, detail.encode(), pdf_path=path, page=next(pages)))
            else:
                blocks.append(Paragraph(text, detail))
    return blocks


def _text(given: list[Any]) -> Text:
    return tuple(Span(kind, text) for kind, text in given if text)
