"""The frozen environment, and the direction of imports."""

import ast
import doctest
import graphlib
import inspect
import os
import re
import subprocess
import sys
import tomllib
import typing

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import lifecap
from lifecap.reporting.wording.messages import MESSAGES
from lifecap.tracking.packages import locked_versions
from oracles import ROOT
from scripts.environment import conda_environment

LOCK = (ROOT / "requirements.lock").read_text()
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PACKAGE = ROOT / "src/lifecap"
# A layer may import only those before it.
LAYERS = [
    *(
        "version",
        "errors",
        "checks",
        "arrays",
        "progress",
        "process",
        "plugins",
        "users_code",
        "notices",
        "tuning",
    ),
    *("families", "samples", "estimation", "regression", "models", "targets", "methods"),
    *("simulation", "results", "files", "tracking", "reporting", "answers", "planning"),
    *("questions", "inquiry", "analysis", "cli", "__main__"),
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


def imports_of(source):
    """Wherever they stand: at the top, in a function, for type checkers, or loaded by name."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Constant) and re.fullmatch(r"lifecap[.\w]+", str(node.value)):
            yield node.value.split(".")


def circle_in(sources):
    """Some modules that import one another, or None. `sources` holds the text of each by name."""
    graph = {}
    for module, source in sources.items():
        graph[module] = {
            next(own for n in range(len(name), 0, -1) if (own := ".".join(name[:n])) in sources)
            for name in imports_of(source)
            if name[0] == "lifecap"
        } - {module}
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def test_no_files_import_one_another_in_a_circle():
    sources = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
            ".__init__"
        ): path.read_text()
        for path in PACKAGE.rglob("*.py")
    }
    assert circle_in(sources) is None


@pytest.mark.parametrize(
    "hidden",
    [
        "def late():\n    from lifecap.a import thing",
        "if TYPE_CHECKING:\n    from lifecap import a",
        "importlib.import_module('lifecap.a')",
    ],
)
def test_a_hidden_import_closes_a_circle(hidden):
    assert circle_in({"lifecap": "", "lifecap.a": "import lifecap.b", "lifecap.b": hidden})


def test_every_folder_and_file_of_the_package_has_a_layer():
    assert {path.stem for path in PACKAGE.iterdir()} - {"__init__", "__pycache__", "py"} == set(
        LAYERS
    )


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    paths = [*PACKAGE.glob(f"{layer}/**/*.py"), *PACKAGE.glob(f"{layer}.py")]
    rank, names = LAYERS.index(layer), [n for path in paths for n in imports_of(path.read_text())]
    assert {name[1] for name in names if name[0] == "lifecap" and name[1:]} <= set(
        LAYERS[: rank + 1]
    )
    others = {name[0] for name in names} - {"lifecap"}
    # Only a result's to_frame needs pandas.
    assert not others & {"snakemake", "scripts", "yaml", *["pandas"] * (layer != "reporting")}
    if rank < LAYERS.index("files"):
        assert others - sys.stdlib_module_names <= {"numpy", "scipy"}


@pytest.mark.parametrize("name", lifecap.__all__)
def test_help_names_every_parameter_and_has_an_example_that_runs(name):
    value = getattr(lifecap, name)
    if isinstance(value, type) and issubclass(value, Exception):
        assert value.__doc__
        return
    text, signature = value.__doc__, inspect.signature(value)
    if "as in `IndexResult`" in text or "of a `FitResult`" in text:
        text += lifecap.IndexResult.__doc__ + lifecap.FitResult.__doc__
    assert [each for each in signature.parameters if not re.search(rf"\b{each}\b", text)] == []
    if not isinstance(value, type):
        assert "Returns" in text
        assert signature.return_annotation not in (typing.Any, signature.empty)
    examples = doctest.DocTestParser().get_doctest(value.__doc__, {}, name, None, None)
    outcome = doctest.DocTestRunner().run(examples)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def test_every_code_of_a_notice_has_words_and_all_words_a_code():
    texts = [path.read_text() for path in PACKAGE.rglob("*.py") if "messages" not in path.name]
    named = {code for text in texts for code in re.findall(r'notice\(\s*"(\w+)"', text)}
    assert named <= set(MESSAGES)
    assert [code for code in MESSAGES if not any(f'"{code}"' in text for text in texts)] == []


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
