"""Makes Snakemake rebuild every result whose record does not match what would make it now.

Snakemake goes by dates and by .snakemake/, and has no setting for this, so its planning step is
wrapped. Should a later version bypass the wrapper, the manifest's job refuses the stale result.
"""

import json
from collections import defaultdict
from pathlib import Path
from typing import Any

from snakemake.dag import DAG
from snakemake.logging import logger

from lifecap.tracking.records import Present
from scripts.startup.data_files import named_files


def rebuild_stale_results(present: Present, command: str) -> None:
    """Applies to the jobs whose shell command holds `command`."""
    plan, seen = DAG.update_needrun, set[Any]()

    async def update_needrun(dag: DAG, *arguments: Any, **options: Any) -> None:
        rules = defaultdict(set)
        for job in set(dag.jobs) - seen if dag.workflow.is_main_process else ():
            seen.add(job)
            if command in (job.rule.shellcmd or "") and (cause := _why_stale(job, present)):
                dag.forcefiles.update(job.output)
                rules[cause].add(job.rule.name)
        for cause, names in sorted(rules.items())[:8]:
            logger.info(f"Out of date, as {cause}: {', '.join(sorted(names))}")
        await plan(dag, *arguments, **options)

    DAG.update_needrun = update_needrun


def _why_stale(job: Any, present: Present) -> str | None:
    outputs = list(map(Path, job.output))
    # Snakemake sees to a job that has left nothing.
    if not any(path.exists() for path in outputs):
        return None
    described = json.loads(job.params.job)
    inputs = list(map(Path, [*job.input, *named_files(described["settings"])]))
    return present.why_stale(described["script"], described["settings"], inputs, outputs)
