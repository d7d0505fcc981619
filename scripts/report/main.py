"""The report, as HTML and as LaTeX from the same blocks."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from lifecap.reporting.document import Block, Document, Heading, Paragraph, Picture, Table, concat
from lifecap.reporting.render import to_html, to_latex
from lifecap.tracking.manifest import Manifest, citation
from scripts.job import Job
from scripts.report.parts import Part, parts_of
from scripts.report.prose import chapter, joined
from scripts.report.results import Results
from scripts.report.scoreboard import scoreboard
from scripts.studies.section import study_blocks

_MAIN_PACKAGES = ("numpy", "scipy", "pandas", "matplotlib", "snakemake")


def main(job: Job) -> None:
    manifest = json.loads(job.input("provenance.json").read_bytes())
    results = Results(job, manifest["config"])
    parts, papers = parts_of(results), {layout["part"] for layout in results.layouts.values()}
    blocks = _first_page(results, parts) if papers else []
    blocks += [block for part in parts for block in part.chapter()]
    blocks += study_blocks(job, results.config["studies"]) + _provenance(manifest)
    # The rebuilt papers' tables keep the numbers that they have in print.
    blocks = blocks if papers else list(_numbered(blocks))
    rebuilt = f"{len(papers)} paper{'s' * (len(papers) > 1)} rebuilt"
    usual = f"Censored life tests: {rebuilt}" if papers else "Life-test results"
    title = results.config.get("title") or usual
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


def _numbered(blocks: list[Block]) -> Iterator[Block]:
    counts: Counter[str] = Counter()
    for block in blocks:
        if isinstance(block, Table | Picture) and block.caption:
            counts[name := "Table" if isinstance(block, Table) else "Figure"] += 1
            yield replace(block, caption=concat(f"{name} {counts[name]}. ", block.caption))
        else:
            yield block


def _provenance(manifest: Manifest) -> list[Block]:
    packages = manifest["packages"]
    state = {True: ", with uncommitted changes", False: ", clean", None: ""}[manifest["dirty"]]
    facts = [
        ("Commit", (manifest["commit"] or "not a git checkout") + state),
        ("Lock", f"SHA-256 {manifest['lock_sha256']}"),
        ("Python", f"{manifest['python']} on {manifest['platform']}"),
        ("Packages", ", ".join(f"{n} {packages[n]}" for n in _MAIN_PACKAGES if n in packages)),
        ("Not as locked", ", ".join(manifest["off_lock"]) or "none"),
        ("Seed", str(manifest["seed"])),
        ("The rest", "manifest.json has the config, every package, and the hash of every output"),
    ]
    return [
        Heading("How to cite these results"),
        Paragraph(citation(manifest), "neutral"),
        Table("", (), facts, "lp"),
    ]
