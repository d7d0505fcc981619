"""One study in a git checkout, and each way in which a stale result could pass as fresh."""

import json
import os
import shutil
import subprocess
import sys

import pytest
import yaml

from checkout import Checkout, read_rows
from lifecap.tracking.diff import compare_folders
from lifecap.tracking.fingerprint import sha256
from lifecap.tracking.folders import open_folder
from oracles import ROOT

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("freshness")]
# Snakemake would expand both kinds of brackets.
DATA = "lot <a> {1}.csv"
PUMPS = (ROOT / "src/lifecap/files/examples/pumps.csv").read_text()
STUDY = {"samples": [{"file": DATA, "family": "weibull"}], "title": "<b>Mine</b>"}


@pytest.fixture(scope="module")
def accepted(tmp_path_factory):
    checkout = Checkout(tmp_path_factory.mktemp("checkout"), {"parts": []})
    checkout.config["studies"] = {"pumps": STUDY}
    (checkout.root / DATA).write_text(PUMPS)
    checkout.command()
    checkout.commit()
    checkout.snakemake("accept")
    return checkout


def test_a_study_is_built_alone_and_cited(accepted):
    manifest = accepted.manifest()
    assert not [job for job in manifest["jobs"] if job["script"].startswith(("gied", "calib"))]
    assert (manifest["dirty"], manifest["inputs"][DATA]) == (False, sha256(PUMPS.encode()))
    assert "&lt;b&gt;Mine" in (accepted.results / "report/report.html").read_text()


def test_without_snakemakes_memory_just_what_is_stale_is_rebuilt(accepted):
    shutil.rmtree(accepted.root / ".snakemake")
    assert accepted.pending() == set()
    with accepted.edited(
        "src/lifecap/estimation/weighted.py", "import numpy", "X = 1\nimport numpy"
    ):
        assert "study" in accepted.pending()
    assert "study" in accepted.pending({"studies": {"pumps": {"limit": 600}}})
    result = accepted.results / "studies/pumps/result.csv"
    dates = result.stat()
    with accepted.edited(result, "met", "missed"):
        os.utime(result, ns=(dates.st_atime_ns, dates.st_mtime_ns))
        assert "study" in accepted.pending()


def test_the_manifest_credits_the_packages_that_ran(accepted, tmp_path):
    (tmp_path / "numpy-1.0.dist-info").mkdir()
    accepted.snakemake(environment={"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}/src"})
    assert accepted.manifest()["packages"]["numpy"] == "1.0"
    assert "numpy" in accepted.manifest()["off_lock"]
    accepted.commit()
    assert "study" in accepted.pending()


def test_other_draws_are_noise(accepted):
    printed = accepted.snakemake("diff", config={"studies": {"pumps": {"draws": 5000}}})
    assert "within simulation noise" in printed


def test_a_corrected_file_with_an_older_date_is_seen(accepted):
    accepted.snakemake()
    (accepted.root / DATA).write_text("time\n" + "".join(f"{30 * n}\n" for n in range(5, 40)))
    os.utime(accepted.root / DATA, (0, 0))
    commit = accepted.commit()
    # Even if the study's own rule is kept from running, its old result is not cited.
    printed = accepted.snakemake("--allowed-rules", "provenance", "-R", "provenance", status=1)
    assert f"cannot be cited: {DATA} changed" in printed
    printed = accepted.snakemake("diff", status=1)
    assert "met → missed" in printed
    assert f"{DATA} edited" in printed
    assert (accepted.manifest()["commit"], accepted.manifest()["dirty"]) == (commit, False)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("scripts/report/pdf.py", "import os", "X = 1\nimport os"),
        ("report/summary.md.j2", "\n", "\n\n"),
        ("workflow/rules/data.smk", "runtime=5", "runtime=6"),
    ],
)
def test_a_further_edit_in_a_dirty_tree_reaches_the_manifest(accepted, name, old, new):
    (accepted.root / "untracked.py").touch()
    accepted.snakemake("accept")
    with accepted.edited(name, old, new):
        assert f"{name} edited" in accepted.snakemake("diff")
    manifest = accepted.manifest()
    hashes = {job["inputs"][name] for job in manifest["jobs"] if name in job["inputs"]}
    assert hashes <= {manifest["code"][name]}


def run_elsewhere(folder, *words):
    command = [sys.executable, "-m", "snakemake", "--cores", "1", *map(str, words)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout + done.stderr


def test_a_config_of_the_first_release_runs_in_another_directory_and_diffs(accepted, tmp_path):
    old = ROOT / "tests/tracking/format1"
    printed = run_elsewhere(accepted.root, "-d", tmp_path, "--configfile", old / "config.yaml")
    assert printed.splitlines()[-1] == f"Report: {tmp_path}/results/old/report/report.html"
    folders = (open_folder(str(path)) for path in (old / "results", tmp_path / "results/old"))
    difference = compare_folders(*folders)
    # Results have gained quantities since, but each of the 59 that they had is found again.
    assert sum(difference.totals.values()) - difference.totals["added"] == 59
    assert difference.totals["verdict flipped"] == difference.totals["removed"] == 0


def test_another_workflow_can_use_this_one_as_a_module(accepted, tmp_path):
    (tmp_path / "plain.csv").write_text(PUMPS)
    (tmp_path / "scripts").mkdir()
    (tmp_path / "scripts/__init__.py").write_text("")
    for name in ("early", "job"):
        (tmp_path / f"scripts/{name}.py").write_text("OWNER = 'host'")
    small = yaml.safe_load((ROOT / "config/small.yaml").read_text())
    study = small["studies"]["pumps"] | {"samples": [{"file": "plain.csv", "family": "weibull"}]}
    config = json.dumps({"parts": [], "studies": {"pumps": study}})
    (tmp_path / "Snakefile").write_text(
        "import os, sys\nfrom scripts import early\nbefore = dict(os.environ), set(sys.path)\n"
        f"module life:\n    snakefile: {str(accepted.root / 'Snakefile')!r}\n"
        f"    config: {config}\n    prefix: 'inner'\n\nuse rule * from life as life_*\n"
        "from scripts import job\nassert job.OWNER == sys.modules['scripts.early'].OWNER\n"
        "assert before[0] == dict(os.environ)\n"
        # Snakemake itself adds the folder of each Snakefile.
        f"assert set(sys.path) - before[1] <= {{{str(accepted.root / 'workflow')!r}}}\n"
    )
    run_elsewhere(tmp_path, "life_all")
    rows = read_rows(tmp_path / "inner/results/studies/pumps/result.csv")
    assert {row["quantity"]: row["value"] for row in rows}["verdict"] == "met"
    assert "Nothing to be done" in run_elsewhere(tmp_path, "life_all", "-n")
    (tmp_path / "plain.csv").write_text(PUMPS + "\n")
    os.utime(tmp_path / "plain.csv", (0, 0))
    assert "plain.csv changed: life_study" in run_elsewhere(tmp_path, "life_all", "-n")
