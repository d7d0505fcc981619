"""The report, as HTML and as LaTeX from the same blocks."""

import json
import textwrap
from typing import Any

from lifecap.reporting.document import Block, Document, Heading, Paragraph, Table
from lifecap.reporting.render import to_html, to_latex
from lifecap.tracking.manifest import Manifest, citation
from scripts.job import Job
from scripts.report.parts import Part, parts_of
from scripts.report.prose import chapter, joined
from scripts.report.results import Results
from scripts.report.scoreboard import scoreboard

_MAIN_PACKAGES = ("numpy", "scipy", "pandas", "matplotlib", "snakemake")
_LONGEST_VALUE = 1000


def main(job: Job) -> None:
    manifest = json.loads(job.input("provenance.json").read_bytes())
    results = Results(job, manifest["config"])
    parts, papers = parts_of(results), {layout["part"] for layout in results.layouts.values()}
    blocks = _first_page(results, parts) if papers else []
    blocks += [block for part in parts for block in part.chapter()]
    # The settings of parts that were not run say nothing about these results.
    with_chapter = {path.name.removesuffix(".md.j2") for path in job.inputs if path.suffix == ".j2"}
    left_out = with_chapter - {part.name for part in parts}
    blocks += study_blocks(job, results.config["studies"]) + _provenance(manifest, left_out)
    rebuilt = f"{len(papers)} paper{'s' * (len(papers) > 1)} rebuilt"
    title = f"Censored life tests: {rebuilt}" if papers else "Life-test results"
    subtitle = f"lifecap {manifest['version']}"
    document = Document(title, subtitle, blocks, has_contents=True, opening_chapters=bool(papers))
    job.write("report.html", to_html(document))
    job.write("report.tex", to_latex(document))


def _first_page(results: Results, parts: list[Part]) -> list[Block]:
    return chapter(
        results.job.input("report/summary.md.j2"),
        scoreboard=scoreboard(results, {part.name: part.title for part in parts}),
        headlines=joined(block for part in parts for block in part.headline()),
        **results.context,
    )


def study_blocks(job: Job, studies: dict[str, Any]) -> list[Block]:
    blocks: list[Block] = [Heading("Studies")] if studies else []
    for name, study in studies.items():
        result = json.loads(job.input(f"studies/{name}/result.json").read_bytes())
        blocks += [
            Heading(study.get("title", name), 2),
            Paragraph(result["headline"], result["tone"]),
            *(Paragraph(f"Warning: {warning}", "warning") for warning in result["warnings"]),
            Paragraph(f"The full report is studies/{name}/report.html in the results folder."),
        ]
    return blocks


def _config_rows(key: str, value: Any, is_section: bool = False) -> list[tuple[str, str]]:
    """A row for each key of a section. A long value takes several, as a row cannot span pages."""
    if isinstance(value, dict) and value and is_section:
        return [row for name, own in value.items() for row in _config_rows(f"{key}.{name}", own)]
    lines = textwrap.wrap(json.dumps(value, ensure_ascii=False), _LONGEST_VALUE)
    return [("" if place else key, line) for place, line in enumerate(lines)]


def _provenance(manifest: Manifest, left_out: set[str]) -> list[Block]:
    packages = manifest["packages"]
    state = {True: ", with uncommitted changes", False: ", clean", None: ""}[manifest["dirty"]]
    facts = [
        ("Commit", (manifest["commit"] or "not a git checkout") + state),
        ("Lock", f"SHA-256 {manifest['lock_sha256']}"),
        ("Python", f"{manifest['python']} on {manifest['platform']}"),
        ("Packages", ", ".join(f"{n} {packages[n]}" for n in _MAIN_PACKAGES if n in packages)),
        ("Not as locked", ", ".join(manifest["off_lock"]) or "none"),
        ("Seed", str(manifest["seed"])),
        ("Manifest format", str(manifest["format_version"])),
    ]
    settings = [
        row
        for key, section in manifest["config"].items()
        if key not in left_out
        for row in _config_rows(key, section, is_section=True)
    ]
    return [
        Heading("How to cite these results"),
        Paragraph(citation(manifest), "neutral"),
        Table("", (), facts, "lp"),
        Table("All packages", ("Package", "Version"), list(packages.items()), "ll", long=True),
        Table("The config", ("Key", "Value"), settings, "lp", long=True),
        Table(
            "The outputs", ("File", "SHA-256"), list(manifest["outputs"].items()), "ll", long=True
        ),
    ]
