"""The report, as HTML and as LaTeX from the same blocks."""

import json
from typing import Any

from lifecap.reporting.document import Block, Document, Heading, Paragraph, Table
from lifecap.reporting.render import to_html, to_latex
from lifecap.tracking.manifest import Manifest, citation
from scripts.job import Job
from scripts.report.findings import HELPERS
from scripts.report.prose import chapter
from scripts.report.results import PAPERS, Results

_MAIN_PACKAGES = ("numpy", "scipy", "pandas", "matplotlib", "snakemake")


def main(job: Job) -> None:
    manifest, results = json.loads(job.input("provenance.json").read_bytes()), Results(job)
    parts, config = job.settings["parts"], manifest["config"]
    papers = [part for part in parts if part in PAPERS]
    context: dict[str, Any] = {"results": results, "config": config, "parts": parts, **HELPERS}
    context |= {"papers": papers, "figure": results.figure}
    if "calibration" in parts:
        context["cells"] = results.frame("tables/calibration")
    blocks: list[Block] = []
    for name in ["summary"] * bool(papers) + parts:
        blocks += chapter(job.input(f"{name}.md.j2"), **context)
    blocks += _studies(job, config["studies"]) + _provenance(manifest)
    title = "Censored life tests: three papers rebuilt" if papers else "Life-test results"
    document = Document(title, f"lifecap {manifest['version']}", blocks, has_contents=True)
    job.write("report.html", to_html(document))
    job.write("report.tex", to_latex(document))


def _studies(job: Job, studies: dict[str, Any]) -> list[Block]:
    blocks: list[Block] = [Heading("Studies")] if studies else []
    for name, study in studies.items():
        result = json.loads(job.input(f"studies/{name}/result.json").read_bytes())
        is_plain = result.get("verdict") in ("met", "missed") and not result["verdict_changes"]
        blocks += [
            Heading(study.get("title", name), 2),
            Paragraph(result["headline"], result["verdict"] if is_plain else "neutral"),
            *(Paragraph(f"Warning: {warning}", "warning") for warning in result["warnings"]),
            Paragraph(f"The full report is studies/{name}/report.html in the results folder."),
        ]
    return blocks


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
        ("Manifest format", str(manifest["format_version"])),
    ]
    settings = [
        (f"{key}.{name}".rstrip("."), json.dumps(value, ensure_ascii=False))
        for key, section in manifest["config"].items()
        for name, value in (section.items() if isinstance(section, dict) else [("", section)])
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
