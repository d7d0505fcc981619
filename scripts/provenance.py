"""The manifest, which the report shows and which then records the report."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lifecap.errors import LifecapError
from lifecap.tracking.manifest import (
    PLOTTED,
    build_manifest,
    describe_job,
    output_hashes,
    plotted_rows,
    sources,
    to_json,
)
from lifecap.tracking.records import Present, Record, settings_hash
from scripts.job import Job
from scripts.startup.project import repository_state


def checked_history(job: Job, present: Present, results: list[Path], folder: Path) -> list[Record]:
    """Fails unless each result, and all that led to it, is what the run would make now."""
    return present.history(results, folder, job.run["planned"])


def record(job: Job) -> None:
    plotted = job.outputs[1]
    present, folder, project = job.present(), plotted.parent, Path(job.run["project"])
    records = checked_history(job, present, job.inputs, folder)
    if settings_hash(present.all_code) != job.settings["code"]:
        raise LifecapError("The code changed during the run. Run again.")
    settings = job.settings | {"state": _state(job, present, records)}
    job.write_table(PLOTTED, plotted_rows(records, folder))
    manifest = build_manifest(present, project, folder, [*job.inputs, plotted], records, settings)
    job.write("*.json", to_json(manifest))


def _state(job: Job, present: Present, records: Sequence[Record]) -> dict[str, Any]:
    """Clean only if it was so both when the config was read and now, with all that was used."""
    then = job.settings["state"]
    used = [*sources(records), *then["untracked"]]
    now = repository_state(present.own, Path(job.run["project"]), used, job.run["results"])[0]

    def joined(then: dict[str, Any], now: dict[str, Any]) -> dict[str, Any]:
        has_moved = bool(then["commit"]) and (now["dirty"] or now["commit"] != then["commit"])
        return then | {"dirty": has_moved or then["dirty"]}

    own = {"lifecap": joined(then["lifecap"], now["lifecap"])} if "lifecap" in then else {}
    return joined(then, now) | own | {"untracked": now["untracked"]}


def add_report(job: Job) -> None:
    manifest, folder = json.loads(job.input("provenance.json").read_bytes()), job.outputs[0].parent
    report, present = [job.input("report.html"), job.input("report.tex")], job.present()
    made = checked_history(job, present, report, folder)[-1]
    manifest["outputs"] |= output_hashes(folder, report)
    manifest["jobs"].append(describe_job(made, folder, present, Path(job.run["project"])))
    job.write("manifest.json", to_json(manifest))
