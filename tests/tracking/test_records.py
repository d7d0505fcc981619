"""Real jobs in a scratch checkout, without Snakemake."""

import json
import os
import subprocess
import sys

import pytest

from checkout import Checkout
from lifecap.errors import LifecapError
from lifecap.tracking.records import Present

SCRIPT = """
import importlib

def main(job):
    job.write("out.txt", importlib.import_module("scripts." + "plugged").TEXT)
"""


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.chdir(Checkout(tmp_path).root)
    (tmp_path / "scripts/toy.py").write_text(SCRIPT)
    (tmp_path / "scripts/plugged.py").write_text("TEXT = 'a'")
    return tmp_path


def run(root, code):
    description = json.dumps({"script": "toy:main", "code": code, "settings": {}})
    command = [sys.executable, "-m", "scripts.job", description, "--log=log", "--output=out.txt"]
    environment = os.environ | {"PYTHONPATH": str(root / "src")}
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def test_a_module_that_is_imported_by_a_computed_name_counts(root):
    def why_stale():
        return Present(root).why_stale("toy:main", {}, [], [(root / "out.txt").relative_to(root)])

    assert run(root, Present(root).code("toy:main")).returncode == 0
    assert why_stale() is None
    (root / "scripts/plugged.py").write_text("TEXT = 'b'")
    assert why_stale() == "the code changed"


def test_code_that_was_edited_after_the_run_began_leaves_nothing_to_cite(root):
    planned = Present(root).code("toy:main")
    (root / "scripts/toy.py").write_text(f"{SCRIPT}\nX = 1")
    assert "changed during the run" in run(root, planned).stderr
    with pytest.raises(LifecapError, match="no record of what made it"):
        Present(root).history([(root / "out.txt").relative_to(root)], root)
