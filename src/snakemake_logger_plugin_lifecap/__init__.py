"""`snakemake --logger lifecap`: brief progress. Snakemake's log file still gets every job.

Snakemake imports this at every start, whatever the workflow, so it imports nothing of lifecap.
"""

import logging
import sys
from collections.abc import Callable, Iterable
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

_STEPS = 10
_OURS = "scripts/startup/launch.py"


class LogHandler(LogHandlerBase):
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        self.step, self.failed, self.routine = 0, set[str](), list[str]()
        self.has_started = self.has_jobs = self.is_done = self.has_error = False
        self.closing: list[Callable[[], Iterable[str]]] = []

    @property
    def writes_to_stream(self) -> bool:
        """If the user has chosen how much to see, Snakemake's own handler shows it."""
        asked = ("dryrun", "verbose", "printshellcmds", "quiet", "debug_dag", "show_failed_logs")
        return not any(getattr(self.common_settings, name) for name in asked)

    def emit(self, record: Any) -> None:
        if not self.writes_to_stream:
            return
        event = getattr(record, "event", None)
        self.has_error |= record.levelno >= logging.ERROR
        if hasattr(record, "closing_lines"):
            self.closing.append(record.closing_lines)
        elif event == LogEvent.WORKFLOW_STARTED:
            self.has_started = True
        elif event == LogEvent.RUN_INFO:
            self.has_jobs = True
            _say(f"Jobs to run: {record.stats['total']}")
        elif event == LogEvent.PROGRESS:
            if (step := _STEPS * record.done // record.total) > self.step:
                self.step = step
                _say(f"{record.done} of {record.total} done")
            self.is_done = record.done == record.total
        elif event == LogEvent.JOB_ERROR:
            logs = f" Its log: {' '.join(record.log)}" if record.log else ""
            if (line := f"Rule {record.rule_name} failed.{logs}") not in self.failed:
                self.failed.add(line)
                _say(line)
        elif record.levelno < logging.WARNING and not hasattr(record, "is_brief"):
            self.routine += [] if self.has_started else [self.format(record)]
        # That would repeat our job's whole command, after the job has said what went wrong.
        elif not (getattr(record, "exception", "") == "RuleException" and _OURS in record.msg):
            _say(self.format(record))

    def close(self) -> None:
        # What is routine in a run is the whole answer of --unlock, --report and their like.
        while self.routine and not (self.has_started or self.has_error):
            _say(self.routine.pop(0))
        if self.has_started and not self.has_error and self.is_done == self.has_jobs:
            if not self.has_jobs:
                _say("Nothing to be done.")
            for line in (line for lines in self.closing for line in lines()):
                _say(line)
        self.has_started, self.routine = False, []
        super().close()


def _say(line: str) -> None:
    if line:
        print(line, file=sys.stderr, flush=True)
