"""Runs the manual's commands and code, and checks what it says they print."""

import doctest
import re
import shlex

import click
import pytest

from checkout import read_rows
from lifecap.cli.main import lifecap
from oracles import ROOT
from scripts.calibration.table import OURS

PAGES = [ROOT / "README.md", ROOT / "config/README.md", *sorted(ROOT.glob("docs/*.md"))]


def pages_with(text):
    found = [page for page in PAGES if text in page.read_text()]
    return pytest.mark.parametrize("page", found, ids=lambda page: str(page.relative_to(ROOT)))


def flat(text):
    return " ".join(text.split())


@pages_with("```console")
def test_commands_print_what_the_page_shows(cli, page):
    text = "".join(re.findall(r"(?s)```console\n(.*?)```", page.read_text())).replace("\\\n", "")
    steps = re.findall(r"(?m)^\$ lifecap (.*)\n((?:[^$].*\n)*)", text)
    assert steps
    for command, shown in steps:
        printed = flat(cli(*shlex.split(command)).stdout)
        for part in shown.split("…"):
            assert flat(part) in printed


@pages_with(">>>")
def test_python_examples(page):
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


@pages_with("](")
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text()) if anchor else []
        assert anchor in ["", *(heading.lower().replace(" ", "-") for heading in headings)]


def help_examples(command=lifecap):
    if command.name != "diff":
        yield from re.findall(r"(?m)^ +lifecap (.*)", command.help.replace("\\\n", ""))
    if isinstance(command, click.Group):
        for each in command.commands.values():
            yield from help_examples(each)


@pytest.mark.parametrize("command", list(map(flat, help_examples())))
def test_the_examples_in_the_help_run(cli, command):
    assert cli(command).stdout


def test_the_headline_figures_are_those_of_the_reference():
    readme = flat((ROOT / "README.md").read_text())
    verdicts = [row["verdict"] for row in read_rows(ROOT / "results/reference/comparison.csv")]
    explained, differing = verdicts.count("explained by an erratum"), verdicts.count("differs")
    assert (
        f"Of {len(verdicts):,} printed results, {len(verdicts) - explained - differing:,} "
        f"reproduce, {explained:,} are explained by an erratum, and {differing:,} differ"
    ) in readme
    grids = ("tables/calibration.csv", "wide/calibration.csv")
    cells = [cell for grid in grids for cell in read_rows(ROOT / "results/reference" / grid)]
    judged = [cell for cell in cells if cell["verdict"] not in ("no target", "too few failures")]
    ours = [cell["verdict"] for cell in judged if cell["method"] in OURS]
    published = [cell["verdict"] for cell in cells if cell["method"] == "published"]
    assert (
        f"Of the {len(ours):,} cells of both calibration grids, lifecap holds too seldom in "
        f"{ours.count('too low')} and is too cautious in {ours.count('too high')}."
    ) in readme
    assert f"fall short in {published.count('too low')} of {len(published)}" in readme


def test_the_architectures_examples_are_the_code():
    code = {
        line.strip() for path in ROOT.glob("src/**/*.py") for line in path.read_text().splitlines()
    }
    shown = "".join(
        re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs/architecture.md").read_text())
    )
    assert shown
    assert [line for line in shown.splitlines() if line.strip() not in code] == []
