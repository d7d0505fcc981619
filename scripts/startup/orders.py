"""What Snakemake hands to each job, and the Python that runs it."""

import json
import sys
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from snakemake.settings.types import DeploymentMethod

from lifecap.files.atomic import write_atomically
from lifecap.tracking.records import Present, settings_hash, task_hash
from scripts.environment import conda_environment
from scripts.startup.data_files import named_files
from scripts.startup.project import find_lock, find_project

# The shell passes the order in a temporary file, since an argument can hold only 128 kB.
RUN_JOB = (
    "{params.job.python:q} -P {params.job.program:q} --log {log:q} --input {input:q} "
    "--output {output:q} <<< {params.job.whole:q}"
)
# These scripts vouch for the results of other jobs.
_CHECKING = ("provenance:", "reference:")


class Run:
    """One call of Snakemake. `results` are the folders that do not make a tree dirty."""

    def __init__(self, workflow: Any, root: Path, home: Path) -> None:
        self.workflow, self.project, self.results = workflow, find_project(home), list[str]()
        self.present = Present(root, find_lock(self.project, root))
        self.program = str(root / "scripts/startup/launch.py")
        self.has_conda = DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method

    def order(self, script: str, settings: Any) -> "Order":
        code = self.present.code(script)
        order = Order(json.dumps({"script": script, "code": code, "settings": settings}))
        order.run, order.program = self, self.program
        order.python = "python" if self.has_conda else sys.executable
        return order

    def conda_file(self) -> str:
        """A project with a lock of its own gets those versions."""
        root, lock = self.present.own.root, self.present.lock
        if lock.parent == root or not self.has_conda:
            return str(root / "environment.yml")
        path = Path(".snakemake/lifecap-environment.yml").absolute()
        path.parent.mkdir(exist_ok=True)
        python = f"{sys.version_info.major}.{sys.version_info.minor}"
        write_atomically(path, conda_environment(lock.read_text(encoding="utf-8"), python))
        return str(path)

    def jobs(self) -> Iterator[Any]:
        """Ours, among those that the targets need."""
        return (job for job in list(self.workflow.dag.jobs) if self._is_ours(job))

    def _is_ours(self, job: Any) -> bool:
        # A host may use the workflow twice, with two configs.
        return RUN_JOB in (job.rule.shellcmd or "") and job.params.job.run is self

    @cached_property
    def planned(self) -> dict[str, str]:
        """For each output, the hash of the task that makes it."""
        found: dict[str, str] = {}
        for job in self.jobs():
            script, settings, inputs = task_of(job)
            task = task_hash(script, settings_hash(settings), map(str, inputs))
            found |= {str(Path(output)): task for output in job.output}
        return found


class Order(str):
    """The text is what shapes a job's outputs, and Snakemake reruns the job when it changes.

    The attributes say where things lie, so moving a checkout reruns nothing.
    """

    run: Run
    program: str
    python: str

    @property
    def whole(self) -> str:
        order, run = json.loads(self), self.run
        order["run"] = {"lock": str(run.present.lock)}
        if order["script"].startswith(_CHECKING):
            order["run"] |= {"project": str(run.project), "results": run.results}
            order["run"]["planned"] = run.planned
        return json.dumps(order)


def task_of(job: Any) -> tuple[str, Any, list[Path]]:
    """The script, the settings and the files of one of Snakemake's jobs."""
    order = json.loads(job.params.job)
    files = [*job.input, *named_files(order["settings"])]
    return order["script"], order["settings"], list(map(Path, files))
