"""The frozen environment, and the direction of imports."""

import ast
import os
import subprocess
import sys
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import lifecap
from lifecap.tracking.packages import locked_versions
from oracles import ROOT
from scripts.environment import conda_environment

LOCK = (ROOT / "requirements.lock").read_text()
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
# A layer may import only those before it.
LAYERS = [
    "errors",
    "checks",
    "arrays",
    "progress",
    "process",
    "plugins",
    "families",
    "samples",
    "estimation",
    "published",
    "choice",
    "regression",
    "inference",
    "simulation",
    "planning",
    "files",
    "questions",
    "analysis",
    "tracking",
    "reporting",
    "cli",
    "__main__",
]


def test_the_lock_pins_and_hashes_all_that_pyproject_asks_for():
    locked, project = locked_versions(LOCK), PYPROJECT["project"]
    wanted = project["dependencies"] + project["optional-dependencies"]["workflow"]
    for requirement in map(Requirement, wanted + PYPROJECT["dependency-groups"]["dev"]):
        assert locked[canonicalize_name(requirement.name)] in requirement.specifier
    entries = LOCK.replace("\\\n", "").splitlines()
    assert all("==" in entry and "--hash=sha256:" in entry for entry in entries)
    assert "://" not in LOCK


def test_the_conda_file_has_the_locks_versions():
    assert (ROOT / "environment.yml").read_text() == conda_environment(LOCK)


def test_there_is_one_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert lifecap.__version__ == PYPROJECT["project"]["version"] == citation["version"]
    # Citation managers take the year from this.
    assert citation["date-released"].year >= 2026


def test_every_public_name_loads():
    assert [getattr(lifecap, name).__name__ for name in lifecap.__all__] == lifecap.__all__


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    package, rank = ROOT / "src/lifecap", LAYERS.index(layer)
    paths = [*package.glob(f"{layer}/**/*.py"), *package.glob(f"{layer}.py")]
    names = [name for path in paths for name in imports_of(path)]
    own = {name[1] for name in names if name[0] == "lifecap" and name[1:]} - {"__version__"}
    assert paths
    assert own <= set(LAYERS[: rank + 1])
    others = {name[0] for name in names} - {"lifecap"}
    assert not others & {"pandas", "snakemake", "scripts", "yaml"}
    if rank < LAYERS.index("files"):
        assert others - sys.stdlib_module_names <= {"numpy", "scipy"}
        # Only the registry of families opens a file, that of a user's own family.
        with_paths = {path.name for path in paths for name in imports_of(path) if "pathlib" in name}
        assert with_paths <= ({"registry.py"} if layer == "families" else set())


# Stands in for Python: it makes an empty environment whose pip notes each call.
_FAKE_PYTHON = f"""#!/bin/sh
case "$2" in
venv) rm -rf "$4"; mkdir -p "$4/bin"; cp "$0" "$4/bin/python" ;;
pip) echo call >>calls; [ ! -e interrupted ] ;;
compileall) "{sys.executable}" "$@" ;;
esac
"""


@pytest.fixture
def run(tmp_path):
    files = {"run": (ROOT / "run").read_text(), "python": _FAKE_PYTHON}
    for name, text in (files | {"requirements.lock": "a", "pyproject.toml": ""}).items():
        (tmp_path / name).write_text(text)
        (tmp_path / name).chmod(0o755)

    def run():
        """Whether the command ran, and whether pip did."""
        (tmp_path / "calls").write_text("")
        environment = os.environ | {"LIFECAP_PYTHON": str(tmp_path / "python")}
        done = subprocess.run(["./run", "true"], cwd=tmp_path, env=environment, check=False)
        return done.returncode == 0, bool((tmp_path / "calls").read_text())

    return run


def test_bytecode_does_not_hide_an_edit_that_keeps_the_size_and_the_date(run, tmp_path):
    (module := tmp_path / "src/module.py").parent.mkdir()
    module.write_text("print(1)")
    run()
    assert list(module.parent.glob("__pycache__/module.*.pyc"))
    date = module.stat().st_mtime_ns
    module.write_text("print(2)")
    os.utime(module, ns=(date, date))
    command = [sys.executable, "-c", "import module"]
    assert subprocess.check_output(command, cwd=module.parent) == b"2\n"


def test_run_installs_once_recovers_from_an_interruption_and_follows_the_lock(run, tmp_path):
    assert [run(), run()] == [(True, True), (True, False)]
    (tmp_path / "requirements.lock").write_text("b")
    (tmp_path / "interrupted").touch()
    assert run() == (False, True)
    (tmp_path / "interrupted").unlink()
    # Even the old lock must not trust what the interrupted install left behind.
    (tmp_path / "requirements.lock").write_text("a")
    assert [run(), run()] == [(True, True), (True, False)]
