"""Runs one job of the workflow: its order comes as JSON on the standard input."""

import argparse
import contextlib
import csv
import importlib
import json
import re
import resource
import sys
import traceback
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lifecap.errors import LifecapError, LifecapWarning
from lifecap.files.atomic import write_atomically
from lifecap.files.tables import to_csv
from lifecap.process import tune_process
from lifecap.tracking.fingerprint import file_hash
from lifecap.tracking.packages import describe_platform, versions_behind
from lifecap.tracking.plotted import watching
from lifecap.tracking.records import Present, Record, hashes_of, read_record, settings_hash
from lifecap.tracking.watch import Watch
from scripts.startup.data_files import code_folders, named_files

ROOT = Path(__file__).parents[1]
Settings = dict[str, Any]


@dataclass(frozen=True)
class Job:
    """Files are asked for by the end of their path, so only those of the rule can be used.

    `run` has what does not shape the outputs: the `project`, its `lock`, and what is `planned`.
    """

    settings: Settings
    inputs: list[Path]
    outputs: list[Path]
    run: Settings = field(default_factory=dict)

    def present(self) -> Present:
        return Present(ROOT, Path(self.run["lock"]))

    def input(self, name: str) -> Path:
        return _find(name, self.inputs)

    def read_table(self, name: str) -> list[dict[str, str]]:
        with self.input(name).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def write(self, name: str, content: str | bytes) -> None:
        write_atomically(_find(name, self.outputs), content)

    def write_table(self, name: str, rows: Iterable[Mapping[str, Any]]) -> None:
        self.write(name, to_csv(rows))


def _find(name: str, paths: list[Path]) -> Path:
    if len(found := {path for path in paths if path.match(name)}) != 1:
        raise KeyError(f"the rule declares {len(found)} files named {name}")
    return found.pop()


def _run_and_record(script: str, code: str, job: Job, sources: dict[Path, bytes]) -> None:
    """The record states what this process saw, not what Snakemake expected it to see."""
    before, named = job.present(), list(named_files(job.settings))
    environment, settings = before.environment, settings_hash(job.settings)
    inputs = hashes_of([*job.inputs, *map(Path, named)])
    watch = None
    if folders := code_folders(named, ROOT):
        sys.path += folders
        watch = Watch([before.own.package, ROOT / "scripts"])
    module, function = script.split(":")
    with watching([p for p in job.inputs if p.suffix == ".csv" and read_record(p)]) as plotted:
        getattr(importlib.import_module(f"scripts.{module}"), function)(job)
    read, packages = {}, {}
    if watch:
        watch.stop()
        read, packages = watch.files, versions_behind(watch.imported)
    if not job.outputs:
        return
    after = job.present()
    if (after.code(script), after.environment) != (code, environment) or not all(
        after.fingerprints.is_of(path, source) for path, source in sources.items()
    ):
        raise LifecapError("The code or the packages changed during the run. Run again.")
    for path, digest in [*inputs.items(), *read.items()]:
        if file_hash(Path(path)) != digest:
            raise LifecapError(f"{path} changed during the run. Run again.")
    followed = set(after.fingerprints.reachable(after.script_path(script)))
    loaded = {name: after.module(name) for name in _loaded_files(followed, after)}
    made_by = (script, code, loaded, settings, environment, describe_platform())
    known = {Path(path).resolve() for path in inputs}
    read = {path: digest for path, digest in read.items() if Path(path).resolve() not in known}
    Record(*made_by, inputs, hashes_of(job.outputs), plotted, read, packages).save()


def _loaded_files(known: set[Path], present: Present) -> list[str]:
    """The project's modules that were imported by a computed name, which no fingerprint follows."""
    own = [m for name, m in sys.modules.items() if name.startswith(("lifecap.", "scripts."))]
    paths = {Path(module.__file__) for module in own if module.__file__} - known
    return sorted(str(present.own.name_of(path)) for path in paths)


def _peak_mb() -> float | None:
    """Linux only. getrusage would report the size of the Snakemake that started this job."""
    status = Path("/proc/self/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) / 1024 if found else None


def main(sources: dict[Path, bytes]) -> int:
    """`sources` gains the text of each of our modules as it is loaded."""
    tune_process()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--describe", type=Path, metavar="LOCK", help="only print the environment")
    parser.add_argument("--log", type=Path)
    for flag in ("--input", "--output"):
        parser.add_argument(flag, type=Path, nargs="*", default=[])
    if (given := parser.parse_args()).describe:
        present = Present(ROOT, given.describe)
        print(json.dumps([present.environment, present.installed]))
        return 0
    order = json.load(sys.stdin)
    script = order["script"]
    try:
        job = Job(order["settings"], given.input, given.output, order["run"])
        # Results state their own warnings. The log keeps a copy, and the console stays quiet.
        with warnings.catch_warnings(record=True) as raised:
            _run_and_record(script, order["code"], job, sources)
    except Exception as error:
        trace = traceback.format_exc()
        expected = isinstance(error, LifecapError | OSError)
        print(f"Error in {script}: {error}" if expected else trace, file=sys.stderr)
        with contextlib.suppress(OSError):
            given.log.write_text(trace, encoding="utf-8")
        return 1
    used = resource.getrusage(resource.RUSAGE_SELF)
    cost = {"script": script, "cpu_seconds": used.ru_utime + used.ru_stime, "peak_mb": _peak_mb()}
    for other in (w for w in raised if not issubclass(w.category, LifecapWarning)):
        warnings.showwarning(other.message, other.category, other.filename, other.lineno)
    cost["warnings"] = list(dict.fromkeys(str(warning.message) for warning in raised))
    given.log.write_text(json.dumps(cost) + "\n", encoding="utf-8")
    return 0
