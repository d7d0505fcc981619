"""A section of the report for each of the config's design tables."""

from collections import defaultdict

from lifecap.reporting.document import Block, Heading, Paragraph
from scripts.designs.table import table_of
from scripts.job import Settings
from scripts.report.results import Results


def is_wanted(config: Settings) -> bool:
    return bool(config.get("designs"))


def blocks(results: Results) -> list[Block]:
    content: list[Block] = []
    for name, entry in results.config["designs"].items():
        rows = results.job.read_table(f"designs/{name}/table.csv")
        content += [Heading(entry.get("title", name), 2), table_of(entry, rows)]
        points = defaultdict(list)
        for row in (row for row in rows if row.get("note")):
            point = ", ".join(f"{key.replace('_', ' ')} {row[key]}" for key in entry["grid"])
            points[row["note"]].append(point)
        content += [Paragraph(f"For {'; '.join(own)}: {note}") for note, own in points.items()]
    return content
