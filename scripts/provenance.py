"""The manifest, which the report shows and which then records the report."""

import json

from lifecap.tracking.manifest import (
    PLOTTED,
    build_manifest,
    describe_job,
    output_hashes,
    plotted_rows,
    to_json,
)
from lifecap.tracking.records import Present
from scripts.job import ROOT, Job


def record(job: Job) -> None:
    plotted = job.outputs[1]
    present, folder = Present(ROOT), plotted.parent
    records = present.history(job.inputs, folder)
    job.write_table(PLOTTED, plotted_rows(records, folder))
    manifest = build_manifest(present, folder, [*job.inputs, plotted], records, job.settings)
    job.write("*.json", to_json(manifest))


def add_report(job: Job) -> None:
    manifest, folder = json.loads(job.input("provenance.json").read_bytes()), job.outputs[0].parent
    report = [job.input("report.html"), job.input("report.tex")]
    manifest["outputs"] |= output_hashes(folder, report)
    manifest["jobs"].append(describe_job(Present(ROOT).history(report, folder)[-1], folder, ROOT))
    job.write("manifest.json", to_json(manifest))
