"""The package on its own: installed outside the checkout, without the workflow's extra."""

import os
import subprocess
import sys

import pytest

from browser import open_page
from lifecap.tracking.packages import locked_versions
from oracles import ROOT


@pytest.mark.install
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_command_writes_its_reports(tmp_path, source):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def run(*words, folder=tmp_path):
        return subprocess.check_output(words, cwd=folder, env=environment, text=True)

    if source == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, folder=ROOT)
        (package,) = tmp_path.glob("*.whl")
    else:
        package = f"git+{ROOT.as_uri()}"
    pins = locked_versions((ROOT / "requirements.lock").read_text())
    (tmp_path / "pins.txt").write_text("".join(f"{n}=={v}\n" for n, v in pins.items()))
    run(sys.executable, "-m", "venv", "env")
    run("env/bin/pip", "install", "--quiet", "--constraint", "pins.txt", package)
    assert not {"snakemake", "pandas"} & set(run("env/bin/pip", "list").split())
    run("env/bin/lifecap", "examples")
    for name in ("r.html", "r.tex"):
        words = f"index pumps.csv --limit 500 --target-yield 0.9 --report {name}"
        assert "the target of 90% is met" in run("env/bin/lifecap", *words.split())
    assert len(open_page(tmp_path / "r.html")["pictures"]) == 1
    assert "\\end{document}" in (tmp_path / "r.tex").read_text()
