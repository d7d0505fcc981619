"""Real jobs in a scratch checkout, without Snakemake."""

import json
import os
import py_compile
import subprocess
import sys
from pathlib import Path

import pytest

from checkout import WITH_BYTECODE, Checkout
from lifecap.errors import LifecapError
from lifecap.tracking.records import Present, read_record

OUT = Path("out.txt")
SCRIPT = """
import importlib

def main(job):
    job.write("out.txt", importlib.import_module("scripts." + "plugged").TEXT)
"""
RUNS_A_USERS_FILE = """
import runpy

def main(job):
    job.write("out.txt", runpy.run_path(job.settings["family"])["TEXT"])
"""
MINE = {"family": "mine/family.py"}


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    return Checkout(tmp_path_factory.mktemp("checkout").resolve()).root


@pytest.fixture
def root(copy, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (copy / "scripts/toy.py").write_text(SCRIPT)
    (copy / "scripts/plugged.py").write_text("TEXT = 'a'")
    (copy / "scripts/user.py").write_text(RUNS_A_USERS_FILE)
    Path("mine").mkdir()
    return copy


def run(root, script="toy:main", settings=None, code=None, **environment):
    order = {"script": script, "code": code or Present(root).code(script)}
    order |= {"settings": settings or {}, "run": {"lock": str(root / "requirements.lock")}}
    command = [sys.executable, "-P", root / "scripts/startup/launch.py", "--log=log"]
    environment = os.environ | WITH_BYTECODE | environment
    options = {"env": environment, "capture_output": True, "text": True}
    return subprocess.run([*command, "--output", OUT], input=json.dumps(order), **options).stderr


def why_stale(root):
    return Present(root).mismatch(read_record(OUT))


def test_a_module_that_is_imported_by_a_computed_name_counts(root):
    assert (run(root), why_stale(root)) == ("", None)
    (root / "scripts/plugged.py").write_text("TEXT = 'b'")
    assert why_stale(root) == "the code changed"


def test_code_that_was_edited_after_the_run_began_leaves_nothing_to_cite(root):
    planned = Present(root).code("toy:main")
    (root / "scripts/toy.py").write_text(f"{SCRIPT}\nX = 1")
    assert "changed during the run" in run(root, code=planned)
    with pytest.raises(LifecapError, match="no record of what made it"):
        Present(root).history([OUT], Path(), {})


def test_an_edit_that_is_stashed_for_the_import_and_popped_before_the_end_is_seen(root):
    planned = Present(root).code("toy:main")
    pop = f"{SCRIPT}\nwith open(__file__, 'w') as file: file.write({SCRIPT!r})"
    (root / "scripts/toy.py").write_text(pop)
    assert "changed during the run" in run(root, code=planned)
    assert Present(root).code("toy:main") == planned
    assert read_record(OUT) is None


def test_a_users_module_that_changes_under_the_job_is_seen(root):
    Path("mine/family.py").write_text("from helper import TEXT")
    Path("mine/helper.py").write_text("TEXT = 'old'\nopen(__file__, 'w').close()")
    assert "mine/helper.py changed during the run" in run(root, "user:main", MINE)


@pytest.mark.parametrize("name", ["mine/helper.py", "deeper/more.py", "table.txt", "absent.txt"])
def test_all_that_a_users_code_imports_or_reads_counts(root, name):
    Path("deeper").mkdir()
    Path("mine/family.py").write_text("from helper import TEXT")
    Path("mine/helper.py").write_text("from deeper.more import TEXT")
    Path("deeper/more.py").write_text(
        "import contextlib, tempfile, numpy\n"
        "TEXT = str(numpy.loadtxt('table.txt'))\n"
        "with contextlib.suppress(OSError): open('absent.txt')\n"
        "with tempfile.NamedTemporaryFile() as scratch: open(scratch.name).close()\n"
    )
    Path("table.txt").write_text("1\n")
    assert (run(root, "user:main", MINE), why_stale(root)) == ("", None)
    assert len(read_record(OUT).read) == 4
    with Path(name).open("a") as file:
        file.write("\n2\n")
    assert why_stale(root) == f"{name} changed"


@pytest.mark.parametrize("is_ours", [True, False])
def test_old_bytecode_of_the_same_size_and_date_is_not_run(root, is_ours):
    Path("mine/family.py").write_text("from helper import TEXT")
    module = root / "scripts/plugged.py" if is_ours else Path("mine/helper.py").absolute()
    module.write_text("TEXT = 'a'")
    py_compile.compile(module, invalidation_mode=py_compile.PycInvalidationMode.TIMESTAMP)
    date = module.stat().st_mtime_ns
    module.write_text("TEXT = 'b'")
    os.utime(module, ns=(date, date))
    assert (run(root) if is_ours else run(root, "user:main", MINE)) == ""
    assert OUT.read_text() == "b"


def test_a_package_that_only_the_users_code_imports_counts_by_its_version(root, monkeypatch):
    site = Path("site-packages").absolute()
    (site / "extra-1.0.dist-info").mkdir(parents=True)
    (site / "extra.py").write_text("TEXT = 'a'")
    Path("mine/family.py").write_text("from extra import TEXT")
    monkeypatch.syspath_prepend(site)
    assert (run(root, "user:main", MINE, PYTHONPATH=str(site)), why_stale(root)) == ("", None)
    assert (read_record(OUT).packages, read_record(OUT).read) == ({"extra": "1.0"}, {})
    (site / "extra-1.0.dist-info").rename(site / "extra-1.1.dist-info")
    assert "packages" in why_stale(root)
