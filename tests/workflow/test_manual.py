"""Runs the manual's shell commands as printed, in a checkout whose default config is tiny."""

import os
import re
import subprocess
import sys

import pytest
import yaml

from checkout import WITH_BYTECODE, Checkout, load_config
from oracles import ROOT

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("manual")]
PAGES = [ROOT / "README.md", *sorted([*ROOT.glob("*/README.md"), *ROOT.glob("docs/*.md")])]
# These install from the network, or start the tests themselves.
NOT_RUN = re.compile(r"^(conda|uv|sudo) |pip install|\bpytest\b|\.ci/run")
# These take minutes or a cluster, so the scratch profile turns them into dry runs.
ONLY_PLANNED = re.compile(r"snakemake.*(\bbenchmark\b|slurm)")
PLACEHOLDER = re.compile(r" (?!HEAD)[A-Z_]{3,}(?= |$)")


def commands_of(page):
    """The lines of ```sh blocks and the `./run ...` in the prose, in the page's order."""
    found = []
    for block, inline in re.findall(r"(?s)```sh\n(.*?)```|`(\./run [^`]+)`", page.read_text()):
        found += block.replace("\\\n", "").splitlines() if block else [" ".join(inline.split())]
    return [
        line
        for line in dict.fromkeys(found)
        if (bare := line.partition("#")[0].strip())
        and not (NOT_RUN.search(bare) or PLACEHOLDER.search(bare))
    ]


def shell(checkout, command):
    path = os.pathsep.join([str(checkout.root / ".venv/bin"), *os.get_exec_path()])
    environment = os.environ | WITH_BYTECODE
    environment |= {"PATH": path, "PIP_NO_INDEX": "1", "LIFECAP_PYTHON": ""}
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    done = subprocess.run(["bash", "-c", command], cwd=checkout.root, env=environment, **options)
    assert done.returncode == 0, f"{command}\n{done.stdout[-3000:]}"


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    checkout = Checkout(tmp_path_factory.mktemp("checkout").resolve())
    root, tiny = checkout.root, load_config("small")
    tiny |= {"parts": [], "results_dir": "results", "reference_dir": "results/reference"}
    (root / "config/config.yaml").write_text(yaml.safe_dump(tiny, sort_keys=False))
    # ./run finds its environment ready, in the form of the one that runs these tests.
    (root / ".venv/bin").mkdir(parents=True)
    for name in ("python", "snakemake", "lifecap", "ruff", "mypy", "snakefmt"):
        module = "" if name == "python" else f"-m {name}"
        start = f'PYTHONPATH="{root}/src" exec "{sys.executable}" {module} "$@"'
        (root / ".venv/bin" / name).write_text(f"#!/bin/sh\n{start}\n")
        (root / ".venv/bin" / name).chmod(0o755)
    shell(checkout, 'echo "$(pwd -P) $(cat requirements.lock pyproject.toml | cksum)" >.venv/stamp')
    shell(checkout, "lifecap examples && ./run snakemake --cores 2 accept")
    for _ in range(4):
        checkout.commit()
    return checkout


@pytest.mark.parametrize(
    "page", list(filter(commands_of, PAGES)), ids=lambda page: str(page.relative_to(ROOT))
)
def test_the_commands_work_as_printed(checkout, page):
    examples = re.findall(r"(?s)```yaml\n(.*?)```", page.read_text())
    functions = iter(re.findall(r"(?s)```python\n(.*?)```", page.read_text()))
    for command in commands_of(page):
        # The reader's own files of code are the page's examples, in turn.
        for name in re.findall(r" (\w+\.py)\b", command):
            (checkout.root / name).write_text(next(functions))
        # A config that the reader is to write is the page's first example.
        for name in re.findall(r"--configfile (\w+\.yaml)", command):
            (checkout.root / name).write_text(examples[0] if examples else "seed: 1")
        planned = "dry-run: true\n" if ONLY_PLANNED.search(command) else ""
        with checkout.edited("workflow/profiles/default/config.yaml", "", planned):
            shell(checkout, command)


def test_the_way_to_recover_is_among_them():
    assert "./run snakemake --unlock" in commands_of(ROOT / "README.md")
