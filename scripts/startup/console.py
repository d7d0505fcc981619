"""The workflow's own lines on the console. snakemake_logger_plugin_lifecap shows them."""

import html
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from snakemake.logging import logger

from lifecap.version import __version__


def say(line: str) -> None:
    logger.info(line, extra={"is_brief": True})


def close_with_reports(workflow: Any, folder: Path, has_scoreboard: bool) -> None:
    """Has a run that succeeds end with the reports asked for, each after its main sentence."""

    def lines() -> Iterator[str]:
        jobs = list(workflow.dag.jobs)
        # diff, accept and benchmark have had the last word.
        if any(job.is_shell and not job.output for job in jobs):
            return
        outputs = sorted(here / path for job in jobs for path in job.output)
        reports = [path for path in outputs if path.name in ("report.html", "report.pdf")]
        whole = [path for path in reports if path.parent == here / folder / "report"]
        parts = [] if whole and has_scoreboard else [p for p in reports if p not in whole]
        for path in [*parts, *whole]:
            if path.suffix == ".html" and (has_scoreboard or path not in whole):
                yield _main_sentence(path)
            is_near = path.is_relative_to(here) and not workflow.overwrite_workdir
            yield f"Report: {path.relative_to(here) if is_near else path}"
        if not reports:
            yield f"The results are in {folder}."

    here = Path.cwd()
    if workflow.is_main_process:
        logger.info(f"lifecap {__version__}", extra={"closing_lines": lines})


def _main_sentence(report: Path) -> str:
    found = re.search(r'<p class="tone[^>]*>(.*?)</p>', report.read_text(encoding="utf-8"), re.S)
    return html.unescape(re.sub("<[^>]*>", "", found[1])) if found else ""
