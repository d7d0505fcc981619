"""A study's section of the report. The study's job keeps it as JSON, and the report reads it."""

import json
from collections.abc import Sequence
from dataclasses import astuple, replace
from typing import Any

from lifecap.errors import LifecapError
from lifecap.inquiry import Analysis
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
from lifecap.reporting.wording.tables import Listing
from scripts.job import Job, Settings
from scripts.report.labels import Labels


def study_tables(result: Analysis, study: Settings) -> list[Table]:
    """The facts of the answer, and then its tables with the author's columns and labels."""
    labels, listings = Labels(study), result.listings()
    if chosen := study.get("columns"):
        known = list(dict.fromkeys(name for _, header, _ in listings for name in header))
        if unknown := [name for name in chosen if name not in known]:
            offered = f"Its tables have {', '.join(known)}" if known else "It has no tables"
            raise LifecapError(f"columns: this study has no column {unknown[0]!r}. {offered}.")
    tables = [Table("", (), result.facts(), "lp")]
    tables += [listing_table(_with_columns(listing, chosen or ())) for listing in listings]
    return [
        replace(
            table,
            caption=labels.within(table.caption),
            header=list(map(labels.within, table.header)),
            rows=[[labels.within(as_cell(cell).text) for cell in row] for row in table.rows],
        )
        for table in tables
    ]


def _with_columns(listing: Listing, chosen: Sequence[str]) -> Listing:
    """The first column names the rows, and stays. So does a table with none of the chosen."""
    title, header, rows = listing
    places = [header.index(name) for name in chosen if name in header[1:]]
    if not places:
        return listing
    header, *rows = ([line[n] for n in (0, *places)] for line in (header, *rows))
    return title, header, rows


def pictures_of(report: Document) -> list[Picture]:
    """A figure that stands under a heading of the study's own report takes it into its caption."""
    pictures, heading = [], ""
    for block in report.blocks:
        if isinstance(block, Heading):
            heading = f"{plain(block.text)}. "
        elif isinstance(block, Picture):
            pictures.append(replace(block, caption=concat(heading, block.caption)))
    return pictures


def to_json(tables: Sequence[Table], pictures: Sequence[Picture]) -> str:
    def row(cells: Any) -> list[Any]:
        return [list(map(astuple, spans(cell))) for cell in cells]

    return json.dumps(
        {
            "tables": [[t.align, *map(row, ([t.caption], t.header, *t.rows))] for t in tables],
            "pictures": [[plain(p.caption), p.svg.decode()] for p in pictures],
        }
    )


def study_blocks(job: Job, studies: Settings) -> list[Block]:
    blocks: list[Block] = [Heading("Analyses of data")] if studies else []
    for name, study in studies.items():
        result = json.loads(job.input(f"studies/{name}/result.json").read_bytes())
        section = json.loads(job.input(f"studies/{name}/section.json").read_bytes())
        labels = Labels(study)
        blocks += [
            Heading(labels.title(name), 2),
            Paragraph(labels.within(result["headline"]), result["tone"]),
            *(Paragraph(labels.within(f"Warning: {w}"), "warning") for w in result["warnings"]),
        ]
        for align, *lines in section["tables"]:
            (caption,), header, *rows = ([_text(cell) for cell in line] for line in lines)
            blocks.append(Table(caption, header, rows, align))
        for page, (words, svg) in enumerate(section["pictures"], 1):
            path = f"../studies/{name}/figures.pdf"
            blocks.append(Picture(labels.within(words), svg.encode(), pdf_path=path, page=page))
    return blocks


def _text(given: list[Any]) -> Text:
    return tuple(Span(kind, text) for kind, text in given if text)
