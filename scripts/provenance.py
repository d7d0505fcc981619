"""The manifest, which the report shows and which then records the report, and `accept`."""

import json
from pathlib import Path

from lifecap.tracking.folders import accept
from lifecap.tracking.manifest import build_manifest, output_hashes, to_json
from scripts.job import Job

ROOT = Path(__file__).parents[1]


def record(job: Job) -> None:
    config = job.settings["config"]
    layouts: dict[str, object] = {}
    for pattern, layout in job.settings["layouts"].items():
        paths = [pattern.format(study=study) for study in config["studies"] or [""]]
        for_diff = {key: value for key, value in layout.items() if key not in ("part", "printed")}
        layouts |= dict.fromkeys(paths, for_diff)
    results = job.outputs[0].parents[1]
    job.write("*.json", to_json(build_manifest(ROOT, results, job.inputs, config, layouts)))


def add_report(job: Job) -> None:
    manifest = json.loads(job.input("provenance.json").read_bytes())
    report = [job.input("report.html"), job.input("report.tex")]
    manifest["outputs"] |= output_hashes(job.outputs[0].parent, report)
    job.write("manifest.json", to_json(manifest))


def accept_results(job: Job) -> None:
    reference = Path(job.settings["reference_dir"])
    copied = accept(job.input("manifest.json").parent, reference)
    print(f"{reference} now holds these results ({len(copied)} files).")
