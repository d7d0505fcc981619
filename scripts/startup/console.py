"""Brief progress in place of Snakemake's account of every job, which its log file still gets."""

import html
import logging
import re
import sys
from pathlib import Path
from typing import Any

from snakemake.logging import logger

_STEPS = 10
_ROUTINE_EVENTS = {"workflow_started", "job_info", "job_started", "job_finished", "group_info"}
_ROUTINE_EVENTS |= {"resources_info", "shellcmd"}
_ROUTINE_LINES = re.compile(
    "Assuming unrestricted|Building DAG|Using shell|Conda environments: ignored|Select jobs"
    "|Some jobs were triggered by provenance|Elapsed time|Shutting down|Exiting because a job"
    # This repeats the failed job's whole command, after the job has said what went wrong.
    "|RuleException:\nCalledProcessError"
)


class BriefConsole(logging.Handler):
    def __init__(self, full: logging.Handler, workflow: Any, has_scoreboard: bool) -> None:
        super().__init__()
        self.full, self.workflow, self.has_scoreboard = full, workflow, has_scoreboard
        self.step, self.failed, self.has_succeeded = 0, set[str](), False

    def emit(self, record: Any) -> None:
        event, text = getattr(getattr(record, "event", None), "value", ""), str(record.msg)
        if event == "run_info":
            _say(f"Jobs to run: {record.stats['total']}")
        elif event == "progress":
            if (step := _STEPS * record.done // record.total) > self.step:
                self.step = step
                _say(f"{record.done} of {record.total} done")
            self.has_succeeded = record.done == record.total
        elif event == "job_error":
            if (
                line := f"Rule {record.rule_name} failed. {' '.join(record.log)}"
            ) not in self.failed:
                self.failed.add(line)
                _say(line.replace("failed. ", "failed. Its log: "))
        elif text.startswith("Complete log") and self.has_succeeded:
            self.close_run()
        elif event not in _ROUTINE_EVENTS and not _ROUTINE_LINES.match(text):
            self.full.handle(record)
            if text.startswith("Nothing to be done"):
                self.close_run()

    def close_run(self) -> None:
        """Ends with the reports of what was asked for, each after its main sentence."""
        jobs = list(self.workflow.dag.jobs)
        # diff, accept and benchmark have had the last word.
        if any(job.is_shell and not job.output for job in jobs):
            return
        folder = Path(self.workflow.config["results_dir"])
        outputs = sorted(Path(path) for job in jobs for path in job.output)
        reports = [path for path in outputs if path.name in ("report.html", "report.pdf")]
        whole = [path for path in reports if path.parent == folder / "report"]
        parts = [] if whole and self.has_scoreboard else [p for p in reports if p not in whole]
        for path in [*parts, *whole]:
            if path.suffix == ".html" and (self.has_scoreboard or path not in whole):
                _say(_main_sentence(path))
            _say(f"Report: {path.resolve() if self.workflow.overwrite_workdir else path}")
        if not reports:
            _say(f"The results are in {folder}.")


def _main_sentence(report: Path) -> str:
    found = re.search(r'<p class="tone[^>]*>(.*?)</p>', report.read_text(encoding="utf-8"), re.S)
    return html.unescape(re.sub("<[^>]*>", "", found[1])) if found else ""


def _say(line: str) -> None:
    if line:
        print(line, file=sys.stderr, flush=True)


def be_brief(workflow: Any, has_scoreboard: bool) -> None:
    """Unless the user has chosen how much to see."""
    asked = workflow.output_settings
    if asked.dryrun or asked.verbose or asked.printshellcmds or asked.quiet or asked.debug_dag:
        return
    for handler in list(logger.handlers) if workflow.is_main_process else ():
        if handler.name == "DefaultStreamHandler" and not asked.show_failed_logs:
            logger.removeHandler(handler)
            logger.addHandler(BriefConsole(handler, workflow, has_scoreboard))
