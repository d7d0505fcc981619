"""The targets `diff` and `accept`."""

from pathlib import Path

from lifecap.errors import LifecapError
from lifecap.reporting.diff_report import write_diff_report
from lifecap.tracking.diff import compare_folders
from lifecap.tracking.folders import MANIFEST, accept, open_folder
from scripts.job import Job
from scripts.provenance import checked_history


def _fresh_results(job: Job) -> Path:
    """Snakemake may have been kept from rebuilding, so the records are checked here."""
    manifest = job.input(MANIFEST)
    checked_history(job, job.present(), [manifest], manifest.parent)
    return manifest.parent


def show_changes(job: Job) -> None:
    reference, results = job.settings["reference_dir"], _fresh_results(job)
    if not Path(reference).is_dir():
        raise LifecapError(f"There is no reference in {reference} yet. Accept some results first.")
    difference = compare_folders(open_folder(reference), open_folder(str(results)))
    write_diff_report(difference, results / "diff.html")
    print(difference.to_text(), flush=True)
    if difference.has_real_change:
        raise LifecapError(f"The results changed. {results / 'diff.html'} lists every change.")


def accept_results(job: Job) -> None:
    reference = Path(job.settings["reference_dir"])
    copied = accept(_fresh_results(job), reference)
    print(f"{reference} now holds these results ({len(copied)} files).")
