"""Makes Snakemake rebuild every result whose record does not match what would make it now.

Snakemake goes by dates and by .snakemake/, and has no setting for this, so its planning step is
wrapped. That is why pyproject.toml caps its version. Should the wrapper be bypassed, nothing false
is cited: the jobs of the manifest, `diff` and `accept` check the records themselves, and refuse.
"""

import json
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import Any

from snakemake.dag import DAG

from lifecap.tracking.records import Present
from scripts.startup.console import say
from scripts.startup.orders import Run, task_of


def rebuild_stale_results(run: Run) -> None:
    plan, seen = DAG.update_needrun, set[Any]()

    async def update_needrun(dag: DAG, *arguments: Any, **options: Any) -> None:
        rules = defaultdict(set)
        is_planning = dag.workflow is run.workflow and dag.workflow.is_main_process
        for job in set(run.jobs()) - seen if is_planning else ():
            if run.has_conda and not seen:
                _take_environment(run, Path(job.conda_env.address, "bin/python"))
            seen.add(job)
            if cause := _why_stale(job, run.present):
                dag.forcefiles.update(job.output)
                rules[cause].add(job.rule.name)
        for cause, names in sorted(rules.items())[:8]:
            say(f"Out of date, as {cause}: {', '.join(sorted(names))}")
        await plan(dag, *arguments, **options)

    DAG.update_needrun = update_needrun


def _take_environment(run: Run, python: Path) -> None:
    """Records are held against the packages that jobs get, which are not Snakemake's here."""
    present = run.present
    present.environment, present.installed = "not yet made", {}
    if python.exists():
        printed = subprocess.check_output([python, "-P", run.program, "--describe", present.lock])
        present.environment, present.installed = json.loads(printed)


def _why_stale(job: Any, present: Present) -> str | None:
    outputs = list(map(Path, job.output))
    # Snakemake sees to a job that has left nothing.
    if not any(path.exists() for path in outputs):
        return None
    return present.why_stale(*task_of(job), outputs)
