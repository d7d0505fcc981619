"""A scratch copy of the project, in which tests may edit code and run the real workflow."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import yaml
from snakemake.utils import update_config

from oracles import ROOT
from scripts.startup.parts import default_configs

_PARTS = ["src", "scripts", "workflow", "config", "report", "resources"]
_FILES = ["Snakefile", "profiles", "requirements.lock", "environment.yml", "pyproject.toml"]
_FILES += ["run", ".gitignore"]
# The quickest config that still simulates in several chunks and compares with a paper.
ONE_PAPER = {"parts": ["gied"]}
# Or each job of a fresh copy would compile all its code again.
WITH_BYTECODE = {"PYTHONDONTWRITEBYTECODE": ""}


def load_config(*names):
    config = {}
    for path in [*default_configs(ROOT), *(ROOT / f"config/{name}.yaml" for name in names)]:
        update_config(config, yaml.safe_load(path.read_text()))
    return config


def read_rows(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def git(*words, folder="."):
    command = ["git", "-c", "user.name=t", "-c", "user.email=t@localhost", *map(str, words)]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def build_wheel(folder):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = folder.glob("*.whl")
    return wheel


class Checkout:
    def __init__(self, root, config=None):
        self.root, self.results, self.config = root, root / "results/small", config or {}
        for name in _PARTS:
            shutil.copytree(ROOT / name, root / name)
        for name in _FILES:
            shutil.copy2(ROOT / name, root / name, follow_symlinks=False)

    def command(self, *words, config=None, cores=2):
        changes = {}
        for each in (self.config, config or {}):
            update_config(changes, each)
        (self.root / "changes.yaml").write_text(yaml.safe_dump(changes))
        files = ["--configfile", "config/small.yaml", "changes.yaml"]
        limit = ["--cores", str(cores)] if cores else []
        return [sys.executable, "-m", "snakemake", *words, *files, *limit]

    def snakemake(self, *words, status=0, config=None, cores=2, under=(), environment=None):
        done = subprocess.run(
            [*under, *self.command(*words, config=config, cores=cores)],
            cwd=self.root,
            env=os.environ | WITH_BYTECODE | (environment or {}),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
            timeout=1800,
        )
        assert done.returncode == status, done.stdout[-5000:]
        return done.stdout

    def pending(self, config=None, environment=None):
        """The rules that a run would start now."""
        printed = self.snakemake("-n", config=config, environment=environment)
        return set(re.findall(r"(?m)^(?:local)?rule (\w+):", printed))

    def commit(self):
        for words in ("init", "add --all", "commit --allow-empty --message step"):
            git(*words.split(), folder=self.root)
        return git("rev-parse", "HEAD", folder=self.root).strip()

    def manifest(self):
        return json.loads((self.results / "manifest.json").read_bytes())

    @contextmanager
    def edited(self, name, old, new):
        path = self.root / name
        original = path.read_text()
        assert old in original
        path.write_text(original.replace(old, new, 1))
        try:
            yield
        finally:
            path.write_text(original)

    def outputs(self, folder="results/small"):
        """The bytes of every result. The logs hold timings, so they are left out."""
        folder = self.root / folder
        paths = (path.relative_to(folder) for path in folder.rglob("[!.]*") if path.is_file())
        return {
            str(path): (folder / path).read_bytes() for path in paths if path.parts[0] != "logs"
        }
