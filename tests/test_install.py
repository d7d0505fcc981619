"""The package as pip installs it outside the checkout."""

import json
import os
import subprocess
import sys
import tomllib

import pytest

from browser import open_page, require
from checkout import build_wheel, git
from lifecap.tracking.packages import locked_versions
from oracles import ROOT

pytestmark = pytest.mark.install
LOCKED = locked_versions((ROOT / "requirements.lock").read_text())


def install(folder, package, pins):
    """Gives a function that runs a command of the new environment."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def run(program, *words, within=""):
        command = [folder / "env/bin" / program, *words]
        return subprocess.check_output(command, cwd=folder / within, env=environment, text=True)

    (folder / "pins.txt").write_text("".join(f"{n}=={v}\n" for n, v in pins.items()))
    subprocess.run([sys.executable, "-m", "venv", folder / "env"], check=True)
    run("pip", "install", "--quiet", "--constraint", "pins.txt", package)
    return run


@pytest.mark.parametrize("versions", ["locked", "lowest"])
def test_the_installed_command_writes_its_reports(tmp_path, versions):
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    pins = LOCKED if versions == "locked" else dict(need.split(">=") for need in declared)
    run = install(tmp_path, build_wheel(tmp_path), pins)
    assert not {"snakemake", "pandas"} & set(run("pip", "list").split())
    run("lifecap", "examples")
    for name in ("r.html", "r.tex"):
        words = f"index pumps.csv --limit 500 --target-yield 0.85 --family weibull --report {name}"
        assert "the target of 85% is met" in run("lifecap", *words.split())
    assert open_page(tmp_path / "r.html")["pictures"]
    assert "\\end{document}" in (tmp_path / "r.tex").read_text()
    ours, scipys = (
        json.loads(run("lifecap", "life", "pumps.csv", "--json", "--family", family))["estimate"]
        for family in ("weibull", "scipy.stats.weibull_min")
    )
    assert scipys == pytest.approx(ours, rel=1e-5)
    with pytest.raises(subprocess.CalledProcessError) as refusal:
        run("lifecap", "init", "paper")
    assert (refusal.value.returncode, (tmp_path / "paper").exists()) == (2, False)


def test_a_paper_builds_from_a_git_address_and_pins_its_commit(tmp_path):
    require("latexmk")
    # Python 3.11's own pip takes no address without a host.
    address = ROOT.as_uri().replace("file://", "git+file://localhost", 1)
    run = install(tmp_path, f"lifecap[workflow] @ {address}", LOCKED)
    run("lifecap", "init", "paper")
    commit = git("rev-parse", "HEAD", folder=ROOT).strip()
    assert f"@{commit}\n" in (tmp_path / "paper/requirements.lock").read_text()
    run("snakemake", "--cores", "2", "pdf", within="paper")
    manifest = json.loads((tmp_path / "paper/results/manifest.json").read_bytes())
    assert (manifest["lifecap"]["commit"], manifest["off_lock"]) == (commit, [])
    assert (tmp_path / "paper/results/report/report.pdf").exists()
