"""A paper's own repository, made by `lifecap init` from an unpacked wheel."""

import json
import os
import shutil
import subprocess
import sys
import time
import zipfile
from importlib import metadata

import pytest
import yaml

from checkout import WITH_BYTECODE, Checkout, build_wheel, git
from lifecap.tracking.fingerprint import sha256
from lifecap.tracking.manifest import citation
from lifecap.tracking.packages import locked_versions

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("own repository")]
FAMILY = "from helper import POWER\ndef cumulative_hazard(x, rate):\n    return rate * x**POWER\n"
STUDY = {"question": "index", "limit": 0.3, "target_yield": 0.9, "depends_on": ["notes.txt"]}
STUDY["samples"] = [{"file": "data/lives.csv", "family": "code/mine.py"}]


class Paper(Checkout):
    def __init__(self, folder):
        self.root, self.results = folder / "my paper", folder / "my paper/results"
        self.site = folder / "site-packages"
        zipfile.ZipFile(build_wheel(folder)).extractall(self.site)
        self.run("lifecap", "init", self.root, folder=folder)

    def run(self, *words, status=0, folder=None):
        done = subprocess.run(
            [sys.executable, "-m", *words],
            cwd=folder or self.root,
            env=os.environ | WITH_BYTECODE | {"PYTHONPATH": str(self.site)},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert done.returncode == status, done.stdout[-5000:]
        return done.stdout

    def snakemake(self, *words, **options):
        return self.run("snakemake", "--cores", "2", *words, **options)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    paper = Paper(tmp_path_factory.mktemp("paper").resolve())
    assert "simulation_cell" in paper.snakemake("-n", "pdf")
    files = {"code/mine.py": FAMILY, "code/helper.py": "POWER = 3\n", "notes.txt": "a"}
    files["config/config.yaml"] = yaml.safe_dump({"parts": [], "studies": {"mine": STUDY}})
    (paper.root / "code").mkdir()
    for name, text in files.items():
        (paper.root / name).write_text(text)
    paper.commit()
    paper.snakemake("accept")
    paper.first = paper.commit()
    paper.snakemake()
    shutil.copytree(paper.results, paper.root.parent / "first")
    return paper


@pytest.fixture
def paper(built):
    git("reset", "--hard", built.first, folder=built.root)
    now = time.time()
    for made in (built.results, built.root / ".snakemake"):
        shutil.rmtree(made, ignore_errors=True)
    shutil.copytree(built.root.parent / "first", built.results)
    # As after a run, the results are newer than the files that git has just put back.
    for path in built.results.rglob("*"):
        os.utime(path, (now, now))
    return built


def test_the_manifest_cites_the_papers_commit_lock_and_files(paper):
    manifest, lock = paper.manifest(), (paper.root / "requirements.lock").read_bytes()
    assert (manifest["commit"], manifest["dirty"], manifest["off_lock"]) == (paper.first, False, [])
    assert f"The authors' repository: commit {paper.first[:12]}," in citation(manifest)
    assert manifest["lock_sha256"] == sha256(lock)
    assert locked_versions(lock.decode())["scipy"] == metadata.version("scipy")
    assert {"data/lives.csv", "code/mine.py", "code/helper.py", "notes.txt"} < {*manifest["inputs"]}
    assert "src/lifecap/inquiry.py" in manifest["code"]
    assert str(paper.site.parent) not in json.dumps(manifest)
    assert "No real change" in paper.run("lifecap", "diff", "HEAD", "results")
    assert "Nothing to be done" in paper.snakemake()
    assert "would be overwritten" in paper.run("lifecap", "init", ".", status=2)


def test_an_edit_to_a_module_that_the_family_imports_is_rebuilt(paper):
    (paper.root / "code/helper.py").write_text("POWER = 1\n")
    commit = paper.commit()
    printed = paper.snakemake("diff", status=1)
    assert "verdict flipped" in printed
    assert "code/helper.py edited" in printed
    assert (paper.manifest()["commit"], paper.manifest()["dirty"]) == (commit, False)
    with paper.edited("notes.txt", "a", "b"):
        assert "notes.txt changed: study" in paper.snakemake("-n")
    assert paper.run("lifecap", "fit", "data/lives.csv", "--family", "code/mine.py")


def test_a_used_file_that_git_ignores_is_not_called_clean(paper):
    git("rm", "--cached", "code/helper.py", folder=paper.root)
    (paper.root / "code/.gitignore").write_text("helper.py")
    paper.commit()
    paper.snakemake()
    assert (paper.manifest()["dirty"], paper.manifest()["untracked"]) == (True, ["code/helper.py"])


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("code/helper.py", "3", "2", ["diff"]),
        ("config/config.yaml", "limit: 0.3", "limit: 0.4", ["accept"]),
        ("config/config.yaml", "limit: 0.3", "limit: 0.4", ["--forcerun", "provenance"]),
    ],
)
def test_nothing_stale_is_cited_if_the_planning_step_is_not_wrapped(paper, name, old, new, words):
    text = (paper.root / "Snakefile").read_text()
    bypass = f"from snakemake.dag import DAG\nplan = DAG.update_needrun\n{text}"
    bypass += "DAG.update_needrun = plan\n"
    with paper.edited("Snakefile", text, bypass), paper.edited(name, old, new):
        assert "cannot be cited" in paper.snakemake(*words, status=1)


def test_diff_finds_the_reference_from_another_directory(paper, tmp_path):
    printed = paper.snakemake("--snakefile", paper.root / "Snakefile", "diff", folder=tmp_path)
    assert "No real change" in printed
    manifest = json.loads((tmp_path / "results/manifest.json").read_bytes())
    assert (manifest["commit"], manifest["dirty"]) == (paper.first, False)


def test_settings_may_be_longer_than_a_command_line(paper):
    long = yaml.safe_dump({"gied": {"indices": [[n / 70_001 for n in range(10_000)]]}})
    with paper.edited("config/config.yaml", "", long):
        paper.snakemake()
    assert len(json.dumps(paper.manifest()["config"])) > 2**17


def test_a_module_fetched_from_git_uses_the_installed_package_of_its_version(paper, tmp_path):
    """snakedeploy writes such a module, with github() for gitfile()."""
    remote = Checkout(tmp_path)
    for is_same in (True, False):
        fetched = (
            f"gitfile({str(tmp_path)!r}, path='workflow/Snakefile', commit='{remote.commit()}')"
        )
        with paper.edited("Snakefile", "workflow_path()", fetched):
            printed = paper.snakemake("studies", status=0 if is_same else 1)
        assert ("Report: " if is_same else "needs lifecap[workflow] 99") in printed
        (tmp_path / "src/lifecap/version.py").write_text("__version__ = '99'")


@pytest.mark.conda
def test_jobs_run_in_a_conda_environment_with_the_papers_versions(paper, tmp_path):
    # conda does not support the space in the paper's path.
    conda = ["--conda-prefix", tmp_path, "--sdm", "conda"]
    paper.snakemake("diff", *conda)
    (python,) = tmp_path.glob("*/bin/python")
    version = subprocess.check_output([python, "-V"], text=True).split()[1]
    assert (paper.manifest()["python"], paper.manifest()["off_lock"]) == (version, [])
    assert "Nothing to be done" in paper.snakemake(*conda)
